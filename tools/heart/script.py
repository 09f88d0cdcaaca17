"""The lines of the script: where they are kept, what they are called and how they are pronounced."""

import hashlib
from dataclasses import dataclass, replace
from pathlib import Path

import synth
from synth.text.files import read_text
from synth.text.utterance import Word

HERE = Path(__file__).parent
POOL = HERE / "pool"
RHYMES = HERE / "rhymes.txt"
SCRIPT = HERE / "script.tsv"
RHYME_KIND = "word"
LETTERS_KIND = "letters"
HASH_DIGITS = 8
# Homographs that the script always reads one way. The first two must rhyme with the rest of their set.
READINGS = {
    "sake": ("S", "EY1", "K"),
    "tear": ("T", "IH1", "R"),
    "bass": ("B", "AE1", "S"),
    "excuse": ("IH0", "K", "S", "K", "Y", "UW1", "Z"),
}


@dataclass(frozen=True, slots=True)
class Line:
    """The text of one recording."""

    kind: str
    text: str

    @property
    def name(self) -> str:
        """The stem of the recording's files, which depends on no other line."""
        if self.kind == RHYME_KIND:
            return f"{self.kind}-{self.text.rstrip('.').lower()}"
        return f"{self.kind}-{hashlib.sha256(self.text.encode()).hexdigest()[:HASH_DIGITS]}"

    def pronounce(self) -> list[Word]:
        """The words as the front end reads them."""
        words = [replace(w, phones=READINGS.get(w.text.lower(), w.phones)) for w in synth.phonemize(self.text)]
        if self.kind == LETTERS_KIND:
            return [_as_letter(word) if len(word.text) == 1 and word.text.isupper() else word for word in words]
        return words


def _as_letter(word: Word) -> Word:
    """A capital that stands alone in a line of spelling is neither the article nor the pronoun."""
    return replace(word, phones=("EY1",) if word.text == "A" else word.phones, function=False)


def read_pool() -> list[Line]:
    """Every distinct rhyme-test word, then every written line. A file's stem is the kind of its lines."""
    lines = [Line(RHYME_KIND, f"{word.capitalize()}.") for word in read_text(RHYMES).split()]
    for path in sorted(POOL.glob("*.txt")):
        lines += [Line(path.stem, text) for text in read_text(path).splitlines() if text]
    return list(dict.fromkeys(lines))


def read_script(path: Path = SCRIPT) -> list[Line]:
    """The chosen lines."""
    return [Line(*row.split("\t")) for row in read_text(path).splitlines() if row]


def write_script(lines: list[Line], path: Path = SCRIPT) -> None:
    """One row a line: its kind, a tab, its text."""
    path.write_text("".join(f"{line.kind}\t{line.text}\n" for line in lines), encoding="utf-8")

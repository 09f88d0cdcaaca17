"""From chunks of text to passages: join hard-wrapped lines, and part paragraphs, headings and list items."""

from collections.abc import Iterable, Iterator
from operator import length_hint

from synth.text import dictionary
from synth.text.characters import Skipped, clean
from synth.text.function_words import FUNCTION_WORDS, OPENERS, UNFINISHED
from synth.text.markdown import Kind, strip_line, strip_marks
from synth.text.markup import without_markup
from synth.text.passage import Ending, Passage, Piece
from synth.text.repairs import repaired
from synth.text.rules import ABBREVIATIONS
from synth.text.wordlists import regex

LONGEST = 2000  # characters in a passage, roughly; this bound keeps time linear and memory flat
_LINE_END = "\r\n?|[\n\v\f\x85\u2028\u2029]"
_SENTENCE_END = r"""(?<![^\s"'(*_>])(?![ivxIVX]+\.)([A-Za-z][a-z]{1,40})[.?!][\"'”’)*_]{0,3}"""
_LOOK_BACK = 50  # characters, enough for _SENTENCE_END
_LONGEST_LINK = 300  # characters in its text
_WRAP_WIDTHS = range(45, 133)  # how long a line is that an editor has filled
_FEWEST_WRAPPED_WORDS = 4
_SECTION_NUMBERS = {"I.": "Ⅰ.", "V.": "Ⅴ.", "X.": "Ⅹ."}


class Burst(Iterator[str]):
    """Chunks that never keep their reader waiting, so that it may look ahead and read them as it would one string."""

    literal = False  # whether to take nothing for markup, and read it all


def passages(text: str | Iterable[str], skipped: Skipped) -> Iterator[tuple[Passage, Ending]]:
    """Clean passages. A finished sentence never waits for a chunk that the source does not have ready."""
    literal = isinstance(text, Burst) and text.literal
    held = _Held(literal)
    at_line_start = True
    for piece in _pieces(text) if literal else without_markup(_pieces(text)):
        if piece is None:
            if held.ending and held.lines[-1].text not in _SECTION_NUMBERS:
                yield held.take(), Ending.SENTENCE
            continue
        raw, ends_line = piece
        line, kind = clean(repaired(raw) if literal else raw, skipped).stripped(), Kind.TEXT
        if at_line_start:
            line, kind = strip_line(line, literal)
            if held.lines and held.is_parted_from(line.text, kind, is_indented=raw.text[:1].isspace()):
                held.ending = Ending.PARAGRAPH
        at_line_start = ends_line
        if not line.text:
            continue
        if ending := held.ending:
            yield _as_heading(held.take()), ending
        held.add(line, kind)
        if ends_line and held.kind is Kind.ALONE:
            held.ending = Ending.PARAGRAPH
        elif _ends_sentence(line.text):
            held.ending = Ending.SENTENCE
        elif held.size > LONGEST:
            yield held.take_most(), Ending.NOTHING
    if held.lines:
        yield held.take(), Ending.SENTENCE


class _Held:
    """The lines of the passage in hand, and what is so far known to end with them."""

    def __init__(self, literal: bool) -> None:
        self.literal = literal
        self.lines: list[Passage] = []
        self.size = 0
        self.kind = Kind.TEXT
        self.ending = Ending.NOTHING

    def is_parted_from(self, line: str, kind: Kind, is_indented: bool) -> bool:
        last = self.lines[-1].text
        if self.kind is Kind.ITEM and kind is Kind.TEXT:
            return not is_indented and (bool(self.ending) or not _continues(last, line))
        if kind is Kind.TEXT:
            return not self.ending and not _continues(last, line)
        return not (kind is Kind.ITEM and self.kind is Kind.TEXT and _is_wrapped_number(last, line))

    def add(self, line: Passage, kind: Kind) -> None:
        """Add a line, and mend a word that a hyphen broke across it and the last."""
        self.size += len(line.text)
        if not self.lines:
            self.kind = kind
        elif self.lines[-1].text[-1] == "-":
            seam = f"{self.lines[-1].text[-_LOOK_BACK:]}\n{line.text[:_LOOK_BACK]}"
            if broken := regex("([A-Za-z]+)-\n([a-z]+)").search(seam):
                is_one_word = dictionary.knows(broken[1].lower() + broken[2])
                line = Passage.joined([self.lines.pop().part(0, -1 if is_one_word else None), line])
        self.lines.append(line)

    def take(self) -> Passage:
        whole = self._joined()
        self.lines, self.size, self.ending = [], 0, Ending.NOTHING
        return self._tidy(whole)

    def take_most(self) -> Passage:
        whole = self._joined()
        cut = safe_cut(whole.text, 0, len(whole.text) - 1)
        self.lines, self.size = [whole.part(cut)], len(whole.text) - cut
        return self._tidy(whole.part(0, cut))

    def _tidy(self, passage: Passage) -> Passage:
        return single_spaced(passage if self.literal else strip_marks(passage))

    def _joined(self) -> Passage:
        if len(self.lines) == 1:
            return self.lines[0]
        spaced = (part for line in self.lines for part in (line, Passage.verbatim(" ", line.ends[-1])))
        return Passage.joined(spaced).part(0, -1)


def _as_heading(passage: Passage) -> Passage:
    """On its own "V." is a letter, but above more text it is the number of a section."""
    numeral = _SECTION_NUMBERS.get(passage.text)
    return passage._replace(text=numeral) if numeral else passage


def safe_cut(text: str, start: int, end: int) -> int:
    """A place in the second half of text[start:end] where a cut is least likely to change the reading."""
    for pattern in (r"(?s:.*)[a-z]{3} (?=[a-z]{3})", r"(?s:.*)\s", r"(?s:.*)\W"):
        if match := regex(pattern).match(text, (start + end) // 2, end):
            return match.end()
    return end


def _pieces(source: str | Iterable[str]) -> Iterator[Piece | None]:
    """Lines, or parts of long or unfinished ones, each with whether its line ends there.

    None comes wherever the source might keep us waiting.
    """
    chunks = iter([source, "\n"] if isinstance(source, str) else source)
    rest, offset, after_return = "", 0, False
    for chunk in chunks:
        if after_return and chunk[:1] == "\n":  # the second half of a CRLF
            chunk, offset = chunk[1:], offset + 1
        after_return = chunk.endswith("\r")
        text, done, fresh = rest + chunk, 0, len(rest)
        while True:
            if match := regex(_LINE_END).search(text, max(done, fresh), done + LONGEST):
                yield Piece(Passage.verbatim(text[done : match.start()], offset + done), True)
                done = match.start() + (2 if text.startswith("\r\n", match.start()) else 1)
                continue
            if len(text) - done > LONGEST:
                cut = safe_cut(text, done, done + LONGEST)
            elif not (cut := _last_sentence_end(text, max(done, fresh - _LOOK_BACK))):
                break
            yield Piece(Passage.verbatim(text[done:cut], offset + done), False)
            done = cut
        rest, offset = text[done:], offset + done
        if _may_stall(chunks):
            yield None
    if rest:
        yield Piece(Passage.verbatim(rest, offset), True)


def _may_stall(chunks: Iterator[str]) -> bool:
    """Whether the next chunk may be long in coming. It is not while an iterator over a list has items left."""
    return not isinstance(chunks, Burst) and length_hint(chunks) == 0


def _last_sentence_end(text: str, start: int) -> int:
    """Where the last sentence begins that surely follows another, or 0."""
    found = regex(_SENTENCE_END + r" +(?=[A-Z][a-z ])").finditer(text, start)
    ends = [match.end() for match in found if match[1].lower() not in ABBREVIATIONS]
    return next((end for end in reversed(ends) if not _is_in_brackets(text, end)), 0)


def _is_in_brackets(text: str, place: int) -> bool:
    """Whether a link's text, or the like, is open on this line. Its marks are known only when it is whole."""
    before = text[max(0, place - _LONGEST_LINK) : place].splitlines()[-1]
    return before.rfind("[") > before.rfind("]") or before.count("`") % 2 == 1


def _ends_sentence(line: str) -> bool:
    """Whether a line ends a sentence whatever follows, as one that ends in "Dr." or a quoted question does not."""
    if line[-1] not in ".\"')*_":
        return line[-1] in "?!"
    match = regex(r"(?<![\w.'])([\w.']*)(?<!\.)\.[\"')*_]*$").search(line[-_LOOK_BACK:])
    is_initial_or_numeral = match and regex(r"[A-Za-z]|(?:[A-Za-z]+\.)+[A-Za-z]|[IVX]+").fullmatch(match[1])
    return match is not None and not is_initial_or_numeral and match[1].lower() not in ABBREVIATIONS


def _continues(line: str, following: str) -> bool:
    """Whether a line break is only a hard wrap, as far as the two lines show."""
    before, after = line.split(), following.split()
    if (
        not before
        or not after
        or line.endswith((",", "-", "—", ";", ".", "?", "!", '?"', '!"', '."'))
        or before[-1] in UNFINISHED
    ):
        return True
    if line.endswith(":"):
        return following[0].islower() and len(line) in _WRAP_WIDTHS
    is_full = len(line) + len(after[0]) + 1 >= len(following)
    has_stop = regex(r"[.?!,;]").search(following) is not None
    if following.lstrip("\"'(*_")[:1].islower():
        if after[0] in FUNCTION_WORDS and line[0].isupper() and len(before) > 1:
            return True
        return len(before) >= _FEWEST_WRAPPED_WORDS or (len(before) > 1 and has_stop)
    is_title = all(not word[0].islower() or word in FUNCTION_WORDS for word in before)
    if is_title or (after[0].lower().strip("\"',") in OPENERS and not regex(r"I\b").match(following)):
        return False
    if following[0] in "$£€0123456789" and has_stop and before[-1].islower():
        return True
    return len(line) in _WRAP_WIDTHS or (len(before) > _FEWEST_WRAPPED_WORDS and is_full and has_stop)


def _is_wrapped_number(line: str, following: str) -> bool:
    """Whether "12. " begins the next line only because a sentence that ends in a number was wrapped there."""
    is_later_number = regex(r"(?!1\.)\d+\. ").match(following) is not None
    return is_later_number and len(line) in _WRAP_WIDTHS and line[-1].isalpha()


def single_spaced(passage: Passage) -> Passage:
    """With one space between words, which is what the rules expect."""
    return passage.replace(regex("  +"), " ") if "  " in passage.text else passage

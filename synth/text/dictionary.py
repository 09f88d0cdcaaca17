"""CMUdict, indexed once into the cache by its words' first letters, behind our own corrections."""

from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from synth.errors import SynthError
from synth.storage import cache_home, new_file

Phones = tuple[str, ...]
DATA = Path(__file__).parent / "data"
_INDEX_END = "end"  # shows that a cached index is whole
_GROUP_LETTERS = 3


def package_file(package: str, name: str) -> Path:
    """A data file of an installed package, found without importing the package."""
    spec = find_spec(package)
    if spec is None or spec.origin is None or not (path := Path(spec.origin).parent / name).is_file():
        raise SynthError(f"{name} of the package {package} is missing; reinstall synth with pip")
    return path


def readings(word: str) -> list[Phones]:
    """Every known pronunciation of a lower-case word, the usual one first."""
    group = _groups().get(word[:_GROUP_LETTERS], "")
    start = group.find(f"|{word}\t")
    listed = group[start : group.index("|", start + 1)].split("\t")[1:] if start >= 0 else []
    if (first := _corrections().get(word)) is not None:
        listed = [first, *(other for other in listed if other != first)]
    return [tuple(reading.split()) for reading in listed]


@lru_cache(maxsize=8192)
def knows(word: str) -> bool:
    """Whether a lower-case word is listed."""
    return bool(readings(word))


def is_corrected(word: str) -> bool:
    """Whether the word's usual reading is our own choice."""
    return word in _corrections()


def table(name: str) -> dict[str, str]:
    """A file in data/ whose lines are a key, white space and a value. Lines that begin with # are comments."""
    lines = (DATA / name).read_text(encoding="utf-8").splitlines()
    return dict(line.split(maxsplit=1) for line in lines if line and not line.startswith("#"))


@cache
def _corrections() -> dict[str, str]:
    return table("words.txt")


@cache
def _groups() -> dict[str, str]:
    """For each way that a word can begin, its entries: "|word", then a tab before each reading."""
    source = package_file("cmudict", "data/cmudict.dict")
    cached = cache_home() / f"cmudict-2-{source.stat().st_size}.txt"
    try:
        lines = cached.read_text(encoding="utf-8").split("\n")
    except (OSError, UnicodeError):
        lines = [""]
    if lines[-1] != _INDEX_END:
        lines = _index(source)
        with suppress(OSError, SynthError):  # without a writable cache, every start makes the index again
            cached.parent.mkdir(parents=True, exist_ok=True)
            with new_file(cached) as draft:
                draft.write_text("\n".join(lines), encoding="utf-8")
    return {line[: line.find("|")]: line for line in lines[:-1]}


def _index(source: Path) -> list[str]:
    entries: dict[str, str] = {}
    for line in source.read_text(encoding="utf-8").splitlines():
        head, _, phones = line.partition(" #")[0].partition(" ")
        word = head.partition("(")[0]
        entries[word] = f"{entries.get(word, word)}\t{phones}"
    groups: dict[str, list[str]] = {}
    for word, entry in entries.items():
        groups.setdefault(word[:_GROUP_LETTERS], []).append(entry)
    return [*("|".join([start, *group, ""]) for start, group in groups.items()), _INDEX_END]

"""CMUdict, sorted once into the cache and searched by bisection, behind our own corrections."""

from bisect import bisect_left
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from synth.errors import SynthError
from synth.storage import cache_home, new_file

Phones = tuple[str, ...]
DATA = Path(__file__).parent / "data"
_INDEX_END = "~end"  # sorts after every word, and shows that a cached index is whole


def package_file(package: str, name: str) -> Path:
    """A data file of an installed package, found without importing the package."""
    spec = find_spec(package)
    if spec is None or spec.origin is None or not (path := Path(spec.origin).parent / name).is_file():
        raise SynthError(f"{name} of the package {package} is missing; reinstall synth with pip")
    return path


def readings(word: str) -> list[Phones]:
    """Every known pronunciation of a lower-case word, the usual one first."""
    index = _index()
    key = word + "\t"
    line = index[min(bisect_left(index, key), len(index) - 1)]
    listed = line.split("\t")[1:] if line.startswith(key) else []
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
def _index() -> list[str]:
    """Sorted lines, each a word and its readings with tabs between."""
    source = package_file("cmudict", "data/cmudict.dict")
    cached = cache_home() / f"cmudict-1-{source.stat().st_size}.txt"
    with suppress(OSError, UnicodeError):
        if (index := cached.read_text(encoding="utf-8").split("\n"))[-1] == _INDEX_END:
            return index
    entries: dict[str, str] = {}
    for line in source.read_text(encoding="utf-8").splitlines():
        head, _, phones = line.partition(" #")[0].partition(" ")
        word = head.partition("(")[0]
        entries[word] = f"{entries.get(word, word)}\t{phones}"
    index = [*sorted(entries.values()), _INDEX_END]
    with suppress(OSError, SynthError):  # without a writable cache, every start sorts again
        cached.parent.mkdir(parents=True, exist_ok=True)
        with new_file(cached) as draft:
            draft.write_text("\n".join(index), encoding="utf-8")
    return index

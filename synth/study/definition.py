"""A study as its YAML file defines it. docs/studies.md explains each key."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

from synth.config import Settings, load_settings
from synth.errors import SynthError, unknown
from synth.study.fields import Fields, phones_of, read_yaml, settings_of, text_of

FORMAT = 1
FIGURES = ("weights", "spectrograms")
JOINED = "joined"  # the one condition of a study of sets
_SHARED_KEYS = ("format", "title", "after", "instructions", "question", "settings")
_PAIR_KEYS = ("items", "conditions", "factors", "also", "ties", "parts", "validation", "cutoff", "figures")
_SET_KEYS = ("sets", "pronunciations", "listeners")
_PAIR_INSTRUCTIONS = "You will hear two versions of the same words, one after the other. Say which you prefer."
_SET_INSTRUCTIONS = (
    "You will hear one word at a time. Most were put together from two halves, which meet inside the vowel. Say "
    "whether the vowel is continuous, or has a break, a click or a jump in it.\n\n"
    "The words come in short sets, and you can play the originals to compare. Rest after every two sets."
)


@dataclass(frozen=True)
class Item:
    """Something to say in every condition."""

    name: str
    text: str
    phones: tuple[str, ...] = ()  # in place of the text's own
    join: int = 0  # the phone, counted from 1, inside which a join is forced; 0 for none


@dataclass(frozen=True)
class Study:
    """Either pairs of versions of `items` to choose between, or `sets` of words whose halves are joined."""

    name: str
    title: str
    after: str
    instructions: str
    question: str
    conditions: Mapping[str, Mapping[str, Any]]  # the stated settings of each; its name is its levels, with slashes
    items: tuple[Item, ...] = ()
    factors: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # the levels of each
    also: tuple[tuple[str, str], ...] = ()  # further pairs of conditions
    ties: bool = False
    parts: int = 1
    validation: int = 0
    cutoff: int = 0
    figures: tuple[str, ...] = ()
    sets: tuple[tuple[Item, ...], ...] = ()
    listeners: int = 0

    def settings(self, condition: str) -> Settings:
        """A condition's settings in full."""
        stated = dict(self.conditions[condition])
        config = stated.pop("config", None)
        return load_settings(None if config is None else text_of(config, "config"), stated)


def list_studies() -> dict[str, Path]:
    """The shipped studies."""
    return {path.stem: path for path in sorted(Path(__file__).with_name("studies").glob("*.yaml"))}


def load_study(study: str | Path) -> Study:
    """Read a shipped study or a YAML file. Paths in a file count from its folder."""
    shipped, path = list_studies(), Path(study).expanduser()
    if isinstance(study, str) and study.lower() in shipped:
        path = shipped[study.lower()]
    elif not path.exists() and not path.suffix and len(path.parts) < 2:
        raise unknown("study", str(study), shipped)
    stated = read_yaml(path)
    try:
        return _study(Fields(stated, "the file"), path)
    except SynthError as error:
        raise SynthError(f"in the study {path}, {error}") from error


def _study(fields: Fields, path: Path) -> Study:
    if (version := fields.count("format", FORMAT, 1)) != FORMAT:
        raise SynthError(f"the format is {version}, and this synth reads format {FORMAT}; upgrade synth")
    of_sets = "sets" in fields
    fields.allow((*_SHARED_KEYS, *(_SET_KEYS if of_sets else _PAIR_KEYS)))
    settings = settings_of(fields.get("settings", dict, "settings, such as {units: diphone}"), "settings", path.parent)
    return Study(
        name=path.stem,
        title=fields.text("title", path.stem),
        after=fields.text("after"),
        instructions=fields.text("instructions", _SET_INSTRUCTIONS if of_sets else _PAIR_INSTRUCTIONS),
        question=fields.text("question", "Is the vowel continuous?" if of_sets else "Which do you prefer?"),
        **(_sets(fields, settings) if of_sets else _pairs(fields, settings, path.parent)),
    )


def _sets(fields: Fields, settings: dict[str, Any]) -> dict[str, Any]:
    stated = fields.get("pronunciations", dict, "words with phones, such as {bass: B AE1 S}", {})
    phones = {text_of(word, "a word").lower(): phones_of(value, f"{word!r}") for word, value in stated.items()}
    sets = []
    for number, line in enumerate(fields.get("sets", list, "a list, with a line of words for each set"), 1):
        listed = line if isinstance(line, list) else text_of(line, f"set {number}").replace(",", " ").split()
        words = _distinct((text_of(word, f"a word of set {number}").lower() for word in listed), f"set {number}")
        if len(words) < 2:
            raise SynthError(f"set {number} has nothing to join; give it two words or more")
        sets.append(tuple(Item(word, word, phones.get(word, ())) for word in words))
    if not sets:
        raise SynthError("there are no sets; list some, such as `- went sent bent`")
    return {"conditions": {JOINED: settings}, "sets": tuple(sets), "listeners": fields.count("listeners", 3, 1)}


def _pairs(fields: Fields, settings: dict[str, Any], folder: Path) -> dict[str, Any]:
    items = tuple(_item(item, n) for n, item in enumerate(fields.get("items", list, "a list of texts", []), 1))
    if not _distinct((item.name for item in items), "items"):
        raise SynthError("there is nothing to say; list some texts under `items`")
    factors = _factors(fields, folder)
    conditions = {
        "/".join(name for name, _ in levels): settings | {k: v for _, own in levels for k, v in own.items()}
        for levels in product(*(levels.items() for levels in factors.values()))
    }
    figures = [text_of(name, "a figure").lower() for name in fields.get("figures", list, "a list, like [weights]", [])]
    for name in figures:
        if name not in FIGURES:
            raise unknown("figure", name, FIGURES)
    return {
        "conditions": conditions,
        "items": items,
        "factors": {name: tuple(levels) for name, levels in factors.items()},
        "also": tuple(_pair(pair, conditions) for pair in fields.get("also", list, "a list of pairs", [])),
        "ties": fields.get("ties", bool, "true or false", True),
        "parts": fields.count("parts", 1, 1),
        "validation": fields.count("validation", 0, 0),
        "cutoff": fields.count("cutoff", 0, 0),
        "figures": tuple(dict.fromkeys(figures)),
    }


def _item(stated: object, number: int) -> Item:
    if not isinstance(stated, dict):
        text = text_of(stated, f"item {number}")
        return Item(text, text)
    fields = Fields(stated, f"item {number}")
    if "text" not in fields:
        raise SynthError(f"item {number} has no `text`; give it one, or put quotes round a text that holds a colon")
    fields.allow(("name", "text", "phones", "join"))
    phones = phones_of(fields.text("phones"), f"item {number}") if "phones" in fields else ()
    return Item(fields.text("name", fields.text("text")), fields.text("text"), phones, fields.count("join", 0, 1))


def _factors(fields: Fields, folder: Path) -> dict[str, dict[str, dict[str, Any]]]:
    """The settings of each level of each factor. Plain conditions are the levels of one factor."""
    stated = fields.get("factors", dict, "settings with their levels, such as {join: [lsf, mca]}", {})
    if ("conditions" in fields) == bool(stated):
        raise SynthError("it is unclear what to compare; give either `conditions` or `factors`")
    factors = {}
    for name, levels in (stated or {"conditions": fields.get("conditions", dict, "a name: settings a line")}).items():
        if not isinstance(levels, list | dict) or len(levels) < 2:
            raise SynthError(f"{name} has nothing to compare; give two or more")
        labels = _distinct(map(str, levels), str(name))
        if len(stated) > 1 and any("/" in label for label in labels):
            raise SynthError(f"a level of {name} has a slash; name the levels, as in {{mine: {{{name}: ...}}}}")
        values = levels.values() if isinstance(levels, dict) else [{name: level} for level in levels]
        factors[str(name)] = {n: settings_of(own, n, folder) for n, own in zip(labels, values, strict=True)}
    return factors


def _pair(stated: object, conditions: Mapping[str, object]) -> tuple[str, str]:
    if not isinstance(stated, list) or len(stated) != 2:
        raise SynthError(f"{stated!r:.60} in `also` is not a pair; name two conditions in square brackets")
    first, second = _distinct(map(str, stated), "a pair in `also`")
    for name in (first, second):
        if name not in conditions:
            raise unknown("condition", name, conditions)
    return first, second


def _distinct(names: Iterable[str], what: str) -> list[str]:
    counts = Counter(names)
    for name, count in counts.items():
        if count > 1:
            raise SynthError(f"{name!r:.60} is in {what} twice; remove or rename one")
    return list(counts)

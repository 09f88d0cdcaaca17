"""Studies of preference: every item in every condition, and which versions meet in which part."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import combinations, product

import numpy as np

from synth.errors import SynthError
from synth.progress import progress
from synth.study.definition import Study
from synth.study.manifest import TESTED, Trial
from synth.study.stimuli.shelf import Shelf
from synth.study.stimuli.speaker import Speaker, Take
from synth.voice.voice import Voice

Takes = Mapping[tuple[str, str], Take]  # by item and condition
_Pair = tuple[str, str, tuple[str, str], tuple[str, str]]  # its comparison, block, levels and conditions


def make_pairs(study: Study, voice: Voice, shelf: Shelf, seed: int) -> tuple[list[Trial], Takes]:
    """Put every version on the shelf, and plan the trials."""
    speakers = {condition: Speaker(voice, study.settings(condition)) for condition in study.conditions}
    takes, files = {}, {}
    with progress("Making the stimuli", len(study.items) * len(speakers)) as advance:
        for item, (condition, speaker) in product(study.items, speakers.items()):
            take = takes[item.name, condition] = speaker.say(item)
            files[item.name, condition] = shelf.add(take, speaker, TESTED, item.name, item.text, condition)
            advance()
    return plan_trials(study, files, shelf.identical, seed), takes


def comparisons(study: Study) -> dict[str, list[str]]:
    """The levels of each factor, and the two conditions of each further pair."""
    return {name: list(levels) for name, levels in study.factors.items()} | {_name(p): list(p) for p in study.also}


def plan_trials(
    study: Study, files: Mapping[tuple[str, str], str], identical: Callable[[str, str], bool], seed: int
) -> list[Trial]:
    """The trials of all parts. The items take the factors in turn from part to part, as in Vepa and King's figure 3."""
    random = np.random.default_rng(seed)
    trials: list[Trial] = []
    for part, (number, item) in product(range(study.parts), enumerate(study.items)):
        factors = [name for turn, name in enumerate(study.factors) if (number + turn) % study.parts == part]
        pairs = [pair for factor in factors for pair in _within(study, factor)]
        start = len(trials)
        for comparison, block, levels, conditions in [*pairs, *((_name(p), _name(p), p, p) for p in study.also)]:
            both = [files[item.name, condition] for condition in conditions]
            trial = Trial(len(trials) + 1, part + 1, item.name, both, comparison, list(levels), block)
            trials.append(replace(trial, identical=identical(*both)))
        if 0 < len(trials) - start < study.validation:
            raise SynthError(f"validation is {study.validation}, more than an item's pairs in a part; lower it")
        # Nobody can be consistent about two identical sounds, so those are the last to be repeated.
        shuffled = [trials[start + at] for at in random.permutation(len(trials) - start)]
        for trial in sorted(shuffled, key=lambda trial: trial.identical)[: study.validation]:
            turned = replace(trial, files=trial.files[::-1], levels=trial.levels[::-1], reverses=trial.id)
            trials.append(replace(turned, id=len(trials) + 1))
    _check_parts(study, trials)
    return trials


def _within(study: Study, factor: str) -> Iterator[_Pair]:
    """Every pair of conditions that differ in this factor alone."""
    place = list(study.factors).index(factor)
    for others in product(*(levels for name, levels in study.factors.items() if name != factor)):
        names = {level: "/".join((*others[:place], level, *others[place:])) for level in (*study.factors[factor], "*")}
        for first, second in combinations(study.factors[factor], 2):
            yield factor, names["*"], (first, second), (names[first], names[second])


def _name(pair: tuple[str, str]) -> str:
    return " against ".join(pair)


def _check_parts(study: Study, trials: list[Trial]) -> None:
    for part in range(1, study.parts + 1):
        repeats = [trial.reverses is not None for trial in trials if trial.part == part]
        if not repeats:
            raise SynthError(f"parts is {study.parts}, which leaves part {part} empty; lower it, or add items")
        if study.cutoff > sum(repeats):
            raise SynthError(
                f"cutoff is {study.cutoff}, but part {part} has {sum(repeats)} validation pairs; lower it, or raise "
                "validation"
            )

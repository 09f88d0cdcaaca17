"""Counting preferences, after Vepa and King's two checks on each listener (their section IV-C)."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

import numpy as np

from synth.arrays import Floats
from synth.study.answers import Listener
from synth.study.manifest import Manifest, Trial


class Vote(NamedTuple):
    """A listener's verdict on one pair."""

    trial: Trial
    winner: str | None  # a level, or None for no preference


@dataclass(frozen=True)
class Sitting:
    """One listener's part."""

    listener: str
    part: int
    answered: int
    finished: bool
    checks: int  # validation pairs in the part
    score: int  # those answered as their originals were
    circular: int  # blocks dropped
    votes: list[Vote]  # without validation pairs and circular blocks

    def counts_at(self, cutoff: int) -> bool:
        """Whether its votes count. A part with validation pairs can be judged only once it is finished."""
        return not self.checks or (self.finished and self.score >= cutoff)


def sittings(manifest: Manifest, listeners: list[Listener]) -> list[Sitting]:
    """Every part in which a listener has answered."""
    found = (_sitting(manifest, listener, part) for listener in listeners for part in manifest.parts)
    return [sitting for sitting in found if sitting.answered]


def tally(manifest: Manifest, found: list[Sitting], comparison: str, cutoff: int) -> tuple[list[str], Floats]:
    """The items with votes that count, and how many: (items, the comparison's levels and then no preference)."""
    columns = [*manifest.comparisons[comparison], None]
    counts = {trial.item: np.zeros(len(columns)) for trial in manifest.trials}
    for trial, winner in (vote for sitting in found if sitting.counts_at(cutoff) for vote in sitting.votes):
        if trial.comparison == comparison:
            counts[trial.item][columns.index(winner)] += 1
    items = [item for item, row in counts.items() if row.any()]
    return items, np.array([counts[item] for item in items]).reshape(-1, len(columns))


def is_circular(block: list[Vote]) -> bool:
    """Whether some level beat a second, that a third, and the third the first."""
    wins = {(winner, level) for trial, winner in block for level in trial.levels if winner not in (None, level)}
    levels = {level for trial, _ in block for level in trial.levels}
    return any({(a, b), (b, c), (c, a)} <= wins for a, b, c in permutations(levels, 3))


def _sitting(manifest: Manifest, listener: Listener, part: int) -> Sitting:
    trials = manifest.parts[part]
    chosen = {trial.id: listener.answers[trial.id].preferred for trial in trials if trial.id in listener.answers}
    blocks: dict[tuple[str, str, str], list[Vote]] = defaultdict(list)
    for trial in trials:
        if trial.id in chosen and trial.reverses is None:
            file = chosen[trial.id]
            vote = Vote(trial, None if file is None else trial.levels[trial.files.index(file)])
            blocks[trial.item, trial.comparison, trial.block].append(vote)
    sound = [block for block in blocks.values() if not is_circular(block)]
    checks = [(trial.id, trial.reverses) for trial in trials if trial.reverses is not None]
    return Sitting(
        listener.name,
        part,
        answered=len(chosen),
        finished=len(chosen) == len(trials),
        checks=len(checks),
        score=sum(again in chosen and first in chosen and chosen[again] == chosen[first] for again, first in checks),
        circular=len(blocks) - len(sound),
        votes=[vote for block in sound for vote in block],
    )

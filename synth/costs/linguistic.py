"""The target cost that compares labels alone."""

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.costs.base import TargetCost
from synth.engine import loops
from synth.prosody.targets import Targets
from synth.text.utterance import Boundary
from synth.voice.articulation import symbol_distances
from synth.voice.context import SIZES, SYMBOLS, Column
from synth.voice.voice import Voice

# How much a mismatch in each column counts, for a first half and for a second half.
_NEIGHBOURS = {
    Column.LEFT: (1.0, 0.35),
    Column.RIGHT: (0.35, 1.0),
    Column.SECOND_LEFT: (0.15, 0.0),
    Column.SECOND_RIGHT: (0.0, 0.15),
}
_PLACES = {
    Column.STRESS: (1.0, 1.0),
    Column.IN_SYLLABLE: (0.6, 0.6),
    Column.IN_WORD: (0.4, 0.4),
    Column.FUNCTION: (0.3, 0.3),
    Column.FROM_START: (0.3, 0.2),
    Column.TO_END: (0.8, 1.0),
    Column.ENDING: (0.5, 0.5),
}
_COLUMNS = np.array([*_NEIGHBOURS, *_PLACES])
_TRUSTED_DOUBT = 0.5


class Linguistic(TargetCost):
    """Mismatch of neighbours, stress, and place in word and phrase; it uses no prediction."""

    streams: tuple[str, ...] = ("context", "position", "doubt")

    def __init__(self, engine: str = "numba") -> None:
        self._loops = loops("synth.costs", engine)

    def prepare(self, voice: Voice) -> Tables:
        penalties = np.zeros((2, len(_COLUMNS), len(SYMBOLS), len(SYMBOLS)), np.float32)
        for number, (column, weights) in enumerate((_NEIGHBOURS | _PLACES).items()):
            size = SIZES[column]
            penalties[:, number, :size, :size] = np.multiply.outer(weights, _mismatch(column))
        return {
            "labels": voice.context[:, _COLUMNS],
            "penalties": penalties,
            "doubts": np.maximum(voice.doubts - _TRUSTED_DOUBT, 0),
        }

    def costs(self, tables: Tables, targets: Targets, steps: Ints, units: Ints) -> Floats:
        result = np.empty((len(units), len(self.streams)), np.float32)
        wanted = targets.context.take(_COLUMNS, axis=1)
        self._loops.label_costs(
            tables["labels"], tables["penalties"], tables["doubts"], wanted, len(_NEIGHBOURS), steps, units, result
        )
        return result


def _mismatch(column: Column) -> Floats:
    """How unlike each two values of a column are, from 0 to 1."""
    values = np.arange(SIZES[column])
    if column in _NEIGHBOURS:
        return symbol_distances()
    if column in (Column.FROM_START, Column.TO_END):
        scale = 0.4**values  # only the syllables near a phrase's edge differ much
    elif column == Column.STRESS:
        scale = np.array([0.0, 1.0, 0.7])
    elif column == Column.ENDING:
        scale = np.where(values == Boundary.QUESTION, 1.0, np.where(values < Boundary.STATEMENT, 0.3, 0.0))
    elif column == Column.IN_WORD:
        return np.bitwise_count(values[:, None] ^ values) / 2
    else:
        return 1 - np.eye(len(values))
    return np.abs(scale[:, None] - scale)

"""The labels that the linguistic cost compares, and the penalty for each mismatch."""

import numpy as np

from synth.arrays import Floats
from synth.text.utterance import Boundary
from synth.voice.articulation import symbol_distances
from synth.voice.context import SIZES, SYMBOLS, Column

# How much a mismatch in each column counts, for a first half and for a second half.
_CONTEXT = {
    Column.SYMBOL: (0.9, 1.8),
    Column.LEFT: (1.0, 0.6),
    Column.RIGHT: (0.6, 1.0),
    Column.SECOND_LEFT: (0.25, 0.0),
    Column.SECOND_RIGHT: (0.0, 0.25),
}
_POSITION = {
    Column.STRESS: (1.0, 1.0),
    Column.IN_SYLLABLE: (0.7, 0.7),
    Column.IN_WORD: (0.45, 0.45),
    Column.FUNCTION: (0.3, 0.3),
    Column.FROM_START: (0.3, 0.2),
    Column.TO_END: (0.8, 1.0),
    Column.ENDING: (0.5, 0.5),
}
COLUMNS = np.array([*_CONTEXT, *_POSITION])
CONTEXT_LABELS, LABELS = len(_CONTEXT), len(COLUMNS)


def penalties() -> Floats:
    """The cost of each mismatch: (halves, LABELS, wanted values, found values)."""
    result = np.zeros((2, LABELS, len(SYMBOLS), len(SYMBOLS)), np.float32)
    for number, (column, weights) in enumerate((_CONTEXT | _POSITION).items()):
        size = SIZES[column]
        result[:, number, :size, :size] = np.multiply.outer(weights, _mismatch(column))
    return result


def _mismatch(column: Column) -> Floats:
    """How unlike each two values of a column are, from 0 to 1."""
    values = np.arange(SIZES[column])
    if column in _CONTEXT:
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

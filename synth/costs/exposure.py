"""How exposed a join is: the same mismatch is plain between two vowels and lost in a stop's closure."""

import numpy as np

from synth.arrays import Floats, Ints
from synth.engine import loops
from synth.target_model.targets import Targets
from synth.text.phoneset import CLASS_OF, PHONES, VOICELESS
from synth.tuning import Exposure
from synth.voice.acoustics import CEPSTRA
from synth.voice.context import PHONE_OF_SYMBOL, Column

_USUAL_MOVEMENT = 2.0  # standard deviations, between the middles of the two halves of a phone
_LEAST_MOVEMENT, _MOST_MOVEMENT = 0.6, 2.0  # of its factor
_LEFT, _PHONE = int(Column.LEFT), int(Column.PHONE)


class Exposures:
    """The factors on the costs of joins, under one set of settings."""

    def __init__(self, factors: Exposure, engine: str = "numba") -> None:
        self._table, self._power = _table(factors), factors.movement
        self._loops = loops("synth.costs.kernels", engine)

    def of(self, targets: Targets) -> Floats:
        """The factor for a join into each step, (steps,). It is 0 inside a pause."""
        return self._loops.find_exposure(self._table, targets.context, targets.means, self._power)


def find_exposure(table: Floats, context: Ints, means: Floats, power: float) -> Floats:
    """A plain loop, which `kernels` compiles and the NumPy engine runs as it stands."""
    result = np.empty(len(means), np.float32)
    for phone in range(len(context)):
        first, second, square = 2 * phone, 2 * phone + 1, 0.0
        for column in range(CEPSTRA, 2 * CEPSTRA):
            square += np.float64(means[second, column] - means[first, column]) ** 2
        movement = min(max(np.sqrt(square) / _USUAL_MOVEMENT, _LEAST_MOVEMENT), _MOST_MOVEMENT)
        left, own = context[phone, _LEFT], context[phone, _PHONE]
        result[first], result[second] = table[left, own, 0], np.float64(table[left, own, 1]) * movement**power
    return result


def _table(factors: Exposure) -> Floats:
    """The exposure at the start and in the middle of a phone, (left symbols, phones, 2)."""
    inside = {**vars(factors), "affricate": factors.stop, "pause": 0.0}
    between = np.array(
        [[factors.between_consonants, factors.into_vowel], [factors.out_of_vowel, factors.between_vowels]]
    )
    is_vocalic = np.array([CLASS_OF[phone] in ("vowel", "approximant") for phone in PHONES], int)
    table = np.empty((len(PHONE_OF_SYMBOL), len(PHONES), 2), np.float32)
    table[..., 0] = between[np.ix_(is_vocalic[PHONE_OF_SYMBOL], is_vocalic)]
    table[..., 1] = [inside[CLASS_OF[phone]] for phone in PHONES]
    table[:, np.isin(PHONES, list(VOICELESS)), 1] *= factors.voiceless
    return table

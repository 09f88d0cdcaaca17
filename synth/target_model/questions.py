"""The tune of a yes/no question, which rises from its last accent.

Read speech holds few such questions, and a voice may have none that rises, so this is a rule and not learnt.
"""

import numpy as np

from synth.arrays import Floats, Ints, read_only
from synth.target_model.targets import PITCH_PART, VOICING_PART, Targets
from synth.text.phoneset import PAUSE_ID, PHONES, SONORANTS
from synth.text.utterance import Boundary
from synth.voice.context import Column

RISE_OCTAVES = 6 / 12
_WANTED_OCTAVES = 4 / 12  # above the voice's mean, of the units at the end; the back end adds what they lack
_NUCLEUS = 1  # in Column.IN_SYLLABLE
_IS_SONORANT = read_only(np.array([phone in SONORANTS for phone in PHONES]))
_VOICING_PRECISION, _PITCH_PRECISION = 1500.0, 50.0  # enough to outweigh the spectrum of a statement's ending


def rise_start(context: Ints) -> int | None:
    """The phone at which the last phrase of a context begins to rise, if it is such a question."""
    if context.item(-1, Column.ENDING) != Boundary.QUESTION:
        return None
    opening = np.flatnonzero(context[:-1, Column.PHONE] == PAUSE_ID)[-1]
    vowels = opening + np.flatnonzero(context[opening:, Column.IN_SYLLABLE] == _NUCLEUS)
    accents = vowels[(context[vowels, Column.STRESS] == 1) & (context[vowels, Column.FUNCTION] == 0)]
    return next((int(places[-1]) for places in (accents, vowels) if len(places)), None)


def aim_for_rise(targets: Targets) -> None:
    """Make a rising ending insist on voiced sounds, since creak has no pitch to raise, and prefer those that climb."""
    if (start := rise_start(targets.context)) is None:
        return
    steps = 2 * start + np.flatnonzero(_IS_SONORANT[targets.phones[2 * start :]])
    targets.means[steps, VOICING_PART] = (1 - targets.centre[VOICING_PART]) / targets.spread[VOICING_PART]
    targets.precisions[steps, VOICING_PART] = _VOICING_PRECISION
    along = (np.arange(len(steps))[:, None] + [0, 0.5, 1]) / len(steps)
    targets.means[steps, PITCH_PART] = np.log(2) * _WANTED_OCTAVES * along**1.5 / targets.spread[PITCH_PART]
    targets.precisions[steps, PITCH_PART] = _PITCH_PRECISION


def rise(times: Ints, f0: Floats) -> Floats:
    """The octaves to add to voiced frames at these times, with this F0, so that their trend climbs by RISE_OCTAVES."""
    if len(times) < 2 or times[-1] == times[0]:
        return np.zeros(len(times))
    along = (times - times[0]) / (times[-1] - times[0])
    own = np.cov(along, np.log2(f0))[0, 1] / along.var(ddof=1)
    return along * np.clip(RISE_OCTAVES - own, 0, 2 * RISE_OCTAVES)

"""The tune of a question that yes or no answers, which rises from its last accent.

Read speech holds few such questions, and a voice may have none that rises, so this is a rule and not learnt.
"""

import numpy as np

from synth.arrays import Floats, Ints
from synth.prosody.targets import VOICING_PART, Targets
from synth.text.utterance import Boundary
from synth.voice.context import Column

RISE_OCTAVES = 6 / 12
_NUCLEUS = 1  # in Column.IN_SYLLABLE
_INSISTENCE = 100.0  # the precision of the voicing that a rise needs


def rise_start(context: Ints) -> int | None:
    """The phone at which the last phrase of a context begins to rise, if it is such a question."""
    if context[-1, Column.ENDING] != Boundary.QUESTION:
        return None
    opening = np.flatnonzero(context[:-1, Column.PHONE] == 0)[-1]
    vowels = opening + np.flatnonzero(context[opening:, Column.IN_SYLLABLE] == _NUCLEUS)
    accents = vowels[(context[vowels, Column.STRESS] == 1) & (context[vowels, Column.FUNCTION] == 0)]
    return next((int(places[-1]) for places in (accents, vowels) if len(places)), None)


def keep_voiced(targets: Targets) -> None:
    """Make the targets of a rising ending insist on voiced vowels, since creak has no pitch to raise."""
    if (start := rise_start(targets.context)) is None:
        return
    vowels = start + np.flatnonzero(targets.context[start:, Column.IN_SYLLABLE] == _NUCLEUS)
    steps = np.concatenate([2 * vowels, 2 * vowels + 1])
    targets.means[steps, VOICING_PART] = (1 - targets.centre[VOICING_PART]) / targets.spread[VOICING_PART]
    targets.precisions[steps, VOICING_PART] = _INSISTENCE


def rise(times: Ints, f0: Floats) -> Floats:
    """The octaves to add to voiced frames at these times, with this F0, so that their trend climbs by RISE_OCTAVES."""
    if len(times) < 2 or times[-1] == times[0]:
        return np.zeros(len(times))
    along = (times - times[0]) / (times[-1] - times[0])
    own = np.cov(along, np.log2(f0))[0, 1] / along.var(ddof=1)
    return along * np.clip(RISE_OCTAVES - own, 0, 2 * RISE_OCTAVES)

"""Eigenvector weighting."""

import numpy as np

from synth.arrays import Floats
from synth.costs.base import Weighting
from synth.dsp.eigen import top_eigenvector
from synth.dsp.jit import kernel


class Eigen(Weighting):
    """New weights at each step, for the streams that tell its candidates apart (Bellegarda).

    Bellegarda, "A Novel Approach to Cost Weighting in Unit Selection TTS", eqs. 2 to 7. The method favours whichever
    stream has the largest scale. With `prior`, each is scaled by the root of its configured weight, and the weights of
    eq. 7 are carried back to the unscaled streams; without, or with equal weights, this is eq. 7 as it stands. With
    `centre`, each stream's mean is removed first. Where no stream has anything to say, the configured weights stand.
    """

    def __init__(self, prior: bool = True, centre: bool = False) -> None:
        self._prior, self._centre = prior, centre

    def weights(self, costs: Floats, fixed: Floats) -> Floats:
        return _weights(costs, fixed, self._prior, self._centre)


@kernel
def _weights(costs: Floats, fixed: Floats, prior: bool, centre: bool) -> Floats:
    scales, scaled = np.ones(len(fixed), np.float32), np.empty(costs.shape, np.float32)
    for stream in range(len(fixed) if prior else 0):
        scales[stream] = np.sqrt(fixed[stream])
    for candidate in range(len(costs)):
        for stream in range(len(fixed)):
            scaled[candidate, stream] = costs[candidate, stream] * scales[stream]
    weights, total = top_eigenvector(scaled, centre), np.float32(0)
    for stream in range(len(fixed)):
        weights[stream] *= weights[stream] * scales[stream]
        total += weights[stream]
    for stream in range(len(fixed)):
        weights[stream] = weights[stream] / total if total else fixed[stream]
    return weights

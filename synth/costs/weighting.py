"""Ways to weigh the streams of cost."""

import numpy as np

from synth.arrays import Floats
from synth.costs.base import Weighting


class Fixed(Weighting):
    """The configured weights at every step."""

    def weights(self, costs: Floats, fixed: Floats) -> Floats:
        return fixed


class Eigen(Weighting):
    """New weights at each step, for the streams that tell its candidates apart (Bellegarda).

    Bellegarda, "A Novel Approach to Cost Weighting in Unit Selection TTS", eqs. 2 to 7. With `centre`, each stream's
    mean is removed first, so that its spread counts and not its size. Where no stream has anything to say, the
    configured weights stand.
    """

    def __init__(self, centre: bool = False) -> None:
        from synth.dsp.eigen import top_eigenvector  # numba is slow to import, and `Fixed` has no need of it

        self._centre, self._top_eigenvector = centre, top_eigenvector

    def weights(self, costs: Floats, fixed: Floats) -> Floats:
        squares = np.square(self._top_eigenvector(costs, self._centre))
        return squares if squares.any() else fixed

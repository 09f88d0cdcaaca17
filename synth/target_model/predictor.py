"""The target model for one sentence at a time.

Most of the network's hidden units are at rest for any one phone. A loop that skips them beats a matrix product, and
starts no threads.
"""

import numpy as np

from synth.arrays import Ints, read_only
from synth.engine import loops
from synth.target_model import network
from synth.target_model.model import TargetModel
from synth.target_model.targets import HALF_COLUMNS, LOG_VARIANCES, PHONE_WIDTH, UNIT_WIDTH, Targets
from synth.voice.context import SIZES

_LEAST, _MOST = map(np.float32, LOG_VARIANCES)
_OFFSETS = read_only(np.cumsum([0, *SIZES[:-1]]))
_MEANS_AND_VARIANCES = read_only(np.array([HALF_COLUMNS, HALF_COLUMNS + PHONE_WIDTH]))


class Predictor:
    """Gives what `TargetModel.predict` does, but for rounding. Threads may share it."""

    def __init__(self, model: TargetModel, engine: str) -> None:
        self._model = model
        self._matrices, self._biases = zip(*network.from_tables(model.tables), strict=True)
        self._loops = loops("synth.target_model.kernels", engine)

    def predict(self, context: Ints) -> Targets:
        """The targets for a context table, (phones, Column)."""
        outputs = self._loops.forward(self._matrices, self._biases, context, _OFFSETS, _MEANS_AND_VARIANCES)
        means, log_variances = outputs.reshape(2, -1, UNIT_WIDTH)
        precisions = np.exp(self._loops.log_precisions(log_variances, _LEAST, _MOST))
        return Targets(context, means, precisions, self._model.centre, self._model.spread)

"""The target model: where a sentence breaks, and from a phone's context to the mean and variance of its sound."""

from functools import cache
from hashlib import sha256
from itertools import pairwise
from pathlib import Path

import numpy as np

from synth.arrays import Ints, Tables
from synth.target_model import network, phrasing, training
from synth.target_model.inputs import encode, summed
from synth.target_model.targets import HALF_COLUMNS, LOG_VARIANCES, PHONE_WIDTH, UNIT_WIDTH, Targets, by_half
from synth.text.utterance import Utterance
from synth.voice.context import SIZES
from synth.voice.source import damaged, read_recordings
from synth.voice.voice import Voice

TABLE = "prosody"  # the name under which voices and packs hold the model
PRETRAINED = Path(__file__).with_name("pretrained.npz")  # made by tools/pretrain.py


class TargetModel:
    """A voice's model. It is trained when the voice is built, and again if the code that trains it has changed."""

    def __init__(self, voice: Voice) -> None:
        voice = voice.as_labelled
        self.tables = tables = voice.table(TABLE, lambda: _train(voice), key=pretrained_digest())
        if not _is_whole(tables):  # a model can come from elsewhere, in a packed voice
            raise damaged(voice.folder, "its target model is not one that synth trained")
        self.centre, self.spread = (tables[name][HALF_COLUMNS[:UNIT_WIDTH]] for name in ("centre", "spread"))
        self._first, *self._layers = network.from_tables(tables)

    def phrase(self, utterance: Utterance) -> Utterance:
        """The utterance with the breaks that this speaker would make where it has no punctuation."""
        return phrasing.with_breaks(utterance, self.tables["breaks"])

    def predict(self, context: Ints) -> Targets:
        """The targets for a context table, (phones, Column)."""
        matrix, bias = self._first
        outputs = network.forward(self._layers, np.maximum(summed(matrix, context) + bias, 0))
        precisions = np.exp(-outputs[:, PHONE_WIDTH:].clip(*LOG_VARIANCES))
        return Targets(context, by_half(outputs), by_half(precisions), self.centre, self.spread)


@cache
def pretrained_digest() -> str:
    """For the key of a table that depends on the model."""
    return sha256(PRETRAINED.read_bytes()).hexdigest()


def _is_whole(tables: Tables) -> bool:
    shapes: dict[str, tuple[int, ...]] = {"centre": (PHONE_WIDTH,), "spread": (PHONE_WIDTH,)}
    shapes["breaks"] = (phrasing.WEIGHTS,)
    for number, shape in enumerate(pairwise((sum(SIZES), *training.HIDDEN, 2 * PHONE_WIDTH))):
        shapes |= {f"matrix{number}": shape, f"bias{number}": shape[1:]}
    return shapes == {name: array.shape for name, array in tables.items()} and all(
        array.dtype == np.float32 and np.isfinite(array).all() for array in tables.values()
    )


def _train(voice: Voice) -> Tables:
    with np.load(PRETRAINED) as stored:
        pretrained = {name: stored[name].astype(np.float32) for name in stored}
    examples, encoding = training.examples_of(voice), encode()
    (matrix, bias), *later = training.adapt(network.from_tables(pretrained), encoding, examples)
    gaps = phrasing.observed_gaps(read_recordings(voice.folder), voice.sample_rate)
    return {
        "centre": examples.centre,
        "spread": examples.spread,
        **network.as_tables([(encoding.fold(matrix), bias), *later]),
        "breaks": phrasing.fit(*gaps, prior=pretrained["breaks"]),
    }

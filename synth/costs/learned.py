"""A join cost that is learnt from how the voice's own speech goes on.

A small network maps the speech at an instant to a vector. It is trained so that the speech just after a cut lies
nearer to the speech just before it than does that after other cuts of the same kind: the InfoNCE loss of van den Oord
et al., with a Euclidean distance. So it learns which features hold still across which sounds, and how still.
"""

from collections.abc import Iterator

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.costs import edge_features
from synth.costs.base import EuclideanCost
from synth.progress import progress
from synth.target_model import network
from synth.text.phoneset import CLASS_OF, PAUSE_ID, PHONES, VOICELESS
from synth.voice.voice import Voice

_HIDDEN, _WIDTH = 96, 16
_APART_SECONDS = 0.01  # on each side of a cut, so that the two windows share no sample
_MOST_CUTS = 60_000  # that it learns from
_GROUPS, _RIVALS = 8, 32  # in a batch, and in a group, whose cuts are all of one kind
_EPOCHS, _FEWEST_STEPS, _PEAK_RATE = 12, 100, 5e-3
_LEAST_SQUARE = 0.01  # keeps the distance smooth at 0
_LEVELS = 16  # steps in a distance of 1; such numbers pack into a quarter of the room
_BATCH = 2048


class Learned(EuclideanCost):
    """How unlike a true continuation the join is, by a network that is trained on the voice."""

    def prepare(self, voice: Voice) -> Tables:
        model = join_model(voice.as_labelled)
        layers = network.from_tables(model)
        vectors = np.empty((len(voice.cuts), _WIDTH), np.float32)
        with progress("Measuring the cuts", len(vectors)) as advance:
            for first in range(0, len(vectors), _BATCH):
                features = edge_features.measure(voice, voice.cuts[first : first + _BATCH])
                vectors[first : first + _BATCH] = network.forward(
                    layers, (features - model["centre"]) / model["spread"]
                )
                advance(len(features))
        return {"vectors": np.rint(vectors * _LEVELS) / _LEVELS}


def join_model(voice: Voice) -> Tables:
    """The voice's network, with the `centre` and `spread` of its inputs."""
    return voice.table("join-model", lambda: _train(voice))


def contrastive_gradient(outputs: Floats) -> Floats:
    """The derivative of the loss, for the outputs of all that comes before the cuts and then of all that comes after.

    A cut's loss is minus the log of its own continuation's share in the softmax of minus the distances in its group.
    """
    before, after = outputs.reshape(2, -1, _RIVALS, outputs.shape[1])
    squares = (before**2).sum(axis=2)[:, :, None] + (after**2).sum(axis=2)[:, None] - 2 * before @ after.mT
    distances = np.sqrt(np.maximum(squares, 0) + _LEAST_SQUARE)  # (groups, before, after)
    chances = np.exp(distances.min(axis=2, keepdims=True) - distances)
    chances /= chances.sum(axis=2, keepdims=True)
    pulls = (np.eye(_RIVALS, dtype=outputs.dtype) - chances) / distances
    of_before = pulls.sum(axis=2)[..., None] * before - pulls @ after
    of_after = pulls.sum(axis=1)[..., None] * after - pulls.mT @ before
    return np.stack([of_before, of_after]).reshape(outputs.shape)


def _train(voice: Voice) -> Tables:
    cuts, kinds = _examples(voice)
    apart = round(_APART_SECONDS * voice.sample_rate)
    parts = np.array_split(voice.cuts[cuts], len(cuts) // _BATCH + 1)
    sides = np.array([np.vstack([edge_features.measure(voice, part + by) for part in parts]) for by in (-apart, apart)])
    centre, spread = sides.mean(axis=(0, 1)), np.maximum(sides.std(axis=(0, 1)), 1e-3)
    schedule = network.Schedule(max(_EPOCHS * len(cuts) // (_GROUPS * _RIVALS), _FEWEST_STEPS), _PEAK_RATE)
    start = network.initial((edge_features.WIDTH, _HIDDEN, _WIDTH))
    with progress("Learning the join cost", schedule.steps) as advance:
        layers = network.train(start, _batches((sides - centre) / spread, kinds), schedule, advance)
    return {"centre": centre, "spread": spread, **network.as_tables(layers)}


def _examples(voice: Voice) -> tuple[Ints, Ints]:
    """Cuts that touch speech, and their kinds, rising. A kind is a phone's middle, or two manners that meet."""
    left, right = voice.phones[:-1].astype(int), voice.phones[1:].astype(int)
    manners = np.unique([f"{CLASS_OF[phone]} {phone in VOICELESS}" for phone in PHONES], return_inverse=True)[1]
    is_middle = np.arange(len(left)) % 2 == 0
    kinds = np.where(is_middle, left, len(PHONES) * (1 + manners[left]) + manners[right])
    spoken = np.flatnonzero((left != PAUSE_ID) | (right != PAUSE_ID))
    chosen = np.sort(np.random.default_rng(0).permutation(spoken)[:_MOST_CUTS])
    chosen = chosen[np.argsort(kinds[chosen], kind="stable")]
    return chosen + 1, kinds[chosen]


def _batches(sides: Floats, kinds: Ints) -> Iterator[network.Batch]:
    """Forwards and backwards by turns, since the vector at a cut serves both as an end and as a start."""
    random = np.random.default_rng(0)
    while True:
        chosen = random.choice(kinds, (_GROUPS, 1))
        rows = random.integers(kinds.searchsorted(chosen), kinds.searchsorted(chosen, "right"), (_GROUPS, _RIVALS))
        sides = sides[::-1]
        yield sides[:, rows.ravel()].reshape(-1, sides.shape[2]), contrastive_gradient

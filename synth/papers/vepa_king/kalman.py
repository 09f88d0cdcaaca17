"""The Kalman join cost, and the models of each phone that it shares with Kalman smoothing.

Vepa and King, "Subjective Evaluation of Join Cost and Smoothing Methods for Unit Selection Speech Synthesis", II-B.
The frames are those of `lsf_at`: one at each pitch mark, of `lsf_order(voice)` LSFs in radians.
"""

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.costs.base import JoinCost
from synth.costs.kernels import padded, side_by_side
from synth.dsp import ldm
from synth.dsp.jit import kernel
from synth.dsp.prefetch import prefetch_rows
from synth.papers.common import POOLED, at_marks, batches, by_model, marks_around, thinned, within
from synth.papers.vepa_king import lsf
from synth.voice.voice import Voice

SIDE = 4  # frames on each side of a cut; the frame on the cut is the first of the right side
STATES = 12
_MOST_INSTANCES, _ITERATIONS = 1000, 12  # in the training of one model


def phone_models(voice: Voice, states: int = STATES) -> list[ldm.Model]:
    """A model for each of `voice.phone_names`, then the pooled one, which rare phones share. Kept with the voice.

    Each learns from the 2 * SIDE frames around its cuts. `cuts.model_of_cuts` tells which one a cut has.
    """
    voice = voice.as_labelled

    def make() -> Tables:
        trained = {
            model: ldm.train(_frames(voice, thinned(members, _MOST_INSTANCES)), size, _ITERATIONS)[0]
            for model, members in by_model(voice, "Training a dynamic model of each phone")
        }
        models = [trained.get(model, trained[POOLED]) for model in range(POOLED + 1)]
        return dict(zip(ldm.Model._fields, map(np.array, zip(*models, strict=True)), strict=True))

    size = min(states, lsf.lsf_order(voice))
    tables = voice.table("phone-models", make, key=size)
    return [ldm.Model(*(tables[field][model] for field in ldm.Model._fields)) for model in range(POOLED + 1)]


class Kalman(JoinCost):
    """How much a join surprises a Kalman filter that follows the phone's LSFs (Vepa and King).

    The filter runs over the left unit's last frames and on into the right unit's first. The rise is how far the
    negative log likelihood of those first frames exceeds what it is in their own recording. The rise is quadratic,
    and so ruled by the worst joins; the cost is its square root, or 0 where it is negative.
    """

    def __init__(self, states: int = STATES) -> None:
        self._states = within("kalman.states", states, 1, 32)

    def prepare(self, voice: Voice) -> Tables:
        """Reduce each cut to the state that its past predicts, and the state that would explain its future best.

        Both are (cuts, states), in coordinates where the negative log likelihood is their squared distance plus a
        constant of the right unit's.
        """
        models = phone_models(voice, self._states)
        predicted, best = np.empty((2, len(voice.cuts), len(models[POOLED].start)), np.float32)
        for number, members in by_model(voice, "Filtering the frames at each cut"):
            model, plan = models[number], ldm.gains(models[number], 2 * SIDE)
            axes, triangle = np.linalg.qr(_sensitivity(model, plan))
            for rows in batches(members):
                passed = ldm.run_filter(model, plan, _frames(voice, rows))
                predicted[rows] = passed.predicted[:, SIDE] @ triangle.T / np.sqrt(2)
                best[rows] = predicted[rows] + passed.innovations[:, SIDE:].reshape(len(rows), -1) @ axes / np.sqrt(2)
        return {"predicted": predicted, "best": best}

    def costs(self, tables: Tables, left: Ints, right: Ints) -> Floats:
        return _root_rises(tables["predicted"], tables["best"], left, right)


def _frames(voice: Voice, cuts: Ints) -> Floats:
    """The LSFs around some cuts, (cuts, 2 * SIDE, order)."""
    return at_marks(voice, marks_around(voice, voice.cuts[cuts], SIDE, SIDE - 1), lsf.lsf_at)


def _sensitivity(model: ldm.Model, plan: ldm.Gains) -> Floats:
    """How the whitened innovations after the cut fall as the state predicted for it rises: (SIDE * order, states)."""
    carried, rows = np.eye(len(model.start)), []
    for frame in range(SIDE, 2 * SIDE):
        seen = model.observation @ carried
        rows.append(plan.whitening[frame] @ seen)
        carried = model.transition @ (carried - plan.gain[frame] @ seen)
    return np.vstack(rows)


@kernel
def _root_rises(predicted: Floats, best: Floats, left: Ints, right: Ints) -> Floats:
    """|p - b|^2 - |q - b|^2, where q is the right cut's own prediction, is (p - q)(p + q - 2b): exactly 0 if p = q."""
    prefetch_rows(predicted, right, 0)
    prefetch_rows(best, right, 0)
    prefetch_rows(predicted, left, 1)
    own, mirrored = side_by_side(predicted, right), side_by_side(best, right)
    for d in range(len(own)):
        for j in range(own.shape[1]):
            mirrored[d, j] += mirrored[d, j] - own[d, j]
    result, rises = np.empty((len(left), len(right)), np.float32), np.empty(padded(len(right)), np.float32)
    for i in range(len(left)):
        for j in range(len(rises)):
            rises[j] = 0
        for d in range(len(own)):
            value = predicted[left[i] + 1, d]
            for j in range(len(rises)):
                rises[j] += (value - own[d, j]) * (value - mirrored[d, j])
        for j in range(len(right)):
            result[i, j] = np.sqrt(max(rises[j], np.float32(0)))
    return result

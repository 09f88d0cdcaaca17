"""Linear dynamic models: the Kalman filter, the Rauch-Tung-Striebel smoother, and training by EM.

A hidden state moves as x[t] = F x[t-1] + noise, and is seen as y[t] = H x[t] + offset + noise. The filter's gains do
not depend on the data, so each function takes a batch of sequences of one length, (sequences, frames, width), and
works the gains out once.
"""

from typing import NamedTuple

import numpy as np

from synth.arrays import Floats

_LEAST_STATE_VARIANCE = 1e-4  # the states start with a variance of 1
_LEAST_NOISE_VARIANCE = 1e-6


class Model(NamedTuple):
    """The parameters, float64."""

    transition: Floats  # F, (states, states)
    process_noise: Floats  # (states, states)
    observation: Floats  # H, (width, states)
    offset: Floats  # (width,)
    noise: Floats  # (width,) the variances of the observation noise, which is independent in each column
    start: Floats  # (states,) the mean of the first state
    start_covariance: Floats  # (states, states)


class Gains(NamedTuple):
    """All that the filter knows before it sees any data, by frame."""

    gain: Floats  # (frames, states, width)
    predicted: Floats  # (frames, states, states) the state's covariance before the frame is seen
    filtered: Floats  # (frames, states, states) and after
    whitening: Floats  # (frames, width, width) times an innovation, this gives it unit covariance


class Filtered(NamedTuple):
    """What the filter makes of some sequences."""

    predicted: Floats  # (sequences, frames, states) the mean state before each frame is seen
    filtered: Floats  # (sequences, frames, states) and after
    innovations: Floats  # (sequences, frames, width), whitened


def gains(model: Model, frames: int) -> Gains:
    """The filter's gains and covariances for sequences of this length."""
    rows, predicted = [], model.start_covariance
    for _ in range(frames):
        seen = model.observation @ predicted
        whitening = np.linalg.inv(np.linalg.cholesky(seen @ model.observation.T + np.diag(model.noise)))
        half = whitening @ seen
        filtered = predicted - half.T @ half
        rows.append((half.T @ whitening, predicted, filtered, whitening))
        predicted = model.transition @ filtered @ model.transition.T + model.process_noise
    return Gains(*map(np.array, zip(*rows, strict=True)))


def run_filter(model: Model, plan: Gains, sequences: Floats) -> Filtered:
    """Run the Kalman filter over (sequences, frames, width), with the gains for that many frames."""
    count, frames, _ = sequences.shape
    predicted, filtered = np.empty((2, frames, count, len(model.start)))
    innovations = np.empty((frames, count, len(model.offset)))
    for frame in range(frames):
        predicted[frame] = filtered[frame - 1] @ model.transition.T if frame else model.start
        error = sequences[:, frame] - model.offset - predicted[frame] @ model.observation.T
        filtered[frame] = predicted[frame] + error @ plan.gain[frame].T
        innovations[frame] = error @ plan.whitening[frame].T
    return Filtered(predicted.swapaxes(0, 1), filtered.swapaxes(0, 1), innovations.swapaxes(0, 1))


def smooth(model: Model, sequences: Floats, plan: Gains | None = None) -> Floats:
    """The most likely noiseless frames behind (sequences, frames, width). Pass `plan` to save working it out."""
    plan = gains(model, sequences.shape[1]) if plan is None else plan
    states = _smooth_states(run_filter(model, plan, sequences), _smoother_gains(model, plan))
    return states @ model.observation.T + model.offset


def train(sequences: Floats, states: int, iterations: int) -> tuple[Model, list[float]]:
    """Fit a model by EM. Also returns the mean log likelihood before each iteration, which never falls."""
    sequences = np.asarray(sequences, np.float64)
    model, history = _first_guess(sequences, states), []
    for _ in range(iterations):
        plan = gains(model, sequences.shape[1])
        passed = run_filter(model, plan, sequences)
        history.append(float(_log_likelihood(plan, passed).mean()))
        back = _smoother_gains(model, plan)
        covariances = plan.filtered.copy()
        for frame in reversed(range(len(back))):
            covariances[frame] += back[frame] @ (covariances[frame + 1] - plan.predicted[frame + 1]) @ back[frame].T
        lagged = (covariances[1:] @ back.swapaxes(1, 2)).sum(axis=0)
        model = _maximise(sequences, _smooth_states(passed, back), covariances, lagged)
    return model, history


def _log_likelihood(plan: Gains, passed: Filtered) -> Floats:
    constant = np.log(np.diagonal(plan.whitening, axis1=1, axis2=2) / np.sqrt(2 * np.pi)).sum()
    return constant - (passed.innovations**2).sum(axis=(1, 2)) / 2


def _smoother_gains(model: Model, plan: Gains) -> Floats:
    """How much of the next state's correction each frame takes, (frames - 1, states, states)."""
    return np.linalg.solve(plan.predicted[1:], model.transition @ plan.filtered[:-1]).swapaxes(1, 2)


def _smooth_states(passed: Filtered, back: Floats) -> Floats:
    states = passed.filtered.copy()
    for frame in reversed(range(len(back))):
        states[:, frame] += (states[:, frame + 1] - passed.predicted[:, frame + 1]) @ back[frame].T
    return states


def _first_guess(sequences: Floats, states: int) -> Model:
    """The model whose states are the frames' principal components."""
    centred = sequences - sequences.mean(axis=(0, 1))
    variances, axes = np.linalg.eigh(_products(centred, centred) / centred[..., 0].size)
    scores = centred @ axes[:, -states:] / np.sqrt(np.maximum(variances[-states:], _LEAST_NOISE_VARIANCE))
    doubt = np.tile(_LEAST_STATE_VARIANCE * np.eye(states), (sequences.shape[1], 1, 1))
    return _maximise(sequences, scores, doubt, np.zeros((states, states)))


def _maximise(sequences: Floats, states: Floats, covariances: Floats, lagged: Floats) -> Model:
    """The M step, given the states' means, their covariance by frame, and that of x[t] with x[t-1] summed over t."""
    count, frames, _ = states.shape
    earlier, later = states[:, :-1], states[:, 1:]
    across = _products(later, earlier) + count * lagged
    transition = np.linalg.solve(_products(earlier, earlier) + count * covariances[:-1].sum(axis=0), across.T).T
    process = _products(later, later) + count * covariances[1:].sum(axis=0) - transition @ across.T

    mean_state, mean_frame = states.mean(axis=(0, 1)), sequences.mean(axis=(0, 1))
    hidden, seen = states - mean_state, sequences - mean_frame
    shared = _products(seen, hidden)
    observation = np.linalg.solve(_products(hidden, hidden) + count * covariances.sum(axis=0), shared.T).T
    noise = ((seen**2).sum(axis=(0, 1)) - (observation * shared).sum(axis=1)) / (count * frames)

    start = states[:, 0].mean(axis=0)
    first = states[:, 0] - start
    return Model(
        transition,
        _floored(process / (count * (frames - 1))),
        observation,
        mean_frame - observation @ mean_state,
        np.maximum(noise, _LEAST_NOISE_VARIANCE),
        start,
        _floored(first.T @ first / count + covariances[0]),
    )


def _products(first: Floats, second: Floats) -> Floats:
    """The outer products of matching frames, summed."""
    return first.reshape(-1, first.shape[-1]).T @ second.reshape(-1, second.shape[-1])


def _floored(covariance: Floats) -> Floats:
    """The likeliest covariance that has no variance below the floor, so that EM keeps its guarantee."""
    variances, axes = np.linalg.eigh((covariance + covariance.T) / 2)
    return (axes * np.maximum(variances, _LEAST_STATE_VARIANCE)) @ axes.T

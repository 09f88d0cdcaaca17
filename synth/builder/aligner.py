"""The HMM-GMM aligner: train monophone models of one speaker, align each take, and score the alignments.

The scores rest on goodness of pronunciation (GOP): the log-likelihood a frame that the script's phone loses to the best
state of any phone. It is 0 at best. The build's report calls it the misfit.
"""

from dataclasses import asdict, dataclass, fields
from functools import partial
from hashlib import sha256
from pathlib import Path

import numpy as np

from synth.arrays import Floats, Ints
from synth.builder import acoustic_model, forced_alignment
from synth.builder.acoustic_model import STATES_PER_PHONE, AcousticModel, monophone_of, states_of
from synth.builder.alignment import Alignment
from synth.builder.audio import LEVEL_DB
from synth.builder.features import LOUDNESS, with_deltas
from synth.builder.sphinx import bootstrap_alignments
from synth.builder.takes import Take, load_arrays, save_arrays
from synth.builder.workers import Workers
from synth.progress import progress
from synth.text.phoneset import PAUSE
from synth.voice.own_phrases import is_own

_BOOTSTRAP_SECONDS, _TRAINING_SECONDS = 240, 2400
_GAUSSIANS = (1, 2, 4, 4)  # a state, round by round
_LOUD_DB, _LONGEST_CLICK, _LOUD_PAUSE_COST = 22.0, 9, 1000.0  # below the speech level; frames; log-likelihood a frame
_WINDOW = 50  # frames over which a local GOP is averaged: about a syllable
_GRACE = 100  # frames of perfect fit added to the mean, so that one odd phone does not condemn a single word
_MOST_GOP, _MOST_LOCAL_GOP = 4.0, 11.0
_MOST_CROPPED_GOP = 2.5  # a wrong script fits better when it may choose a part of the take


@dataclass(frozen=True)
class ScoredAlignment:
    """An alignment, and how well it fits the speaker's model."""

    alignment: Alignment
    likelihoods: Floats  # (phones,) mean log-likelihood a frame
    phone_gops: Floats  # (phones,)
    gop: float  # over all frames of speech
    local_gop: float  # over the worst _WINDOW frames
    worst_word: str  # the one at those frames
    garbage_frames: int  # frames that were left out at the ends

    @property
    def mostly_matches(self) -> bool:
        """Whether the script is this take's, give or take a word."""
        return self.gop < (_MOST_CROPPED_GOP if self.garbage_frames else _MOST_GOP)

    @property
    def matches(self) -> bool:
        """Whether the take says what its script does."""
        return self.mostly_matches and self.local_gop < _MOST_LOCAL_GOP


def speaker_model(
    takes: list[Take], given: dict[str, Alignment], scratch: Path, workers: Workers
) -> AcousticModel | None:
    """The model that an interrupted build of the same takes left in `scratch`, or else a new one."""
    digest = sha256()
    for take in takes:
        edges = given[take.entry.name].edges.tolist() if take.entry.name in given else None
        digest.update(ascii((take.file.name, take.script.variants, edges)).encode())
    file = scratch / f"model-{digest.hexdigest()[:24]}.npz"
    if saved := load_arrays(file, [field.name for field in fields(AcousticModel)]):
        return AcousticModel(**saved)
    if model := viterbi_training(takes, given, workers):
        save_arrays(file, asdict(model))
    return model


def viterbi_training(takes: list[Take], given: dict[str, Alignment], workers: Workers) -> AcousticModel | None:
    """Train on bootstrap alignments, then align and train by turns. None if no take could be aligned at all."""
    shuffled = [takes[place] for place in np.random.default_rng(0).permutation(len(takes))]
    examples = _bootstrap(shuffled, given)
    if not examples:
        return None
    chosen = _first(shuffled, _TRAINING_SECONDS)
    with progress("Learning the speaker", len(chosen) * (len(_GAUSSIANS) - 1)) as advance:
        model = _train(examples, _GAUSSIANS[0], workers)
        for gaussians in _GAUSSIANS[1:]:
            matching = []
            fits = workers.each(partial(align_take, model=model, given=given), chosen)
            for fit, take in zip(fits, chosen, strict=True):
                if fit and fit.matches and not fit.garbage_frames:  # a model learns to like whatever it is trained on
                    matching.append((take, fit.alignment))
                advance()
            model = _train(matching or examples, gaussians, workers)
    return model


def align_take(take: Take, model: AcousticModel, given: dict[str, Alignment]) -> ScoredAlignment | None:
    """Align a take, unless its alignment is given, and measure the fit. None if it is too short for its script."""
    scores = log_likelihoods(take, model)
    steering = _without_loud_pauses(take, scores) if is_own(take.entry.name) else scores
    alignment = given.get(take.entry.name) or forced_alignment.align(take.script, steering)
    return None if alignment is None else score(alignment, scores)


def _without_loud_pauses(take: Take, scores: Floats) -> Floats:
    """Keep speech out of the pauses, which are not spoken. A wrongly guessed name could lose a syllable to them."""
    from scipy.ndimage import binary_opening

    loud = binary_opening(take.load("cepstra")[:, LOUDNESS] > LEVEL_DB - _LOUD_DB, np.ones(_LONGEST_CLICK + 1))
    steered = scores.copy()
    steered[loud, states_of(PAUSE)[0]] -= _LOUD_PAUSE_COST
    return steered


def log_likelihoods(take: Take, model: AcousticModel) -> Floats:
    """How well each state fits each frame of a take, (frames, STATES)."""
    return model.log_likelihoods(with_deltas(take.load("cepstra")))


def score(alignment: Alignment, scores: Floats) -> ScoredAlignment:
    """Measure an alignment, given the log-likelihoods of the whole take, (frames, STATES)."""
    edges = np.rint(alignment.edges).astype(int)
    inside = scores[edges[0] : edges[-1]]
    edges -= edges[0]
    lengths = np.diff(edges)
    monophones = np.repeat([monophone_of(phone) for phone in alignment.phones], lengths)  # (frames,)
    by_monophone = inside.reshape(len(inside), -1, STATES_PER_PHONE)
    likelihoods = by_monophone[np.arange(len(inside)), monophones].max(axis=1)
    gops = inside.max(axis=1) - likelihoods

    def mean_by_phone(values: Floats) -> Floats:
        running_sums = np.r_[0, np.cumsum(values)]
        return np.diff(running_sums[edges]) / np.maximum(lengths, 1)

    local_gops = np.convolve(gops, np.ones(_WINDOW) / _WINDOW)
    worst_frame = local_gops.argmax() - _WINDOW // 2
    worst_phone = int(np.searchsorted(edges[1:-1], worst_frame, side="right"))
    spoken = gops[monophones != monophone_of(PAUSE)]
    return ScoredAlignment(
        alignment,
        likelihoods=mean_by_phone(likelihoods),
        phone_gops=mean_by_phone(gops),
        gop=float(spoken.sum() / (len(spoken) + _GRACE)),
        local_gop=float(local_gops.max()),
        worst_word=alignment.word_at(worst_phone).text,
        garbage_frames=len(scores) - len(inside),
    )


def alignment_scores(fits: list[ScoredAlignment]) -> list[Floats]:
    """For each phone of each take, by how many standard deviations it fits worse than that phone usually does."""
    monophones = np.array([monophone_of(phone) for fit in fits for phone in fit.alignment.phones])
    unlikely = -np.concatenate([fit.likelihoods for fit in fits])  # odd in itself: creak, noise, a click
    confusable = np.sqrt(np.concatenate([fit.phone_gops for fit in fits]))  # more like another phone
    both = _z_scores(unlikely, monophones) + _z_scores(confusable, monophones)
    scores = np.maximum(_z_scores(both, monophones), 0)
    take_ends = np.cumsum([len(fit.phone_gops) for fit in fits])
    return np.split(scores, take_ends[:-1])


def _z_scores(values: Floats, groups: Ints) -> Floats:
    """Each value's distance from its group's median, in standard deviations; a small group borrows from all."""
    result = np.zeros(len(values))
    for group in np.unique(groups):
        own = values[groups == group]
        variance = (len(own) * own.var() + values.var()) / (len(own) + 1)
        result[groups == group] = (own - np.median(own)) / np.sqrt(variance + 1e-9)
    return result


def _bootstrap(takes: list[Take], given: dict[str, Alignment]) -> list[tuple[Take, Alignment]]:
    """Enough alignments to start from: the given ones, then pocketsphinx's."""
    seeds = [(take, given[take.entry.name]) for take in _first(takes, _TRAINING_SECONDS) if take.entry.name in given]
    others = [take for take in takes if take.entry.name not in given]
    have = sum(take.seconds for take, _ in seeds)
    if others and have < _BOOTSTRAP_SECONDS:
        seeds += bootstrap_alignments(others, _BOOTSTRAP_SECONDS - have)
    return seeds


def _first(takes: list[Take], seconds: float) -> list[Take]:
    """The fewest takes from the start that last `seconds`, or else all."""
    ends = np.cumsum([take.seconds for take in takes])
    return takes[: int(np.searchsorted(ends, seconds)) + 1]


def _train(examples: list[tuple[Take, Alignment]], gaussians: int, workers: Workers) -> AcousticModel:
    frames = np.concatenate([_aligned_frames(take, alignment) for take, alignment in examples])
    states = np.concatenate([_states(alignment) for _, alignment in examples])
    return acoustic_model.train(frames, states, gaussians, workers.each)


def _aligned_frames(take: Take, alignment: Alignment) -> Floats:
    first, last = np.rint(alignment.edges[[0, -1]]).astype(int)
    return with_deltas(take.load("cepstra"))[first:last]


def _states(alignment: Alignment) -> Ints:
    """The state of each frame; equal thirds of each phone, where the aligner did not say."""
    if alignment.states is not None:
        return alignment.states
    states = []
    for phone, length in zip(alignment.phones, np.diff(np.rint(alignment.edges).astype(int)), strict=True):
        middles = 2 * np.arange(length) + 1  # in half frames
        thirds = middles * STATES_PER_PHONE // max(2 * length, 1)
        states.append(np.array(states_of(phone))[thirds])
    return np.concatenate(states)

"""The LSM join cost and boundary training.

Bellegarda, "LSM-Based Feature Extraction for Concatenative Speech Synthesis", sections 4 and 5.
"""

import sys

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.costs.base import CutMethod, JoinCost
from synth.papers.bellegarda_lsm.latent import ABSOLUTE, RANK, Score, fit_space
from synth.papers.common import POOLED, by_model, leeway, marks_around, thinned, within
from synth.voice.voice import Voice

K = 3
_PARTNERS = 100  # instances against which each candidate cut is scored
_MOST_ITERATIONS = 50


class Lsm(JoinCost):
    """How a join changes the likeness of pitch periods in a latent space (Bellegarda).

    `k` is the paper's K, for 2K - 1 periods around each cut, and `rank` is its R. The cost adds the size of each
    term of eq. 9; with `absolute` "sum", it is the size of their sum.
    """

    def __init__(self, k: int = K, rank: int = RANK, absolute: str = ABSOLUTE) -> None:
        self._score = Score("lsm", k, rank, absolute)

    def prepare(self, voice: Voice) -> Tables:
        ending, starting = np.empty((2, len(voice.cuts), self._score.width), np.float32)
        for _, members in by_model(voice, "Mapping the pitch periods of each phone"):
            places = voice.cuts[members]
            space = fit_space(voice, places, self._score.k, self._score.rank)
            ending[members, None], starting[members, None] = self._score.edges(voice, space, places)
        return {"ending": ending[1:], "starting": starting[:-1]}  # by unit

    def costs(self, tables: Tables, left: Ints, right: Ints) -> Floats:
        return self._score.between(tables["ending"], tables["starting"], left, right, by_unit=True)


class TrainedCuts(CutMethod):
    """Move each mid-phone cut to the period that joins best with all others (Bellegarda).

    Each half-phone keeps at least half its length. A phone's training ends when an iteration no longer lowers its
    mean score, and that last move is undone.
    """

    def __init__(self, k: int = K, rank: int = RANK, iterations: int = 5, absolute: str = ABSOLUTE) -> None:
        self._score = Score("lsm", k, rank, absolute)
        self._iterations = within("lsm.iterations", iterations, 1, _MOST_ITERATIONS)

    def prepare(self, voice: Voice) -> Tables:
        """`cuts`, and `scores`: the mean score at the start and after each iteration."""
        cuts, totals, count = voice.cuts.astype(np.int64), np.zeros(self._iterations + 1), 0
        for model, members in by_model(voice, "Training the cuts of each phone"):
            if model != POOLED:
                cuts[members], history = self._train(voice, members)
                totals += len(members) * np.pad(history, (0, len(totals) - len(history)), "edge")
                count += len(members)
        means = totals / max(count, 1)
        if sys.stderr is not None:
            print("Mean score by iteration:", *(f"{mean:.3f}" for mean in means), file=sys.stderr)
        return {"cuts": cuts, "scores": means}

    def move(self, tables: Tables) -> Ints:
        return tables["cuts"]

    def _train(self, voice: Voice, members: Ints) -> tuple[Ints, list[float]]:
        """One phone's new cuts, and its mean score before training and after each iteration that helped."""
        reach = self._score.k - 1
        earliest, latest = leeway(voice.cuts, members)
        kept = places = voice.cuts[members]
        history: list[float] = []
        for _ in range(self._iterations + 1):
            means = self._mean_scores(voice, places)
            if history and means[:, reach].mean() >= history[-1]:
                break
            kept = places
            history.append(float(means[:, reach].mean()))
            candidates = voice.pitch_marks[marks_around(voice, places, reach, reach)]
            candidates[:, reach] = places
            means[(candidates < earliest[:, None]) | (candidates > latest[:, None])] = np.inf
            places = candidates[np.arange(len(places)), means.argmin(axis=1)]
        return kept, history

    def _mean_scores(self, voice: Voice, places: Ints) -> Floats:
        """The mean score of cutting at each of the 2K - 1 periods, (places, 2K - 1), on either side of a join."""
        reach = self._score.k - 1
        space = fit_space(voice, places, self._score.k, self._score.rank)
        ending, starting = (e.reshape(-1, e.shape[2]) for e in self._score.edges(voice, space, places, reach))
        every = np.arange(len(ending), dtype=np.int32)
        partners = thinned(every[reach :: 2 * reach + 1], _PARTNERS)
        as_left = self._score.between(ending, starting, every, partners).mean(axis=1)
        as_right = self._score.between(starting, ending, every, partners).mean(axis=1)  # eq. 9 is symmetric
        return ((as_left + as_right) / 2).reshape(len(places), -1)

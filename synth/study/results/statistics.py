"""The papers' statistics. Whatever the data cannot decide, such as a t with no variance, is NaN."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import stats

from synth.arrays import Bools, Floats

NORMAL_95 = 1.96


class Outcome(NamedTuple):
    """A test's statistic and its p-value."""

    statistic: float
    p: float


_UNDECIDED = Outcome(math.nan, math.nan)


def normal_margin(scores: Floats) -> float:
    """Half of Bellegarda's 95 % interval for the mean: 1.96 population deviations over the root of the count."""
    return float(NORMAL_95 * scores.std() / math.sqrt(len(scores))) if len(scores) > 1 else math.nan


def t_margin(scores: Floats) -> float:
    """Half of Student's 95 % interval for the mean, which is the right one for so few items."""
    if len(scores) < 2:
        return math.nan
    return float(stats.t.ppf(0.975, len(scores) - 1) * scores.std(ddof=1) / math.sqrt(len(scores)))


def paired_t(first: Floats, second: Floats) -> Outcome:
    """The two-tailed test that two scores of the same items differ. Vepa and King, eq. 5."""
    differences = first - second
    if len(differences) < 2 or not differences.std():
        return _UNDECIDED
    t = float(differences.mean() / (differences.std(ddof=1) / math.sqrt(len(differences))))
    return Outcome(t, float(2 * stats.t.sf(abs(t), len(differences) - 1)))


def sign_test(first: int, second: int) -> float:
    """The two-tailed chance of so uneven a split of votes, were each a toss of a coin."""
    return min(1.0, float(2 * stats.binom.cdf(min(first, second), first + second, 0.5))) if first + second else math.nan


def f_tail(f: float, between: int, within: int) -> float:
    """The p-value of an F with these degrees of freedom."""
    return float(stats.f.sf(f, between, within))


def freedoms(scores: Floats) -> tuple[int, int]:
    """The degrees of freedom between and within the levels of `scores`, (items, levels)."""
    return scores.shape[1] - 1, scores.size - scores.shape[1]


def anova(scores: Floats) -> Outcome:
    """One-way analysis of variance between the levels of `scores`, (items, levels)."""
    if not (variance := _variance_of_means(scores)):
        return _UNDECIDED
    f = float(scores.mean(axis=0).var(ddof=1) / variance)
    return Outcome(f, f_tail(f, *freedoms(scores)))


def tukey(scores: Floats) -> Iterator[tuple[int, int, Outcome]]:
    """Tukey's test for each two levels, as in the multiple comparison that Vepa and King ran in MATLAB."""
    means, variance = scores.mean(axis=0), _variance_of_means(scores)
    for first, second in combinations(range(len(means)), 2):
        if variance:
            q = float(abs(means[first] - means[second]) / math.sqrt(variance))
            yield first, second, Outcome(q, float(stats.studentized_range.sf(q, len(means), freedoms(scores)[1])))
        else:
            yield first, second, _UNDECIDED


def roc(costs: Floats, bad: Bools) -> tuple[Floats, Floats]:
    """The rates of false alarms and of hits as the threshold falls, from (0, 0) to (1, 1). Kirkpatrick, eq. 3.1, 3.2.

    `bad` flags the joins that were heard; there must be both kinds.
    """
    values, places = np.unique(-costs, return_inverse=True)
    alarms, hits = (np.append(0, np.bincount(places[kind], minlength=len(values)).cumsum()) for kind in (~bad, bad))
    return alarms / alarms[-1], hits / hits[-1]


def auc(costs: Floats, bad: Bools) -> float:
    """The area under the ROC curve: the chance that a bad join costs more than a good one."""
    if bad.all() or not bad.any():
        return math.nan
    alarms, hits = roc(costs, bad)
    return float(np.trapezoid(hits, alarms))


def auc_error(area: float, bad: int, good: int) -> float:
    """Hanley and McNeil's standard error of an area. Kirkpatrick, eq. 3.4 to 3.6."""
    if not bad or not good:
        return math.nan
    both_bad, both_good = area / (2 - area) - area**2, 2 * area**2 / (1 + area) - area**2
    return math.sqrt(max(area * (1 - area) + (bad - 1) * both_bad + (good - 1) * both_good, 0) / (bad * good))


def _variance_of_means(scores: Floats) -> float:
    """The pooled variance within levels, over the number of items."""
    return float(scores.var(axis=0, ddof=1).mean() / len(scores)) if len(scores) > 1 else 0.0

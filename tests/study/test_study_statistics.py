"""The statistics, against the papers' printed figures and against SciPy."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from synth.study.results import statistics

BELLEGARDA = [  # the columns of his tables 1 and 2
    ([6, 5, 5, 4, 5, 4, 3, 3], 4.375, 0.69),
    ([1, 2, 2, 2, 2, 3, 3, 3], 2.25, 0.46),
    ([0, 0, 0, 1, 0, 0, 1, 1], 0.375, 0.34),
    ([5, 3, 8, 3, 9], 5.6, 2.19),
    ([2, 4, 0, 2, 0], 1.6, 1.31),
    ([2, 2, 1, 4, 0], 1.8, 1.16),
]


@pytest.mark.parametrize(("column", "mean", "margin"), BELLEGARDA)
def test_bellegardas_intervals(column, mean, margin):
    scores = np.array(column, float)
    assert statistics.normal_margin(scores) == approx(margin, abs=0.005)
    assert mean + statistics.t_margin(scores) == approx(stats.ttest_1samp(scores, 0).confidence_interval().high)


def test_vepa_and_kings_f():
    assert statistics.freedoms(np.zeros((8, 3))) == (2, 21)
    assert statistics.f_tail(6.77, 2, 21) == approx(0.0054, abs=0.00005)
    assert statistics.f_tail(5.78, 2, 21) == approx(0.01, abs=0.00005)


def test_kirkpatricks_standard_errors():
    assert max(statistics.auc_error(a, 434, 1366) for a in np.linspace(0, 1, 101)) == approx(0.0161, abs=0.00005)
    assert statistics.auc_error(0.776, 231, 1366) == approx(0.0188, abs=0.00005)


@pytest.mark.parametrize("seed", range(4))
def test_the_tests_agree_with_scipy(seed):
    scores = np.random.default_rng(seed).poisson([30, 26, 20], (8, 3)).astype(float)
    assert statistics.paired_t(scores[:, 0], scores[:, 1]) == approx(tuple(stats.ttest_rel(*scores.T[:2])))
    assert statistics.anova(scores) == approx(tuple(stats.f_oneway(*scores.T)))
    expected = stats.tukey_hsd(*scores.T).pvalue
    assert [test.p for _, _, test in statistics.tukey(scores)] == approx(expected[np.triu_indices(3, 1)], abs=1e-9)
    first, second = scores[0, :2].astype(int).tolist()
    assert statistics.sign_test(first, second) == approx(stats.binomtest(first, first + second).pvalue)


@pytest.mark.parametrize("seed", range(10))
def test_the_area_is_mann_whitneys_even_with_ties(seed):
    random = np.random.default_rng(seed)
    bad = random.random(200) < 0.3
    costs = np.round(random.normal(bad), seed % 3)
    u = stats.mannwhitneyu(costs[bad], costs[~bad]).statistic
    assert statistics.auc(costs, bad) == approx(u / bad.sum() / (~bad).sum())
    alarms, hits = statistics.roc(costs, bad)
    assert (alarms[0], hits[0], alarms[-1], hits[-1]) == (0, 0, 1, 1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("items", [0, 1, 4])
def test_what_the_data_cannot_decide_is_nan(items):
    same = np.ones((items, 3))
    values = [*statistics.paired_t(same[:, 0], same[:, 1]), *statistics.anova(same), statistics.sign_test(0, 0)]
    assert all(map(math.isnan, [*values, statistics.auc(same[:, 0], same[:, 0] > 0)]))

"""Both engines against exhaustive search, on lattices small enough to enumerate."""

from itertools import islice, pairwise, product

import numpy as np
import pytest

from synth.arrays import read_only
from synth.costs.distances import Distances
from synth.search import kernels, twins
from synth.search.lattice import Lattice, Trellis
from synth.search.n_best import best_paths
from synth.search.turns import Desk, Terms

ENGINES = pytest.mark.parametrize("loops", [kernels, twins], ids=["numba", "numpy"])
UNITS, CONSTANT = 9, 0.25


class Problem:
    """A random lattice whose join cost is a sum of two distances and a constant, and 0 for neighbours."""

    def __init__(self, seed, lock=False):
        random = np.random.default_rng(seed)
        layers = [random.choice(UNITS, random.integers(1, 5), replace=False) for _ in range(random.integers(2, 6))]
        locked = np.zeros(len(layers), bool)
        if lock:
            layers[-2] = layers[-2] % (UNITS - 1)
            layers[-2] = np.unique(layers[-2])
            layers[-1], locked[-1] = layers[-2] + 1, True
        offsets = np.cumsum([0, *map(len, layers)], dtype=np.int32)
        follow = [
            offsets[step + 1] + list(after).index(unit + 1) if unit + 1 in after else -1
            for step, (layer, after) in enumerate(pairwise([*layers, []]))
            for unit in layer
        ]
        steps = np.repeat(np.arange(len(layers), dtype=np.int32), np.diff(offsets))
        units = np.concatenate(layers).astype(np.int32)
        self.lattice = Lattice(offsets, steps, units, np.array(follow, np.int32), locked)
        self.costs = random.random(len(units), np.float32)
        self.vectors = random.random((UNITS + 1, 4), np.float32)
        self.exposure = random.random(len(layers), np.float32)

    def join(self, step, left, right):
        left, right = self.lattice.units[[left, right]]
        if left + 1 == right:
            return 0.0
        if self.lattice.locked[step]:
            return np.inf
        change = self.vectors[left + 1] - self.vectors[right]
        return (np.linalg.norm(change[:3]) + abs(change[3]) + CONSTANT) * self.exposure[step]

    def score(self, step, live, rows):
        joins = np.array([[self.join(step, a, b) for b in rows] for a in live], np.float32)
        return self.costs[rows], joins.reshape(len(live), len(rows))

    def every_path(self):
        paths = product(*(range(a, b) for a, b in pairwise(self.lattice.offsets)))
        costed = [
            (self.costs[list(rows)].sum() + sum(self.join(t, *pair) for t, pair in enumerate(pairwise(rows), 1)), rows)
            for rows in paths
        ]
        return sorted(pair for pair in costed if np.isfinite(pair[0]))

    def searched(self, loops, count=UNITS, beam=UNITS, joiners=UNITS):
        trellis = Trellis.empty(len(self.exposure), beam)._replace(joiners=joiners)
        parts = self.vectors[:, :3], self.vectors[:, 3:], self.vectors[:, :0], self.vectors[:, :0]
        distances = Distances(tuple(map(read_only, parts)), np.float32([0, 0, CONSTANT, 0]))
        factors = self.exposure[:, None].repeat(len(parts), axis=1)
        loops.search(tuple(trellis), tuple(self.lattice), self.costs, count, tuple(distances), factors)
        return trellis


@pytest.mark.parametrize("lock", [False, True])
@ENGINES
def test_a_wide_beam_finds_the_cheapest_path(loops, lock):
    for seed in range(40):
        problem = Problem(seed, lock)
        trellis = problem.searched(loops)
        cost, rows = problem.every_path()[0]
        assert trellis.scores[-1, 0] == pytest.approx(cost, rel=1e-5)
        assert tuple(loops.trace(trellis.rows, trellis.back)) == rows


@ENGINES
@pytest.mark.parametrize("lock", [False, True])
def test_a_search_in_turns_finds_the_cheapest_path_under_the_costs_and_weights_that_it_is_told(loops, lock):
    for seed in range(30):
        problem = Problem(seed, lock)
        lattice, steps = problem.lattice, len(problem.exposure)
        trellis = Trellis.empty(steps, UNITS)._replace(joiners=UNITS)
        desk, weights = Desk.empty(lattice, trellis, 2, 1), np.zeros((steps, 2), np.float32)
        scales = (problem.exposure * ~lattice.locked)[:, None]
        terms = Terms(np.array([0]), scales, weights, True, problem.costs[None], np.array([0]), np.float32([0.5]))
        nothing = Distances((read_only(problem.vectors[:0, :0]),) * 4, np.float32([0]))
        given = tuple(trellis), tuple(lattice), problem.costs, UNITS, tuple(nothing), tuple(terms), tuple(desk)
        turns = loops.search_in_turns(*given)
        for step, (joiners, width) in enumerate(turns):
            change = problem.vectors[desk.left[:joiners, None] + 1] - problem.vectors[desk.right[:width]]
            desk.joins[0, :joiners, :width] = np.linalg.norm(change[..., :3], axis=2) + abs(change[..., 3]) + CONSTANT
            next(turns)
            assert desk.table[:width, 0] == pytest.approx(problem.costs[lattice.steps == step] / 2)
            weights[step] = 2, 1
        assert trellis.scores[-1, 0] == pytest.approx(problem.every_path()[0][0], rel=1e-5)


def test_the_engines_prune_alike():
    for seed in range(60):
        compiled, twin = (Problem(seed).searched(loops, count=2, beam=3, joiners=1) for loops in (kernels, twins))
        for step, count in enumerate(twin.counts):
            assert list(compiled.live(step)) == list(twin.live(step))
            assert list(compiled.scores[step, :count]) == list(twin.scores[step, :count])


@ENGINES
def test_only_the_best_paths_join_and_the_others_run_on(loops):
    ran_on = 0
    for seed in range(60):
        problem = Problem(seed)
        trellis, units = problem.searched(loops, joiners=1), problem.lattice.units
        for step in range(1, len(trellis.counts)):
            before = trellis.back[step, : trellis.counts[step]]
            runs_on = units[trellis.live(step - 1)[before]] + 1 == units[trellis.live(step)]
            assert (runs_on | (before == 0)).all()
            ran_on += np.count_nonzero(before)
    assert ran_on > 10


@pytest.mark.parametrize("lock", [False, True])
def test_the_n_best_are_the_n_cheapest(lock):
    for seed in range(20):
        problem = Problem(seed, lock)
        found = list(islice(best_paths(problem.searched(twins), problem.lattice, problem.score), 12))
        wanted = problem.every_path()[:12]
        assert [cost for cost, _ in found] == pytest.approx([cost for cost, _ in wanted], rel=1e-4)
        assert [tuple(rows) for _, rows in found] == [rows for _, rows in wanted]


def test_the_n_best_of_a_pruned_search_cost_what_they_say():
    for seed in range(60):
        problem = Problem(seed)
        costs = {rows: cost for cost, rows in problem.every_path()}
        for cost, rows in best_paths(problem.searched(twins, joiners=1), problem.lattice, problem.score):
            assert cost == pytest.approx(costs[tuple(rows)], rel=1e-4)


@ENGINES
def test_a_shortlist_is_the_cheapest_rows_and_the_successors(loops):
    random = np.random.default_rng(1)
    for count in (0, 1, 5, 39, 40, 100):
        costs = random.integers(0, 8, 50).astype(np.float32)  # many ties, and zeros
        cheapest = sorted(range(5, 45), key=lambda row: costs[row])[:count]
        found = loops.shortlist(costs, 5, 45, np.array([-1, 44, 7], np.int32), count)
        assert list(found) == sorted({*cheapest, 44, 7})

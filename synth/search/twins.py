"""The loops of the search in plain NumPy. `kernels` has the same, compiled."""

from collections.abc import Iterator

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.costs import twins as costs_twins
from synth.costs.distances import Distances
from synth.search.lattice import Lattice, Offered, Trellis
from synth.search.turns import Desk, Terms
from synth.voice.keys import sum_parts

__all__ = ["sum_parts"]  # which is defined elsewhere


def window(keys: Ints, shifts: Ints, key: int, pool: int, pair: bool) -> tuple[int, int, int, int, bool]:
    """Where the `pool` keys that share most leading fields with `key` lie.

    Returns that slice; the slice of all keys that are allowed; and whether `pair` was granted. The allowed keys share
    the first field, and also the second if `pair` asks for it and any key has it.
    """
    start = stop = low = high = kind_low = kind_high = 0
    paired = False
    high = len(keys)
    for level in range(len(shifts)):
        prefix = key >> shifts[level]
        start, stop = low + keys[low:high].searchsorted([prefix << shifts[level], (prefix + 1) << shifts[level]])
        paired = paired or (pair and level == 1 and stop > start)
        if level == 0 or (paired and level == 1):
            low, high = kind_low, kind_high = start, stop
        elif stop - start >= pool:
            low, high = start, stop
        else:
            break
    size = min(pool, high - low)
    first = min(max((start + stop - size) // 2, low), high - size)
    return first, first + size, kind_low, kind_high, paired


def gather(
    keys: Ints, order: Ints, successors: Ints, shifts: Ints, wanted: Ints, pool: int, diphones: bool
) -> tuple[Ints, Ints, Ints, Ints, Bools]:
    """The fields of a Lattice: each step's window on the index, then the other successors of the step before."""
    locked = np.zeros(len(wanted) + 1, bool)
    ranks, follows, offsets, after = [], [], [0], np.zeros(0, np.int32)
    for step, key in enumerate(wanted):
        pair = diphones and step % 2 == 1 and step + 1 < len(wanted)
        start, stop, low, high, locked[step + 1] = window(keys, shifts, key, pool, pair)
        stop = start if locked[step] else stop
        inside = (after >= start) & (after < stop)
        added = (after >= low) & (after < high) & ~inside
        place = np.where(inside, after - start, stop - start + np.cumsum(added) - 1)
        follows.append(np.where(inside | added, offsets[-1] + place, -1))
        ranks.append(np.concatenate([np.arange(start, stop), after[added]]))
        offsets.append(offsets[-1] + len(ranks[-1]))
        after = successors[ranks[-1]]
    steps = np.repeat(np.arange(len(wanted), dtype=np.int32), np.diff(offsets))
    follow = np.concatenate([*follows, np.full(len(after), -1)]).astype(np.int32)
    return np.array(offsets, np.int32), steps, order[np.concatenate(ranks)], follow, locked[:-1]


def shortlist(costs: Floats, first: int, last: int, successors: Ints, count: int) -> Ints:
    """The `count` cheapest rows from `first` up to `last`, and those `successors` that are not -1, in rising order."""
    chosen = np.zeros(last - first, bool)
    chosen[np.argsort(costs[first:last], kind="stable")[:count]] = True
    chosen[successors[successors >= 0] - first] = True
    return (first + np.flatnonzero(chosen)).astype(np.int32)


def offer(trellis: Trellis, lattice: Lattice, ranking: Floats, count: int, distances: Distances, step: int) -> Offered:
    """A step's candidates: the `count` rows lowest in `ranking`, and the live paths' successors.

    Gives their rows; the units on which the paths end; the candidates' units; and the distances between those,
    (join streams, joiners, candidates). The kernel's distances have spare columns after these.
    """
    trellis, lattice, distances = Trellis(*trellis), Lattice(*lattice), Distances(*distances)
    live = trellis.live(step - 1)
    first, last = lattice.offsets[step : step + 2]
    rows = shortlist(ranking, first, last, lattice.follow[live], 0 if lattice.locked[step] else count)
    left, right = lattice.units[live], lattice.units[rows]
    joiners = left[: trellis.joiners]
    joins = np.empty((len(distances.constants), len(joiners), len(right)), np.float32)
    for stream, (vectors, constant) in enumerate(zip(*distances, strict=False)):
        joins[stream] = costs_twins.distances(vectors, joiners, right, constant) if vectors.size else constant
    return rows, left, right, joins


def advance(trellis: Trellis, step: int, offered: Offered, costs: Floats, factors: Floats, locked: bool) -> None:
    """Extend the best live path to each candidate, and keep the cheapest as this step of the trellis.

    `costs` are the candidates' own, and `factors` weigh the join streams. A successor follows at no cost.
    """
    counts, rows, scores, back, joiners = trellis
    candidates, left, right, joins = offered
    best, totals = np.zeros(len(candidates), np.int32), costs
    if step:
        summed = np.full((len(left), len(right)), np.inf, np.float32)
        if not locked:
            summed[:joiners] = costs_twins.weighted_sum(joins, factors)
        through = scores[step - 1, : len(left), None] + np.where(left[:, None] + 1 == right, 0, summed)
        best, totals = through.argmin(axis=0), through.min(axis=0) + costs
    kept = np.argsort(totals, kind="stable")[: rows.shape[1]]
    counts[step] = count = len(kept)
    rows[step, :count], scores[step, :count], back[step, :count] = candidates[kept], totals[kept], best[kept]


def search(
    trellis: Trellis, lattice: Lattice, ranking: Floats, count: int, distances: Distances, factors: Floats
) -> None:
    """Beam Viterbi search, where all join streams are distances. `factors` is (steps, join streams)."""
    for step, locked in enumerate(Lattice(*lattice).locked):
        offered = offer(trellis, lattice, ranking, count, distances, step)
        advance(trellis, step, offered, ranking[offered[0]], factors[step], locked)


def search_in_turns(
    trellis: Trellis, lattice: Lattice, ranking: Floats, count: int, distances: Distances, terms: Terms, desk: Desk
) -> Iterator[tuple[int, int]]:
    """The same search, which stops twice at each step and gives the number of joiners and of candidates.

    At the first stop the desk shows their units, and is to get the other join streams that count at this step. At the
    second it shows the table, and the step's weights may be changed.
    """
    terms, desk = Terms(*terms), Desk(*desk)
    split = len(terms.columns)
    for step, locked in enumerate(Lattice(*lattice).locked):
        rows, left, right, joins = offered = offer(trellis, lattice, ranking, count, distances, step)
        _, joiners, width = joins.shape
        desk.left[:joiners], desk.right[:width] = left[:joiners], right
        yield joiners, width
        scales, weights, table = terms.join_scales[step], terms.weights[step], desk.table[:width]
        answered = terms.others[scales[terms.others] != 0]
        joins[answered] = desk.joins[answered, :joiners, :width]
        if terms.is_adaptive:
            table[:, :split] = terms.raw[:, rows][terms.columns].T * terms.target_scales
            table[:, split:] = joins[:, 0].T * scales * (right != left[0] + 1)[:, None] if step else 0
        yield joiners, width
        costs = costs_twins.weighted_sum(table.T, weights[:split]) if terms.is_adaptive else ranking[rows]
        advance(trellis, step, offered, costs, scales * weights[split:], locked)


def trace(rows: Ints, back: Ints) -> Ints:
    """The row at each step of the best path."""
    path, place = np.empty(len(rows), np.int32), 0
    for step in range(len(rows) - 1, -1, -1):
        path[step] = rows[step, place]
        place = back[step, place]
    return path

"""The next-best paths after a Viterbi search. Nothing here knows of speech."""

import heapq
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from synth.arrays import Floats, Ints
from synth.search.lattice import Lattice, Trellis

#: Given a step, the rows of the live paths (best first) and the candidate rows, the candidates' own costs,
#: (candidates,), and the costs of joining them to the paths, (live, candidates). Both are float32.
Scorer = Callable[[int, Ints, Ints], tuple[Floats, Floats]]


def best_paths(trellis: Trellis, lattice: Lattice, score: Scorer) -> Iterator[tuple[float, Ints]]:
    """Yield the cost and rows of every path through the trellis, cheapest first.

    This is A* from the end. The trellis holds the exact cost of the best way to each node, so no step is wasted.
    """
    last = len(trellis.counts) - 1
    # Each entry: the cost of its best completion, its step, a tie-break, its place, and its rows as a linked list.
    queue: list[tuple[float, int, int, int, Any]] = [
        (float(trellis.scores[last, place]), last, place, place, None) for place in range(trellis.counts[last])
    ]
    pushed = len(queue)
    while queue:
        cost, step, _, place, later = heapq.heappop(queue)
        row = trellis.rows[step, place : place + 1]
        later = (int(row[0]), later)
        if step == 0:
            yield cost, np.array(list(_unlinked(later)), np.int32)
            continue
        live = trellis.live(step - 1)
        joins = trellis.allowed(lattice, step, row, score(step, live, row)[1])
        through = trellis.scores[step - 1, : len(live)] + joins[:, 0]
        detours = np.maximum(through - through[trellis.back[step, place]], 0)
        for before in sorted(
            np.flatnonzero(np.isfinite(detours)).tolist(), key=lambda b: b != trellis.back[step, place]
        ):
            pushed += 1
            heapq.heappush(queue, (cost + float(detours[before]), step - 1, pushed, before, later))


def _unlinked(link: Any) -> Iterator[int]:
    while link:
        row, link = link
        yield row

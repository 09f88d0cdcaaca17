"""The search's input and its working state. Nothing here knows of speech."""

from typing import NamedTuple

import numpy as np

from synth.arrays import Bools, Floats, Ints

# A path far behind the best may catch up by running on at no cost, but hardly by a join, which the best could make too.
_BEAM_PER_JOINER, _FEWEST_JOINERS = 4, 8

Offered = tuple[Ints, Ints, Ints, Floats]  # a step's candidates, as `twins.offer` gives them


class Lattice(NamedTuple):
    """The units on offer at each step, a row each, step after step."""

    offsets: Ints  # (steps + 1,) int32; step t has the rows from offsets[t] up to offsets[t + 1]
    steps: Ints  # (rows,) int32, the step of each row
    units: Ints  # (rows,) int32
    follow: Ints  # (rows,) int32, the next step's row for this unit's natural successor, or -1
    locked: Bools  # (steps,) where no join is allowed, so that every path must go on to its successor


class Trellis(NamedTuple):
    """The paths alive after each step, best first."""

    counts: Ints  # (steps,) int32, how many
    rows: Ints  # (steps, beam) int32, the lattice row on which each ends
    scores: Floats  # (steps, beam) float32, its cost so far
    back: Ints  # (steps, beam) int32, which path of the step before it extends
    joiners: int  # how many of the best may join; the others can only go on to their successors

    @classmethod
    def empty(cls, steps: int, beam: int) -> "Trellis":
        """A trellis to fill."""
        rows, back = np.empty((2, steps, beam), np.int32)
        joiners = max(beam // _BEAM_PER_JOINER, _FEWEST_JOINERS)
        return cls(np.zeros(steps, np.int32), rows, np.empty((steps, beam), np.float32), back, joiners)

    def live(self, step: int) -> Ints:
        """The rows on which the paths alive after `step` end; none before the first step."""
        return self.rows[step, : self.counts[step] if step >= 0 else 0]

    def allowed(self, lattice: Lattice, step: int, rows: Ints, joins: Floats) -> Floats:
        """The costs of `joins` from the live paths to these rows of a step, but infinite where none is allowed."""
        result = joins.copy()
        result[0 if lattice.locked[step] else self.joiners :] = np.inf
        result[lattice.follow[self.live(step - 1), None] == rows] = 0
        return result

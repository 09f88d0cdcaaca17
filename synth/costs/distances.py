"""Join costs in the form that the compiled search takes."""

from typing import NamedTuple

from synth.arrays import Floats


class Distances(NamedTuple):
    """Each join stream as plain geometry. One that is not a distance has vectors of no width."""

    vectors: tuple[Floats, ...]  # for each stream, (cuts, its width) float32; never an empty tuple
    constants: Floats  # (streams,) float32, added at every join

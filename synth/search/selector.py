"""Unit selection: from a sentence's targets to its best units, with the reasons kept at hand."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from synth.arrays import Floats, Ints
from synth.config import Settings
from synth.costs.exposure import Exposures
from synth.costs.streams import Streams
from synth.engine import loops
from synth.search.index import Index
from synth.search.lattice import Lattice, Trellis
from synth.search.n_best import best_paths
from synth.search.turns import Desk, Terms
from synth.target_model.targets import Targets
from synth.voice.voice import Voice


@dataclass(frozen=True)
class Path:
    """One way through a sentence's lattice."""

    units: Ints  # (steps,) int32
    cost: float
    raw: Floats  # (steps, the target plug-in's streams), unscaled
    exposure: Floats  # (steps,) what the costs of a join into each step are multiplied by
    weights: Floats  # (steps, streams)

    def stream_costs(self, streams: Streams) -> Floats:
        """Each unit's scaled cost in each stream, (steps, streams). A join counts with the unit after it."""
        costs = np.zeros(self.weights.shape, np.float32)
        costs[:, : streams.target_count] = streams.scale_targets(self.raw)
        for step in np.flatnonzero(np.diff(self.units) != 1) + 1:
            joins = streams.joins(self.units[step - 1 : step], self.units[step : step + 1])
            costs[step, streams.target_count :] = joins[:, 0, 0] * self.exposure[step]
        return costs


@dataclass(frozen=True)
class Selection:
    """The search of one sentence."""

    streams: Streams
    lattice: Lattice
    raw: Floats  # (rows, the target plug-in's streams), unscaled
    exposure: Floats  # (steps,)
    weights: Floats  # (steps, streams)
    trellis: Trellis

    def path(self, rows: Ints, cost: float) -> Path:
        """The path along these rows of the lattice."""
        return Path(self.lattice.units.take(rows), cost, self.raw.T.take(rows, axis=1).T, self.exposure, self.weights)

    def paths(self) -> Iterator[Path]:
        """Every path that the beam kept, cheapest first."""

        def score(step: int, live: Ints, rows: Ints) -> tuple[Floats, Floats]:
            return self.weigh(step, *self.costs(step, live, rows))

        return (self.path(rows, cost) for cost, rows in best_paths(self.trellis, self.lattice, score))

    def costs(self, step: int, live: Ints, rows: Ints) -> tuple[Floats, Floats]:
        """The scaled costs of rows: (rows, target streams), and (join streams, live, rows) after the live rows."""
        units = self.lattice.units
        return self.streams.scale_targets(self.raw[rows]), self.joins(step, units[live], units[rows])

    def joins(self, step: int, left: Ints, right: Ints) -> Floats:
        """The scaled join costs into a step, (join streams, left, right); 0 where no join can be made or heard."""
        if not len(left) or self.lattice.locked[step] or not self.exposure[step]:
            return np.zeros((len(self.streams.names) - self.streams.target_count, len(left), len(right)), np.float32)
        return self.streams.joins(left, right) * self.exposure[step]

    def weigh(self, step: int, targets: Floats, joins: Floats) -> tuple[Floats, Floats]:
        """Sum the streams under the step's weights."""
        weights, split = self.weights[step], self.streams.target_count
        flat = joins.reshape(len(joins), joins.shape[1] * joins.shape[2])
        return targets @ weights[:split], (weights[split:] @ flat).reshape(joins.shape[1:])


class Selector:
    """The search, for one voice and one set of settings. Threads may share it."""

    def __init__(self, voice: Voice, settings: Settings, engine: str) -> None:
        self.streams = Streams(voice, settings, engine)
        self._index = Index(voice, settings.exclude, settings.units == "diphone", engine)
        self._settings = settings
        self._exposure = Exposures(settings.exposure, engine)
        self._loops = loops("synth.search.kernels", engine)

    def select(self, targets: Targets) -> Selection:
        """Search for a sentence's units."""
        return self.search(targets, self.preselect(targets))

    def preselect(self, targets: Targets) -> Lattice:
        """The units that the index offers."""
        return self._index.lattice(targets.context, self._settings.pool)

    def search(self, targets: Targets, lattice: Lattice) -> Selection:
        """Search a given lattice."""
        streams, count = self.streams, self._settings.candidates
        raw = streams.raw_targets(targets, lattice.steps, lattice.units)
        ranking = streams.sum_targets(raw)
        weights = streams.fixed[None].repeat(len(targets), axis=0)
        trellis = Trellis.empty(len(targets), self._settings.beam)
        selection = Selection(streams, lattice, raw, self._exposure.of(targets), weights, trellis)
        if streams.are_fixed_distances:
            factors = selection.exposure[:, None] * streams.join_scales * streams.fixed[streams.target_count :]
            self._loops.search(tuple(trellis), tuple(lattice), ranking, count, tuple(streams.distances), factors)
        else:
            self._search_in_turns(selection, ranking)
        return selection

    def best(self, selection: Selection) -> Path:
        """The cheapest path."""
        trellis = selection.trellis
        return selection.path(self._loops.trace(trellis.rows, trellis.back), float(trellis.scores[-1, 0]))

    def _search_in_turns(self, selection: Selection, ranking: Floats) -> None:
        """The same search, with a turn at each step for the join costs that are not distances and for the weighting."""
        streams, lattice, trellis = self.streams, selection.lattice, selection.trellis
        scales = (selection.exposure * ~lattice.locked)[:, None] * streams.join_scales
        others = np.array(list(streams.others), np.intp)
        terms = Terms(
            others, scales, selection.weights, streams.adaptive, selection.raw.T, streams.columns, streams.target_scales
        )
        desk = Desk.empty(lattice, trellis, len(streams.names), len(streams.join_scales))
        count, distances = self._settings.candidates, tuple(streams.distances)
        turns = self._loops.search_in_turns(
            tuple(trellis), tuple(lattice), ranking, count, distances, tuple(terms), tuple(desk)
        )
        may_join = np.count_nonzero(scales[:, others], axis=1)
        for step, (joiners, width) in enumerate(turns):
            if step and may_join[step]:
                streams.fill_others(desk.left[:joiners], desk.right[:width], desk.joins)
            next(turns)
            if streams.adaptive:
                selection.weights[step] = streams.weights(desk.table[:width])

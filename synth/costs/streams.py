"""The active streams of cost, each divided by its typical value in the voice, and their weights."""

import numpy as np

from synth.arrays import Floats, Ints, Tables, read_only
from synth.config import Settings
from synth.costs.continuity import STANDARD_JOINS
from synth.costs.distances import Distances
from synth.costs.hybrid import Hybrid
from synth.costs.weighting import Fixed
from synth.engine import loops
from synth.errors import SynthError, unknown
from synth.plugins import registry
from synth.plugins.prepared import Prepared
from synth.target_model.model import TargetModel
from synth.target_model.targets import Targets
from synth.text.phoneset import PAUSE_ID
from synth.voice.voice import Voice

_SAMPLED_PLACES, _SAMPLED_UNITS = 200, 16  # for typical values
_NO_VECTORS = read_only(np.zeros((0, 0), np.float32))


class Streams:
    """The target streams, then the join streams, that have a weight above 0."""

    def __init__(self, voice: Voice, settings: Settings, engine: str) -> None:
        labelled = voice.as_labelled
        self._target = Prepared("target", settings.target, labelled, settings, engine)
        offered = tuple(getattr(self._target.plugin, "streams", (self._target.name,)))
        weights = _weights(settings, offered)
        self._joins = [
            _prepare_join(spec, voice, settings, engine) for spec in (*settings.join, *STANDARD_JOINS) if weights[spec]
        ]

        self._offered = len(offered)
        self.columns = np.array([column for column, name in enumerate(offered) if weights[name]], np.intp)
        self.names = (*(offered[column] for column in self.columns), *(join.name for join in self._joins))
        self.target_count = len(self.columns)
        fixed = np.array([weight for weight in weights.values() if weight], np.float32)
        if not len(fixed):
            raise SynthError("every stream has the weight 0; give at least one a weight, as in weights.join=1")
        self.fixed: Floats = fixed / fixed.sum()

        typical = self._target.kept("-typical", lambda: self._typical_target(labelled))["mean"]
        self.target_scales = 1 / typical[self.columns]
        self.join_scales = np.array([1 / _kept_typical(join, voice) for join in self._joins], np.float32)
        self._target_factors = np.zeros(self._offered, np.float32)
        self._target_factors[self.columns] = self.target_scales * self.fixed[: self.target_count]
        self._weighting = Prepared("weighting", settings.weighting, voice, settings, engine)
        self.adaptive = type(self._weighting.plugin) is not Fixed
        self.distances = _as_distances(self._joins)
        self.others = {number: join for number, join in enumerate(self._joins) if not _is_distance(join)}
        self._loops = loops("synth.costs.kernels", engine)

    @property
    def are_fixed_distances(self) -> bool:
        """Whether the search can do without calling a plug-in."""
        return not self.adaptive and not self.others

    def raw_targets(self, targets: Targets, steps: Ints, units: Ints) -> Floats:
        """The target plug-in's own answer, (pairs, all its streams), stored a stream at a time."""
        shape = len(units), self._offered
        return self._target.numbers("costs", shape, self._target.tables, targets, steps, units, order="F")

    def scale_targets(self, raw: Floats) -> Floats:
        """The active streams of raw target costs, scaled: (pairs, target streams)."""
        return raw[:, self.columns] * self.target_scales

    def sum_targets(self, raw: Floats) -> Floats:
        """Raw target costs, scaled and summed under the fixed weights: (pairs,)."""
        return self._loops.weighted_sum(raw.T, self._target_factors)

    def fill_others(self, left: Ints, right: Ints, raw: Floats) -> None:
        """Put the streams that are not distances into `raw`, (join streams, `left` or more, `right` or more)."""
        shape = len(left), len(right)
        for number, join in self.others.items():
            raw[number, : shape[0], : shape[1]] = join.numbers("costs", shape, join.tables, left, right)

    def joins(self, left: Ints, right: Ints) -> Floats:
        """The scaled join costs, (join streams, left, right), with 0 for units that are neighbours."""
        result = np.empty((len(self._joins), len(left), len(right)), np.float32)
        for join, scale, matrix in zip(self._joins, self.join_scales, result, strict=True):
            np.multiply(join.numbers("costs", matrix.shape, join.tables, left, right), scale, out=matrix)
        result *= left[:, None] + 1 != right
        return result

    def weights(self, costs: Floats) -> Floats:
        """The weights, (streams,), for a step with these scaled costs, (candidates, streams)."""
        return self._weighting.numbers("weights", self.fixed.shape, costs, self.fixed.copy())

    def _typical_target(self, voice: Voice) -> Tables:
        """The mean cost of a random unit of the right phone, at steps drawn from the voice's own sentences."""
        places, rivals = _sample(voice)
        targets = TargetModel(voice).predict(voice.context[places // 2])
        steps = np.repeat(2 * np.arange(len(places)) + places % 2, rivals.shape[1]).astype(np.int32)
        return _usable(self.raw_targets(targets, steps, rivals.ravel()).mean(axis=0))


def _is_distance(join: Prepared) -> bool:
    return getattr(join.plugin, "is_distance", False)


def _as_distances(joins: list[Prepared]) -> Distances:
    vectors = [read_only(join.tables["vectors"]) if _is_distance(join) else _NO_VECTORS for join in joins]
    constants = [join.plugin.constant if _is_distance(join) else 0 for join in joins]
    return Distances(tuple(vectors or [_NO_VECTORS]), np.array(constants, np.float32))


def _prepare_join(spec: str, voice: Voice, settings: Settings, engine: str) -> Prepared:
    standard = STANDARD_JOINS[spec](engine) if spec in STANDARD_JOINS else None
    return Prepared("join", spec, voice, settings, engine, standard)


def _weights(settings: Settings, offered: tuple[str, ...]) -> dict[str, float]:
    """The configured weight of each target stream and each join cost, in order. An unlisted target stream gets 1."""
    stated = settings.weights
    short = {spec: registry.short_name(spec) for spec in settings.join}
    known = {"join", *Hybrid.streams, *STANDARD_JOINS, *offered, *short, *short.values()}
    for name in stated:
        if name not in known and registry.short_name(name) not in registry.names("join"):
            raise unknown("stream", name, known)
    if shared := set(offered) & {*short, *short.values(), *STANDARD_JOINS}:
        raise SynthError(f"a target stream and a join cost are both named {shared.pop()!r}; rename one")
    weights = {name: stated.get(name, 1.0) for name in offered}
    weights |= {spec: stated.get(spec, stated.get(name, stated["join"])) for spec, name in short.items()}
    return weights | {name: stated[name] for name in STANDARD_JOINS}


def _kept_typical(join: Prepared, voice: Voice) -> float:
    return float(join.kept("-typical", lambda: _typical_join(join, voice))["mean"][0])


def _typical_join(join: Prepared, voice: Voice) -> Tables:
    """The mean cost of a join between random units of phones that follow each other in the voice."""
    _, rights = _sample(voice)
    _, lefts = _sample(voice, shift=-1)
    total, count = 0.0, 0
    for left, right in zip(lefts, rights, strict=True):
        apart = left[:, None] + 1 != right
        total += float(join.numbers("costs", apart.shape, join.tables, left, right)[apart].sum())
        count += int(apart.sum())
    return _usable(np.array([total / max(count, 1)]))


def _sample(voice: Voice, shift: int = 0) -> tuple[Ints, Ints]:
    """Units of speech spread over the voice, moved by `shift`, and for each some others of its half and phone."""
    random = np.random.default_rng(0)
    places = random.choice(np.flatnonzero(voice.phones != PAUSE_ID), _SAMPLED_PLACES) + shift
    kinds = 2 * voice.phones.astype(np.int32) + np.arange(len(voice), dtype=np.int32) % 2
    members = {kind: np.flatnonzero(kinds == kind) for kind in np.unique(kinds[places])}
    random = np.random.default_rng(1 - shift)
    return places, np.array([random.choice(members[kind], _SAMPLED_UNITS) for kind in kinds[places]], np.int32)


def _usable(means: Floats) -> Tables:
    return {"mean": np.where(means > 0, means, 1).astype(np.float32)}

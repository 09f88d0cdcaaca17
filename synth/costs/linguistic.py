"""The target cost that compares labels alone."""

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.config import Settings
from synth.costs.base import TargetCost
from synth.costs.labels import COLUMNS, penalties
from synth.engine import loops
from synth.target_model.model import pretrained_digest
from synth.target_model.targets import Targets
from synth.voice.keys import sorted_units
from synth.voice.voice import Voice


class Linguistic(TargetCost):
    """Mismatch of neighbours, stress, and place in word and phrase; it uses no prediction."""

    streams: tuple[str, ...] = ("context", "position", "doubt")

    def __init__(self, engine: str = "numba") -> None:
        self._loops = loops("synth.costs.kernels", engine)

    def attach(self, voice: Voice, settings: Settings) -> None:
        self._weights = settings.labels
        self.version = settings.labels, pretrained_digest()  # typical costs are those of predicted targets

    def prepare(self, voice: Voice) -> Tables:
        """A unit's row in each table is `rows[unit]`. They are in the index's order, so candidates lie together."""
        order = sorted_units(voice.context)[1]
        rows = np.empty_like(order)
        rows[order] = np.arange(len(order))
        described = {name: table[order] for name, table in self._describe(voice).items()}
        return {"rows": rows, "penalties": penalties(self._weights), **described}

    def costs(self, tables: Tables, targets: Targets, steps: Ints, units: Ints) -> Floats:
        by_stream = np.empty((len(self.streams), len(units)), np.float32)
        self._score(tables, targets, steps, self._loops.take(tables["rows"], units), by_stream)
        return by_stream.T

    def _describe(self, voice: Voice) -> Tables:
        """Tables with a row for each unit."""
        misfits = np.maximum(voice.alignment_scores - self._weights.trusted_score, 0)
        return {"labels": voice.context[:, COLUMNS].repeat(2, axis=0), "misfits": misfits.repeat(2)}

    def _score(self, tables: Tables, targets: Targets, steps: Ints, rows: Ints, out: Floats) -> None:
        """Fill `out`, (streams, pairs)."""
        wanted = targets.context.take(COLUMNS, axis=1)
        self._loops.label_costs(tables["labels"], tables["penalties"], tables["misfits"], wanted, steps, rows, out)

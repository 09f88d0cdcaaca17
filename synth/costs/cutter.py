"""The cut method that the settings ask for."""

from functools import partial

from synth.arrays import Ints
from synth.config import Settings
from synth.plugins import checks
from synth.plugins.prepared import Prepared
from synth.voice.voice import Voice


class Cutter(Prepared):
    """Where units begin and end. `voice` is the voice as this method cuts it."""

    def __init__(self, voice: Voice, settings: Settings, engine: str = "numba") -> None:
        super().__init__("cuts", settings.cuts, voice, settings, engine)
        moved = self.call("move", self.tables, check=partial(checks.moved_cuts, old=voice.cuts))
        self.voice = voice if moved is None else voice.with_cuts(moved)

    def spans(self, units: Ints) -> tuple[Ints, Ints]:
        """The samples at which a sentence's units start and end."""
        starts, ends = self.voice.cuts.take(units), self.voice.cuts[1:].take(units)
        if not hasattr(self.plugin, "refine"):
            return starts, ends
        check = partial(checks.spans, steps=len(units), samples=self.voice.info.samples)
        return self.call("refine", self.tables, units, starts, ends, check=check)

"""A voice, open for reading."""

import copy
from collections.abc import Callable
from functools import cached_property, partial
from hashlib import sha256
from pathlib import Path

import numpy as np

from synth.arrays import Bools, Floats, Ints, Tables, read_only
from synth.digest import code_digest
from synth.text.phoneset import PHONES
from synth.voice import acoustics, decode, source, store, unpack
from synth.voice.context import Column
from synth.voice.samples import Samples

SAMPLE_SCALE = np.float32(1 / 32768)  # from stored samples to the range -1 to 1


class Voice:
    """Recordings laid end to end and divided into half-phone units.

    Unit `u` runs from sample `cuts[u]` to `cuts[u + 1]`. Even units are first halves, odd units second halves. So to
    join unit `left` to unit `right` is to put cut `left + 1` against cut `right`. Every recording begins and ends
    with a pause. docs/plugins.md lists what plug-ins may rely on.
    """

    phone_names = PHONES

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.info = source.read_info(folder)
        self.sample_rate = self.info.sample_rate
        self.as_labelled = self  # this voice before any cuts were moved
        self._key: dict[str, object] = {"voice": self.info.fingerprint}
        reels = decode.Reels(self.folder, self.info)
        self._samples = Samples(reels, self._stored("audio", partial(decode.decode_audio, reels)))
        self._key["code"] = code_digest(__file__)  # every other table is made through this class
        marks = self.table("marks", partial(unpack.tabulate_marks, folder, self.info))
        self._units = self.table("units", partial(unpack.tabulate_units, folder, self.info, marks["places"]))
        self.cuts: Ints = self._units["cuts"]  # (units + 1,) samples; on a pitch mark wherever there is room
        self.context: Ints = self._units["context"]  # (units / 2, Column), a row a phone
        self.alignment_scores: Floats = self._units["doubts"]  # (units / 2,)
        self.firsts: Ints = self._units["firsts"]  # (recordings + 1,) each recording's first unit
        self.pitch_marks: Ints = marks["places"]  # (marks,) samples
        self.voiced: Bools = marks["voiced"]  # (marks,)
        self.f0: Floats = marks["f0"]  # (marks,) Hz, interpolated where voiceless

    def __len__(self) -> int:
        return len(self.cuts) - 1

    @cached_property
    def audio(self) -> Ints:
        """All recordings end to end, int16. The first use ever unpacks them, which takes a while."""
        return self._samples.whole()

    @property
    def is_unpacked(self) -> bool:
        """Whether `audio` can be had at once."""
        return "audio" in vars(self) or self._samples.are_unpacked

    def unpack(self) -> None:
        """Make it so."""
        self._samples.whole()

    @cached_property
    def phones(self) -> Ints:
        """Each unit's phone, (units,), as an index into `phone_names`."""
        return read_only(np.repeat(self.context[:, Column.PHONE], 2))

    @cached_property
    def names(self) -> list[str]:
        """The name of each recording."""
        return self._units["names"].tolist()

    @cached_property
    def texts(self) -> list[str]:
        """The transcript of each recording."""
        return self._units["texts"].tolist()

    @cached_property
    def acoustics(self) -> Tables:
        """The features at the `edges` of units, (cuts, acoustics.WIDTH), and at their `middles`, (units, the same)."""
        return self.table("acoustics", partial(acoustics.measure, self))

    def recording_of(self, units: Ints) -> Ints:
        """The index of the recording that holds each unit."""
        return np.searchsorted(self.firsts, units, side="right") - 1

    def frames(self, centres: Ints, width: int) -> Floats:
        """The `width` samples around each position, (positions, width) float32, with zeros beyond the ends."""
        starts = np.asarray(centres, np.int64) - width // 2
        inside = np.clip(starts, 0, len(self.audio) - width)
        frames = np.lib.stride_tricks.sliding_window_view(self.audio, width)[inside] * SAMPLE_SCALE
        for row in np.flatnonzero(inside != starts):
            places = starts[row] + np.arange(width)
            frames[row] = self.audio.take(places, mode="clip") * SAMPLE_SCALE
            frames[row, (places < 0) | (places >= len(self.audio))] = 0
        return frames

    def nearest_marks(self, places: Ints) -> Ints:
        """The index of the pitch mark nearest to each sample position."""
        return unpack.nearest(self.pitch_marks, places)

    def pitch(self, places: Ints) -> Floats:
        """F0 in Hz at each sample position, and 0 where the speech is voiceless."""
        marks = self.nearest_marks(places)
        return self.f0[marks] * self.voiced[marks]

    def features(self, units: Ints) -> Floats:
        """What units sound like at their start, middle and end, (units, 3, acoustics.WIDTH)."""
        edges, middles = self.acoustics["edges"], self.acoustics["middles"]
        return np.stack([edges[units], middles[units], edges[units + 1]], axis=1)

    def with_cuts(self, cuts: Ints) -> "Voice":
        """The same voice cut elsewhere, with derived tables of its own."""
        moved = copy.copy(self)
        vars(moved).pop("acoustics", None)
        moved.cuts = read_only(cuts.astype(np.int64, copy=False))
        moved._key = {**self._key, "cuts": sha256(moved.cuts.data).hexdigest()}
        return moved

    def with_audio_near(self, starts: Ints, ends: Ints, seconds: float) -> "Voice":
        """The same voice, but that its `audio` may be silent further than this from these stretches of samples."""
        if self.is_unpacked:
            return self
        reach = round(seconds * self.sample_rate)
        partly = copy.copy(self)
        partly.audio = self._samples.within(starts - reach, ends + reach)
        return partly

    def table(self, name: str, make: Callable[[], Tables], key: object = None) -> Tables:
        """Read-only arrays derived from this voice, made once for each `key` and each state of the code of `make`.

        They are kept in the voice's folder, or in the cache if the voice is bundled or read-only.
        """
        return self._stored(name, make, key).fetch()

    def _stored(self, name: str, make: Callable[[], Tables], key: object = None) -> store.VoiceTable:
        return store.VoiceTable(self.folder, self.info.fingerprint, name, make, [self._key, key])

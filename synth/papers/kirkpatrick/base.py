"""What the family shares: the choice of a distance, the deltas, and the window."""

from abc import abstractmethod
from collections.abc import Callable, Collection
from numbers import Real

import numpy as np

from synth.arrays import Floats, Ints, Tables
from synth.costs.base import JoinCost
from synth.errors import SynthError, unknown
from synth.papers.common import at_cuts, marks_around, within
from synth.papers.kirkpatrick.distances import DISTANCES, euclidean
from synth.voice.voice import Voice

PERIOD = "period"  # as a window: the pitch period at each cut
BINS = 128
NO_DELTAS = "none"
_DELTAS = (NO_DELTAS, "append", "only")
_TAPERS: dict[str, Callable[[int], Floats]] = {  # table 5.2
    "hann": np.hanning,
    "hanning": np.hanning,
    "hamming": np.hamming,
    "blackman": np.blackman,
    "rectangle": np.ones,
}
_WINDOW_MILLISECONDS = (2.0, 100.0)
_LOWEST_F0, _HIGHEST_F0 = 50, 500
_LEAST_SIZE = 512  # of a DFT


def one_of(kind: str, value: object, known: Collection[str]) -> str:
    """An option's value in lower case, if it is one of the known ones."""
    if str(value).lower() not in known:
        raise unknown(kind, value, known)
    return str(value).lower()


class Feature(JoinCost):
    """A distance between the features of two cuts. `name:distance` chooses it.

    A delta is the feature less that of the period before (section 6.1.2). `deltas` is "none", "append" or "only".
    """

    variant = "distance"
    label: str  # what messages call the feature
    usual = "l2"  # the distance that did best with it in the thesis
    positive = False  # whether it can be read as a distribution
    constant = 0.0  # as in a EuclideanCost

    def __init__(self, distance: str | None = None, deltas: str = NO_DELTAS) -> None:
        name = one_of("distance", self.usual if distance is None else distance, DISTANCES)
        self._deltas = one_of("value of deltas", deltas, _DELTAS)
        if name == "kl" and self._deltas != NO_DELTAS:
            raise SynthError(
                "the Kullback-Leibler distance compares distributions, but deltas can be negative; "
                "name another distance, as in lpc-lsf:l2"
            )
        if name == "kl" and not self.positive:
            raise SynthError(
                f"the Kullback-Leibler distance compares distributions, but {self.label} can be negative; "
                "use l1, l2, cosine or mahalanobis, or a power spectrum or LSFs"
            )
        self._distance = DISTANCES[name]

    @abstractmethod
    def measure(self, voice: Voice, places: Ints) -> Floats:
        """The features at these sample positions, (places, width)."""

    def with_deltas(self, voice: Voice, places: Ints) -> Floats:
        """The features, their deltas or both, as the option says."""
        static = self.measure(voice, places)
        if self._deltas == NO_DELTAS:
            return static
        last_mark, own_mark = voice.pitch_marks[marks_around(voice, places, 1, 0)].T
        deltas = static - self.measure(voice, places - (own_mark - last_mark))
        return deltas if self._deltas == "only" else np.hstack([static, deltas])

    def at_cuts(self, voice: Voice) -> Floats:
        """The features at every cut, (cuts, width) float32."""
        return at_cuts(voice, f"Measuring {self.label}", lambda places: self.with_deltas(voice, places))

    def prepare(self, voice: Voice) -> Tables:
        return {"vectors": self._distance.form(self.at_cuts(voice))}

    def costs(self, tables: Tables, left: Ints, right: Ints) -> Floats:
        return self._distance.between(tables["vectors"], left, right)

    @property
    def is_distance(self) -> bool:
        """Whether the cost is a Euclidean distance, which the search may compute itself."""
        return self._distance.between is euclidean and type(self).costs is Feature.costs


class Windowed(Feature):
    """A feature of one frame, centred on the cut.

    `window` is its length in milliseconds, or "period", and `taper` is its shape.
    """

    emphasis = 0.95
    usual_taper = "hann"

    def __init__(
        self,
        distance: str | None = None,
        window: float | str = PERIOD,
        taper: str | None = None,
        deltas: str = NO_DELTAS,
    ) -> None:
        super().__init__(distance, deltas)
        self._taper = _TAPERS[one_of("taper", self.usual_taper if taper is None else taper, _TAPERS)]
        low, high = _WINDOW_MILLISECONDS
        self._seconds = None
        if isinstance(window, Real) and low <= float(window) <= high:
            self._seconds = float(window) / 1000
        elif str(window).lower() != PERIOD:
            raise SynthError(f"the window is {window!r}; give milliseconds from {low:g} to {high:g}, or {PERIOD}")

    def periods(self, voice: Voice, places: Ints) -> Ints:
        """The pitch period at each place, in samples. A voiceless sound takes it from the voiced ones around it."""
        hertz = voice.f0[voice.nearest_marks(places)].astype(np.float64).clip(_LOWEST_F0, _HIGHEST_F0)
        return np.rint(voice.sample_rate / hertz).astype(np.int64)

    def lengths(self, voice: Voice, places: Ints) -> Ints:
        """The window at each place, in samples."""
        if self._seconds is None:
            return self.periods(voice, places)
        return np.full(len(places), round(self._seconds * voice.sample_rate))

    def size(self, voice: Voice) -> int:
        """The length of a DFT that holds any window."""
        longest = round((self._seconds or 1 / _LOWEST_F0) * voice.sample_rate)
        return max(_LEAST_SIZE, 1 << (longest - 1).bit_length())

    def emphasised(self, voice: Voice, starts: Ints, width: int) -> Floats:
        """The pre-emphasised samples from each start, (starts, width)."""
        raw = voice.frames(starts - 1 + (width + 1) // 2, width + 1)
        return raw[:, 1:] - np.float32(self.emphasis) * raw[:, :-1]

    def frames(self, voice: Voice, places: Ints) -> Floats:
        """The frames, (places, the longest window), each from column 0 under a window of unit energy, then zeros."""
        lengths = self.lengths(voice, places)
        distinct, which = np.unique(lengths, return_inverse=True)
        windows = np.zeros((len(distinct), distinct[-1]), np.float32)
        for window, length in zip(windows, distinct.tolist(), strict=True):
            window[:length] = self._taper(length)
            window /= np.linalg.norm(window)
        return self.emphasised(voice, places - lengths // 2, windows.shape[1]) * windows[which]


class Spectral(Windowed):
    """A feature with a value at each frequency. To keep the table small, neighbours are averaged into `bins`."""

    def __init__(
        self,
        distance: str | None = None,
        window: float | str = PERIOD,
        bins: int = BINS,
        taper: str | None = None,
        deltas: str = NO_DELTAS,
    ) -> None:
        super().__init__(distance, window, taper, deltas)
        self._bins = within("bins", bins, 8, _LEAST_SIZE // 2)

    @abstractmethod
    def spectrum(self, voice: Voice, places: Ints) -> Floats:
        """The values at each frequency, (places, size / 2)."""

    def measure(self, voice: Voice, places: Ints) -> Floats:
        spectrum = self.spectrum(voice, places)
        edges = np.arange(self._bins + 1) * spectrum.shape[1] // self._bins
        return np.add.reduceat(spectrum, edges[:-1], axis=1) / np.diff(edges)

"""Make recordings alike: mono, one rate, no rumble, one level, little noise or silence. None of it needs the text."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

import numpy as np
import soxr

from synth.arrays import Floats, Ints
from synth.builder.corpus import Unusable
from synth.builder.decoding import loudest_channel, open_audio
from synth.builder.noise import without_noise
from synth.dsp.pitch_marks import runs

LEVEL_DB = -23.0  # of active speech, below full scale
PEAK_DB = -3.0
LOWEST_RATE, HIGHEST_RATE = 16000, 24000
BLOCK_RATE = 100  # blocks a second, in which levels are measured
LONGEST_SPEECH = 120  # seconds in one take

_LONGEST_FILE, _SHORTEST_FILE = 600, 0.1  # seconds
_SHORTEST_WINDOW, _LONGEST_WINDOW, _WINDOW_PAUSE = 15, 30, 0.25  # seconds
_TELEPHONE_RATE = 8000
_RUMBLE_HZ = 50
# Lengths in blocks.
_END_SILENCE, _LEAST_END_SILENCE, _INNER_SILENCE = 12, 3, 40
_LONGEST_CLOSURE = 16  # a shorter gap does not part two sounds
_LEAST_LOUD = 4  # a sound with fewer loud blocks is a click or a breath
_ACTIVE_DB = 16.0  # blocks within this of the speech level count towards it
_LOUD_DB, _FAINT_DB = 22.0, 42.0  # below the speech level
_OVER_NOISE_DB = 6.0
_NOISE_PERCENTILE = 5
_SILENT_DB = -70.0
_FADE, _LIMITER = 0.004, 0.02  # seconds


def stated_rate(path: Path) -> int | None:
    """A file's sample rate, if it can be opened."""
    try:
        with open_audio(path) as stream:
            return stream.rate
    except Unusable:
        return None


def stated_seconds(path: Path) -> float | None:
    """A file's length, if its header gives one."""
    with open_audio(path) as stream:
        return stream.frames / stream.rate if stream.frames else None


def voice_rate(rates: Iterable[int | None], opus: bool) -> int:
    """The sample rate for a voice whose recordings have these rates. Opus allows only the two limits."""
    counts = Counter(min(max(rate, LOWEST_RATE), HIGHEST_RATE) for rate in rates if rate)
    commonest = max(counts, key=lambda rate: (counts[rate], rate), default=LOWEST_RATE)
    return HIGHEST_RATE if opus and commonest > LOWEST_RATE else commonest


def read_audio(path: Path) -> tuple[Floats, int]:
    """The samples of a file's loudest channel, and their rate."""
    blocks, frames = [], 0
    with open_audio(path) as stream:
        _check_rate(stream.rate)
        for block in stream.blocks:
            blocks.append(block)
            frames += len(block)
            if frames > _LONGEST_FILE * stream.rate:
                raise _too_long()
    if frames < _SHORTEST_FILE * stream.rate:
        raise Unusable("it is empty, or too short to hold a word; record it again")
    return loudest_channel(np.concatenate(blocks)), stream.rate


def windows(path: Path) -> Iterator[tuple[float, Floats, int]]:
    """A file of any length in windows that end in pauses: each one's start in seconds, its samples and their rate."""
    with open_audio(path) as stream:
        _check_rate(stream.rate)
        rate, start, held = stream.rate, 0, []
        for block in stream.blocks:
            held.append(block)
            if sum(map(len, held)) >= _LONGEST_WINDOW * rate:
                channels = np.concatenate(held)
                samples, shortest = loudest_channel(channels), _SHORTEST_WINDOW * rate
                end = shortest + _quietest(samples[shortest:], round(_WINDOW_PAUSE * rate))
                yield start / rate, samples[:end], rate
                start, held = start + end, [channels[end:]]
        if sum(map(len, held)) >= _SHORTEST_FILE * rate:
            yield start / rate, loudest_channel(np.concatenate(held)), rate


def excerpts(path: Path, spans: Iterable[tuple[float, float]]) -> Iterator[tuple[Floats, int]]:
    """The samples of each span of a file, and their rate. Spans are in seconds, and in order."""
    with open_audio(path) as stream:
        held: deque[Floats] = deque()
        first = last = 0  # the frames that are held
        for span in spans:
            start, end = (round(seconds * stream.rate) for seconds in span)
            while last < end and (block := next(stream.blocks, None)) is not None:
                held.append(block)
                last += len(block)
                while held and first + len(held[0]) <= start:
                    first += len(held.popleft())
            yield loudest_channel(np.concatenate(held)[start - first : end - first]), stream.rate


def _quietest(samples: Floats, width: int) -> int:
    """The middle of the `width` samples that hold least energy."""
    energy = np.cumsum(np.square(samples - samples.mean(), dtype=np.float64))
    return int(np.argmin(energy[width:] - energy[:-width])) + width // 2


def _check_rate(rate: int) -> None:
    if rate < _TELEPHONE_RATE:
        raise Unusable(f"its sample rate, {rate} Hz, is too low for speech; record at {LOWEST_RATE} Hz or more")


def without_rumble(samples: Floats, rate: int) -> Floats:
    """Remove the offset and what lies below any voice, without shifting phases."""
    from scipy.signal import sosfiltfilt

    padding = min(rate // 10, len(samples) - 1)
    return sosfiltfilt(_rumble_filter(rate), samples, padtype="even", padlen=padding).astype(np.float32)


@cache
def _rumble_filter(rate: int) -> Floats:
    from scipy.signal import butter

    return butter(3, _RUMBLE_HZ, "highpass", fs=rate, output="sos")


def levels(samples: Floats, rate: int) -> tuple[Floats, float, float]:
    """The level of each 10 ms block, of the active speech and of the noise, in dB below full scale."""
    size = rate // BLOCK_RATE
    power = np.mean(samples[: len(samples) // size * size].reshape(-1, size).astype(np.float64) ** 2, axis=1) + 1e-12
    capped = np.minimum(power, np.sort(power)[-min(_LEAST_LOUD, len(power))])  # so that a click sets no level
    speech = capped.max()
    for _ in range(5):
        speech = capped[capped >= speech * 10 ** (-_ACTIVE_DB / 10)].mean()
    blocks, speech_db = 10 * np.log10(power), float(10 * np.log10(speech))
    if speech_db < _SILENT_DB:
        raise Unusable("it is silent; record it again")
    return blocks, speech_db, float(np.percentile(blocks, _NOISE_PERCENTILE))


def condition(samples: Floats, source_rate: int, rate: int) -> tuple[Floats, Ints]:
    """The samples as a voice stores them, and the (start, end) of each piece that was kept, (pieces, 2).

    Pieces count samples at the new rate. They reach beyond the recording where silence had to be added.
    """
    samples = without_rumble(samples if source_rate == rate else soxr.resample(samples, source_rate, rate), rate)
    blocks, speech, noise = levels(samples, rate)
    pieces = spoken_blocks(blocks, speech, noise) * (rate // BLOCK_RATE)
    margin = _LEAST_END_SILENCE * (rate // BLOCK_RATE)
    padded = np.pad(faded(without_noise(samples, rate, speech), rate), margin)
    kept = np.concatenate([faded(padded[start:end], rate) for start, end in pieces + margin])
    return limited(kept * np.float32(10 ** ((LEVEL_DB - speech) / 20)), rate), pieces


def faded(samples: Floats, rate: int) -> Floats:
    """A copy that starts and ends at zero."""
    result, ramp = samples.astype(np.float32), np.linspace(0, 1, min(round(_FADE * rate), len(samples)))
    result[: len(ramp)] *= ramp
    result[len(result) - len(ramp) :] *= ramp[::-1]
    return result


def spoken_blocks(blocks: Floats, speech: float, noise: float) -> Ints:
    """The (start, end) of each span of blocks to keep, (pieces, 2), given the `levels`."""
    audible = blocks > min(max(noise + _OVER_NOISE_DB, speech - _FAINT_DB), speech - _LOUD_DB)
    sounds = _merged(runs(audible), _LONGEST_CLOSURE)
    sounds = sounds[[np.sum(blocks[start:end] > speech - _LOUD_DB) >= _LEAST_LOUD for start, end in sounds]]
    if not len(sounds):
        raise Unusable("it holds no speech; record it again")
    spoken = _merged(sounds, _INNER_SILENCE)
    start, end = spoken[0, 0], spoken[-1, 1]
    pieces = spoken + np.array([-1, 1]) * (_INNER_SILENCE // 2)
    pieces[0, 0] = min(max(start - _END_SILENCE, 0), start - _LEAST_END_SILENCE)
    pieces[-1, 1] = max(min(end + _END_SILENCE, len(blocks)), end + _LEAST_END_SILENCE)
    if np.diff(pieces).sum() > LONGEST_SPEECH * BLOCK_RATE:
        raise _too_long()
    return pieces


def _merged(spans: Ints, gap: int) -> Ints:
    """Join the spans that are at most `gap` apart."""
    apart = spans[1:, 0] - spans[:-1, 1] > gap
    return np.column_stack([spans[np.r_[True, apart], 0], spans[np.r_[apart, True], 1]])


def limited(samples: Floats, rate: int) -> Floats:
    """Turn the gain down smoothly around any peak above PEAK_DB."""
    from scipy.ndimage import minimum_filter1d, uniform_filter1d

    ceiling, width = 10 ** (PEAK_DB / 20), 2 * round(_LIMITER * rate / 2) + 1
    if np.abs(samples).max() <= ceiling:
        return samples
    return samples * uniform_filter1d(minimum_filter1d(ceiling / np.maximum(np.abs(samples), ceiling), width), width)


def _too_long() -> Unusable:
    return Unusable(f"it is longer than {LONGEST_SPEECH // 60} minutes; split it into sentences")

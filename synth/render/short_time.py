"""Decide which frame sounds when. A short-time signal is a frame under a window about two pitch periods long.

These are plain loops, which `kernels` compiles and the NumPy engine runs as they stand.
"""

from typing import NamedTuple

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.render.frames import Frames, Pitch

_LEAST_PERIOD = 8.0  # samples
_GOLDEN = 0.6180339887498949  # its multiples spread evenly over 0 to 1 and never repeat
_SCATTER = 0.9  # the width of the range of factors that space repeated noise


class SynthesisMarks(NamedTuple):
    """The synthesis pitch marks: those of the output."""

    centres: Ints  # (marks,) samples into the output
    frames: Ints  # (marks,) the frame that sounds at each; at a join, the right one
    directions: Ints  # (marks,) 1, or -1 to read the recording backwards


class ShortTimeSignals(NamedTuple):
    """What is added up to make a phrase."""

    frames: Ints  # (signals,)
    places: Ints  # (signals,) samples into the voice's audio
    centres: Ints  # (signals,) samples into the output
    speeds: Floats  # (signals,) samples of the recording for each of the output; negative to read backwards
    reaches: Ints  # (signals, 2) samples of window before and after the centre
    loose: Bools  # (signals, 2) whether the neighbour on that side is unrelated noise, so that powers must add up to 1
    gains: Floats  # (signals,)


def place_synthesis_marks(frames: Frames, pitch: Pitch, due: Floats, slack: Floats) -> SynthesisMarks:
    """Step through the frames a new period at a time, and keep near the time at which each is `due`.

    Every period that is dropped or repeated can be heard a little, so that is done only when the output is early or
    late by more than the frame's `slack`, in periods. Noise that comes again at even steps would buzz, so every other
    repeat of a voiceless frame runs backwards, and repeats are unevenly spaced.
    """
    times, last = frames.times, len(frames.times) - 1
    table = np.empty((3, last + 2 + 2 * int(due[last] / _LEAST_PERIOD)), np.int64)
    centres, chosen, directions = table[0], table[1], table[2]
    at, frame, count = 0.0, 0, 0
    while True:
        while frame < last and times[frame + 1] == times[frame]:
            frame += 1
        is_repeated_noise = count > 0 and chosen[count - 1] == frame and not pitch.voiced[frame]
        centres[count], chosen[count] = int(at + 0.5), frame
        directions[count] = -directions[count - 1] if is_repeated_noise else 1
        count += 1
        if frame == last:
            return SynthesisMarks(centres[:count].copy(), chosen[:count].copy(), directions[:count].copy())
        period = float(times[frame + 1] - times[frame])
        if is_repeated_noise:
            period *= 1 + _SCATTER * (count * _GOLDEN % 1 - 0.5)
        elif pitch.voiced[frame]:
            period /= np.exp2((pitch.octaves[frame] + pitch.octaves[frame + 1]) / 2)
        at += period
        late = at - due[frame + 1]
        if late > -slack[frame] * period or period < _LEAST_PERIOD:
            frame += 1
        if late > slack[frame] * period:
            while frame < last and due[frame + 1] - at <= at - due[frame]:
                frame += 1


def window_signals(frames: Frames, marks: SynthesisMarks, pitch: Pitch) -> ShortTimeSignals:
    """Give each synthesis mark a window that reaches its neighbours, but no second glottal pulse."""
    times, count, last = frames.times, len(marks.frames), len(frames.times) - 1
    places, speeds, gains = np.empty(count, np.int64), np.empty(count), np.empty(count)
    reaches, loose = np.ones((count, 2), np.int64), np.zeros((count, 2), np.bool_)
    for mark, frame in enumerate(marks.frames):
        voiced, speed = pitch.voiced[frame], pitch.speeds[frame]
        first = frame - 1 if frame and times[frame - 1] == times[frame] else frame  # of the two at a join
        periods = times[frame] - times[max(first - 1, 0)], times[min(frame + 1, last)] - times[frame]
        spread = speed / np.exp2(pitch.octaves[frame]) if voiced else 1.0  # periods that are moved apart lack power
        places[mark], speeds[mark] = frames.places[frame], speed * marks.directions[mark]
        gains[mark] = frames.gains[frame] * np.sqrt(max(spread, 1.0))
        for side in range(2):
            other = mark + 2 * side - 1
            if 0 <= other < count:
                gap, neighbour = abs(marks.centres[other] - marks.centres[mark]), marks.frames[other]
                own = max(periods[side], periods[1 - side] // 2)
                reaches[mark, side] = max(
                    min(gap, int(own / min(speed, pitch.speeds[first]) + 1)) if voiced else gap, 1
                )
                if not (voiced or pitch.voiced[neighbour]):
                    backwards = marks.directions[mark] < 0 or marks.directions[other] < 0
                    loose[mark, side] = backwards or abs(gap - abs(times[neighbour] - times[frame])) > 1
    return ShortTimeSignals(marks.frames, places, marks.centres, speeds, reaches, loose, gains)


def cross_fade(frames: Frames, signals: ShortTimeSignals, pitch: Pitch, reach: float) -> ShortTimeSignals:
    """Mix into each signal near a join the same instant of the other side's recording, as that runs on past its cut.

    A voiced join is faded over `reach` samples on each side, and any other over one period. With a reach of 0, each
    side has its own half of the window on the join.
    """
    count = len(signals.frames)
    sounding, places, centres = np.empty((3, 2 * count), np.int64)
    speeds, gains = np.empty((2, 2 * count))
    reaches, loose = np.empty((2 * count, 2), np.int64), np.empty((2 * count, 2), np.bool_)
    times, joins, nearest, row = frames.times, frames.joins, 0, 0
    for signal, frame in enumerate(signals.frames):
        for copy in range(row, row + 2):
            sounding[copy], places[copy], centres[copy] = frame, signals.places[signal], signals.centres[signal]
            speeds[copy], gains[copy] = signals.speeds[signal], signals.gains[signal]
            reaches[copy, 0], reaches[copy, 1] = signals.reaches[signal, 0], signals.reaches[signal, 1]
            loose[copy, 0], loose[copy, 1] = signals.loose[signal, 0], signals.loose[signal, 1]
        row += 1
        if not len(joins):
            continue
        while (
            nearest + 1 < len(joins) and times[joins[nearest + 1]] - times[frame] < times[frame] - times[joins[nearest]]
        ):
            nearest += 1
        join = joins[nearest]
        own, other = (join, join - 1) if frame >= join else (join - 1, join)
        away = times[frame] - times[join]
        is_voiced = pitch.voiced[own] and pitch.voiced[other] and pitch.voiced[frame]
        if away and not (is_voiced and abs(away) < reach):
            continue
        sounding[row] = other
        places[row] = frames.places[other] + int(np.rint(away * pitch.f0[own] / pitch.f0[other]))
        speeds[row] *= pitch.speeds[other] / pitch.speeds[own]
        gains[row] *= frames.gains[other] / frames.gains[own]
        if not reach:
            reaches[row, 1] = reaches[row - 1, 0] = 0
        elif pitch.voiced[own] or pitch.voiced[other]:
            share = (1 - abs(away) / reach) / 2
            gains[row], gains[row - 1] = gains[row] * share, gains[row - 1] * (1 - share)
        else:  # two noises add up by their powers
            gains[row], gains[row - 1] = gains[row] * np.sqrt(0.5), gains[row - 1] * np.sqrt(0.5)
        row += 1
    where = sounding[:row], places[:row], centres[:row], speeds[:row]
    return ShortTimeSignals(*where, reaches[:row], loose[:row], gains[:row])

"""The panels of the picture. All share one axis of time, in seconds."""

from itertools import accumulate, groupby
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, LinearSegmentedColormap

from synth.arrays import Floats
from synth.dsp.pitch import FRAME_RATE, track_pitch
from synth.explain.account import RIVALS, Account

INK, QUIET, BLUE, ORANGE = "#1c2330", "#5d6675", "#1f5fbf", "#e2571b"
SMALL = 7.5  # points
_TINTS = ("#dbe7f8", "#f1f3f6")
_WINDOW_SECONDS, _HOP_SECONDS, _HIGHEST_HERTZ, _RANGE_DB, _EMPHASIS = 0.008, 0.003, 8000, 60, 0.95
DEAREST = 1.5  # the cost that gets the darkest colour; 1 is that of a unit picked at random
_RIVAL_LOOKS = ((BLUE, 3.6, "second"), ("#aab2bf", 2.6, "third, fourth"), ("#aab2bf", 2.6, ""))
_KEY_INCHES, _POINTS_AN_INCH = 0.1, 72
_LARGE, _TINY = 10.5, 4.0  # points
_LETTER, _LINE = 0.7, 0.85  # the width of a letter and the height of a line, over their size


def words(axes: Axes, account: Account) -> None:
    """The words above their phones."""
    for place, word in enumerate(account.speech.words):
        axes.axvspan(word.start, word.end, color=_TINTS[place % 2], linewidth=0)
        _label(axes, word.start, word.end, 0.68, word.text, _LARGE, weight="bold")
    for phone in account.speech.phones:
        axes.plot([phone.start] * 2, [0, 0.36], color="white", linewidth=1)
        _label(axes, phone.start, phone.end, 0.18, phone.text.rstrip("012").lower(), SMALL, color=QUIET)
    axes.set(ylim=(0, 1), yticks=[])
    axes.spines[:].set_visible(False)


def waveform(axes: Axes, account: Account) -> None:
    """The samples' envelope, with the joins."""
    samples, rate = account.speech.samples, account.speech.sample_rate
    starts = np.arange(0, len(samples), rate // 2000)
    lows, highs = np.minimum.reduceat(samples, starts), np.maximum.reduceat(samples, starts)
    axes.fill_between(starts / rate, lows, highs, color=INK, linewidth=0.3)
    _joins(axes, account, label="join")
    axes.set(yticks=[], ylabel="waveform")
    _legend(axes)


def spectrogram(axes: Axes, account: Account) -> None:
    """A wide-band spectrogram, with the joins."""
    samples, rate = account.speech.samples, account.speech.sample_rate
    width, hop = round(_WINDOW_SECONDS * rate), round(_HOP_SECONDS * rate)
    emphasised = np.pad(samples[1:] - _EMPHASIS * samples[:-1], width // 2)
    frames = np.lib.stride_tricks.sliding_window_view(emphasised, width)[::hop] * np.hanning(width)
    decibels = 20 * np.log10(np.abs(np.fft.rfft(frames, 2 * width)) + 1e-9).T
    extent, top = (0, len(frames) * hop / rate, 0, rate / 2000), decibels.max()
    axes.imshow(decibels, "Greys", origin="lower", aspect="auto", extent=extent, vmin=top - _RANGE_DB, vmax=top)
    _joins(axes, account)
    axes.set(ylim=(0, min(_HIGHEST_HERTZ, rate / 2) / 1000), ylabel="spectrum\nkHz", yticks=[2, 4, 6])


def pitch(axes: Axes, account: Account) -> None:
    """The pitch that the model asked for, and the pitch measured in the result."""
    times = np.concatenate([np.linspace(step.unit.start, step.unit.end, 3) for step in account.steps])
    predicted = np.concatenate([[np.nan] * 3 if step.word is None else step.pitch for step in account.steps])
    realised = track_pitch(account.speech.samples, account.speech.sample_rate, float(np.nanmedian(predicted)))
    frames = (np.arange(len(realised)) + 0.5) / FRAME_RATE
    _joins(axes, account, alpha=0.25)
    axes.plot(times, predicted, color=QUIET, linewidth=1.1, linestyle=(0, (3, 1.5)), label="predicted")
    axes.plot(frames, np.where(realised > 0, realised, np.nan), color=BLUE, linewidth=1.8, label="realised")
    axes.set_ylabel("pitch\nHz")
    axes.locator_params("y", nbins=4)
    _legend(axes)


def costs(axes: Axes, account: Account) -> None:
    """Each stream's cost at each step."""
    table = np.array([[step.unit.costs[name] for step in account.steps] for name in account.streams])
    colours = LinearSegmentedColormap.from_list("cost", ["white", "#fbc9a4", ORANGE, "#6e1a05"])
    _streams(axes, account, table, colours, DEAREST, "cost")


def weights(axes: Axes, account: Account) -> None:
    """Each stream's weight at each step."""
    table = np.array([[step.unit.weights[name] for step in account.steps] for name in account.streams])
    _streams(axes, account, table, colormaps["Blues"], float(table.max()), "weight")


def recordings(axes: Axes, account: Account) -> None:
    """The recording of each stretch between two joins."""
    stretches = accumulate(step.joined or step.word is None for step in account.steps)
    count = 0
    for _, group in groupby(zip(stretches, account.steps, strict=True), lambda pair: pair[0]):
        if units := [step.unit for _, step in group if step.word is not None]:
            start, end, name = units[0].start, units[-1].end, shortened(units[0].recording)
            axes.axvspan(start, end, facecolor=_TINTS[count % 2], edgecolor="white", linewidth=0.8)
            _label(axes, start, end, 0.5, name, SMALL - 1, rotation=90)
            count += 1
    axes.set(ylim=(0, 1), yticks=[], ylabel="recording")
    axes.spines[:].set_visible(False)


def rivals(axes: Axes, account: Account) -> None:
    """How much dearer the sentence would be with each step's runners-up."""
    for rank in range(RIVALS):
        steps = [step for step in account.steps if len(step.rivals) > rank and step.word is not None]
        times = [(step.unit.start + step.unit.end) / 2 for step in steps]
        colour, size, label = _RIVAL_LOOKS[rank]
        extra = [step.rivals[rank].margin for step in steps]
        axes.plot(
            times, extra, "o", color=colour, markersize=size, markeredgewidth=0, label=label, zorder=RIVALS - rank
        )
    axes.set(ylim=(0, None), ylabel="runners-up\nextra cost", xlabel="seconds")
    axes.locator_params("y", nbins=3)
    _legend(axes)


def _streams(axes: Axes, account: Account, table: Floats, colours: Colormap, most: float, title: str) -> None:
    """A row a stream, with the target streams above a line. A weight that never changes stands in its row's label."""
    edges = [*(step.unit.start for step in account.steps), account.steps[-1].unit.end]
    mesh = axes.pcolormesh(edges, np.arange(len(table) + 1), table, cmap=colours, vmin=0, vmax=most)
    axes.axhline(account.target_streams, color=QUIET, linewidth=0.6)
    fixed = account.steps[0].unit.weights
    labels = [name if account.weights_vary else f"{name} ×{fixed[name]:.3f}" for name in account.streams]
    axes.set_yticks(np.arange(len(table)) + 0.5, labels)
    axes.tick_params("y", length=0)
    axes.set_ylim(len(table), 0)
    wide = _KEY_INCHES / _inches(axes)
    bar = axes.figure.colorbar(mesh, axes.inset_axes((1 + wide, 0.05, wide, 0.9)), label=title)
    bar.ax.spines[:].set_visible(False)
    bar.ax.locator_params(nbins=4)


def _label(axes: Axes, start: float, end: float, height: float, text: str, size: float, **look: Any) -> None:
    """Text between two times, made smaller to fit, or left out if it could not then be read."""
    room = (end - start) / axes.get_xlim()[1] * _inches(axes) * _POINTS_AN_INCH
    size = min(size, room / (_LINE if "rotation" in look else _LETTER * len(text)))
    if size >= _TINY:
        axes.text((start + end) / 2, height, text, ha="center", va="center", size=size, **look)


def _inches(axes: Axes) -> float:
    return axes.bbox.width / axes.figure.dpi


def _joins(axes: Axes, account: Account, alpha: float = 0.8, label: str = "") -> None:
    times = [step.unit.start for step in account.steps if step.joined]
    across = axes.get_xaxis_transform()
    axes.vlines(times, 0, 1, transform=across, colors=ORANGE, linewidth=0.7, alpha=alpha, label=label)


def _legend(axes: Axes) -> None:
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, handlelength=1.3, handletextpad=0.5)


def shortened(name: str, most: int = 22) -> str:
    """A name's end is what tells it from its neighbours."""
    return name if len(name) <= most else "…" + name[1 - most :]

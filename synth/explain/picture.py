"""The picture: its panels one above another, as wide as the speech is long."""

import warnings
from dataclasses import dataclass
from io import BytesIO
from textwrap import shorten

from matplotlib import style
from matplotlib.figure import Figure

from synth.explain import panels
from synth.explain.account import Account

_DPI = 130
_AFTER_SECONDS = 0.06  # of the last pause that is shown
# In inches.
_A_SECOND, _LEAST_WIDTH, _A_STREAM = 3.0, 8.5, 0.125
_A_LETTER = 0.057  # of a recording's name
_LEFT, _RIGHT, _TOP, _BOTTOM, _GAP = 1.2, 1.05, 0.72, 0.45, 0.09
_TITLE_CHARACTERS_AN_INCH = 8
_STYLE = {
    "font.size": panels.SMALL,
    "text.color": panels.INK,
    "text.parse_math": False,  # a user's dollar signs are text
    "axes.labelsize": panels.SMALL + 1,
    "axes.labelcolor": panels.INK,
    "axes.edgecolor": "#c5cbd5",
    "axes.linewidth": 0.6,
    "xtick.color": panels.QUIET,
    "ytick.color": panels.QUIET,
}


@dataclass(frozen=True)
class Picture:
    """A PNG file, and where in it time runs."""

    png: bytes
    inches: float  # its width
    start: float  # shares of that width: where the speech starts,
    end: float  # and where it has reached
    seconds: float  # this time


def draw(account: Account) -> Picture:
    """Draw every panel."""
    streams = _A_STREAM * max(len(account.streams), 4)
    letters = max(len(panels.shortened(step.unit.recording)) for step in account.steps if step.word is not None)
    heights = {
        panels.words: 0.46,
        panels.waveform: 0.7,
        panels.spectrogram: 1.15,
        panels.pitch: 0.9,
        panels.costs: streams,
        panels.weights: streams,
        panels.recordings: _A_LETTER * max(letters, len("recording")),
        panels.rivals: 0.7,
    }
    if not account.weights_vary:
        del heights[panels.weights]
    seconds = min(account.speech.words[-1].end + _AFTER_SECONDS, account.speech.duration)
    plot = max(_A_SECOND * seconds, _LEAST_WIDTH)
    width, height = _LEFT + plot + _RIGHT, _TOP + sum(heights.values()) + _GAP * (len(heights) - 1) + _BOTTOM
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure, top = Figure((width, height), _DPI), height - _TOP
        title = shorten(_plain(account), round(plot * _TITLE_CHARACTERS_AN_INCH), placeholder=" …")
        figure.text(_LEFT / width, 1 - 0.32 / height, title, size=13, weight="bold")
        figure.text(_LEFT / width, 1 - 0.56 / height, account.summary(), size=9, color=panels.QUIET)
        for panel, tall in heights.items():
            axes = figure.add_axes((_LEFT / width, (top - tall) / height, plot / width, tall / height))
            axes.set_xlim(0, seconds)
            panel(axes, account)
            if panel is panels.rivals:
                axes.locator_params("x", nbins=round(plot))
            else:
                axes.set_xticks([])
            top -= tall + _GAP
        figure.savefig(png := BytesIO(), format="png", metadata={"Software": None})
    return Picture(png.getvalue(), width, _LEFT / width, (_LEFT + plot) / width, seconds)


def _plain(account: Account) -> str:
    return "".join(character if character.isprintable() else " " for character in account.text)

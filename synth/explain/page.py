"""The account as one HTML file that needs nothing else: the picture, the audio, and a table for each word."""

from base64 import b64encode
from collections.abc import Iterable
from html import escape
from pathlib import Path
from string import Template

from synth.audio.files import wav_bytes
from synth.explain.account import Account, Step
from synth.explain.panels import DEAREST
from synth.explain.picture import Picture
from synth.speech import Timing

_PIXELS_AN_INCH = 100


def make_page(account: Account, picture: Picture) -> str:
    """The page's source."""
    speech, transcripts = account.speech, dict(zip(account.voice.names, account.voice.texts, strict=True))
    return Template(Path(__file__).with_name("page.html").read_text("utf-8")).substitute(
        text=escape(account.text.encode(errors="replace").decode()),
        summary=escape(account.summary()),
        audio=b64encode(wav_bytes(speech.samples, speech.sample_rate)).decode(),
        picture=b64encode(picture.png).decode(),
        width=round(picture.inches * _PIXELS_AN_INCH),
        start=picture.start,
        end=picture.end,
        duration=picture.seconds,
        words="\n".join(_word(account, word, steps, transcripts) for word, steps in account.by_word()),
    )


def _word(account: Account, word: Timing, steps: list[Step], transcripts: dict[str, str]) -> str:
    joins, cost = sum(step.joined for step in steps), sum(step.cost for step in steps) / len(steps)
    heads = ["phone", "unit", "recording", *account.streams, "total", "runners-up, with their extra cost"]
    sources = "".join(
        f"<li><b>{escape(name)}</b> {escape(transcripts[name])}</li>"
        for name in dict.fromkeys(step.unit.recording for step in steps)
    )
    return f"""<details data-start="{word.start}" data-end="{word.end}">
<summary><button type="button" aria-label="Play {escape(word.text)}">▶</button><b>{escape(word.text)}</b>
<span>{word.start:.2f} s</span><span>{joins} join{"s" * (joins != 1)}</span><span>mean cost {cost:.2f}</span>
<meter value="{cost:.3f}" aria-hidden="true"></meter></summary>
<div class="scroll"><table>
<tr>{"".join(f"<th>{escape(head)}</th>" for head in heads)}</tr>
{"".join(_rows(steps))}</table></div>
<ul>{sources}</ul>
<p>If this word sounds wrong, ban its units: <code>{escape(account.ban(steps))}</code></p>
</details>"""


def _rows(steps: list[Step]) -> Iterable[str]:
    for place, step in enumerate(steps):
        unit = step.unit
        costs = "".join(
            f'<td style="--cost:{min(cost / DEAREST, 1):.2f}">{cost:.2f}<small>×{unit.weights[name]:.3f}</small></td>'
            for name, cost in unit.costs.items()
        )
        rivals = "".join(
            f"<span>{rival.id} <b>+{rival.margin:.2f}</b><small>{escape(rival.recording)}</small></span>"
            for rival in step.rivals
        )
        yield (
            f'<tr class="{"joined" * step.joined}"><th>{unit.phone.lower()}<sub>{place % 2 + 1}</sub></th>'
            f"<td>{unit.id}</td><td>{escape(unit.recording)}</td>{costs}<td><b>{step.cost:.2f}</b></td>"
            f'<td class="rivals">{rivals or "none"}</td></tr>\n'
        )

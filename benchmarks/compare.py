"""synth beside its peers: word error rates, predicted MOS, speed, latency, memory and size, and our time by stage.

usage: python benchmarks/compare.py [--speed-only] [--plot FILE.png] [VOICE[:CONFIG]...]
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import common
import peers

import synth
from synth.voice.library import find_voice
from synth.voice.source import DERIVED_FOLDER

TEN_WORDS = "Seven tired sailors mended their old nets in the rain."
REFERENCE = "Flite slt"


@dataclass(frozen=True)
class Result:
    """One system's row."""

    name: str
    scores: dict[str, Any]
    speed: float
    first_audio: float  # seconds
    cold: peers.Run
    megabytes: float


def measure_peer(peer: peers.Command, sentences: Sequence[str], scored: bool) -> Result:
    """A peer makes a sentence before it gives any of it, so its first audio follows from its warm speed."""
    scores = common.score(peer.render(sentences), sentences) if scored else {}
    speed, cold = peer.speed(sentences), peer.cold(TEN_WORDS)
    return Result(peer.name, scores, speed, cold.spoken_seconds / speed, cold, peer.megabytes)


def measure_ours(voice: str, config: str, tts: synth.Synthesizer, sentences: Sequence[str], scored: bool) -> Result:
    """The voice's size is that of its source and trained model, which is what `synth voice pack` keeps."""
    name = f"synth {voice}" + (f" {config}" if config != "default" else "")
    scores = common.score(common.render(tts, sentences, f"{voice}-{config}"), sentences) if scored else {}
    folder = find_voice(voice)
    files = [path for path in folder.rglob("*") if DERIVED_FOLDER not in path.parts or "prosody-" in path.parent.name]
    say = ("say", TEN_WORDS, "-o", "{wav}", "--voice", voice, "--config", config)
    command = peers.Command(name, (str(Path(sys.executable).with_name("synth")), *say), tuple(files))
    first_audio = common.cpu_seconds(lambda: next(tts.stream(f"{TEN_WORDS} {TEN_WORDS}")), repeats=20)
    return Result(name, scores, common.speed(tts, sentences), first_audio, command.cold(TEN_WORDS), command.megabytes)


def stages(tts: synth.Synthesizer, sentences: Sequence[str]) -> dict[str, float]:
    """Milliseconds a sentence in each stage."""
    pipeline, totals = tts._pipeline, Counter[str]()

    def timed(stage: str, work: Any, *arguments: object) -> Any:
        start = time.thread_time()
        result = work(*arguments)
        totals[stage] += 1000 * (time.thread_time() - start) / len(sentences)  # type: ignore[assignment]
        return result

    for sentence in sentences:
        for utterance in timed("front end", list, tts._front_end.read(sentence)):
            targets = timed("targets", pipeline.predict, utterance)
            lattice = timed("preselection", pipeline.selector.preselect, targets)
            selection = timed("costs and search", pipeline.selector.search, targets, lattice)
            timed("rendering", pipeline.render, utterance, targets, pipeline.selector.best(selection))
    return dict(totals)


def row(result: Result, reference: float | None) -> list[object]:
    """A result as the cells of the table."""
    return [
        result.name,
        *(result.scores.get(key) for key in ("wer_whisper", "wer_wav2vec2", "mos", "mos_p10")),
        f"{result.speed:.0f}",
        f"{result.speed / reference:.1f}" if reference else None,
        f"{1000 * result.first_audio:.0f} ms" if result.first_audio > 0.01 else f"{1000 * result.first_audio:.1f} ms",
        f"{result.cold.seconds:.2f} s",
        f"{result.cold.megabytes:.0f} MB",
        f"{result.megabytes:.1f} MB",
    ]


def plot(results: Sequence[Result], path: Path) -> None:
    """Clarity, predicted MOS and speed, a bar a system."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.4), layout="constrained")
    columns = {
        "Whisper word errors, %": ([r.scores["wer_whisper"] for r in results], "%.1f"),
        "Predicted MOS": ([r.scores["mos"] for r in results], "%.2f"),
        "Times real time, one core": ([r.speed for r in results], "%.0f"),
    }
    colours = ["#1f6fb2" if result.name.startswith("synth") else "#b0b6bd" for result in results]
    for axes, (title, (values, form)) in zip(figure.subplots(1, 3, sharey=True), columns.items(), strict=True):
        axes.bar_label(axes.barh([result.name for result in results], values, color=colours), fmt=form, padding=3)
        axes.set_title(title, fontsize=10, loc="left")
        axes.set(xticks=[], ylim=(len(results) - 0.5, -0.5))
        axes.margins(x=0.15)
        axes.spines[["top", "right", "bottom"]].set_visible(False)
    figure.savefig(path, dpi=100)


def main() -> None:
    """Print both tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voices", nargs="*", default=["heart", "heart:fast"])
    parser.add_argument("--speed-only", action="store_true")
    parser.add_argument("--plot", type=Path)
    options = parser.parse_args()
    sentences, scored = common.held_out(), not options.speed_only
    results, by_stage = [measure_peer(peer, sentences, scored) for peer in peers.installed()], {}
    for voice, _, config in (name.partition(":") for name in options.voices):
        tts = synth.Synthesizer(voice, config or None)
        results.append(measure_ours(voice, config or "default", tts, sentences, scored))
        by_stage[results[-1].name] = stages(tts, sentences)
    reference = next((result.speed for result in results if result.name == REFERENCE), None)
    header = ["system", "Whisper WER", "wav2vec2 WER", "MOS", "MOS p10", "times real time", f"times {REFERENCE}"]
    common.print_table([*header, "first audio", "new process", "memory", "voice"], (row(r, reference) for r in results))
    print()
    rows = ([name, *(f"{value:.2f}" for value in times.values())] for name, times in by_stage.items())
    common.print_table(["ms a sentence", *next(iter(by_stage.values()))], rows)
    if options.plot and scored:
        plot(results, options.plot)


if __name__ == "__main__":
    main()

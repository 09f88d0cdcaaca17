"""synth beside its peers: word errors, predicted MOS, speed, latency, memory and size, and our time by stage."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial
from itertools import product
from typing import TypeVar

from benchmarks import run, score, sentences, systems, timing
from benchmarks.store import Figures
from benchmarks.systems import Ours, System, Usage
from benchmarks.tables import Table

T = TypeVar("T")

TEN_WORDS = "Seven tired sailors mended their old nets in the rain."
WARM_TURNS, COLD_TURNS, STAGE_TURNS = 3, 10, 20
REFERENCES = {"over_flite": "flite-slt", "over_hibari": "hibari"}

_SCORES = {"Whisper WER": "{wer_whisper:.1f}", "wav2vec2 WER": "{wer_wav2vec2:.1f}", "MOS": "{mos:.2f}"}
QUALITY = Table("compare", "system", _SCORES | {"MOS p10": "{mos_p10:.2f}"})
SPEED = Table(
    "compare",
    "system",
    {
        "times real time": "{speed:,.0f}",
        "times Flite slt": "{over_flite:.1f}",
        "times hibari": "{over_hibari:.1f}",
        "first audio, ms": "{first_audio_ms:.1f}",
        "new process, s": "{start_seconds:.2f}",
        "memory, MB": "{memory_mb:.0f}",
        "voice, MB": "{voice_mb:.1f}",
    },
)
STAGES = Table(
    "compare",
    "ms a sentence",
    {
        "front end": "{front_end:.2f}",
        "targets": "{targets:.2f}",
        "preselection": "{preselection:.2f}",
        "costs and search": "{search:.2f}",
        "rendering": "{rendering:.2f}",
    },
)
HEADLINE = Table(
    "compare",
    "system",
    _SCORES | {"times real time": "{speed:,.0f}"},
    rows=["synth heart", "synth slt", "hibari", "Piper ljspeech-medium", "Festival HTS slt", "Flite slt"],
)


def quality(system: System, texts: Sequence[str]) -> Figures:
    with system.clips(texts) as clips:
        return score.quality(clips, texts)


def in_turns(systems: Iterable[System], measure: Callable[[System], T], turns: int) -> dict[str, list[T]]:
    """Each system's results by its name. They take turns, since a machine's speed drifts."""
    results = defaultdict(list)
    for _, system in product(range(turns), {system.name: system for system in systems}.values()):
        results[system.name].append(measure(system))
    return results


def speed(system: System, own: float, starts: Sequence[Usage], references: Mapping[str, float]) -> Figures:
    """Every figure of time and size, from a system's warm speed, its short runs, and the references' speeds."""
    cold = min(starts, key=lambda usage: usage.seconds)
    figures = {
        "speed": own,
        "first_audio_ms": 1000 * system.first_audio(TEN_WORDS, own),
        "start_seconds": cold.seconds,
        "memory_mb": cold.megabytes,
        "voice_mb": system.megabytes,
    }
    return figures | {name: own / other for name, other in references.items()}


def main() -> None:
    parser = run.parser(__doc__, ["quality", "speed", "stages"])
    parser.add_argument("systems", nargs="*", default=["heart"], metavar="SYSTEM", help=systems.HELP)
    sentences.add_options(parser)
    options = parser.parse_args()
    texts, source = sentences.chosen(options)
    compared = [systems.find(name) for name in options.systems]
    references = {figure: systems.PEERS[name]() for figure, name in REFERENCES.items()}
    results = run.Run("compare", options, source)

    references = {figure: peer for figure, peer in references.items() if peer.installed}

    @cache
    def timed() -> tuple[dict[str, list[float]], dict[str, list[Usage]]]:
        speeds = in_turns([*references.values(), *compared], lambda system: system.speed(texts), WARM_TURNS)
        return speeds, in_turns(compared, lambda system: system.speak(TEN_WORDS), COLD_TURNS)

    def speed_of(system: System) -> Figures:
        speeds, starts = timed()
        others = {figure: max(speeds[peer.name]) for figure, peer in references.items()}
        return speed(system, max(speeds[system.name]), starts[system.name], others)

    for system in compared:
        results.measure(system.name, "quality", partial(quality, system, texts))
    for system in compared:
        results.measure(system.name, "speed", partial(speed_of, system))
        if isinstance(system, Ours):
            results.measure(system.name, "stages", partial(timing.stage_times, system.tts, texts, STAGE_TURNS))
    results.show(QUALITY, SPEED, STAGES)


if __name__ == "__main__":
    run.launch(main)

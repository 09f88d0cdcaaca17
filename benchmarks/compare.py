"""synth beside its peers: word errors, predicted MOS, speed, latency, memory and size, and our time by stage."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from benchmarks import run, score, sentences, systems, timing
from benchmarks.store import Figures
from benchmarks.systems import Ours, System
from benchmarks.tables import Table

TEN_WORDS = "Seven tired sailors mended their old nets in the rain."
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


def speed(system: System, warm_speed: Callable[[System], float], references: Mapping[str, System]) -> Figures:
    """Every figure of time and size. The ratio to a reference needs that to be installed."""
    own, cold = warm_speed(system), system.cold(TEN_WORDS)
    figures = {
        "speed": own,
        "first_audio_ms": 1000 * system.first_audio(TEN_WORDS, own),
        "start_seconds": cold.seconds,
        "memory_mb": cold.megabytes,
        "voice_mb": system.megabytes,
    }
    return figures | {name: own / warm_speed(peer) for name, peer in references.items() if peer.installed}


def main() -> None:
    parser = run.parser(__doc__, ["quality", "speed", "stages"])
    parser.add_argument("systems", nargs="*", default=["heart"], metavar="SYSTEM", help=systems.HELP)
    sentences.add_options(parser)
    options = parser.parse_args()
    texts, source = sentences.chosen(options)
    compared = [systems.find(name) for name in options.systems]
    references = {figure: systems.PEERS[name]() for figure, name in REFERENCES.items()}
    results = run.Run("compare", options, source)

    @cache
    def warm_speed(system: System) -> float:
        return system.speed(texts)

    for system in compared:
        results.measure(system.name, "quality", partial(quality, system, texts))
    for system in compared:  # together, so that all meet the same machine
        results.measure(system.name, "speed", partial(speed, system, warm_speed, references))
        if isinstance(system, Ours):
            results.measure(system.name, "stages", partial(timing.stage_times, system.tts, texts))
    results.show(QUALITY, SPEED, STAGES)


if __name__ == "__main__":
    run.launch(main)

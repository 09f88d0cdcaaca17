"""Do beforehand what is otherwise done on first use: unpack a voice, derive its tables and compile the kernels."""

import warnings
from pathlib import Path

from synth.config import Settings, load_settings
from synth.engine import has_kernels, note_compiled, use_kernels
from synth.pipeline import Pipeline
from synth.progress import notice
from synth.text.utterance import Style
from synth.voice.store import NotKeptWarning
from synth.voice.voice import Voice

_EXERCISES = ('Is Dr. Snorfleby in at 9:30? <prosody rate="fast">He read it, for $5.</prosody>', "Ready.")


def prepare_voice(folder: Path) -> None:
    """Train a new voice's model and derive the tables of the default settings, so that it speaks at once."""
    voice = Voice(folder)
    voice.unpack()
    Pipeline(voice, load_settings(overrides={"engine": "numpy"}))


def exercise(pipeline: Pipeline) -> None:
    """Use all that a text may need: the rules, the word models and the loops."""
    for text, style in zip(_EXERCISES, (Style(2.0, 1.0, 0.5), None), strict=True):
        for utterance in pipeline.read(text, ssml=True):
            pipeline.speak(utterance, style)


def make_ready(voice: Voice, engine: str) -> None:
    """Compile and unpack, unless that is done. The kernels come first, since they gain the most in the least time."""
    if engine != "numpy" and not has_kernels():
        notice("Compiling the kernels...")
        exercise(Pipeline(voice, load_settings(overrides={"engine": "numba"})))
        note_compiled()
        use_kernels()
    voice.unpack()


def warmed(voice: Voice, settings: Settings) -> Pipeline:
    """A pipeline that will never have to wait."""
    make_ready(voice, settings.engine)
    pipeline = Pipeline(voice, settings)
    exercise(pipeline)
    return pipeline


def fill_cache(folder: str | Path, settings: Settings | None = None) -> None:
    """Leave all that in the cache. Raises NotKeptWarning as soon as a table cannot be kept."""
    with warnings.catch_warnings(action="error", category=NotKeptWarning):
        warmed(Voice(Path(folder)), settings or load_settings())

"""Small data for the tests."""

from pathlib import Path

from synth.synthesizer import prepare_voice
from synth.voice import source
from synth.voice.excerpt import write_excerpt
from synth.voice.library import find_voice
from synth.voice.voice import Voice

SHARED = Path(__file__).resolve().parents[2] / "shared"


def excerpt(folder, count=120, parent=None):
    """Write a voice of `count` sentences spread over another voice, the bundled one by default."""
    whole = Voice(find_voice(parent))
    sentences = [
        n for n, recording in enumerate(source.read_recordings(whole.folder)) if 5 <= len(recording.words) <= 14
    ]
    write_excerpt(whole, sentences[:: max(len(sentences) // count, 1)][:count], folder)
    prepare_voice(folder)
    return folder

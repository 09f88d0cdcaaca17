"""Small data for the tests."""

from pathlib import Path

from synth.preparing import prepare_voice
from synth.voice import source
from synth.voice.excerpt import write_excerpt
from synth.voice.library import find_voice
from synth.voice.voice import Voice

SHARED = Path(__file__).resolve().parents[2] / "shared"

# Vepa and King, table IV.
VEPA_KING_SENTENCES = [
    "Paragraphs can contain many different kinds of information.",
    "The aim of argument, or of discussion, should not be victory, but progress.",
    "He asked which path leads back to the lodge.",
    "The negotiators worked steadily but slowly to gain approval for the contract.",
    "Linguists study the science of language.",
    "The market is an economic indicator.",
    "The lost document was part of the legacy.",
    "Tornadoes often destroy acres of farm land.",
]


def excerpt(folder, count=120, parent=None):
    """Write a voice of `count` sentences spread over another voice, the bundled one by default."""
    whole = Voice(find_voice(parent))
    sentences = [
        n for n, recording in enumerate(source.read_recordings(whole.folder)) if 5 <= len(recording.words) <= 14
    ]
    write_excerpt(whole, sentences[:: max(len(sentences) // count, 1)][:count], folder)
    prepare_voice(folder)
    return folder

"""Small data for the tests."""

from pathlib import Path

import numpy as np
import soundfile

from synth.synthesizer import prepare_voice
from synth.voice import source
from synth.voice.library import find_voice
from synth.voice.voice import Voice

SHARED = Path(__file__).resolve().parents[2] / "shared"


def excerpt(folder, count=120, parent=None):
    """Write a voice of `count` sentences spread over another voice, the bundled one by default."""
    whole = Voice(find_voice(parent or __import__("os").environ.get("SYNTH_TEST_PARENT")))
    sentences = [(n, r) for n, r in enumerate(source.read_recordings(whole.folder)) if 5 <= len(r.words) <= 14]
    pieces, labelled = [], []
    for number, recording in sentences[:: max(len(sentences) // count, 1)][:count]:
        start, end = whole.cuts[whole.firsts[number : number + 2]]
        first, last = np.searchsorted(whole.marks, [start, end])
        pieces.append(whole.audio[start:end])
        labelled.append((recording, source.Marks(whole.marks[first:last] - start, whole.voiced[first:last])))
    (folder / source.AUDIO_FOLDER).mkdir(parents=True)
    soundfile.write(folder / source.AUDIO_FOLDER / "000.flac", np.concatenate(pieces), whole.sample_rate)
    source.write_source(folder, whole.info, labelled, whole.info.fingerprint)
    prepare_voice(folder)
    return folder

"""Ways to drive the renderer with units of one's own choice."""

import numpy as np
import pytest

from synth.voice.voice import Voice


@pytest.fixture(scope="session", params=["small", "slt", "bdl"])
def each_voice(request, small_voice, arctic_voice):
    return Voice(small_voice if request.param == "small" else arctic_voice(request.param))


@pytest.fixture
def rng():
    return np.random.default_rng(4)

"""A user's plug-in can do whatever a built-in one does."""

import numpy as np
import pytest

import synth
from synth import EuclideanCost
from synth.config import load_settings
from synth.costs.streams import Streams
from synth.plugins import registry
from synth.render.psola import Psola

TEXT = "Is the harbour open in winter?"


class Cepstra(EuclideanCost):
    def prepare(self, voice):
        features = voice.features(np.arange(len(voice.cuts) - 1))[..., :16]
        return {"vectors": np.vstack([features[:, 0], features[-1:, 2]]).astype(float)}


class Squared(Cepstra):
    def costs(self, tables, left, right):
        return super().costs(tables, left, right) ** 2


class Theirs(Psola):
    pass


def test_a_users_distance_is_compiled_into_the_search_like_ours(small_voice, voice):
    with registry.lent("join", Cepstra) as plain, registry.lent("join", Squared) as squared:
        theirs, ours = (synth.Synthesizer(small_voice, join=join).say(TEXT) for join in (plain, "mfcc"))
        assert np.array_equal(theirs.samples, ours.samples)
        assert Streams(voice, load_settings(overrides={"join": plain}), "numba").are_fixed_distances
        assert not Streams(voice, load_settings(overrides={"join": squared}), "numba").are_fixed_distances


@pytest.mark.parametrize(
    ("vectors", "fault"), [(lambda cuts: np.zeros((3, 2)), "shape"), (lambda cuts: np.full((cuts, 1), np.nan), "NaN")]
)
def test_bad_vectors_are_named(small_voice, vectors, fault):
    class Bad(EuclideanCost):
        def prepare(self, voice):
            return {"vectors": vectors(len(voice.cuts))}

    with registry.lent("join", Bad) as name, pytest.raises(synth.SynthError, match=f"'Bad'.*{fault}"):
        synth.Synthesizer(small_voice, join=name)


def test_our_back_end_needs_nothing_that_a_users_is_denied(small_voice, tts):
    with registry.lent("backend", Theirs) as name:
        assert np.array_equal(synth.Synthesizer(small_voice, backend=name).say(TEXT).samples, tts.say(TEXT).samples)


def test_a_back_end_sees_the_settings_the_prediction_and_the_rise(small_voice):
    seen = {}

    class Looking:
        def attach(self, voice, settings):
            seen["fade"] = settings.joins.fade

        def render(self, tables, voice, phrase):
            wanted, own = phrase.targets.features[phrase.steps], voice.features(phrase.units)
            assert np.exp(wanted[..., 16]) == pytest.approx(phrase.pitch, rel=1e-4)
            seen["likeness"] = np.corrcoef(wanted[..., 0].ravel(), own[..., 0].ravel())[0, 1]
            seen["rising"] = voice.phone_names[phrase.targets.phones[phrase.steps][phrase.rise_step]]
            return np.zeros(len(phrase.units)), np.arange(len(phrase.units) + 1)

    with registry.lent("backend", Looking) as name:
        synth.Synthesizer(small_voice, backend=name, joins={"fade": 7}).say(TEXT)
    assert (seen["fade"], seen["rising"]) == (7, "IH")
    assert seen["likeness"] > 0.7


def test_a_cut_method_that_empties_a_unit_is_named(small_voice):
    class Emptying:
        def move(self, tables):
            return None

        def refine(self, tables, units, starts, ends):
            return starts, starts

    with registry.lent("cuts", Emptying) as name, pytest.raises(synth.SynthError, match=r"'Emptying'.*empty.*refine"):
        synth.Synthesizer(small_voice, cuts=name).say(TEXT)

"""Exposure, the discount for verbatim stretches, and the settings that shape the default costs."""

from dataclasses import fields

import numpy as np
import pytest

import synth
from synth.config import load_settings
from synth.costs.exposure import Exposures
from synth.costs.verbatim import stretch_keys
from synth.plugins.prepared import Prepared
from synth.target_model.model import TargetModel
from synth.text.phoneset import PHONES
from synth.tuning import GROUPS
from synth.voice.context import Column, describe

TEXT = "Could a really early mower, which we all know, have vanished by June?"


def context_of(text):
    words = synth.phonemize(text)
    return describe(words, [False] * (len(words) - 1) + [True])


def test_exposure_follows_the_classes_on_both_sides_of_a_cut(voice):
    factors = load_settings(overrides={"exposure.movement": 0}).exposure
    targets = TargetModel(voice).predict(context_of("Seeing mud"))
    assert [PHONES[phone] for phone in targets.phones[::2]] == ["pau", "S", "IY", "IH", "NG", "M", "AH", "D", "pau"]
    edges, middles = Exposures(factors).of(targets).reshape(-1, 2).T
    consonants, into, out_of = factors.between_consonants, factors.into_vowel, factors.out_of_vowel
    assert edges[1:] == pytest.approx(
        [consonants, into, factors.between_vowels, out_of, consonants, into, out_of, consonants]
    )
    vowel, nasal = factors.vowel, factors.nasal
    assert middles == pytest.approx(
        [0, factors.fricative * factors.voiceless, vowel, vowel, nasal, nasal, vowel, factors.stop, 0]
    )


def test_a_join_is_more_exposed_in_a_diphthong_than_in_a_steady_vowel(voice):
    targets = TargetModel(voice).predict(context_of("My high side, his big fish"))
    middles, phones = Exposures(load_settings().exposure).of(targets)[1::2], np.array(PHONES)[targets.phones[::2]]
    assert middles[phones == "AY"].mean() > 1.2 * middles[phones == "IH"].mean()


def test_the_search_avoids_joins_where_they_are_exposed(small_voice):
    def joins_in_vowels(factor):
        units = synth.Synthesizer(small_voice, exposure={"vowel": factor}).say(TEXT).units
        pairs = zip(units[::2], units[1::2], strict=True)
        return sum(first.phone[0] in "AEIOU" and second.id != first.id + 1 for first, second in pairs)

    assert joins_in_vowels(0) > 10
    assert joins_in_vowels(1000) == 0


def test_stretch_keys_are_equal_exactly_where_the_stretches_are():
    rng = np.random.default_rng(0)
    described = []
    for length in rng.integers(3, 16, 150):
        context = np.zeros((length, len(Column)), np.uint8)
        context[:, Column.PHONE], context[:, Column.TO_END] = rng.integers(1, 3, length), rng.integers(0, 2, length)
        for place, keys in enumerate(stretch_keys(context)):
            for key, before in zip(keys, (7, 1), strict=True):
                start = max(min(place - before, length - 9), 0)
                stretch = tuple(context[start : start + 9, Column.PHONE])
                described.append((key, (stretch, place - start, context[place, Column.TO_END] == 0)))
    keys, stretches = map(set, zip(*described, strict=True))
    assert len(keys) == len(stretches) == len(set(described)) < len(described)


@pytest.mark.parametrize("engine", ["numba", "numpy"])
def test_only_a_recording_of_the_same_words_is_discounted(voice, engine):
    first, end = voice.firsts[3:5]
    targets = TargetModel(voice).predict(voice.context[first // 2 : end // 2])
    steps = np.arange(end - first, dtype=np.int32)

    def costs(verbatim, units):
        hybrid = Prepared("target", "hybrid", voice, load_settings(overrides={"hybrid.verbatim": verbatim}), engine)
        return hybrid.call("costs", hybrid.tables, targets, steps, units.astype(np.int32))

    own, others = first + steps, end + steps
    assert costs(0.25, own) == pytest.approx(costs(1, own) * ([0.25] * 4 + [1] * 3))
    assert costs(0.25, others) == pytest.approx(costs(1, others))


@pytest.mark.parametrize(
    "setting", ["labels.stress=9", "exposure.into_vowel=0", "guide.spectrum=0", "joins.slide=0", "hybrid.expected=0"]
)
def test_a_changed_number_changes_the_sound_even_with_tables_cached(tts, small_voice, setting):
    name, _, value = setting.partition("=")
    changed = synth.Synthesizer(small_voice, **{name: float(value)})
    assert not np.array_equal(changed.say(TEXT).samples, tts.say(TEXT).samples)


@pytest.mark.parametrize("group", GROUPS)
def test_a_group_names_its_faults(group):
    part = fields(GROUPS[group])[0].name
    for overrides, message in [
        ({group: 3}, "set one of its parts"),
        ({f"{group}.{part}x": 1}, f"did you mean '{part}'"),
        ({f"{group}.{part}": -5}, f"{group}.{part} is -5; give a number"),
    ]:
        with pytest.raises(synth.SynthError, match=message):
            load_settings(overrides=overrides)

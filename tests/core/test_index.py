import numpy as np
import pytest

import synth
from synth.search.index import Index
from synth.text.phoneset import CLASS_OF, PHONE_IDS, PHONES
from synth.voice.context import Column, describe


def context_of(text):
    words = synth.phonemize(text)
    return describe(words, [False] * (len(words) - 1) + [True])


CONTEXT = "Seven tired sailors mended their nets in the rain."


@pytest.mark.parametrize("diphones", [False, True])
@pytest.mark.parametrize("pool", [1, 7, 10_000])
def test_the_engines_gather_the_same_lattice(voice, diphones, pool):
    compiled, twin = (Index(voice, [], diphones, e).lattice(context_of(CONTEXT), pool) for e in ("numba", "numpy"))
    for ours, theirs in zip(compiled, twin, strict=True):
        np.testing.assert_array_equal(ours, theirs)


def test_a_lattice_holds_the_right_halves_and_every_successor(voice):
    context = context_of(CONTEXT)
    lattice = Index(voice, [], False, "numpy").lattice(context, 7)
    wanted = np.repeat(context[:, Column.PHONE], 2)
    np.testing.assert_array_equal(voice.phones[lattice.units], wanted[lattice.steps])
    np.testing.assert_array_equal(lattice.units % 2, lattice.steps % 2)
    for step, unit, row in zip(lattice.steps, lattice.units, lattice.follow, strict=True):
        fits = step + 1 < len(wanted) and unit + 1 < len(voice) and voice.phones[unit + 1] == wanted[step + 1]
        assert (row >= 0) == fits
        assert row < 0 or (lattice.units[row], lattice.steps[row]) == (unit + 1, step + 1)


def test_a_pool_takes_the_right_neighbour_before_any_other(voice):
    context, pool = context_of(CONTEXT), 7
    lattice = Index(voice, [], False, "numpy").lattice(context, pool)
    phones = voice.context[:, Column.PHONE]
    for place in range(1, len(context) - 1):
        here, after = context[place : place + 2, Column.PHONE]
        offered = lattice.units[lattice.steps == 2 * place + 1] // 2
        recorded = np.sum((phones[:-1] == here) & (phones[1:] == after))
        assert np.sum(phones[offered + 1] == after) >= min(recorded, pool)


def test_a_near_phone_stands_in_for_a_missing_one(voice):
    banned = np.flatnonzero(voice.phones == PHONE_IDS["N"]).tolist()
    lattice = Index(voice, banned, False, "numpy").lattice(context_of("No."), 5)
    assert {CLASS_OF[PHONES[phone]] for phone in voice.phones[lattice.units[lattice.steps == 2]]} == {"nasal"}
    assert not set(banned) & set(lattice.units.tolist())


def test_excluding_everything_is_an_error(voice):
    with pytest.raises(synth.SynthError, match="too few units"):
        Index(voice, voice.names, False, "numpy")

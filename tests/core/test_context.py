import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from synth.text.phoneset import PHONES, VOWELS, syllables
from synth.text.utterance import Boundary, Word
from synth.voice.context import SIZES, SYMBOLS, Column, describe

SPOKEN = [phone + stress for phone in PHONES[1:] for stress in ("012" if phone in VOWELS else [""])]
WORDS = st.builds(
    Word,
    st.just("word"),
    st.lists(st.sampled_from(SPOKEN), min_size=1, max_size=14).map(tuple),
    function=st.booleans(),
    boundary=st.sampled_from(Boundary),
)


@pytest.mark.parametrize(
    "divided", ["EH1 K . S T R AH0", "S IH1 NG . ER0", "AE1 T . L AH0 S", "K EY1 . AA2 S", "S T R EH1 NG K TH S", "SH"]
)
def test_syllables_take_the_longest_legal_onset(divided):
    phones = tuple(divided.replace(".", "").split())
    assert " . ".join(" ".join(part) for part in syllables(phones)) == divided


@pytest.mark.parametrize(
    ("phones", "symbols"),
    [
        ("P IH1 L", "Ph IH1 Ld"),
        ("S P IH1 T", "S P IH1 T"),
        ("L EH1 T ER0", "L EH1 Tf ER0"),
        ("AH0 T AE1 K", "AH0 Th AE1 K"),
        ("K AA1 R", "Kh AA1 Rd"),
    ],
)
def test_a_phone_takes_its_form_from_its_place(phones, symbols):
    context = describe([Word("word", tuple(phones.split()))], [True])
    assert [SYMBOLS[symbol] for symbol in context[1:-1, Column.SYMBOL]] == symbols.split()


def test_a_context_worked_by_hand():
    words = [
        Word("a", ("AH0",), function=True),
        Word("robot", ("R", "OW1", "B", "AA2", "T"), boundary=Boundary.COMMA),
        Word("sir", ("S", "ER1"), boundary=Boundary.QUESTION),
    ]
    context = describe(words, [False, True, True])
    names = ["pau", "AH0", "R", "OW1", "B", "AA1", "T", "pau", "S", "ER1", "pau"]
    assert [SYMBOLS[symbol] for symbol in context[:, Column.SYMBOL]] == names
    assert [SYMBOLS[symbol] for symbol in context[:-1, Column.RIGHT]] == names[1:]
    assert list(context[1:7, Column.STRESS]) == [0, 1, 1, 2, 2, 2]
    assert list(context[1:7, Column.IN_SYLLABLE]) == [1, 0, 1, 0, 1, 2]
    assert list(context[1:7, Column.TO_END]) == [2, 1, 1, 0, 0, 0]
    assert list(context[1:7, Column.ACCENTS_LEFT]) == [1, 0, 0, 0, 0, 0]
    assert list(context[[2, 8], Column.ENDING]) == [Boundary.COMMA, Boundary.QUESTION]
    assert list(context[[2, 8], Column.FIRST_PHRASE]) == [1, 0]


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.tuples(WORDS, st.booleans()), min_size=1, max_size=20))
def test_every_value_fits_its_column(pairs):
    words, pauses = [word for word, _ in pairs], [*(pause for _, pause in pairs[:-1]), True]
    context = describe(words, pauses)
    assert len(context) == 1 + sum(len(word.phones) for word in words) + sum(pauses)
    assert (context < np.array(SIZES)).all()

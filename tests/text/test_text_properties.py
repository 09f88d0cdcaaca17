"""What holds for any text."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from synth import SynthError, normalize, phonemize
from synth.text import FrontEnd
from synth.text.phoneset import is_phone

pytestmark = pytest.mark.filterwarnings("ignore::synth.SynthWarning")
quick = settings(max_examples=300, deadline=None, derandomize=True, database=None)

FRAGMENTS = (
    "0 1 2 12 31 007 1999 1,000 . , : - / $ € % ° ' \" ( ) * _ # ^ x s st th m kg in am pm A I V XIV No St Dr May Jan "
    "www. .com @ e ½ ² Ⅻ é \u0301 ß İ π 😀 read 's n't & < > = + ... \n"
)
awkward = st.lists(st.sampled_from([*FRAGMENTS.split(" "), " ", " ", " "]), max_size=12).map("".join)
KINDS = ("characters", "cardinal", "ordinal", "date", "time", "telephone")
TAGS = ["s", "p", "emphasis", 'prosody rate="fast"', 'sub alias="a 5"', 'phoneme ph="ə"']
TAGS += [f'say-as interpret-as="{kind}"' for kind in KINDS]
markup = st.recursive(
    awkward | st.sampled_from(["<break/>", '<mark name="m"/>']),
    lambda inner: st.builds(lambda tag, a, b: f"<{tag}>{a}</{tag.split()[0]}>{b}", st.sampled_from(TAGS), inner, inner),
    max_leaves=5,
)


def check(utterances, text):
    for utterance in utterances:
        assert not utterance.words or utterance.words[-1].boundary
        assert all(0 <= mark.word <= len(utterance.words) for mark in utterance.marks)
        for word in utterance.words:
            assert word.phones
            assert all(map(is_phone, word.phones))
            assert 0 <= word.span[0] < word.span[1] <= len(text)


@quick
@given(st.text() | awkward)
def test_any_text_gives_well_formed_words(text):
    check(FrontEnd().read(text), text)


@quick
@given(markup)
def test_any_markup_gives_words_or_one_line(text):
    try:
        check(FrontEnd().read(text, ssml=True), text)
    except SynthError as error:
        assert str(error).startswith("SSML line ")
        assert "\n" not in str(error)


@quick
@given(awkward, awkward)
def test_no_word_or_digit_is_lost(before, after):
    text = f"{before} pelican {after}"
    words = phonemize(text)
    assert "pelican" in [word.text for word in words]
    covered = {place for word in words for place in range(*word.span)}
    assert all(place in covered for place, character in enumerate(text) if character in "0123456789")


UNITS = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
VALUES = {word: value for value, word in enumerate(f"{UNITS} seventeen eighteen nineteen".split())}
VALUES |= {
    f"{stem}ty": 10 * n for n, stem in enumerate(["twen", "thir", "for", "fif", "six", "seven", "eigh", "nine"], 2)
}
SCALES = {"thousand": 10**3, "million": 10**6, "billion": 10**9, "trillion": 10**12, "quadrillion": 10**15}


def read_back(spoken):
    total = group = 0
    for word in spoken.removeprefix("minus ").split():
        if word in SCALES:
            total, group = total + group * SCALES[word], 0
        else:
            group = group * 100 if word == "hundred" else group + VALUES[word]
    return (total + group) * (-1 if spoken.startswith("minus") else 1)


@quick
@given(st.integers(-(10**18) + 1, 10**18 - 1) | st.integers(0, 3000))
def test_a_whole_number_reads_back(number):
    assert read_back(normalize(f"{number:,}")) == number
    assert read_back(normalize(f"{number} things").removesuffix(" things")) == number

"""Where a sentence pauses, and for how long."""

from typing import NamedTuple

from synth.arrays import Floats
from synth.style import overall
from synth.text.utterance import Boundary, Style, Utterance, Word

# Inside a sentence, a pause is as long as the speaker would make it, within these limits. Recordings are cut at the
# ends of sentences, and so do not tell the others.
_PHRASE_SECONDS, _COMMA_SECONDS = (0.06, 0.25), (0.12, 0.4)
_SENTENCE_SECONDS, _PARAGRAPH_SECONDS = 0.38, 0.68
_OPENING_SECONDS = 0.03  # before each sentence; it is taken from the pause that ends one


class Pauses(NamedTuple):
    """The seconds of a sentence's opening pause and of each later one, in two parts."""

    stated: list[float]  # by markup, whatever the rate
    free: list[float]

    def less(self, seconds: float) -> list[float]:
        """The whole lengths, after the free parts have given up so much in all."""
        kept = 1 - seconds / sum(self.free) if seconds else 1
        return [stated + free * kept for stated, free in zip(self.stated, self.free, strict=True)]


def pauses_after(utterance: Utterance) -> list[bool]:
    """Whether a pause follows each word. One always follows the last."""
    pauses = [word.boundary != Boundary.NONE if word.pause is None else word.pause > 0 for word in utterance.words]
    return [*pauses[:-1], True]


def pause_lengths(utterance: Utterance, predicted: Floats, style: Style) -> Pauses:
    """The pauses at the style's rate. `predicted` has the target model's seconds for each, the opening one too."""
    paused = [word for word, pause in zip(utterance.words, pauses_after(utterance), strict=True) if pause]
    stated = [utterance.lead, *(word.pause or 0.0 for word in paused)]
    usual = list(map(_usual_length, paused, predicted[1:].tolist()))
    if utterance.ends_paragraph and paused[-1].pause is None:
        usual[-1] = _PARAGRAPH_SECONDS
    opening = _OPENING_SECONDS / max(style.rate, 1)
    free = [0.0 if utterance.lead else opening]
    free += [seconds / overall(style, word.style).rate for word, seconds in zip(paused, usual, strict=True)]
    # The next sentence's opening adds to the last pause. After a stated one there may be no next, so half is taken.
    free[-1] = max(free[-1] - opening, 0)
    stated[-1] = max(stated[-1] - opening / 2, 0)
    return Pauses(stated, free)


def _usual_length(word: Word, predicted: float) -> float:
    if word.pause is not None:
        return 0.0
    if word.boundary >= Boundary.STATEMENT:
        return _SENTENCE_SECONDS
    shortest, longest = _COMMA_SECONDS if word.boundary == Boundary.COMMA else _PHRASE_SECONDS
    return min(max(predicted, shortest), longest)

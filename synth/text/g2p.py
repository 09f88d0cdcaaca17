"""Guess a pronunciation from spelling with g2p-en's model (Park and Kim), a one-layer GRU encoder and decoder."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from synth.text.dictionary import Phones, package_file
from synth.text.phoneset import PAUSE, PHONES, VOWELS

Vector = NDArray[np.float32]

_END_OF_SPELLING, _FIRST_LETTER = 2, 3
_START, _END, _FIRST_PHONE = 2, 3, 4
_MOST_PHONES = 32
# The model's outputs in its own order. It also has a UW without stress.
_OUTPUTS = sorted(
    [phone for phone in PHONES if phone not in VOWELS and phone != PAUSE]
    + [vowel + stress for vowel in VOWELS for stress in "012"]
    + ["UW"]
)


class _Cell:
    """A GRU whose input weights are multiplied out for every symbol in advance."""

    def __init__(self, weights: dict[str, Vector], side: str) -> None:
        self.inputs = weights[f"{side}_emb"] @ weights[f"{side}_w_ih"].T + weights[f"{side}_b_ih"]
        self.recurrent, self.bias = weights[f"{side}_w_hh"], weights[f"{side}_b_hh"]

    def step(self, symbol: int, state: Vector) -> Vector:
        size = len(state)
        given, recalled = self.inputs[symbol], self.recurrent @ state + self.bias
        gates = 0.5 + 0.5 * np.tanh(0.5 * (given[: 2 * size] + recalled[: 2 * size]))  # reset, then update
        fresh = np.tanh(given[2 * size :] + gates[:size] * recalled[2 * size :])
        return fresh + gates[size:] * (state - fresh)


@cache
def _model() -> tuple[_Cell, _Cell, Vector, Vector]:
    with np.load(package_file("g2p_en", "checkpoint20.npz")) as file:
        weights = dict(file)
    return _Cell(weights, "enc"), _Cell(weights, "dec"), weights["fc_w"], weights["fc_b"]


def predict(letters: str) -> Phones:
    """The likeliest phones for letters a to z. The model is reliable up to about 16 letters."""
    encoder, decoder, output, output_bias = _model()
    state = np.zeros(output.shape[1], np.float32)
    for letter in letters:
        state = encoder.step(_FIRST_LETTER + ord(letter) - ord("a"), state)
    state = encoder.step(_END_OF_SPELLING, state)
    phones: list[str] = []
    symbol = _START
    for _ in range(_MOST_PHONES):
        state = decoder.step(symbol, state)
        symbol = int((output @ state + output_bias).argmax())
        if symbol <= _END:
            break
        phone = _OUTPUTS[symbol - _FIRST_PHONE]
        phones.append("UW0" if phone == "UW" else phone)
    return tuple(phones)

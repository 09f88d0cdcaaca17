"""Preselection: the units sorted by context, so that the best-matching ones are a slice found by bisection."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from synth.arrays import Bools, Ints, read_only
from synth.engine import loops
from synth.errors import SynthError, unknown
from synth.search.lattice import Lattice
from synth.search.order import index_tables, linked
from synth.text.phoneset import PAUSE_ID, PHONES
from synth.voice.articulation import phone_distances
from synth.voice.keys import OFFSETS, SHIFTS, Keys
from synth.voice.voice import Voice


class Index:
    """The units of a voice that may be used."""

    def __init__(self, voice: Voice, exclude: Sequence[int | str], diphones: bool, engine: str) -> None:
        self._loops = loops("synth.search.kernels", engine)
        self._diphones = diphones
        tables = voice.as_labelled.table("index", partial(index_tables, voice.context))
        if exclude:
            kept = ~_banned(voice, exclude, diphones)[tables["order"]]
            tables = linked(tables["keys"][kept], tables["order"][kept], len(voice))
        self._keys, self._order, self._next = (read_only(tables[name]) for name in ("keys", "order", "next"))
        self._key_parts = Keys(_stand_ins(self._keys)).parts

    def lattice(self, context: Ints, pool: int) -> Lattice:
        """For each half-phone, the `pool` units whose context matches best, and the successors of the step before."""
        wanted = self._loops.sum_parts(self._key_parts, context, OFFSETS)
        fields = self._loops.gather(self._keys, self._order, self._next, SHIFTS, wanted, pool, self._diphones)
        return Lattice(*fields)


def _stand_ins(keys: Ints) -> Ints:
    """For each phone, itself if the voice has both its halves, and otherwise the most alike that it has."""
    counts = np.diff(np.searchsorted(keys, np.arange(2 * len(PHONES) + 1) << SHIFTS[0]))
    present = counts.reshape(-1, 2).all(axis=1)
    if present.all():
        return np.arange(len(PHONES))
    is_speech = np.arange(len(PHONES)) != PAUSE_ID
    if not present[PAUSE_ID] or not present[is_speech].any():
        raise SynthError("too few units are left to speak with; exclude fewer, or use a larger voice")
    distances = np.where(present, phone_distances(), np.inf)
    distances[is_speech, PAUSE_ID] = np.inf  # silence stands in for nothing
    return distances.argmin(axis=1)


def _banned(voice: Voice, exclude: Sequence[int | str], diphones: bool) -> Bools:
    banned = np.zeros(len(voice), bool)
    numbers = {name: number for number, name in enumerate(voice.names)}
    for item in exclude:
        if isinstance(item, str) and item in numbers:
            number = numbers[item]
            banned[voice.firsts[number] : voice.firsts[number + 1]] = True
        elif isinstance(item, str):
            raise unknown("recording", item, numbers)
        elif 0 <= item < len(voice):
            banned[item] = True
        else:
            raise SynthError(f"there is no unit {item} to exclude; this voice's ids run from 0 to {len(voice) - 1}")
    if diphones:  # half a diphone is of no use
        banned[1:-1:2] = banned[2::2] = banned[1:-1:2] | banned[2::2]
    return banned

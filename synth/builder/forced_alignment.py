"""Forced alignment: the best path through a script's pronunciations, with a pause allowed after every word."""

from contextlib import nullcontext
from dataclasses import replace
from itertools import chain
from threading import Lock

import numpy as np

from synth.arrays import Bools, Floats, Ints
from synth.builder.acoustic_model import STATES, states_of
from synth.builder.alignment import Alignment
from synth.builder.script import Phones, Script
from synth.dsp.jit import kernel
from synth.text.phoneset import CLASS_OF, PAUSE, bare

# Lengths in frames. A phone's first and last states are its edges.
_EDGE, _BRIEF_EDGE, _LEAST_MIDDLE = 2, 1, 2
_USUAL_MIDDLE = {
    "vowel": 8,
    "AH0": 6,
    "IH0": 6,
    "approximant": 5,
    "nasal": 5,
    "fricative": 4,
    "affricate": 4,
    "stop": 3,
}
_BRIEF = frozenset({"AH0", "IH0", "DH", "T", "D", "N", "V", "HH", "L", "R", "B"})
_END_PAUSE, _INNER_PAUSE, _CLOSURE = 4, 12, 6  # frames; each stop beside an inner pause lengthens it by a closure
_LEAST_GARBAGE = 40
_FEWEST_FRAMES = 2 * _BRIEF_EDGE + _LEAST_MIDDLE  # of any phone

# Costs in log-likelihood. Frames overlap, so they are several times what the odds alone would give.
_VARIANT_COST = 15.0
_DURATION_COST = 5.0  # for each frame by which a middle state is shorter than usual
_PAUSE_COST = 25.0  # where there is no punctuation
_GARBAGE_COST = 150.0
_GARBAGE_FRAME_COSTS = (3.0, 3.3)  # before and after the script: of two attempts, the later is the one to keep
_BEFORE, _AFTER = STATES, STATES + 1  # the garbage models, which absorb speech that is not in the script

_LARGE_LATTICE, _ONE_AT_A_TIME = 1 << 27, Lock()  # bytes; long recordings on many cores would exhaust memory

_Label = tuple[int, Phones | None]  # the word and its pronunciation, or None for the pause after it
_NO_WORD = -1  # that which the opening pause follows
_GARBAGE = -1  # the owner of nodes that have no label


class _HmmGraph:
    """Nodes in an order in which every arc runs forwards. Each node takes one frame, or more if it loops."""

    def __init__(self) -> None:
        self.states: list[int] = []
        self.loops: list[bool] = []
        self.costs: list[float] = []
        self.sources: list[list[int]] = []
        self.owners: list[int] = []  # each node's place in `labels`, or _GARBAGE
        self.labels: list[_Label] = []

    def word(self, after: list[int], place: int, variants: tuple[Phones, ...]) -> list[int]:
        """Add a word's pronunciations side by side, and return the nodes in which they end."""
        ends = []
        for rank, phones in enumerate(variants):
            last = after
            for number, phone in enumerate(phones):
                enters_a_variant = rank > 0 and number == 0
                last = self.phone(last, phone, (place, phones), _VARIANT_COST if enters_a_variant else 0)
            ends += last
        return ends

    def phone(self, after: list[int], phone: str, label: _Label, cost: float) -> list[int]:
        """Add a phone that follows any of the nodes `after`, and return the nodes in which it ends."""
        self.labels.append(label)
        first, middle, last = states_of(phone)
        edge = _BRIEF_EDGE if phone in _BRIEF else _EDGE
        usual = _USUAL_MIDDLE.get(phone) or _USUAL_MIDDLE[CLASS_OF[bare(phone)]]
        after = self._state(after, first, edge, edge, cost)
        after = self._state(after, middle, _LEAST_MIDDLE, usual, 0)
        return self._state(after, last, edge, edge, 0)

    def pause(self, after: list[int], frames: int, word: int, cost: float = 0) -> list[int]:
        """Add a pause of at least `frames` that follows `word`."""
        self.labels.append((word, None))
        return self._state(after, states_of(PAUSE)[0], frames, frames, cost)

    def garbage(self, after: list[int], state: int) -> list[int]:
        """Add speech that is not in the script."""
        ends = self._state(after, state, _LEAST_GARBAGE, _LEAST_GARBAGE, _GARBAGE_COST)
        self.owners[-_LEAST_GARBAGE:] = [_GARBAGE] * _LEAST_GARBAGE
        return ends

    def _state(self, after: list[int], state: int, least: int, usual: int, cost: float) -> list[int]:
        """A state that lasts at least `least` frames, and pays for each by which it falls short of `usual`."""
        first = len(self.states)
        self.states += [state] * usual
        self.loops += [False] * (usual - 1) + [True]
        # The whole shortfall is paid on entry, and handed back frame by frame.
        shortfall = usual - least
        self.costs += [cost + _DURATION_COST * shortfall]
        self.costs += [0] * (least - 1)
        self.costs += [-_DURATION_COST] * shortfall
        self.sources += [after, *([node] for node in range(first, first + usual - 1))]
        self.owners += [len(self.labels) - 1] * usual
        return list(range(first + least - 1, first + usual))


def align(script: Script, scores: Floats) -> Alignment | None:
    """Align frames with a script, given their log-likelihoods. None if there are too few frames for it."""
    if len(scores) < _FEWEST_FRAMES * sum(min(map(len, variants)) for variants in script.variants):
        return None
    graph, ends = _graph(script)
    path = _decode(graph, ends, scores)
    return _read_path(script, graph, path) if len(path) else None


def _decode(graph: _HmmGraph, ends: list[int], scores: Floats) -> Ints:
    """The node of each frame on the best path, or nothing if no path fits."""
    garbage_scores = scores.max(axis=1, keepdims=True) - np.array(_GARBAGE_FRAME_COSTS, np.float32)
    is_large = len(scores) * len(graph.states) > _LARGE_LATTICE
    with _ONE_AT_A_TIME if is_large else nullcontext():
        return _viterbi(
            np.hstack([scores, garbage_scores]),
            np.array(graph.states),
            np.array(graph.loops),
            np.array(graph.costs, np.float64),
            np.cumsum([0, *map(len, graph.sources)]),
            np.array([*chain(*graph.sources)]),
            np.array(ends),
        )


def _read_path(script: Script, graph: _HmmGraph, path: Ints) -> Alignment:
    """The pronunciations, pauses and times that a path chose."""
    owners = np.array(graph.owners)[path]
    first, last = np.flatnonzero(owners != _GARBAGE)[[0, -1]]
    starts = first + np.flatnonzero(np.diff(owners[first : last + 1], prepend=_GARBAGE))
    words, pauses = list(script.words), [False] * len(script.words)
    for owner in owners[starts[1:]]:  # after the opening pause
        word, phones = graph.labels[owner]
        if phones is None:
            pauses[word] = True
        elif phones != words[word].phones:
            words[word] = replace(words[word], phones=phones)
    edges = np.r_[starts, last + 1].astype(np.float64)
    states = np.array(graph.states, np.int16)[path[first : last + 1]]
    return Alignment(tuple(words), tuple(pauses), edges, states)


def _graph(script: Script) -> tuple[_HmmGraph, list[int]]:
    """The graph of a script, and the nodes in which it may end. It starts in any node that has no source."""
    graph, final = _HmmGraph(), len(script.words) - 1
    ends = graph.pause([], _END_PAUSE, _NO_WORD)
    if not script.exact:
        false_start = graph.garbage([], _BEFORE)
        ends += graph.pause(false_start, _INNER_PAUSE, _NO_WORD)
    for place, (word, variants) in enumerate(zip(script.words, script.variants, strict=True)):
        ends = graph.word(ends, place, variants)
        if place < final:
            least = _shortest_pause(word.phones[-1], script.words[place + 1].phones[0])
            cost = 0 if word.boundary else _PAUSE_COST
            ends = ends + graph.pause(ends, least, place, cost)
    garbage_ends = []
    if not script.exact:
        garbage_ends = graph.garbage(graph.pause(ends, _INNER_PAUSE, final), _AFTER)
    return graph, garbage_ends + graph.pause(ends, _END_PAUSE, final)


def _shortest_pause(before: str, after: str) -> int:
    """The fewest frames of silence between two phones that are a pause, and not their closures."""
    closures = sum(CLASS_OF[bare(phone)] in ("stop", "affricate") for phone in (before, after))
    return _INNER_PAUSE + _CLOSURE * closures


@kernel
def _viterbi(
    scores: Floats, states: Ints, loops: Bools, costs: Floats, firsts: Ints, sources: Ints, ends: Ints
) -> Ints:
    """The node of each frame, or nothing if no path fits. Node n follows sources[firsts[n] : firsts[n + 1]]."""
    frames, nodes = len(scores), len(states)
    totals = np.full(nodes, -np.inf)
    came_by = np.zeros((frames, nodes), np.uint8)  # 0 for the loop, else 1 + the source's rank
    for node in range(nodes):
        if firsts[node] == firsts[node + 1]:
            totals[node] = scores[0, states[node]] - costs[node]
    # Most nodes follow just the one before, so a first pass, with no branch, takes them all to do so.
    junctions = [n for n in range(nodes) if firsts[n + 1] - firsts[n] != 1 or sources[firsts[n]] != n - 1]
    staying, best = np.where(loops, 0.0, -np.inf), np.empty(nodes)
    for frame in range(1, frames):
        ways = came_by[frame]
        for before in range(nodes - 1):
            stay, move = totals[before + 1] + staying[before + 1], totals[before] - costs[before + 1]
            best[before + 1], ways[before + 1] = move if move > stay else stay, move > stay
        for node in junctions:
            best[node], ways[node] = totals[node] + staying[node], 0
            for arc in range(firsts[node], firsts[node + 1]):
                total = totals[sources[arc]] - costs[node]
                if total > best[node]:
                    best[node], ways[node] = total, 1 + arc - firsts[node]
        for node in range(nodes):
            totals[node] = best[node] + scores[frame, np.uint32(states[node])]
    node = ends[np.argmax(totals[ends])]
    path = np.zeros(frames if totals[node] > -np.inf else 0, np.int64)
    for frame in range(len(path) - 1, -1, -1):
        path[frame] = node
        if came_by[frame, node]:
            node = sources[firsts[node] + came_by[frame, node] - 1]
    return path

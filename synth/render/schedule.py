"""When each frame of a phrase is due, and where its steps then lie.

These are plain loops, which `kernels` compiles and the NumPy engine runs as they stand.
"""

import numpy as np

from synth.arrays import Floats, Ints
from synth.render.frames import Frames
from synth.render.short_time import SynthesisMarks

_STEADY_SLACK, _TRANSITION_SLACK = 1.2, 3.0  # periods


def find_due_times(frames: Frames, lengths: Floats) -> Floats:
    """The sample at which each frame is due, if the steps have these lengths."""
    due, step, start = np.empty(len(frames.times)), 0, 0.0
    for frame, time in enumerate(frames.times):
        while step < frames.steps[frame]:
            start += lengths[step]
            step += 1
        along = (time - frames.edges[step]) / (frames.edges[step + 1] - frames.edges[step])
        due[frame] = start + lengths[step] * along
    return due


def find_slack(frames: Frames) -> Floats:
    """By how many periods each frame may miss its time. It is more near a phone's edge, where a change is heard."""
    edges, slack = frames.edges, np.empty(len(frames.times))
    for frame, step in enumerate(frames.steps):
        is_steady = 2 * abs(edges[step | 1] - frames.times[frame]) > edges[step + 1] - edges[step]
        is_last = step >= len(edges) - 3  # where the time must be made up
        slack[frame] = _STEADY_SLACK if is_steady or is_last else _TRANSITION_SLACK
    return slack


def find_edges(frames: Frames, due: Floats, marks: SynthesisMarks) -> Ints:
    """Where the steps' edges fall in the output: between two frames in due time, and so between two marks."""
    edges, times, frame, mark = np.zeros(len(frames.edges), np.int64), frames.times, 0, 0
    for step in range(1, len(edges)):
        while frame + 1 < len(times) and times[frame + 1] <= frames.edges[step]:
            frame += 1
        edge_due = due[frame]
        if frame + 1 < len(times):
            along = (frames.edges[step] - times[frame]) / (times[frame + 1] - times[frame])
            edge_due += along * (due[frame + 1] - due[frame])
        while mark + 1 < len(marks.frames) and due[marks.frames[mark + 1]] <= edge_due:
            mark += 1
        place, before = float(marks.centres[mark]), due[marks.frames[mark]]
        if mark + 1 < len(marks.frames) and edge_due > before:
            along = (edge_due - before) / (due[marks.frames[mark + 1]] - before)
            place += along * (marks.centres[mark + 1] - marks.centres[mark])
        edges[step] = np.rint(place)
    return edges

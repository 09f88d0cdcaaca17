"""When each frame of a phrase is due, and where its steps then lie.

These are plain loops, which `kernels` compiles and the NumPy engine runs as they stand.
"""

import numpy as np

from synth.arrays import Floats, Ints
from synth.render.frames import Frames
from synth.render.short_time import SynthesisMarks

_STEADY_SLACK, _TRANSITION_SLACK = 1.2, 3.0  # periods


def schedule(frames: Frames, lengths: Floats) -> tuple[Floats, Floats]:
    """The sample at which each frame is due, if the steps have these lengths, and by how many periods it may miss that.

    The slack is more near a phone's edge, where a change is heard.
    """
    due, slack = np.empty((2, len(frames.times)))
    edges, step, start = frames.edges, 0, 0.0
    for frame, time in enumerate(frames.times):
        while step < frames.steps[frame]:
            start += lengths[step]
            step += 1
        recorded = edges[step + 1] - edges[step]
        due[frame] = start + lengths[step] * ((time - edges[step]) / recorded)
        is_steady = 2 * abs(edges[step | 1] - time) > recorded
        is_last = step >= len(edges) - 3  # where the time must be made up
        slack[frame] = _STEADY_SLACK if is_steady or is_last else _TRANSITION_SLACK
    return due, slack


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

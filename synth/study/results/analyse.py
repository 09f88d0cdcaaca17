"""`synth study analyse`: what the listeners said, and what can be measured without them."""

from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from synth.errors import SynthError
from synth.study import plots
from synth.study.answers import Listener, read_listeners
from synth.study.manifest import FIGURES_FOLDER, PREFERENCE, REFERENCE, TESTED, Manifest, Stimulus, read_manifest
from synth.study.results.continuity import report_continuity
from synth.study.results.preferences import report_preferences
from synth.study.results.report import Report
from synth.study.stimuli.measures import SPECTRAL_STEP
from synth.study.tables import Cell, Table
from synth.text.files import read_text


def analyse(folder: Path, cutoff: int | None = None) -> tuple[list[str], Path]:
    """Write the report, and return its findings and its path. `cutoff` replaces the study's own."""
    manifest = read_manifest(folder)
    if cutoff is not None and all(trial.reverses is None for trial in manifest.trials):
        raise SynthError(f"the study in {folder} has no validation pairs to score; leave --cutoff out")
    listeners = [listener for listener in read_listeners(folder, manifest) if listener.answers]
    report = Report(manifest)
    if not listeners:
        report.finding("There are no answers yet, so this report has only measurements, and no listening result.")
    else:
        report.finding(f"Listeners: {len(listeners)}. Answers: {sum(len(one.answers) for one in listeners)}.")
        if manifest.task == PREFERENCE:
            report_preferences(report, manifest, listeners, manifest.cutoff if cutoff is None else cutoff)
        else:
            report_continuity(report, manifest, listeners)
        report.attach("answers.csv", _answers(manifest, listeners))
    _measurements(report, manifest)
    for file, caption in manifest.figures.items():
        if file.endswith(".svg"):
            report.figure(caption, read_text(folder / FIGURES_FOLDER / file, "figure"))
    return report.findings, report.write(folder, "report.html")


def _answers(manifest: Manifest, listeners: list[Listener]) -> Table:
    """Every answer, whether it counts or not, with the conditions in the order in which they were heard."""
    rows: list[list[Cell]] = []
    for listener in listeners:
        for answer in listener.answers.values():
            trial, heard = manifest.by_id[answer.trial], [manifest.by_file[file] for file in answer.heard]
            rows.append([listener.name, trial.part, trial.id, trial.item])
            if manifest.task == PREFERENCE:
                winner = manifest.by_file[answer.preferred].condition if answer.preferred else ""
                rows[-1] += [heard[0].condition, heard[1].condition, answer.choice, winner]
            else:
                rows[-1] += [heard[0].text, trial.control, answer.choice]
            rows[-1] += [answer.seconds, answer.plays, answer.time]
    own = ["first", "second", "choice", "preferred"] if manifest.task == PREFERENCE else ["words", "control", "choice"]
    return Table(["listener", "part", "trial", "item", *own, "seconds", "plays", "time"], rows)


def _measurements(report: Report, manifest: Manifest) -> None:
    report.heading("Measurements")
    paired = manifest.task == PREFERENCE
    if identical := sum(trial.identical for trial in manifest.trials):
        fault = "Pairs whose two sides are the same sound" if paired else "Joined words that came out with no join"
        report.finding(f"{fault}: {identical} of {len(manifest.trials)}. They count like any other.")
    words = [stimulus.synthesised for stimulus in manifest.stimuli if stimulus.role == REFERENCE]
    if any(words):
        report.finding(f"Words synthesised for want of a recording: {sum(words)} of {len(words)}.")
    tested = [stimulus for stimulus in manifest.stimuli if stimulus.role == TESTED]
    controls = {trial.files[0] for trial in manifest.trials if trial.control}
    groups: dict[str, list[Stimulus]] = {}
    for stimulus in tested if paired else sorted(tested, key=lambda s: (s.file in controls, s.phone)):
        name = stimulus.condition if paired else "controls" if stimulus.file in controls else stimulus.phone
        groups.setdefault(name, []).append(stimulus)
    kind, measures = "condition" if paired else "vowel", list(tested[0].measures)
    series = [(SPECTRAL_STEP, [_mean(members, SPECTRAL_STEP) or 0 for members in groups.values()])]
    report.figure(
        "The mean change of spectrum in the finished sound, from the 20 ms before a join to the 20 ms after.",
        plots.bars("Spectral step at joins", (kind, "dB"), list(groups), series),
    )
    rows: list[list[Cell]] = [[n, len(group), *(_mean(group, m) for m in measures)] for n, group in groups.items()]
    caption = "Means over the stimuli. Costs are each condition's own, so compare them only under equal weights."
    report.table(caption, Table([kind, "stimuli", *measures], rows), "measurements.csv")
    each = Table(
        ["file", "text", "condition", *measures], [[s.file, s.text, s.condition, *s.measures.values()] for s in tested]
    )
    if paired:
        report.table("Each stimulus.", Table(each.header[1:], [row[1:] for row in each.rows]))
    report.attach("stimuli.csv", each)


def _mean(stimuli: Sequence[Stimulus], measure: str) -> float | None:
    values = [value for stimulus in stimuli if (value := stimulus.measures[measure]) is not None]
    return fmean(values) if values else None

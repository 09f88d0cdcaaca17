"""The report's sections for a study of joined words: Kirkpatrick's section 3.3 and his tables 3.6 and 3.7."""

from synth.study import plots
from synth.study.answers import Listener
from synth.study.manifest import CONTINUOUS, DISCONTINUOUS, Manifest
from synth.study.results.labels import Labels, Verdict, accepted, phone_groups, verdicts
from synth.study.results.report import Report
from synth.study.tables import Cell, Table


def report_continuity(report: Report, manifest: Manifest, listeners: list[Listener]) -> None:
    """Add the majority's labels, and then the listeners."""
    found = verdicts(manifest, listeners)
    labels = Labels(found)
    report.heading("Joins that were heard")
    report.finding(
        f"Words by majority: {labels.bad.sum()} discontinuous, {(~labels.bad).sum()} continuous, "
        f"{sum(v.votes > 0 and v.bad is None for v in found)} tied, and {sum(not v.votes for v in found)} with no "
        "vote that counts."
    )
    if thin := len({verdict.trial.part for verdict in found if 0 < verdict.votes < manifest.listeners}):
        report.finding(f"Sets whose labels rest on fewer than {manifest.listeners} listeners: {thin}.")
    if labels.verdicts:
        _by_phone(report, labels)
    report.attach("labels.csv", _label_table(found))
    report.heading("Listeners")
    rows: list[list[Cell]] = [
        [
            listener.name,
            part,
            sum(trial.id in listener.answers for trial in manifest.parts[part]),
            listener.failed_controls(manifest, part),
            accepted(manifest, listener, part),
        ]
        for listener in listeners
        for part in listener.parts
    ]
    report.finding(f"Sets that count: {sum(bool(row[-1]) for row in rows)} of the {len(rows)} that listeners began.")
    caption = "A set counts if it is finished, and none of its controls, which have no join, was called discontinuous."
    report.table(caption, Table(["listener", "set", "answers", "controls failed", "counts"], rows), "listeners.csv")


def _by_phone(report: Report, labels: Labels) -> None:
    groups = phone_groups(labels.phones.tolist())
    phones = sorted(set(labels.phones.tolist()))
    series = [(DISCONTINUOUS, [100 * float(labels.bad[groups[phone]].mean()) for phone in phones])]
    picture = plots.bars("Discontinuous words", ("the vowel that holds the join", "per cent"), phones, series)
    report.figure("The share of each vowel's words that a majority called discontinuous.", picture)
    rows: list[list[Cell]] = [
        [name, int(among.sum()), int(labels.bad[among].sum()), float(labels.bad[among].mean())]
        for name, among in groups.items()
    ]
    report.table("By class and by vowel.", Table(["group", "words", DISCONTINUOUS, "share"], rows), "phones.csv")
    rows = []
    for name, bad in ((DISCONTINUOUS, True), (CONTINUOUS, False)):
        unanimous = [verdict.against in (0, verdict.votes) for verdict in labels.verdicts if verdict.bad is bad]
        rows.append([name, len(unanimous), sum(unanimous) / len(unanimous) if unanimous else None])
    report.table("How far the listeners agreed.", Table(["label", "words", "share unanimous"], rows))


def _label_table(found: list[Verdict]) -> Table:
    names = {True: DISCONTINUOUS, False: CONTINUOUS, None: ""}
    rows: list[list[Cell]] = [
        [v.trial.id, v.stimulus.file, v.stimulus.text, v.stimulus.phone, v.votes, v.against, names[v.bad]]
        for v in found
    ]
    return Table(["trial", "file", "words", "phone", "votes", "votes_discontinuous", "label"], rows)

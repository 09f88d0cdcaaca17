"""The account as plain text, a line a word."""

from synth.explain.account import Account


def make_table(account: Account) -> str:
    """Each word's time, joins, mean cost and recordings, and the flag that bans its units."""
    rows = [("word", "start", "joins", "cost", "recordings", "to ban its units")]
    for word, steps in account.by_word():
        joins, cost = sum(step.joined for step in steps), sum(step.cost for step in steps) / len(steps)
        recordings = " ".join(dict.fromkeys(step.unit.recording for step in steps))
        rows.append((word.text, f"{word.start:.2f}", str(joins), f"{cost:.2f}", recordings, account.ban(steps)))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "\n".join([account.summary(), "", *lines])

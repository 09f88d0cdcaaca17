"""Choose the script from the pool: python -m tools.heart.choose [--minutes N] [--keep] [--avoid FILE...]."""

import argparse
import heapq
import re
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from synth.text import dictionary
from synth.text.files import read_text
from synth.text.utterance import Boundary, Word
from tools.heart.coverage import WORTH, Sound, gain, missing, sounds
from tools.heart.script import RHYME_KIND, Line, read_pool, read_script, write_script

# These kinds are there for their intonation or their everyday words, which coverage does not measure.
WHOLE_KINDS = {RHYME_KIND, "papers", "reply", "letters", "number", "question", "exclamation", "announcement"}
SECONDS_A_PHONE = 0.070
SECONDS_A_PHRASE = 0.16
SHARED_RUN = 5  # a line with this many words in a row from a test sentence is too like it
DEFAULT_MINUTES = 150.0


def word_runs(text: str) -> set[tuple[str, ...]]:
    """Every SHARED_RUN words in a row; all the words, if there are fewer."""
    words = re.findall(r"[a-z']+", text.lower())
    return {tuple(words[start : start + SHARED_RUN]) for start in range(max(1, len(words) - SHARED_RUN + 1))}


def read_avoided(paths: Iterable[Path]) -> set[tuple[str, ...]]:
    """The word runs of files with one sentence a line, bare or quoted as in Festival's prompt lists."""
    rows = [row for path in paths for row in read_text(path).splitlines()]
    return {run for row in rows for run in word_runs(re.sub(r'^\( *\w+ "', "", row))}


def fault(line: Line, avoided: set[tuple[str, ...]]) -> str | None:
    """Why a line may not be in the script, if there is a reason."""
    if line.kind == RHYME_KIND:
        return None
    if not re.fullmatch(r"[A-Z][A-Za-z' ,;:]*[.?!]", line.text):
        return "it is not one sentence in plain words"
    if unknown := [word for word in re.findall(r"[a-z']+", line.text.lower()) if not dictionary.readings(word)]:
        return f"the dictionary lacks {', '.join(unknown)}"
    if word_runs(line.text) & avoided:
        return "it is too like a test sentence"
    return None


def seconds(words: list[Word]) -> float:
    """About how long Kokoro takes to say these words, without the silence at each end."""
    phrases = sum(word.boundary != Boundary.NONE for word in words)
    return SECONDS_A_PHONE * sum(len(word.phones) for word in words) + SECONDS_A_PHRASE * phrases


def choose(pool: dict[Line, list[Word]], required: list[Line], minutes: float) -> list[Line]:
    """The required lines, then always the line that adds most in a second, until time is up or none adds anything."""
    offers = {line: sounds(words) for line, words in pool.items()}
    chosen = list(dict.fromkeys(required))
    held = total(offers[line] for line in chosen)
    left = 60 * minutes - sum(seconds(pool[line]) for line in chosen)
    taken = set(chosen)
    # A line's worth only falls as the script grows, so only the head of the queue needs weighing again.
    queue = [(-float("inf"), number, line) for number, line in enumerate(pool) if line not in taken]
    while queue and left > 0:
        _, number, line = heapq.heappop(queue)
        rate = gain(offers[line], held) / seconds(pool[line])
        if queue and rate < -queue[0][0]:
            heapq.heappush(queue, (-rate, number, line))
        elif rate > 0:
            chosen.append(line)
            held.update(offers[line])
            left -= seconds(pool[line])
    return chosen


def total(counts: Iterable[Counter[Sound]]) -> Counter[Sound]:
    """The sounds of several lines together."""
    together: Counter[Sound] = Counter()
    for count in counts:
        together.update(count)
    return together


def report(pool: dict[Line, list[Word]], script: list[Line]) -> None:
    """Print the script's size, its distinct sounds, and the diphones to write more lines for."""
    held = total(sounds(pool[line]) for line in script)
    minutes = sum(seconds(pool[line]) for line in script) / 60
    words = sum(len(pool[line]) for line in script)
    print(f"{len(script)} of {len(pool)} lines, {words} words, about {minutes:.0f} minutes")
    print("lines:", ", ".join(f"{kind} {n}" for kind, n in Counter(line.kind for line in script).most_common()))
    print("distinct:", ", ".join(f"{place} {sum(sound.place == place for sound in held)}" for place in WORTH))
    lacking = missing(held, total(map(sounds, pool.values())))
    for place in dict.fromkeys(sound.place for sound in lacking):
        print(f"missing, {place}:", ", ".join(sound.phones for sound in lacking if sound.place == place))


def main() -> None:
    parser = argparse.ArgumentParser(description="Choose script.tsv from the pool, and say what it lacks.")
    parser.add_argument("--minutes", type=float, default=DEFAULT_MINUTES, help="how much speech to choose")
    parser.add_argument("--keep", action="store_true", help="add to the present script, so no rendering is wasted")
    parser.add_argument("--avoid", type=Path, nargs="+", default=[], metavar="FILE", help="lists of test sentences")
    arguments = parser.parse_args()
    avoided = read_avoided(arguments.avoid)
    pool = {}
    for line in read_pool():
        if reason := fault(line, avoided):
            print(f"left out, as {reason}: {line.text}", file=sys.stderr)
        else:
            pool[line] = line.pronounce()
    kept = [line for line in read_script() if line in pool] if arguments.keep else []
    script = choose(pool, kept + [line for line in pool if line.kind in WHOLE_KINDS], arguments.minutes)
    write_script(script)
    report(pool, script)


if __name__ == "__main__":
    main()

"""Take the marks of Markdown out of a line, and tell what kind of line it was."""

import re
from enum import Enum, auto

from synth.text.passage import Passage
from synth.text.wordlists import regex


class Kind(Enum):
    """What a line is, by its own marks."""

    TEXT = auto()
    ITEM = auto()  # it begins a list item, which the next line may continue
    ALONE = auto()  # a heading or a table's row
    BLANK = auto()  # also a rule, an underline or a code fence


_BLANK = r"(?:[-=*_~#+|:> ]{3,}|[>#]*|(?:```|~~~)[\w+-]*|\[[^\]]{1,80}\]: \S+[/.]\S+)$"
_HEADING = r"(?:> ?)*#{1,6} +"
_BULLET = r"(?:> ?)*(?:[-*+] +|• *)(?:\[[ xX]\] +)?"
_NUMBERED = r"\(?(?:\d{1,3}|[a-z])[.)] "
_LINK_END = r"\]\((?:[^()\s]|\([^()\s]{0,80}\)){1,500}(?: \"[^\"]{0,200}\")?\)"
_INLINE = (
    rf"!?\[(?=[^\[\]]{{0,300}}{_LINK_END})|{_LINK_END}"  # a link is read for its text
    r"|`+|~~|\\(?=[*_#\[\]()!.`>-](?!\w*\\))"
    r"|(?<![\w)*])\*++(?=\S)|(?<=[^\s*])\*++(?![\w(])|(?<=[^\W\d])\*{2,}+"  # but not the stars of 3*4 and a * b
    r"|(?<![^\W_])_+|_++(?![^\W_])"
)


def strip_line(line: Passage) -> tuple[Passage, Kind]:
    """A stripped line without the marks that give its kind."""
    text = line.text
    if text[:2].isalpha() and "|" not in text:
        return line, Kind.TEXT
    if regex(_BLANK).match(text):
        return line.part(0, 0), Kind.BLANK
    if match := regex(_HEADING).match(text):
        return line.part(match.end()).replace(regex(" #+$"), ""), Kind.ALONE
    if text.startswith("|") or text.count(" | ") > 1:
        return line, Kind.ALONE
    if match := regex(_BULLET).match(text):
        return line.part(match.end()), Kind.ITEM
    if match := regex("(?:> ?)+(?![=0-9])").match(text):
        line = line.part(match.end())
    return line, Kind.ITEM if regex(_NUMBERED).match(line.text) else Kind.TEXT


def strip_inline(passage: Passage) -> Passage:
    """Without emphasis, code marks and the addresses of links, and with character references resolved."""
    if regex(r"[*_`~\\\]]").search(passage.text):
        passage = passage.replace(regex(_INLINE), _keep_apart)
    if "&" in passage.text:
        passage = passage.replace(regex("&(?:amp|lt|gt|quot|apos|nbsp|#39);"), lambda match: _REFERENCES[match[0]])
    return passage


_REFERENCES = {"&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'", "&#39;": "'", "&nbsp;": " "}


def _keep_apart(match: re.Match[str]) -> str:
    """A mark between two words leaves a space, so that they do not merge."""
    text, start, end = match.string, match.start(), match.end()
    return " " if text[start - 1 : start].isalnum() and text[end : end + 1].isalnum() else ""

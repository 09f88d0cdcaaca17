"""The words that take no accent, and the weak forms that a careful reader gives some of them."""

from collections.abc import Sequence

from synth.text.dictionary import Phones
from synth.text.passage import Token
from synth.text.wordlists import pairs, words

ARTICLES = words("a an the")
POSSESSIVES = words("my your his her its our their")
SUBJECTS = words("i you he she it we they")
OBJECTS = words("me him us them")
PREPOSITIONS = words("of to in on at by for from with as into onto upon than per via")
CONJUNCTIONS = words("and or but nor if that")
MODALS = words("can could will would shall should may might must")
BE = words("am is are was were be been")
HAVE = words("have has had")
DO = words("do does did")
CONTRACTIONS = words(
    "i'm i've i'll i'd you're you've you'll you'd he's he'll he'd she's she'll she'd it's it'll we're we've we'll we'd "
    "they're they've they'll they'd there's"
)
FUNCTION_WORDS = frozenset().union(
    ARTICLES, POSSESSIVES, SUBJECTS, OBJECTS, PREPOSITIONS, CONJUNCTIONS, MODALS, BE, HAVE, DO, CONTRACTIONS
)
QUESTION_WORDS = words("who whom whose what which where when why how who's what's where's when's why's how's")
NEGATIVES = words(
    "isn't aren't wasn't weren't haven't hasn't hadn't don't doesn't didn't can't couldn't won't wouldn't shouldn't"
)
AUXILIARIES = (MODALS | BE | HAVE | DO | NEGATIVES) - {"be", "been"}
# A sentence stresses the other function words when it ends on them: "What is it for?"
_WEAK_EVEN_LAST = OBJECTS | words("it her you")
_BEFORE_NOUN = ARTICLES | POSSESSIVES
_AFTER_OPENING_VERB = _BEFORE_NOUN | SUBJECTS | words("this that there")
# No line or phrase ends well on one of these.
UNFINISHED = ARTICLES | CONJUNCTIONS | words("of to at by for from with as into than my your its our their is are was")
# With a capital, these begin a sentence and are no part of a name.
OPENERS = (FUNCTION_WORDS | QUESTION_WORDS | NEGATIVES) - words("may will") | words(
    "this these those there here then now so yet also however after before while since because although please thanks "
    "thank some many most all each every both no not yes one later next today tomorrow let let's that's see meanwhile "
    "nobody everyone nothing everything such thus still soon during call come bring take"
)


def _forms(text: str) -> dict[str, Phones]:
    return {word: tuple(phones.split()) for word, phones in pairs(text).items()}


# Used inside a phrase. Reductions that could cost a listener the word ("can", "are", "or", a dropped H) are left out.
_WEAK = _forms(
    "a AH0, an AH0 N, the DH AH0, to T AH0, of AH0 V, and AH0 N D, for F ER0, was W AH0 Z, than DH AH0 N, in IH0 N,"
    "is IH0 Z, it IH0 T, its IH0 T S, it's IH0 T S, his HH IH0 Z, her HH ER0, if IH0 F, with W IH0 DH, from F R AH0 M,"
    "were W ER0"
)
_BEFORE_VOWEL = _forms("the DH IY0, to T UW0, for F AO1 R")
# What else speakers say, for an aligner to choose from.
_CASUAL = _forms(
    "and AH0 N, at AH0 T, as AH0 Z, but B AH0 T, have HH AH0 V, had HH AH0 D, could K AH0 D, would W AH0 D,"
    "should SH AH0 D, your Y ER0, you Y AH0, some S AH0 M, us AH0 S, am AH0 M, do D AH0, his IH0 Z, her ER0, he IY0,"
    "shall SH AH0 L, must M AH0 S T, the DH IY1, there DH ER0"
)


def is_unaccented(word: str, tokens: Sequence[Token], place: int) -> bool:
    """Whether one of FUNCTION_WORDS behaves as such here. It does not in "a can", "in May" or "Yes, I can."."""
    token = tokens[place]
    if token.letter or token.emphasised or token.boundary:
        return word in _WEAK_EVEN_LAST and not token.emphasised
    if word not in MODALS:
        return True
    opens_phrase = place == 0 or bool(tokens[place - 1].boundary)
    if token.text in ("May", "Will"):
        return opens_phrase and tokens[place + 1].text.lower() in _AFTER_OPENING_VERB
    return opens_phrase or tokens[place - 1].text.lower() not in _BEFORE_NOUN


def weak_form(word: str, following: Phones) -> Phones | None:
    """The reduced pronunciation of a word before these phones in the same phrase, if it has one."""
    if word in _BEFORE_VOWEL and following[0][-1].isdigit():
        return _BEFORE_VOWEL[word]
    return _WEAK.get(word)


def all_forms(word: str) -> list[Phones]:
    """Every reduced pronunciation of a word."""
    return [forms[word] for forms in (_WEAK, _BEFORE_VOWEL, _CASUAL) if word in forms]

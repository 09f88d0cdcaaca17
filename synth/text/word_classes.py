"""A rough class for any word, without a tagger: closed classes are listed, and open ones show in their inflections."""

from functools import lru_cache

from synth.text.dictionary import knows
from synth.text.wordlists import pairs

_CLOSED = {
    word: name
    for name, members in pairs(
        "the the, a a an another every each, this this these those, that that, to to, of of, and and or but nor,"
        "my my your his its our their whose, her her, some some any no many several few all both other such much,"
        "we i you we they, he he she, it it, me me him us them myself yourself himself herself itself themselves,"
        "will can could will would shall should may might must cannot can't couldn't won't wouldn't shouldn't i'll "
        "you'll he'll she'll we'll they'll it'll i'd you'd we'd they'd let's please do does did don't doesn't didn't,"
        "is am is are be being isn't aren't i'm you're we're they're it's that's he's she's there's,"
        "was was were been wasn't weren't, have have has had having haven't hasn't hadn't i've you've we've they've,"
        "not not never, who who which, when when where while if because although though unless whether how why what,"
        "in in on at into onto upon under over through during between among against across within toward towards,"
        "for for from with without about after before since until via despite like, by by, as as than,"
        "up up down out off back away around together apart, very very too so more most less quite rather,"
        "adverb also often always sometimes then now just still even ever already only soon later again further first,"
        "let let make help helps helped lets, something something anything nothing everything someone anyone everyone,"
        "people people men women children, past said took made came went gave got saw knew told found left began "
        "became wrote brought held kept won lost ran sat stood thought felt yesterday ago last, | |,"
        "number one two three four five six seven eight nine ten eleven twelve fifteen twenty thirty forty fifty sixty "
        "seventy eighty ninety hundred thousand million nineteen eighteen"
    ).items()
    for word in members.split()
}
_ADJECTIVE_ENDINGS = ("al", "ic", "ous", "ive", "ful", "less", "able", "ible", "ary", "ian", "ish", "est")
_NOUN_ENDINGS = ("ion", "ment", "ity", "ness", "ance", "ence", "ism", "ship", "ist", "ure", "age")


@lru_cache(maxsize=8192)
def word_class(word: str) -> str:
    """A short name for how a word, as written, tends to behave. The edge of the sentence is the empty word."""
    key = word.lower()
    if not key or key in _CLOSED:
        return _CLOSED.get(key, "edge")
    if key.endswith("'s"):
        return "my"
    if word[0].isupper():
        return "name"
    if key.endswith("ly") and (knows(key[:-2]) or key.endswith(("ily", "ally", "bly"))):
        return "adverb"
    if len(key) > 4 and key.endswith(("ed", "ing")):
        return "-ed" if key.endswith("ed") else "-ing"
    if key.endswith("s") and not key.endswith(("ss", "us", "is")):
        return "-s/verb" if _takes_verb_endings(key[:-1]) else "-s"
    if key.endswith(_NOUN_ENDINGS):
        return "noun"
    is_adjective = key.endswith(_ADJECTIVE_ENDINGS) or knows(key + "ly") or knows(key + "ness")
    return ("adjective" if is_adjective else "noun") + ("/verb" if _takes_verb_endings(key) else "")


def _takes_verb_endings(key: str) -> bool:
    return knows(key.removesuffix("e") + "ing") or knows(key + key[-1:] + "ing")

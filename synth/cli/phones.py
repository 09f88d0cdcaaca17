"""synth phones: show how a text is pronounced."""

from pathlib import Path

import click

from synth.errors import SynthError


@click.command("phones")
@click.argument("text", nargs=-1, required=True)
@click.option("--lexicon", type=click.Path(path_type=Path), metavar="FILE", help="Your own pronunciations.")
@click.option("--ssml", is_flag=True, help="Read TEXT as SSML.")
def command(text: tuple[str, ...], lexicon: Path | None, ssml: bool) -> None:
    """Show each word of TEXT, its phones by syllable, and where they came from."""
    from synth.text import FrontEnd
    from synth.text.phoneset import syllables

    sentences = [
        [(word.text, " . ".join(map(" ".join, syllables(word.phones))), word.source) for word in utterance.words]
        for utterance in FrontEnd(lexicon).read(" ".join(text), ssml)
        if utterance.words
    ]
    if not sentences:
        raise SynthError("the text has nothing to read; give some English words")
    word_width, phones_width = (max(len(row[column]) for rows in sentences for row in rows) for column in (0, 1))
    tables = (
        "\n".join(f"{word:{word_width}}  {phones:{phones_width}}  {source}" for word, phones, source in rows)
        for rows in sentences
    )
    click.echo("\n\n".join(tables))

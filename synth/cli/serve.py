"""`synth serve`."""

from collections.abc import Callable
from typing import Any

import click

from synth.cli.settings import F, keywords, settings_options
from synth.errors import SynthError
from synth.server import serve
from synth.server.limits import Limits

_MARY_PORT = 59125


def _count(flag: str, least: int, default: int, meaning: str) -> Callable[[F], F]:
    return click.option(flag, type=click.IntRange(least), default=default, show_default=True, metavar="N", help=meaning)


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, metavar="ADDRESS", help="Where to listen.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=_MARY_PORT, show_default=True, metavar="N", help="0 is any free."
)
@click.option("--api-key", envvar="SYNTH_API_KEY", show_envvar=True, metavar="KEY", help="Ask clients for this key.")
@_count("--workers", 1, Limits.workers, "Sentences spoken at once.")
@_count("--queue", 0, Limits.queue, "Requests that may wait; more get 429.")
@_count("--max-text", 1, Limits.text, "Characters in a request; more get 413.")
@settings_options
def command(host: str, port: int, api_key: str | None, workers: int, queue: int, max_text: int, **flags: Any) -> None:
    """Serve speech over HTTP, to MaryTTS's and OpenAI's clients and to a page at /."""
    if api_key is not None and not api_key.strip():
        raise SynthError("the API key is empty; give a key, or leave out --api-key")
    if not host.strip():  # which a socket would take for every address
        raise SynthError("the host is empty; give an address, or leave out --host")
    serve(host, port, keywords(flags), Limits(max_text, queue, workers), api_key and api_key.strip())

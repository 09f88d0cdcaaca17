"""The `synth` command. Each subcommand is a module with a `command`, imported only when it runs."""

import atexit
import gc
import os
import sys
import warnings
from functools import lru_cache
from importlib import import_module
from typing import TYPE_CHECKING

import click

from synth import __version__
from synth.cli import platforms
from synth.errors import SynthError, SynthWarning, unknown

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

_COMMANDS = {
    "say": ("say", "Speak text aloud or into a file."),
    "text": ("text", "Show what would be spoken, or a book's chapters."),
    "phones": ("phones", "Show how text will be pronounced."),
    "explain": ("explain", "Show why each unit was chosen."),
    "list": ("listing", "List the voices, configs and plug-ins."),
    "voice": ("voice", "Build, check, install and pack voices."),
    "cache": ("cache", "Show, clean and fill the tables derived from voices."),
    "study": ("study", "Make, run and analyse listening tests."),
    "serve": ("serve", "Serve speech over HTTP."),
    "wyoming": ("wyoming", "Serve speech to Home Assistant."),
    "speechd": ("speechd", "Be a voice for Linux screen readers, through Speech Dispatcher."),
}
_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE
_COMPLETE = "_SYNTH_COMPLETE"  # the variable by which a shell asks for its script, or for completions


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        is_completing = ctx.resilient_parsing
        if cmd_name not in _COMMANDS:
            if is_completing:
                return None
            raise unknown("command", cmd_name, _COMMANDS)
        command = import_module(f"synth.cli.{_COMMANDS[cmd_name][0]}").command
        if is_completing:
            from synth.cli.completion import complete_values

            complete_values(command)
        return command

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list["CompletionItem"]:
        from click.shell_completion import CompletionItem

        names = [name for name in _COMMANDS if name.startswith(incomplete)]
        flags = click.Command.shell_complete(self, ctx, incomplete)
        return [*(CompletionItem(name, help=_COMMANDS[name][1]) for name in names), *flags]

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (_, summary) in _COMMANDS.items()])


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="synth")
def cli() -> None:
    """A unit-selection speech synthesizer for English. Try: synth say "Hello." """


def main(arguments: list[str] | None = None) -> int:
    """Run the command and return its exit status. A user's mistake is one line on standard error."""
    # The matrices are small: more threads only take time to start, and processes use more cores better.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    platforms.prepare_process()
    atexit.register(gc.freeze)  # the last collections would take a twentieth of a short run
    with warnings.catch_warnings():
        show_once = lru_cache(maxsize=1024)(_show_warning)  # Python forgets what it has shown if a filter is added
        warnings.showwarning = lambda message, *_, **__: show_once(str(message))
        warnings.simplefilter("default", SynthWarning)
        try:
            if instruction := os.environ.get(_COMPLETE):
                return _complete(instruction)
            with cli.make_context("synth", sys.argv[1:] if arguments is None else list(arguments)) as context:
                cli.invoke(context)
            if sys.stdout is not None:
                sys.stdout.flush()
        except click.exceptions.Exit as finished:
            return finished.exit_code
        except click.exceptions.NoArgsIsHelpError as error:
            click.echo(error.format_message(), err=True)
            return error.exit_code
        except click.ClickException as error:
            return _fail(_usage_message(error), error.exit_code)
        except SynthError as error:
            return _fail(str(error))
        except (KeyboardInterrupt, click.Abort):
            return _INTERRUPTED
        except OSError as error:
            if platforms.is_closed_pipe(error):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
                return _PIPE_CLOSED
            return _fail(
                f"{error.filename or 'input or output'}: {error.strerror or error}; check the path and the disk"
            )
    return 0


def _complete(instruction: str) -> int:
    from click.shell_completion import shell_complete

    if shell_complete(cli, {}, "synth", _COMPLETE, instruction):
        raise SynthError(f"{_COMPLETE} is {instruction!r}; set it to bash_source, zsh_source or fish_source")
    return 0


def _usage_message(error: click.ClickException) -> str:
    context = error.ctx if isinstance(error, click.UsageError) else None
    message = error.format_message()
    if context and isinstance(error, click.NoSuchOption):
        from synth.cli.hints import unknown_flag

        message = unknown_flag(error.option_name, context.command)
    return f"{message} See `{context.command_path if context else 'synth'} --help`."


def _fail(message: str, status: int = 1) -> int:
    click.echo(f"synth: {' '.join(message.splitlines())}", err=True)
    return status


def _show_warning(message: str) -> None:
    click.echo(f"synth: warning: {message}", err=True)

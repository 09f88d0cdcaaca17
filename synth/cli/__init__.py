"""The `synth` command. Each subcommand is a module with a `command`, imported only when it runs."""

import os
import sys
import warnings
from importlib import import_module
from typing import Any

import click

from synth import __version__
from synth.errors import SynthError, SynthWarning, unknown

_COMMANDS = {
    "say": ("say", "Speak text aloud or into a file."),
    "phones": ("phones", "Show how text will be pronounced."),
    "explain": ("explain", "Show why each unit was chosen."),
    "list": ("listing", "List the voices, configs and plug-ins."),
    "voice": ("voice", "Build, check, install and pack voices."),
    "study": ("study", "Make, run and analyse listening tests."),
    "serve": ("serve", "Serve speech over HTTP."),
}
_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in _COMMANDS:
            raise unknown("command", cmd_name, _COMMANDS)
        return import_module(f"synth.cli.{_COMMANDS[cmd_name][0]}").command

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
    with warnings.catch_warnings():
        warnings.showwarning = _show_warning
        warnings.simplefilter("default", SynthWarning)
        try:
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
            where = error.ctx.command_path if isinstance(error, click.UsageError) and error.ctx else "synth"
            return _fail(f"{error.format_message()} See `{where} --help`.", error.exit_code)
        except SynthError as error:
            return _fail(str(error))
        except (KeyboardInterrupt, click.Abort):
            return _INTERRUPTED
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
            return _PIPE_CLOSED
        except OSError as error:
            return _fail(
                f"{error.filename or 'input or output'}: {error.strerror or error}; check the path and the disk"
            )
    return 0


def _fail(message: str, status: int = 1) -> int:
    click.echo(f"synth: {' '.join(message.splitlines())}", err=True)
    return status


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    click.echo(f"synth: warning: {message}", err=True)

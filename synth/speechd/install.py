"""Making the module known to this user's Speech Dispatcher.

It finds a script in the user's own folder of modules by itself. Its configuration is never changed: one `AddModule`
line there ends that search, and so would hide every other engine.
"""

import os
import re
import shlex
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import synth
from synth.config import list_configs
from synth.errors import SynthError, warn
from synth.preparing import warmed
from synth.server.catalogue import Catalogue, Setup
from synth.storage import cannot_write, new_file
from synth.voice.library import list_voices
from synth.voice.voice import Voice

_SIGNATURE = "# Written by `synth speechd install`, format 1."
_SYSTEM_CONFIG = Path("/etc/speech-dispatcher/speechd.conf")


def install(settings: Mapping[str, str]) -> Path:
    """Prepare every voice and write the script, which is returned. `settings` are flags that the module gets."""
    if os.name != "posix":
        raise SynthError("Speech Dispatcher does not run on this system; use `synth serve` or `synth say`")
    script = _own_script()
    _prepare(Catalogue(settings))
    try:
        _data_home().mkdir(parents=True, exist_ok=True)  # the search goes through it
        script.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(script, error) from error
    with new_file(script) as draft:
        draft.write_bytes(os.fsencode(_script_text(settings)))
    script.chmod(0o755)
    return script


def uninstall() -> Path | None:
    """Remove the script, and return where it was."""
    script = _own_script()
    if not script.exists():
        return None
    script.unlink()
    with suppress(OSError):  # they stay if anything else is in them
        script.parent.rmdir()
        script.parent.parent.rmdir()
    return script


def listed_modules() -> tuple[Path, list[str]]:
    """The configuration in force, and the modules that it lists. If it lists any, no others are looked for."""
    own = _home("XDG_CONFIG_HOME", ".config") / "speech-dispatcher/speechd.conf"
    config = own if own.exists() else _SYSTEM_CONFIG
    try:
        text = config.read_text("utf-8-sig", "replace")
    except OSError:
        return config, []
    return config, re.findall(r'(?im)^[ \t]*AddModule[ \t]+"?([^"\s]+)', text)


def _home(variable: str, usual: str) -> Path:
    return Path(os.environ.get(variable) or Path.home() / usual)


def _data_home() -> Path:
    return _home("XDG_DATA_HOME", ".local/share")


def _own_script() -> Path:
    """Where the script goes. Another program's file there is an error."""
    script = _data_home().resolve().parent / "libexec/speech-dispatcher-modules/sd_synth"
    if script.exists() and _SIGNATURE.partition(",")[0].encode() not in script.read_bytes():
        raise SynthError(f"{script} was not written by `synth speechd install`; move it away, or keep it")
    return script


def _prepare(catalogue: Catalogue) -> None:
    for name, folder in catalogue.voices().items():
        try:
            warmed(Voice(folder), catalogue.settings(Setup(folder)))
        except SynthError as error:
            if name == catalogue.voice:
                raise
            warn(f"the voice {name} cannot speak: {error}")


def _script_text(settings: Mapping[str, str]) -> str:
    """Speech Dispatcher starts it with neither this shell's variables nor its folder."""
    variables = {}
    if home := os.environ.get("SYNTH_HOME"):
        variables["SYNTH_HOME"] = Path(home).expanduser().resolve()
    if (checkout := Path(synth.__file__).parents[1]).name not in ("site-packages", "dist-packages"):
        variables["PYTHONPATH"] = checkout
    exports = [f"export {name}={shlex.quote(str(value))}" for name, value in variables.items()]
    flags = [f"--{name}={_from_anywhere(name, value)}" for name, value in settings.items()]
    command = shlex.join([sys.executable, "-P", "-m", "synth", "speechd", "module", *flags])
    return "\n".join(["#!/bin/sh", _SIGNATURE, *exports, f'exec {command} "$@"', ""])


def _from_anywhere(setting: str, value: str) -> str:
    """A name as it is, and a path from the root."""
    is_name = (setting == "voice" and value in list_voices()) or (setting == "config" and value in list_configs())
    path = Path(value).expanduser()
    return value if is_name or not path.exists() else str(path.absolute())

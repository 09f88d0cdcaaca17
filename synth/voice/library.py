"""Finding voices by name or by path."""

from pathlib import Path

from synth.errors import SynthError, unknown
from synth.storage import bundled, voices_home
from synth.voice.source import INFO_FILE

DEFAULT_VOICE = "heart"


def list_voices() -> dict[str, Path]:
    """The bundled and the installed voices. An installed voice hides a bundled one of the same name."""
    return {
        info.parent.name: info.parent
        for home in (bundled("voices"), voices_home())
        for info in sorted(home.glob(f"*/{INFO_FILE}"))
        if not info.parent.name.startswith(".")
    }


def find_voice(voice: str | Path | None = None) -> Path:
    """The folder of a voice, given its name or its path. A string is tried as a name first."""
    wanted = DEFAULT_VOICE if voice is None else voice
    voices = list_voices()
    if isinstance(wanted, str) and wanted in voices:
        return voices[wanted]
    path = Path(wanted).expanduser()
    if wanted and path.is_dir():
        return path
    if path.is_file():
        raise SynthError(
            f"{path} is a file, not a voice's folder; if it is a packed voice, run `synth voice add` on it"
        )
    if isinstance(wanted, Path) or len(path.parts) > 1:
        raise SynthError(f"there is no voice at {path}; `synth voice list` shows the installed ones")
    by_lower_case = {name.lower(): folder for name, folder in voices.items()}
    if wanted.lower() in by_lower_case:
        return by_lower_case[wanted.lower()]
    raise unknown("voice", wanted, voices)

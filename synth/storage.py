"""Where synth keeps things, and how it writes them so that a failure never leaves half a file."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from synth.errors import SynthError


def voices_home() -> Path:
    """The folder of installed voices."""
    if home := os.environ.get("SYNTH_HOME"):
        return Path(home).expanduser() / "voices"
    from platformdirs import user_data_path

    return user_data_path("synth") / "voices"


def cache_home() -> Path:
    """The folder of everything that can be made again."""
    if home := os.environ.get("SYNTH_HOME"):
        return Path(home).expanduser() / "cache"
    from platformdirs import user_cache_path

    return user_cache_path("synth")


def bundled(name: str) -> Path:
    """The shipped `voices` or `configs` folder: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    inside = package / f"_{name}"
    return inside if inside.is_dir() else package.parent / name


@contextmanager
def new_file(path: Path) -> Iterator[Path]:
    """Yield a path to write to, which takes the place of `path` only if the block succeeds."""
    try:
        if path.is_dir():
            raise SynthError(f"cannot write {path}: it is a folder; name a file")
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            yield path
            return
        final = path.resolve()
        if final.exists() and not os.access(final, os.W_OK):
            raise SynthError(f"cannot write {path}: it is read-only; choose another name")
        draft = final.with_name(f".{os.urandom(6).hex()}.part{final.suffix}")
        draft.touch()
        try:
            yield draft
            if final.exists():
                shutil.copymode(final, draft)
            draft.replace(final)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise cannot_write(path, error) from error


def cannot_write(path: Path, error: OSError) -> SynthError:
    """The error for a place that refused a write."""
    return SynthError(f"cannot write {path}: {error.strerror or error}; choose a writable folder that has room")

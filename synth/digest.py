"""A hash of the code that something cached was made by, so that an edit of that code makes it anew.

The code is a file and all that it imports, however indirectly, from synth, from its own package, or from files that
are not installed. Comments, docstrings and blank lines do not count, and neither do other installed libraries.
"""

import re
import sys
from collections.abc import Iterator
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).parent
#: Modules that store, check or report, but compute nothing that a table holds. Their imports are not followed.
_BYSTANDERS = re.compile(
    r"synth(\.(arrays|config|digest|engine|errors|plugins|progress|storage|tuning"
    r"|text\.utterance|voice\.samples|voice\.source|voice\.store)(\..+)?)?"
)
_IMPORT = re.compile(r"^[ \t]*(?:from +([\w.]+) +)?import +(\([^)]*\)|.+)", re.MULTILINE)
_NAMED_MODULE = re.compile(r'"(synth\.[\w.]+)[":]')  # one that is imported by its name, when it is needed
_STRING_OR_REMARK = re.compile(
    r"""^[ \t]*"{3}(?s:.*?)"{3}|("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|#.*""", re.MULTILINE
)


class _Source(NamedTuple):
    digest: bytes
    imports: frozenset[Path]


def code_digest(*files: str | Path) -> str:
    """The hash of these files and their imports. It is the same on every machine. Raises OSError."""
    sources: dict[Path, _Source] = {}
    waiting = [Path(file) for file in files]
    while waiting:
        if (path := waiting.pop()) not in sources:
            sources[path] = _read_own(path) if _PACKAGE in path.parents else _read_foreign(path)
            waiting += sources[path].imports
    return sha256(b"".join(sorted(source.digest for source in sources.values()))).hexdigest()


@cache
def _read_own(path: Path) -> _Source:
    """A module of synth. It is read once, since what runs does not change with the file."""
    try:
        text = path.read_text(encoding="utf-8")
    except (OSError, UnicodeError):  # a frozen application has no source, and nobody edits it
        return _Source(sys.modules["synth"].__version__.encode(), frozenset())
    code = _STRING_OR_REMARK.sub(lambda found: found[1] or "", text)
    modules = [*_imported(code), *_NAMED_MODULE.findall(code)]
    modules += [name.replace(".kernels", ".twins") for name in modules]
    files = {_own_file(name) for name in modules if name.startswith("synth.")}
    lines = filter(None, map(str.rstrip, _IMPORT.sub("", code).splitlines()))
    return _Source(sha256("\n".join(lines).encode()).digest(), frozenset(filter(None, files)))


def _read_foreign(path: Path) -> _Source:
    """A user's file. All of it counts."""
    content = path.read_bytes()
    files = {_foreign_file(name, path) for name in _imported(content.decode(errors="replace"))}
    return _Source(sha256(content).digest(), frozenset(filter(None, files)))


def _imported(code: str) -> Iterator[str]:
    """The dotted name of all that is imported: `from a import b` gives a.b, whether or not b is a module."""
    for package, names in _IMPORT.findall(code):
        prefix = package if not package or package.endswith(".") else f"{package}."
        for name in re.sub(r"#.*|[()]", "", names).split(","):
            yield from (prefix + first for first in name.split()[:1])


@cache
def _own_file(name: str) -> Path | None:
    file = _file(_PACKAGE.parent, name)
    if file is None or file.name == "__init__.py" or _BYSTANDERS.fullmatch(name):
        return None
    return file


def _foreign_file(name: str, importer: Path) -> Path | None:
    top = name.partition(".")[0]
    if top == "synth":
        return _own_file(name)
    if not top:
        relative = name.lstrip(".")
        levels_up = min(len(name) - len(relative), len(importer.parents))
        return _file(importer.parents[levels_up - 1], relative)
    if top in sys.stdlib_module_names or (root := _root(top)) is None:
        return None
    is_installed = root.name in ("site-packages", "dist-packages")
    return None if is_installed and root / top not in importer.parents else _file(root, name)


def _root(top: str) -> Path | None:
    """The folder from which a top-level module or package is imported."""
    try:
        spec = find_spec(top)
    except (ImportError, ValueError):
        return None
    place = next(iter(spec.submodule_search_locations or ()), spec.origin) if spec else None
    return Path(place).parent if place else None


def _file(root: Path, name: str) -> Path | None:
    """The file of a module, or of the module that holds an object."""
    parts = name.split(".")
    for module in filter(None, (parts, parts[:-1])):
        for file in (root.joinpath(*module[:-1], f"{module[-1]}.py"), root.joinpath(*module, "__init__.py")):
            if file.is_file():
                return file
    return None

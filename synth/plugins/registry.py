"""The registry of plug-ins: every cost, weighting, cut method, back end and smoother is found here by name."""

import inspect
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from synth.digest import code_digest
from synth.errors import SynthError, unknown
from synth.text.files import decode

T = TypeVar("T")

#: Each kind of plug-in: what messages call it, and the method that it must have.
KINDS = {
    "target": ("target cost", "costs"),
    "join": ("join cost", "costs"),
    "weighting": ("weighting", "weights"),
    "cuts": ("cut method", "move"),
    "backend": ("back end", "render"),
    "smoothing": ("smoother", "smooth"),
}
# Each has PLUGINS, {kind: {name: "module:Class"}}, so that a plug-in is imported only when it is used.
_CATALOGUES = ("synth.plugins.catalogue", "synth.papers.catalogue")
_registered: dict[str, dict[str, type]] = {kind: {} for kind in KINDS}


def register(kind: str, name: str) -> Callable[[type[T]], type[T]]:
    """A class decorator that makes a plug-in available by name, as in `@synth.register("join", "mine")`."""
    if kind not in KINDS:
        raise unknown("kind of plug-in", kind, KINDS)
    if not isinstance(name, str) or not name.replace("-", "_").isidentifier():
        raise SynthError(f"{name!r} cannot name a plug-in; use letters, digits and hyphens")
    if name in _built_in(kind):
        raise SynthError(f"{name!r} is a built-in {KINDS[kind][0]}; choose another name")

    def decorate(plugin: type[T]) -> type[T]:
        _registered[kind][name] = _checked(kind, name, plugin)
        return plugin

    return decorate


@contextmanager
def lent(kind: str, plugin: type) -> Iterator[str]:
    """Register a class for the length of a block, and yield its name there, which is its own if that is free."""
    name = plugin.__name__
    while kind in KINDS and name in names(kind):
        name += "_"
    register(kind, name)(plugin)
    try:
        yield name
    finally:
        del _registered[kind][name]


def names(kind: str) -> list[str]:
    """The built-in, registered and installed plug-ins of a kind."""
    return list({**_built_in(kind), **_registered[kind], **_entry_points(kind)})


def is_file(spec: str) -> bool:
    """Whether a plug-in is given as `file.py:Class`, and so runs code from a path."""
    return spec.rpartition(":")[0].lower().endswith(".py") or spec.lower().endswith(".py")


def short_name(spec: str) -> str:
    """The name under which a plug-in's options go: `plp` for `plp:cosine`, and `Mine` for `cost.py:Mine`."""
    return spec.rpartition(":")[2] if is_file(spec) else spec.partition(":")[0]


def find(kind: str, spec: str) -> type:
    """The class for `name`, `name:variant` or `file.py:Class`."""
    name = short_name(spec)
    if is_file(spec):
        return _checked(kind, spec, _from_file(spec))
    if kind == "join" and name != spec:
        name = import_module("synth.papers.catalogue").WITH_DISTANCE.get(name, name)
    if name in _registered[kind]:
        return _registered[kind][name]
    if place := _built_in(kind).get(name):
        module, _, attribute = place.partition(":")
        return getattr(import_module(module), attribute)
    if entry := _entry_points(kind).get(name):
        try:
            plugin = entry.load()
        except Exception as error:
            raise failure(kind, name, "could not be imported", error) from error
        return _checked(kind, name, plugin)
    raise unknown(KINDS[kind][0], name, names(kind))


def summary(kind: str, name: str) -> str:
    """The first line of a plug-in's docstring."""
    return (find(kind, name).__doc__ or "").strip().partition("\n")[0]


def is_built_in(plugin: object) -> bool:
    """Whether a plug-in ships with synth. The answers of any other are checked."""
    return type(plugin).__module__.startswith("synth.")


@cache
def class_digest(plugin: type) -> str | None:
    """A hash of the code of a class and its bases, so that an edit makes its tables anew; None if it has no file."""
    if "<locals>" in plugin.__qualname__:
        return None
    bases = [base for base in plugin.__mro__ if base.__module__ not in sys.stdlib_module_names]
    try:
        return plugin.__qualname__ + code_digest(*(sys.modules[base.__module__].__file__ or "" for base in bases))
    except (AttributeError, KeyError, OSError):
        return None


def option_defaults(plugin: type) -> dict[str, Any]:
    """A plug-in's options, which are its constructor's parameters, with their defaults."""
    named = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)
    return {name: p.default for name, p in inspect.signature(plugin).parameters.items() if p.kind in named}


def options_for(kind: str, spec: str, options: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """The options that one plug-in takes, with `name:variant` setting the option that its `variant` names."""
    plugin, name = find(kind, spec), short_name(spec)
    chosen = {key: value for key, value in options.get(name, {}).items() if key in option_defaults(plugin)}
    if not is_file(spec) and name != spec:
        if not hasattr(plugin, "variant"):
            raise SynthError(f"the {KINDS[kind][0]} {name!r} has no variants; write {name!r} in place of {spec!r}")
        chosen[plugin.variant] = spec.partition(":")[2]
    return chosen


def create(kind: str, spec: str, options: Mapping[str, Mapping[str, Any]], engine: str = "numba") -> Any:
    """Make a plug-in. One with a NumPy twin takes `engine` as well as its options."""
    plugin, chosen = find(kind, spec), options_for(kind, spec, options)
    if "engine" in option_defaults(plugin):
        is_ours = plugin.__module__.startswith("synth.")  # a user's is promised one engine or the other
        chosen["engine"] = "numba" if engine == "auto" and not is_ours else engine
    try:
        return plugin(**chosen)
    except SynthError:
        raise
    except Exception as error:
        raise failure(kind, spec, "could not be made", error) from error


def failure(kind: str, name: str, fault: str, error: BaseException | None = None) -> SynthError:
    """The error for a plug-in that misbehaved, with the line where it raised, if it did."""
    cause = "" if error is None else f": {_described(error)}"
    return SynthError(f"the {KINDS[kind][0]} {name!r} {fault}{cause}; mend the plug-in or choose another")


def _described(error: BaseException) -> str:
    """An exception in one line, with the place in the plug-in where it arose."""
    from traceback import extract_tb

    frames = [frame for frame in extract_tb(error.__traceback__)[1:] if not frame.filename.startswith("<frozen")]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {' '.join(str(error).split())}{place}"


def _built_in(kind: str) -> dict[str, str]:
    return {name: at for module in _CATALOGUES for name, at in import_module(module).PLUGINS.get(kind, {}).items()}


def _entry_points(kind: str) -> dict[str, Any]:
    from importlib.metadata import entry_points

    return {entry.name: entry for entry in entry_points(group=f"synth.{kind}")}


def _checked(kind: str, name: str, plugin: object) -> type:
    method = KINDS[kind][1]
    if not isinstance(plugin, type) or not callable(getattr(plugin, method, None)):
        raise failure(kind, name, f"is not a class with a `{method}` method")
    class_digest(plugin)  # now, while the file is still the one that was run
    return plugin


def _from_file(spec: str) -> object:
    from types import ModuleType

    if spec.lower().endswith(".py"):
        raise SynthError(f"{spec} names a file but no class; write {spec}:ClassName")
    file, _, attribute = spec.rpartition(":")
    path = Path(file).expanduser().resolve()
    try:
        code = path.read_bytes()
    except OSError as error:
        raise SynthError(f"cannot read the plug-in file {file}: {error.strerror}; check its path") from error
    name = "synth_plugin_" + sha256(bytes(path) + code).hexdigest()[:12]  # an edited file is a new module
    if name not in sys.modules:
        text = decode(code, file)
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(path)
        try:
            exec(compile(text, path, "exec"), vars(module))
        except Exception as error:
            del sys.modules[name]
            raise SynthError(f"the plug-in file {file} failed: {_described(error)}; mend it") from error
    classes = {key: value for key, value in vars(sys.modules[name]).items() if isinstance(value, type)}
    if attribute not in classes:
        raise unknown(f"class in {file}", attribute, classes)
    return classes[attribute]

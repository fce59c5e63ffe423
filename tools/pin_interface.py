"""Add today's public interface to tests/promises/interface.json: `python tools/pin_interface.py`.

Entries are only ever added or widened. A change that would break one is refused.
"""

import importlib
import inspect
import json
import pkgutil
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import typer

import course
from course import cli, labs, problems

PINNED = Path(__file__).resolve().parent.parent / "tests/promises/interface.json"

# Each public thing, with its arguments as "name", "name=default", "*" and so on.
Interface = dict[str, list[str]]


def current() -> Interface:
    """Return the public names, with the arguments of those that can be called."""
    found: Interface = {}
    owners: dict[int, str] = {}
    for module in _public_modules():
        for name in getattr(module, "__all__", ()):
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = _arguments(value)
            if inspect.isclass(value) and owners.setdefault(id(value), path) == path:
                found.update(_members(path, value))
    for name, command in typer.main.get_command(cli.app).commands.items():
        options = [p for p in command.params if p.param_type_name == "option"]
        positional = [p for p in command.params if p not in options]
        found[f"command {name}"] = [p.name + ("" if p.required else "=") for p in positional]
        flags = [flag for option in options for flag in (*option.opts, *option.secondary_opts)]
        found.update({f"command {name} {flag}": [] for flag in flags})
    for name, make in labs.LABS.items():
        lab = make()
        found.update({f"lab {name} {control}": [] for control in lab.controls})
        lab.close()
    found.update({f"check {name}": [] for name in labs._quick_check.entries()})
    for name, kind in problems.KINDS.items():
        found.update({f"kind {name} part {part}": [] for part in kind.parts})
        found.update({f"kind {name} mistake {mistake}": [] for mistake in kind.mistakes})
    return dict(sorted(found.items()))


def breaks(pinned: Interface, now: Interface) -> list[str]:
    """Return the pinned entries that a caller could no longer use as before."""
    return [
        f"{name}({', '.join(old)}) is now "
        + (f"({', '.join(now[name])})" if name in now else "gone")
        for name, old in pinned.items()
        if name not in now or not _accepts(now[name], old)
    ]


def _accepts(new: list[str], old: list[str]) -> bool:
    """Say whether every call that fitted `old` means the same under `new`."""

    def positional(arguments: list[str]) -> list[str]:
        end = next((i for i, a in enumerate(arguments) if a.startswith("*")), len(arguments))
        return [argument.partition("=")[0] for argument in arguments[:end]]

    names = {argument.partition("=")[0] for argument in new}
    in_place = positional(new)[: len(positional(old))] == positional(old)
    kept = all(a == "*" or a in new or ("=" not in a and a in names) for a in old)
    nothing_newly_required = all("=" in a or a.startswith("*") or a in old for a in new)
    return in_place and kept and nothing_newly_required


def _public_modules(package: Any = course) -> Iterator[Any]:
    yield package
    for module in pkgutil.iter_modules(getattr(package, "__path__", ())):
        if not module.name.startswith("_"):
            yield from _public_modules(importlib.import_module(f"{package.__name__}.{module.name}"))


def _members(path: str, cls: type) -> Iterator[tuple[str, list[str]]]:
    for base in cls.__mro__:
        if base.__module__.partition(".")[0] == "course":
            for name in {*vars(base), *inspect.get_annotations(base)}:
                if not name.startswith("_"):
                    yield f"{path}.{name}", _arguments(getattr(cls, name, None))


def _arguments(value: Any) -> list[str]:
    if not (inspect.isfunction(value) or inspect.ismethod(value) or inspect.isclass(value)):
        value = getattr(value, "__wrapped__", None)
    try:
        parameters = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return []
    written: list[str] = []
    for p in parameters:
        if p.kind is p.KEYWORD_ONLY and not any(a.startswith("*") for a in written):
            written.append("*")
        stars = {p.VAR_POSITIONAL: "*", p.VAR_KEYWORD: "**"}.get(p.kind, "")
        is_plain = p.default is None or isinstance(p.default, str | int | float)
        default = "" if p.default is p.empty else f"={p.default!r}" if is_plain else "="
        if p.name != "self" and not p.name.startswith("_"):
            written.append(stars + p.name + default)
    return written


def main() -> None:
    """Record the interface, unless it breaks what is recorded."""
    now = current()
    if PINNED.exists() and (broken := breaks(json.loads(PINNED.read_text("utf-8")), now)):
        sys.exit("\n".join(["These would break existing programs:", *broken]))
    lines = [f"{json.dumps(name)}: {json.dumps(arguments)}" for name, arguments in now.items()]
    PINNED.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8", newline="\n")
    print(f"Pinned {len(now)} entries.")


if __name__ == "__main__":
    main()

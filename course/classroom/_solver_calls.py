"""Finds where a notebook uses the course to solve its homework, by reading its code."""

import ast
import re
import warnings
from collections.abc import Iterable, Iterator, Set

SOLVERS = frozenset(
    {
        *("ztransform", "inverse_ztransform", "solve_difference"),
        *("design_iir", "discretize", "design_fir", "windowed_fir", "linear_phase", "realize"),
    }
)
_PACKAGES = frozenset({"problems", "classroom", "iir", "fir", "transforms", "structures"})
_MENTION = re.compile(rf"\b({'|'.join(sorted(SOLVERS | _PACKAGES))})\b")
_MAGIC = re.compile(r"^([ \t]*)(?:%%?time(?:it)?\b(?: +-\w ?\d*)*[ \t]*|([%!?].*))", re.MULTILINE)
_MAX_CELL = 100_000


def solver_calls(cells: Iterable[str], invited: Set[str] = frozenset()) -> list[str]:
    r"""Return the solvers that the cells use uninvited, under whatever name they were imported.

    >>> solver_calls(["from course import design_iir as design", "%time design(spec)"])
    ['course.design_iir']
    >>> solver_calls(["# course.design_iir(spec)\ndef discretize(H): ...\ndiscretize(H)"])
    []
    """
    cells = [cell for cell in cells if len(cell) <= _MAX_CELL]
    if not any(map(_MENTION.search, cells)):
        return []
    nodes = [node for cell in cells for node in _nodes(cell)]
    names = {"course": "course", **dict(pair for node in nodes for pair in _imports(node))}
    used = (_dotted(node, names) for node in nodes)
    paths = [path.split(".") for path in used if path.startswith("course.")]
    solvers = {part for path in paths for part in path if part in SOLVERS} - invited
    inner = (set(path) & _PACKAGES for path in paths if not SOLVERS & set(path))
    return sorted(f"course.{name}" for name in solvers or set().union(*inner) - invited)


def _nodes(cell: str) -> Iterable[ast.AST]:
    python = _MAGIC.sub(lambda magic: magic[1] + ("pass" if magic[2] else ""), cell)
    with warnings.catch_warnings(action="ignore"):
        for source in (cell, python):
            try:
                return ast.walk(ast.parse(source))
            except (SyntaxError, ValueError, RecursionError, MemoryError):
                continue
    return ()


def _imports(node: ast.AST) -> Iterator[tuple[str, str]]:
    """Yield each name that an import binds, with what it stands for."""
    if isinstance(node, ast.Import):
        yield from ((alias.asname, alias.name) for alias in node.names if alias.asname)
    elif isinstance(node, ast.ImportFrom):
        for alias in node.names:
            if alias.name != "*":
                yield alias.asname or alias.name, f"{node.module}.{alias.name}"
            elif str(node.module).startswith("course"):
                yield from ((name, f"{node.module}.{name}") for name in SOLVERS)


def _dotted(node: ast.AST, names: dict[str, str], depth: int = 6) -> str:
    """Return the full name that an expression stands for, as far as that is plain to see."""
    match node:
        case ast.Name(name, ast.Load()):
            return names.get(name, "")
        case ast.Attribute(value, attribute) | ast.Call(
            ast.Name("getattr"), [value, ast.Constant(str(attribute)), *_]
        ) if depth:
            return f"{_dotted(value, names, depth - 1)}.{attribute}"
        case ast.Call(ast.Name("__import__") | ast.Attribute(_, "import_module"), [module, *_]):
            return str(getattr(module, "value", ""))
    return ""

"""Where the lessons, exercises and solutions are, in a wheel or in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
FIRST_LESSON = "notebooks/00_start_here.ipynb"


def materials(*, solutions: bool) -> dict[str, Path]:
    """Return the course's files in reading order, keyed by their path in a student's copy."""
    packaged = _PACKAGE / "_content"
    root = packaged if packaged.is_dir() else _PACKAGE.parent
    folders = ["notebooks", "exercises", *(["solutions"] if solutions else [])]
    return {
        f"{folder}/{path.name}": path
        for folder in folders
        for path in sorted((root / folder).glob("[0-9][0-9]_*"))
        if path.suffix in (".ipynb", ".toml")
    }

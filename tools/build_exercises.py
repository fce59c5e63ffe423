"""Build exercises/NN_topic.ipynb and solutions/NN_topic.ipynb from exercises/NN_topic.toml.

python tools/build_exercises.py          every assignment
python tools/build_exercises.py 03 07    just these
"""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from course import CourseError
from course.classroom._assignment import read_assignment
from course.classroom._handout import Notebook, handout, to_text
from course.classroom._key import solved
from course.classroom._manifest import Manifest
from course.classroom._pools import make_manifest
from course.homework._identity import PRACTICE_ID

ROOT = Path(__file__).resolve().parent.parent


def notebooks(manifest: Manifest) -> dict[Path, Notebook]:
    """Return an assignment's exercise notebook and its solved twin, by path."""
    file = f"{manifest.name}.ipynb"
    lesson = f"[lesson {int(manifest.name[:2])}](../notebooks/{file})"

    def introduced(title: str, opening: str) -> Manifest:
        instructions = f"{opening} {manifest.instructions}".strip()
        return replace(manifest, title=title, instructions=instructions)

    exercises = introduced(manifest.title, f"These exercises go with {lesson}.")
    solutions = introduced(
        f"{manifest.title} (solutions)",
        f"These are the worked solutions to [the exercises](../exercises/{file}) of {lesson}, for "
        "the numbers that a blank id gives.",
    )
    return {
        ROOT / "exercises" / file: handout(exercises, preview=True),
        ROOT / "solutions" / file: solved(solutions, PRACTICE_ID),
    }


def build(toml: Path) -> None:
    """Write both notebooks, with their code laid out by ruff."""
    built = notebooks(make_manifest(read_assignment(toml)))
    for path, notebook in built.items():
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(to_text(notebook).encode())
        print(path.relative_to(ROOT).as_posix())
    subprocess.run([sys.executable, "-m", "ruff", "format", "--quiet", *built], check=True)


def main(prefixes: list[str]) -> None:
    """Build the assignments whose names begin with any of `prefixes`, or all of them."""
    for prefix in prefixes or [""]:
        found = sorted((ROOT / "exercises").glob(f"{Path(prefix).stem}*.toml"))
        if not found:
            sys.exit(f"No file matches exercises/{prefix}*.toml. Give a lesson's number, as in 03.")
        for toml in found:
            try:
                build(toml)
            except CourseError as error:
                sys.exit(f"{toml.name}: {error}")


if __name__ == "__main__":
    main(sys.argv[1:])

"""The `course` command: argument parsing only. Each command imports what it needs as it runs."""

import codecs
import gc
import io
import sys
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer
from typer import Argument, Option

from course._errors import CourseError

INTERRUPTED = 130
_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # Python's 700 spends a twentieth of grading on collecting

app = typer.Typer(
    name="course",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Release = Annotated[
    Path, Argument(metavar="ASSIGNMENT", help="The folder that 'course release' wrote.")
]


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"course {version('dsp-filter-course')}")
        raise typer.Exit


@app.callback()
def _course(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """A course on the z-transform and digital filter design.

    Begin with 'course start'. To try grading a class, run 'course sample trial'.
    """


@app.command()
def start(
    directory: Annotated[Path, Argument(metavar="DIR", help="Where your copy goes.")] = Path(
        "dsp-course"
    ),
    solutions: Annotated[bool, Option("--solutions", help="Copy the solutions too.")] = False,
    no_launch: Annotated[bool, Option("--no-launch", help="Do not open JupyterLab.")] = False,
) -> None:
    """Copy the course to DIR, never overwriting, and open it in JupyterLab."""
    from course import _start

    _start.start(directory, solutions=solutions, launch=not no_launch, say=print)


@app.command()
def book(
    out: Annotated[Path, Option(metavar="DIR", help="Where the site goes.")],
    solutions: Annotated[bool, Option("--solutions", help="Include the solutions.")] = False,
) -> None:
    """Write the lessons as a static site."""
    from course.book import build

    print(f"The book is written. Open {build(out, solutions=solutions, say=print)}")


@app.command()
def problems(
    kind: Annotated[str | None, Argument(metavar="KIND", help="The kind to preview.")] = None,
    seed: Annotated[int, Option(metavar="N", min=0, help="Which numbers to preview.")] = 0,
    solution: Annotated[bool, Option("--solution", help="Show the worked solution.")] = False,
) -> None:
    """List the kinds of exercise, or preview one."""
    from course.classroom import _catalogue

    print(_catalogue.preview(kind, seed, solution=solution) if kind else _catalogue.listing())


@app.command()
def sample(
    directory: Annotated[Path, Argument(metavar="DIR", help="A new or empty folder.")],
) -> None:
    """Make a trial class to practise grading on."""
    from course.classroom._sample import make_sample

    make_sample(directory, say=print)


@app.command()
def release(
    toml: Annotated[Path, Argument(metavar="FILE.toml", help="The assignment.")],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Default: a folder beside the file, of its name.")
    ] = None,
    update: Annotated[
        bool, Option("--update", help="Change the due date, points and so on; keep the questions.")
    ] = False,
) -> None:
    """Make one handout for the class, and a manifest that stays private."""
    from course.classroom import _release

    _release.release(toml, out, update=update, say=print)


@app.command()
def key(
    assignment: Release,
    ids: Annotated[list[str], Argument(metavar="ID", help="Student ids.")],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Default: 'keys' in the assignment's folder.")
    ] = None,
) -> None:
    """Write each student's handout, solved, as DIR/ID.ipynb."""
    from course.classroom._key import write_keys

    for path in write_keys(assignment, ids, out):
        print(path)


@app.command()
def grade(
    assignment: Release,
    submissions: Annotated[
        Path, Argument(metavar="SUBMISSIONS", help="A folder of notebooks, or the LMS's zip.")
    ],
    roster: Annotated[
        Path | None, Option(metavar="FILE", help="The class list, or the LMS's gradebook.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Default: 'graded' in the assignment's folder.")
    ] = None,
    timeout: Annotated[
        float, Option(metavar="SECONDS_PER_CELL", help="How long one cell may run.")
    ] = 10.0,
    jobs: Annotated[
        int | None, Option(metavar="N", help="Notebooks run at once. Default: one a core.")
    ] = None,
    memory: Annotated[int, Option(metavar="MB", help="What one notebook may allocate.")] = 1024,
    solutions: Annotated[
        bool | None, Option(help="Put worked solutions in the feedback. Default: as released.")
    ] = None,
    lesson_url: Annotated[
        str, Option(metavar="URL", help="Where the book is posted, for links to the lessons.")
    ] = "",
    rerun: Annotated[bool, Option("--rerun", help="Run unchanged notebooks again.")] = False,
) -> None:
    """Grade the submissions: grades.csv, a feedback page a student, and report.html."""
    from course.classroom import _grade

    _grade.grade(
        assignment,
        submissions,
        roster=roster,
        out=out,
        timeout=timeout,
        jobs=jobs,
        memory=memory,
        solutions=solutions,
        lesson_url=lesson_url,
        rerun=rerun,
    )


@app.command()
def export(
    assignment: Release,
    into: Annotated[Path, Option(metavar="GRADEBOOK", help="The file that the LMS gave you.")],
    out: Annotated[Path | None, Option(metavar="FILE", help="Where the filled copy goes.")] = None,
    graded: Annotated[
        Path | None, Option(metavar="DIR", help="The --out of 'course grade', if you gave one.")
    ] = None,
    column: Annotated[
        str | None, Option(metavar="TEXT", help="The header of the column to fill.")
    ] = None,
    scale: Annotated[
        bool | None, Option(help="Scale the scores when the LMS's points differ.")
    ] = None,
    missing_zero: Annotated[
        bool, Option("--missing-zero", help="Give 0 for missing or unreadable work.")
    ] = False,
    replace: Annotated[
        bool, Option("--replace", help="Also change cells that hold another grade.")
    ] = False,
) -> None:
    """Fill in a Canvas, Moodle, Blackboard or Brightspace gradebook."""
    from course.classroom import _export

    done = _export.export(
        assignment,
        into,
        out,
        graded=graded,
        column=column,
        scale=scale,
        missing_zero=missing_zero,
        replace=replace,
    )
    print(done.summary())


@app.command()
def gradescope(
    assignment: Release,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="Default: autograder.zip in that folder.")
    ] = None,
) -> None:
    """Write the autograder zip for Gradescope."""
    from course.classroom import _gradescope

    path = _gradescope.gradescope(assignment, out)
    print(f"Wrote {path}. Upload it to Gradescope as the autograder, and keep it private.")


def main() -> None:
    """Run the command. Bad input ends with a message and a non-zero status, not a traceback."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    codecs.register_error("course.lenient", _leniently)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="course.lenient", line_buffering=True)
    try:
        app(prog_name="course")
    except CourseError as error:
        _stop(f"Error: {error}")
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        cure = " Check the path, and that you may read and write there." if where else ""
        _stop(f"Error: {where}{error.strerror or error}.{cure}")
    except KeyboardInterrupt:
        _stop("Interrupted.", INTERRUPTED)


def _leniently(error: Any) -> tuple[str | bytes, int]:
    """Print a file name as the system gave it, and escape whatever else the locale lacks."""
    try:
        return codecs.lookup_error("surrogateescape")(error)
    except UnicodeError:
        return codecs.backslashreplace_errors(error)


def _stop(message: str, status: int = 1) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(status)

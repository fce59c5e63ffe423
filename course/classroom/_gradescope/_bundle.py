"""Pack the autograder: two scripts, the manifest, and a wheel of this very package."""

from __future__ import annotations

import base64
import hashlib
import io
import stat
import zipfile
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

import course
from course._errors import CourseError
from course.classroom._files import write_new
from course.classroom._manifest import MANIFEST, load, to_text

DISTRIBUTION = "dsp-filter-course"
_SCRIPTS = ("setup.sh", "run_autograder")
_WHEEL = "Wheel-Version: 1.0\nGenerator: course\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
_NOT_BUNDLED = {"__pycache__", "_content"}  # grading needs no lessons


def gradescope(assignment: Path, out: Path | None = None) -> Path:
    """Write the zip to upload to Gradescope, and return its path."""
    manifest = load(assignment)
    out = out or (assignment if assignment.is_dir() else assignment.parent) / "autograder.zip"
    scripts = {
        name: Path(__file__).with_name(name).read_bytes().replace(b"\r\n", b"\n")
        for name in _SCRIPTS
    }
    wheel_name, wheel = build_wheel()
    archive = _zipped({**scripts, MANIFEST: to_text(manifest).encode(), wheel_name: wheel})
    if not write_new(out, archive):
        raise CourseError(
            f"{out} exists and is not this autograder. Delete it, or choose another --out."
        )
    return out


def build_wheel() -> tuple[str, bytes]:
    """Return the name and content of a wheel made from the files that are running.

    An installed package has no sources to build from, and a build tool would need the network.
    """
    try:
        installed = metadata.distribution(DISTRIBUTION)
    except metadata.PackageNotFoundError:
        raise CourseError(
            "The package is not installed. Run `pip install .` in its folder."
        ) from None
    stem = f"{DISTRIBUTION.replace('-', '_')}-{installed.version}"
    package = Path(course.__file__).parent
    paths = (path.relative_to(package) for path in sorted(package.rglob("*")) if path.is_file())
    files = {
        f"course/{path.as_posix()}": (package / path).read_bytes()
        for path in paths
        if not any(part in _NOT_BUNDLED or part.startswith(".") for part in path.parts)
    }
    for name in ("METADATA", "entry_points.txt", "licenses/LICENSE"):
        if text := installed.read_text(name):
            files[f"{stem}.dist-info/{name}"] = text.encode()
    files[f"{stem}.dist-info/WHEEL"] = _WHEEL.encode()
    record = f"{stem}.dist-info/RECORD"
    lines = [f"{name},sha256={_hash(data)},{len(data)}\n" for name, data in files.items()]
    files[record] = "".join([*lines, f"{record},,\n"]).encode()
    return f"{stem}-py3-none-any.whl", _zipped(files)


def _hash(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()


def _zipped(files: Mapping[str, bytes]) -> bytes:
    """The same files always give the same bytes, with Unix permissions even from Windows."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            info = zipfile.ZipInfo(name)
            info.create_system = 3
            info.external_attr = (stat.S_IFREG | (0o755 if name in _SCRIPTS else 0o644)) << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()

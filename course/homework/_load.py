"""The call in a handout's set-up cell."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

from course.homework import _recording

if TYPE_CHECKING:
    from course.homework._homework import Homework


def load(tag: str, namespace: dict[str, Any], packed: str) -> Homework:
    """Open the assignment that a handout carries. `course release` writes this call.

    Parameters
    ----------
    tag : the assignment's name and a fingerprint of its questions, such as ``hw3@1a2b3c4d``.
    namespace : the notebook's variables, where `student_id` and `name` are looked up.
    packed : the frozen questions.
    """
    recording = _recording.attached()
    if recording:
        recording.open(tag)
        return cast("Homework", recording)

    # Imported late so that grading, which shows and marks nothing here, does not load them.
    from course.homework._display import without_traceback
    from course.homework._frozen import unpack
    from course.homework._homework import Homework

    with without_traceback():
        return Homework(unpack(packed), namespace)

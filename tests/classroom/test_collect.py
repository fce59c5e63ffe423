import json
import os
import pickle
import stat
import struct
import sys
import tracemalloc
import zipfile
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from course import CourseError
from course.classroom._collect import _submissions, _walk, collect, origins, read_notebook
from tests.classroom.downloads import notebook, zipped

GOOD = notebook("x = 'é'")
posix = pytest.mark.skipif(sys.platform != "linux", reason="needs links, pipes and raw names")


def found_in(path, **options):
    with collect(path, **options) as submissions:
        for submission in submissions:
            assert submission.problem or submission.read().code
        return submissions


@pytest.fixture
def from_zip(tmp_path):
    def run(data):
        (tmp_path / "download.zip").write_bytes(data)
        return found_in(tmp_path / "download.zip")

    return run


@pytest.fixture(params=["folder", "zip"])
def download(request, tmp_path, from_zip):
    def run(files):
        if request.param == "zip":
            return from_zip(zipped(files))
        for name, data in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(data)
        return found_in(tmp_path)

    return run


def declaring(size, data):
    """Make a one-member zip's directory claim another unpacked size."""
    at = data.rindex(b"PK\x01\x02") + 24
    return data[:at] + struct.pack("<I", size) + data[at + 4 :]


def test_canvas(download):
    first, second = download(
        {"doejane_123_98765_hw1.ipynb": GOOD, "doejane_LATE_123_100001_hw1-1.ipynb": GOOD}
    )
    assert (first.lms, first.lms_id, first.lms_name) == ("canvas", "123", "doejane")
    assert (second.lms_id, second.lms_name, first.late, second.late) == ("123", "doejane", 0, 1)
    assert second.order > first.order


@pytest.mark.parametrize("tail", ["/hw1.ipynb", "_/hw1.ipynb", "_hw1.ipynb", "/a_1_2_b.ipynb"])
def test_moodle(download, tail):
    (found,) = download({f"Zoë Doe_456_assignsubmission_file{tail}": GOOD})
    assert (found.lms, found.lms_id, found.lms_name) == ("moodle", "456", "Zoë Doe")


def test_blackboard_takes_name_and_username_from_the_receipt(download):
    (found,) = download(
        {
            "HW_1_j_doe_attempt_2027-02-15-21-03-11_hw1.ipynb": GOOD,
            "HW_1_j_doe_attempt_2027-02-15-21-03-11.txt": b"Name: Jane (J) Doe (j_doe)\r\nX: y",
        }
    )
    assert (found.lms, found.lms_id, found.lms_name) == ("blackboard", "j_doe", "Jane (J) Doe")
    assert found.submitted == datetime(2027, 2, 15, 21, 3, 11)


def test_blackboard_usernames_are_what_the_names_do_not_share():
    names = [f"HW_1_{who}_attempt_2027-02-15-21-03-11_a.ipynb" for who in ("j_doe", "sam")]
    assert [origin.lms_id for origin in origins(names, {}).values()] == ["j_doe", "sam"]


@pytest.mark.parametrize(
    "names",
    [
        ["hw3_2027_02_15.ipynb"],
        ["jdoe_2027_2_15_final.ipynb"],
        ["hw_3_1234_jdoe.ipynb"],
        [f"ece_310_{n}_hw.ipynb" for n in range(1000, 1008)],
    ],
)
def test_home_made_names_are_not_taken_for_canvas(names):
    assert {origin.lms for origin in origins(names, {}).values()} == {""}


@pytest.mark.parametrize(
    "name",
    [
        "hw1.ipynb.json",
        "hw1 (1).ipynb",
        "HW1.IPYNB",
        "hw1.ipynb.txt",
        "hw1.json",
        "hw1",
        "李+[1]=.ipynb",
    ],
)
def test_renamed_notebooks(download, name):
    (found,) = download({name: GOOD})
    assert (found.file, found.problem) == (name, "")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(encoding):
    assert read_notebook(GOOD.decode().encode(encoding)).code == ("x = 'é'",)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (GOOD[:-9], "JSON is broken"),
        (b"[" * 100_000, "JSON is broken"),
        (b"import numpy\n", "script"),
        (b"%PDF-1.7", "PDF"),
        (b"<!DOCTYPE html>", "web page"),
        (b"[1]", "no cells"),
        (b'{"nbformat": 9}', "format 9"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_has_its_cause_and_the_batch_goes_on(download, data, cause):
    bad, good = download({"a.ipynb": data, "b.ipynb": GOOD})
    assert cause in bad.problem
    assert not good.problem


@pytest.mark.parametrize("lines", [["a = 1\n", "b = 2"], ["a = 1", "b = 2"]])
def test_old_formats(lines):
    old = {"nbformat": 3, "worksheets": [{"cells": [{"cell_type": "code", "input": lines}]}]}
    assert read_notebook(json.dumps(old).encode()).code == ("a = 1\nb = 2",)


WORDS = st.sampled_from(["cells", "worksheets", "cell_type", "code", "source", "input", "metadata"])


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.recursive(
        st.none() | st.integers() | WORDS,
        lambda x: st.lists(x) | st.dictionaries(WORDS, x),
        max_leaves=8,
    )
)
def test_any_json_is_read_or_refused(document):
    try:
        assert all(isinstance(s, str) for s in read_notebook(json.dumps(document).encode()).code)
    except CourseError as error:
        assert "notebook" in str(error)


def test_junk_is_passed_over(download):
    junk = ["__MACOSX/a.ipynb", "._a.ipynb", ".ipynb_checkpoints/a-checkpoint.ipynb", ".DS_Store"]
    junk += ["roster.csv", "README.txt", "a.pdf", "HW1_x_attempt_2027-02-15-21-03-11.txt"]
    assert [s.file for s in download({**dict.fromkeys(junk, b"x"), "a.ipynb": GOOD})] == ["a.ipynb"]


def test_zips_within_zips(download):
    inner = zipped({"work/hw1.ipynb": GOOD, "work/data.py": b""})
    (found,) = download({"doejane_123_9_all.zip": zipped({"again.zip": inner})})
    assert found.file == "doejane_123_9_all.zip/again.zip/work/hw1.ipynb"
    assert (found.lms_id, found.problem) == ("123", "")


@pytest.mark.parametrize(
    ("pdf", "with_notebook"),
    [
        ("roesam_7_70_hw1.pdf", ["doejane_1_10_a.ipynb", "doejane_1_11_b.pdf"]),
        ("S R_7_assignsubmission_file/a.pdf", ["J D_1_assignsubmission_file/a.ipynb"]),
        ("class/sam/hw1.pdf", ["class/jane/hw1.ipynb", "class/jane/notes.pdf"]),
        ("sam.pdf", ["jane.ipynb", "jane.ipynb.pdf"]),
    ],
)
def test_a_student_who_sent_only_a_pdf_is_accounted_for(download, pdf, with_notebook):
    found = download({pdf: b"%PDF", **dict.fromkeys(with_notebook, GOOD)})
    assert len(found) == 2
    assert [s.file for s in found if "only a .pdf" in s.problem] == [pdf]


@pytest.mark.parametrize("name", ["../a.ipynb", "x/../../a.ipynb", "/a.ipynb", "..\\a", "C:/a"])
def test_paths_that_leave_the_zip_are_refused(from_zip, name):
    with pytest.raises(CourseError, match="leads outside"):
        from_zip(zipped({"good.ipynb": GOOD, name: GOOD}))


def test_a_zip_that_unpacks_too_far_is_refused_unread(from_zip):
    with pytest.raises(CourseError, match="3,072 MB, past the limit of 256 MB"):
        from_zip(declaring(3 * 2**30, zipped({"a.ipynb": GOOD})))


def test_a_member_is_not_read_past_its_declared_size(from_zip):
    (found,) = from_zip(declaring(10, zipped({"a.ipynb": bytes(10**6)})))
    assert "cannot be read" in found.problem


def nested(depth):
    return zipped({"z.zip": nested(depth - 1)} if depth else {"a.ipynb": GOOD})


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped({"../a.ipynb": GOOD}), "leads outside"),
        (declaring(2**30, zipped({"a.ipynb": GOOD})), "past the limit"),
        (b"PK not really", "damaged"),
        (zipped({}), "no files"),
        (nested(6), "nested"),
        (zipped({"_" * 60_000: GOOD}), "characters"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_one_students_bad_zip_spoils_only_itself(download, data, cause):
    bad, good = download({"a.zip": data, "b.ipynb": GOOD})
    assert cause in bad.problem
    assert not good.problem


def test_limits(download, monkeypatch):
    monkeypatch.setattr(_submissions, "MAX_NOTEBOOK_BYTES", 10)
    assert "past the limit" in download({"a.ipynb": GOOD})[0].problem
    monkeypatch.setattr(_walk, "MAX_FILES", 1)
    with pytest.raises(CourseError, match="more than 1 files"):
        download({"a.ipynb": GOOD, "b.ipynb": GOOD})


@pytest.mark.parametrize("raw", ["João".encode("cp850") + b"__", "João_".encode()])
def test_zip_names_that_do_not_declare_utf8(from_zip, raw):
    (found,) = from_zip(zipped({"ABCDEF.ipynb": GOOD}).replace(b"ABCDEF", raw))
    assert found.file.startswith("João")


def test_one_name_twice_in_a_zip(from_zip):
    first, second = from_zip(zipped([("a.ipynb", GOOD), ("a.ipynb", notebook("2"))]))
    assert first.file != second.file
    assert first.digest != second.digest


def test_a_link_in_a_zip_is_not_followed(from_zip):
    link = zipfile.ZipInfo("a.ipynb")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    assert "link" in from_zip(zipped([(link, b"b.ipynb")]))[0].problem


@posix
def test_links_pipes_and_undecodable_names_on_disk(tmp_path):
    (tmp_path / os.fsdecode(b"Ren\xe9e.ipynb")).write_bytes(GOOD)
    (tmp_path / "link.ipynb").symlink_to(os.fsdecode(b"Ren\xe9e.ipynb"))
    (tmp_path / "loop").symlink_to("loop")
    os.mkfifo(tmp_path / "pipe.ipynb")
    found = {s.file: "link" in s.problem for s in found_in(tmp_path)}
    assert found == {"Renée.ipynb": False, "link.ipynb": True, "loop": True, "pipe.ipynb": True}


def test_nothing_to_collect(tmp_path, from_zip):
    with pytest.raises(CourseError, match="no folder or zip"):
        found_in(tmp_path / "absent")
    with pytest.raises(CourseError, match="holds no notebooks"):
        found_in(tmp_path)
    with pytest.raises(CourseError, match="damaged"):
        from_zip(zipped({"a.ipynb": GOOD})[:-30])


def test_skipped_folders_and_single_notebooks(tmp_path):
    (tmp_path / "graded").mkdir()
    (tmp_path / "graded/report.html").write_bytes(b"")
    (tmp_path / "a.ipynb").write_bytes(GOOD)
    assert len(found_in(tmp_path, skip=[tmp_path / "graded"])) == 1
    (alone,) = found_in(tmp_path / "a.ipynb")
    assert pickle.loads(pickle.dumps(alone)) == alone


def test_outputs_neither_change_the_digest_nor_stay_in_memory(tmp_path):
    heavy = notebook("x = 'é'", outputs=[{"text": "y" * 500_000}])
    (tmp_path / "all.zip").write_bytes(
        zipped({"a.ipynb": GOOD} | {f"{n}.ipynb": heavy for n in range(60)})
    )
    tracemalloc.start()
    found = found_in(tmp_path / "all.zip")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len({s.digest for s in found}) == 1
    assert peak < 10 * len(heavy)


@pytest.mark.parametrize(
    ("source", "expected"),
    [("Иван".encode("cp1251"), "Иван"), ("Zoë ".encode() + b"\xe9", "Zoë \ufffd")],
)
def test_an_id_survives_a_code_page_or_a_stray_byte(source, expected):
    data = b'{"cells": [{"cell_type": "code", "source": "%s"}]}' % source
    assert read_notebook(data).code == (expected,)

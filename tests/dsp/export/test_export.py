import io
import runpy
import shutil
import subprocess

import numpy as np
import pytest
from scipy import signal

from course import CourseError, DigitalFilter, windowed_fir
from course.dsp.export import to_c, to_csv, to_python

X = np.random.default_rng(1).normal(size=400)
FILTERS = {
    "elliptic": DigitalFilter.from_zpk(*signal.ellip(7, 1, 60, 0.3, output="zpk")),
    "delayed": DigitalFilter([0, 0, 0, 1], [1, -0.5]),
    "fir": windowed_fir(31, 1),
    "lopsided": DigitalFilter([1, 2, 3e-9]),
    "gain": DigitalFilter([2]),
    "narrow": DigitalFilter.from_zpk(
        *signal.butter(5, [49, 51], "bandpass", fs=44000, output="zpk")
    ),
}
MAIN = """
#include <stdio.h>
#include "filter.h"
#include "filter.h"
int main(void) {
    double x;
    filter_state state;
    filter_reset(&state);
    while (scanf("%lf", &x) == 1) printf("%.17g\\n", (double) filter_process(&state, x));
    return 0;
}
"""


def assert_filters_like(y, H, tolerance=1e-10):
    expected = H.filter(X)
    np.testing.assert_allclose(y, expected, rtol=0, atol=tolerance * np.abs(expected).max())


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler named cc")
@pytest.mark.parametrize(
    ("name", "precision"),
    [*((name, "double") for name in FILTERS), ("elliptic", "float"), ("fir", "float")],
)
def test_the_c_header_compiles_and_filters(name, precision, tmp_path):
    header = to_c(FILTERS[name], fs=8000, precision=precision)
    (tmp_path / "filter.h").write_text(header, encoding="ascii")
    (tmp_path / "main.c").write_text(MAIN, encoding="ascii")
    program = tmp_path / "main.exe"
    flags = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["cc", *flags, "-o", program, tmp_path / "main.c"], check=True)
    printed = subprocess.check_output([program], input=" ".join(map(str, X)), encoding="ascii")
    y = np.array(printed.split(), float)
    assert_filters_like(y, FILTERS[name], 1e-10 if precision == "double" else 1e-4)


@pytest.mark.parametrize("name", FILTERS)
def test_python_and_csv_keep_every_digit(name, tmp_path):
    H, path = FILTERS[name], tmp_path / "exported.py"
    path.write_text(to_python(H), encoding="ascii")
    module = runpy.run_path(str(path))
    assert_filters_like(module["process"](X), H)
    table = np.loadtxt(io.StringIO(to_csv(H)), delimiter=",", skiprows=1, ndmin=2)
    if H.is_fir:
        assert np.array_equal(table[:, 1], H.b) and np.array_equal(module["taps"], H.b)
    else:
        assert np.array_equal(table, H.sos) and np.array_equal(module["sos"], H.sos)


@pytest.mark.parametrize(
    ("name", "identifier"),
    [("50 Hz", "filter_50_hz"), ("*/ #x\n{y}", "x_y"), ("Réveil", "reveil"), ("", "filter")],
)
def test_any_name_becomes_an_identifier(name, identifier):
    assert f" {identifier}_process({identifier}_state *" in to_c(FILTERS["gain"], name)


def test_warnings_and_refusals():
    assert "NOT STABLE" in to_c(DigitalFilter([1], [1, -2]))
    with pytest.raises(CourseError, match="double"):
        to_c(FILTERS["narrow"], precision="float")
    with pytest.raises(CourseError, match="complex"):
        to_csv(DigitalFilter([1j]))
    with pytest.raises(CourseError, match="DigitalFilter"):
        to_python([1, 2])

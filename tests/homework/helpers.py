"""Releasing a small assignment, and working through its notebook as a student."""

import ast
import json

from course.classroom._release import release
from course.homework._frozen import unpack

ORDER = '[[question]]\nkind = "butterworth-order"\npoints = 4\n'
ESSAY = "[[question]]\ntext = 'Why round $N$ up?'\nmodel_answer = 'Private reasoning.'\n"

OWN_KINDS = '''
from course.dsp.steps import Step, Steps
from course.marking import Integer
from course.problems import Given, Kind, mistake, part


class Taps(Kind):
    name, title = "own-taps", "Counting taps"
    order = Given.integer(1, 5000)

    def draw(self, rng):
        return {"order": rng.integer(10, 4000)}

    def statement(self):
        return f"An FIR filter has order {self.order}. How many taps has it?"

    def data(self):
        return {"h": [self.order, 0.5]}

    def hints(self):
        return ["Count from zero."]

    def solution(self):
        return Steps([Step("Add one.", worked=f"{self.order} + 1")])

    @part(Integer(), "the number of taps")
    def taps(self):
        return self.order + 1  # a private remark

    @mistake("")
    def order_for_length(self):
        """That is the order."""
        return {"taps": self.order}
'''


def released(folder, text, **options):
    """Write hw.toml, release it into hw/, and return the manifest."""
    (folder / "hw.toml").write_text(text, encoding="utf-8")
    return release(folder / "hw.toml", folder / "hw", say=lambda line: None, **options)


def read(path):
    return json.loads(path.read_bytes())


def code_cells(notebook):
    return ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]


def run(cells, namespace=None):
    """Run code cells in this process, and return their variables."""
    namespace = {} if namespace is None else namespace
    for source in cells:
        exec(source, namespace)
    return namespace


def opened(folder, student_id="jdoe"):
    """Return a released handout's variables after its first two code cells have run."""
    first, set_up = code_cells(read(folder / "hw/handout/hw.ipynb"))[:2]
    return run([first.replace('student_id = ""', f"student_id = {student_id!r}"), set_up])


def carried(set_up):
    """Return the `Handout` inside a set-up cell."""
    return unpack(ast.parse(set_up).body[-1].value.args[-1].value)

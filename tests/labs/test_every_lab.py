"""Every lab, with every control at its ends and in seeded random combinations."""

import gc
import weakref

import numpy as np
import pytest
from matplotlib import _pylab_helpers

from course import labs
from tests.labs.sweep import anywhere, assert_true_picture, assert_words_fit, ends

RANDOM_POSITIONS = 12
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")


def shown(lab):
    return lab.image.value, lab.readouts, lab.explanation


def drive(lab, name):
    """Take one control to each of its ends and back; return whether anything shown changed."""
    control = lab.controls[name]
    start, seen = control.value, {shown(lab)}
    for value in ends(control):
        control.value = value
        assert_true_picture(lab)
        seen.add(shown(lab))
    control.value = start
    return len(seen) > 1 or not ends(control)


@pytest.mark.parametrize("name", labs.LABS)
def test_every_position_gives_a_picture_or_an_explanation(name):
    pyplot_figures = _pylab_helpers.Gcf.get_num_fig_managers()
    lab = getattr(labs, name)()
    assert_true_picture(lab)
    assert not lab.explanation, "A lab opens on a picture."
    assert_words_fit(lab.figure)
    idle = [control for control in lab.controls if not drive(lab, control)]
    rng = np.random.default_rng(0)
    for _ in range(RANDOM_POSITIONS):
        with lab._one_frame():
            for control in lab.controls.values():
                control.value = anywhere(control, rng)
        assert_true_picture(lab)
        # A control may matter in some positions only, as Kaiser's β does.
        idle = [control for control in idle if not drive(lab, control)]
    assert not idle, f"These controls change nothing: {idle}"

    # A frame made of reused artists on a kept background is the frame drawn from nothing.
    fresh = lab._new_picture()
    reused, lab._picture = lab._picture, fresh
    last = lab.image.value
    lab._redraw()
    assert lab.image.value == last, "The picture depends on earlier positions."

    figure = weakref.ref(lab.figure)
    lab.close()
    del lab, reused, fresh, control
    gc.collect()
    assert figure() is None
    assert _pylab_helpers.Gcf.get_num_fig_managers() == pyplot_figures

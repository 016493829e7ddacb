"""Python never crashes or hangs, and a run always puts the process's settings back."""

import subprocess
import sys

import pytest

from . import stress


@pytest.mark.parametrize(
    "trial",
    [
        stress.finalizers_during_deep_recursion,
        stress.values_are_freed_by_the_running_thread,
        stress.interrupts_at_any_moment,
        stress.interrupted_runs_go_on_with_no_effect_lost_or_repeated,
        stress.limits_that_fall_due_at_any_moment,
        stress.python_recursing_through_c_after_deep_scheme,
        stress.a_deep_thread_beside_a_low_limit,
    ],
)
def test_it_ends_normally(trial):
    done = subprocess.run([sys.executable, stress.__file__, trial.__name__], capture_output=True, text=True)
    assert (done.returncode, done.stderr[-3000:]) == (0, "")

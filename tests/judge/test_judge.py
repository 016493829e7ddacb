"""Every view of a random program agrees with an evaluator that shares no code with it."""

import random
from collections import Counter

import pytest
from hypothesis import HealthCheck, given, settings, strategies

from envkernel.models.recordings.graph import Graph

from .checks import Disagreement, check_program
from .programs import Programs
from .stopping import check_seed


@pytest.mark.parametrize("dynamic", [False, True], ids=["lexical", "dynamic"])
@settings(max_examples=60, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
@given(source=strategies.randoms(use_true_random=False))
def test_the_views_agree_with_the_judge(source, dynamic):
    check_program(Programs(source).cells(), dynamic)


def test_the_programs_reach_many_steps_and_the_judge_sees_a_stale_recording(monkeypatch):
    def try_some():
        found = [
            check_program(Programs(random.Random(seed)).cells(), dynamic=seed % 2 == 1) for seed in [*range(40), 558]
        ]
        return sum(found, Counter())

    kinds = try_some()
    assert kinds.total() > 2000
    assert kinds.keys() >= {"Jump", "Raise", "Catch", "Pass", "Choose", "Fail", "Expand", "Restore", "Force", "Error"}
    monkeypatch.setattr(Graph, "refresh", lambda *_: False)
    with pytest.raises(Disagreement):
        try_some()


def test_a_run_that_is_stopped_and_continued_ends_as_one_that_was_not():
    assert sum(map(check_seed, range(80))) > 300


@pytest.mark.parametrize("seed", [1678, 2846, 3598, 4103, 6355, 7838, 8683, 9836, 11472, 12171, 16282])
def test_programs_that_are_rarely_met(seed):
    check_program(Programs(random.Random(seed)).cells(), dynamic=seed % 2 == 1)

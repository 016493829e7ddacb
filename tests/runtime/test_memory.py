"""What is found reachable, and when the cycle collector runs."""

import gc
import random

import pytest

from envkernel.data import values as v
from envkernel.data.collector import collector_paused, collector_put_off
from envkernel.data.heap import held_by, holds_others, reach
from envkernel.data.limits import Limits
from envkernel.runtime.watchdog import Watchdog

MEGABYTE = 1 << 20


@pytest.mark.parametrize("seed", range(20))
def test_the_walk_finds_all_that_a_plain_one_does(seed):
    rng = random.Random(seed)
    lists = [v.make_list([0] * rng.choice([1, 2, 49, 50, 51, 130])) for _ in range(12)]
    pairs = list(lists)
    for pair in pairs:
        pairs += [pair.cdr] if pair.cdr is not v.NIL else []
    for _ in range(25):
        target = rng.choice([rng.choice(pairs), v.Vector([rng.choice(lists)])])
        setattr(rng.choice(pairs), rng.choice(["car", "car", "cdr"]), target)
    things = lists[:3]
    for thing in things:
        things += {each for each in held_by(thing) if holds_others(each)} - {*things}
    found = reach(lists[:3], 100_000)
    assert found.complete and found.seen == {id(each) for each in things}


def test_a_long_list_does_not_starve_its_neighbour():
    near = v.cons(1, 2)
    found = reach([v.make_list([0] * 5000), v.Vector([v.Vector([near])])], 1000)
    assert id(near) in found.seen and not found.complete and len(found.seen) < 600


def collects_after(growth, memory=2000):
    """Whether the collector is on after a tick that finds so many more megabytes in use."""
    watchdog = Watchdog(Limits(memory=memory), bool)
    thresholds = gc.get_threshold()
    watchdog._tick(100 * MEGABYTE)
    watchdog._tick((100 + growth) * MEGABYTE)
    gc.set_threshold(*thresholds)
    return gc.isenabled()


@pytest.mark.parametrize(("growth", "memory", "collects"), [(20, 2000, False), (40, 2000, True), (20, 100, True)])
def test_the_collector_is_put_off_only_until_a_run_has_grown(growth, memory, collects):
    with collector_put_off():
        assert collects_after(growth, memory) is collects
    assert gc.isenabled()


def test_a_collector_that_the_host_has_turned_off_stays_off():
    with collector_paused():
        with collector_put_off():
            assert not collects_after(40)
        assert not gc.isenabled()


@pytest.mark.parametrize(
    ("program", "collects"), [('(python-eval "gc.isenabled()")', "#f"), ("%%python\ngc.isenabled()", "True")]
)
def test_a_view_of_scheme_puts_it_off_and_one_of_python_does_not(cells, program, collects):
    cells("%%python\nimport gc")
    assert cells(f"%%step\n{program}").result == collects
    assert gc.isenabled()

"""The judge's jumps: continuations, winding, raising and amb."""

from dataclasses import replace
from typing import NamedTuple

from .data import Data, Name, Procedure
from .library import builtin
from .state import Extent, Mistake, Rest, Wind, need


class Stuck(Exception):
    """Something was raised at that place, with that left to do, and no handler took it."""

    def __init__(self, place, rest):
        self.place = place
        self.rest = rest


class Way(NamedTuple):
    """All that a jump puts back."""

    rest: Rest
    extent: Extent


def here(judge):
    return Way(judge.rest, judge.extent)


def jump(judge, place, way, value, kind, cause):
    waiting = {frame for mark in judge.marks(judge.rest) for frame in mark.frames}
    will_wait = {frame for mark in judge.marks(way.rest) for frame in mark.frames}
    for frame in waiting ^ will_wait:
        frame.ending = f"left by {cause}" if frame in waiting else ""
    old = judge.extent.winds
    new = way.extent.winds
    shared = sum(ours is theirs for ours, theirs in zip(old, new, strict=False))
    thunks = [(wind.after, wind.outside) for wind in reversed(old[shared:])]
    thunks += [(wind.before, wind.outside) for wind in new[shared:]]
    left = judge.rest if any(outside.handlers for _, outside in thunks) else None  # A guard in it may still be wanted.

    def held(called):
        """Failing or passing on keeps the frame that it left only as the parent of thunks that are still to be called."""
        needs_frame = thunks if kind not in ("Fail", "Pass") else judge.dynamic and thunks[called:]
        return (value, way, place.frame if needs_frame else None, left, *thunks)

    judge.rest = way.rest
    judge.step(kind, value=held(0))

    def rewind(index):
        if index == len(thunks):
            judge.extent = way.extent
            return judge.give(value)
        thunk, judge.extent = thunks[index]
        judge.rest = Rest(lambda _: rewind(index + 1), judge.rest, held(index + 1))
        return judge.call(thunk, [], place)

    return rewind(0)


@builtin("call/cc")
def call_cc(judge, place, receiver):
    way = here(judge)
    continuation = Data("continuation", [], kept=[way])
    continuation.act = lambda judge, place, value: jump(judge, place, way, value, "Jump", "a jump")
    return judge.call(receiver, [continuation], place)


@builtin("dynamic-wind")
def dynamic_wind(judge, place, before, thunk, after):
    need(all(isinstance(each, Procedure) for each in (before, thunk, after)))
    outside = judge.extent
    holds = [before, thunk, after, outside]

    def go_in(_):
        judge.extent = outside._replace(winds=(*outside.winds, Wind(before, after, outside)))
        judge.wait(place, holds, go_out)
        return judge.call(thunk, [], place)

    def go_out(result):
        judge.extent = outside
        judge.wait(place, [*holds, result], lambda _: judge.give(result))
        return judge.call(after, [], place)

    judge.wait(place, holds, go_in)
    return judge.call(before, [], place)


def within(judge, place, extent, holds):
    """The present extent comes back with the next value."""
    outside = judge.extent

    def restore(value):
        judge.extent = outside
        return judge.give(value)

    judge.wait(place, [*holds, outside, extent], restore)
    judge.extent = extent


def with_handler(judge, handler):
    return judge.extent._replace(handlers=(*judge.extent.handlers, handler))


@builtin("with-exception-handler")
def with_exception_handler(judge, place, handler, thunk):
    within(judge, place, with_handler(judge, handler), [thunk])
    return judge.call(thunk, [], place)


@builtin("raise")
def raise_(judge, place, raised):
    raise Mistake(raised)


@builtin("error")
def error(judge, place, *_):
    raise Mistake


class Guard(NamedTuple):
    """The handler of a guard. `take` jumps to its clauses."""

    take: object
    holds: tuple


def to_handler(judge, place, raised, stuck):
    """`stuck` is what to report if no handler takes it."""
    if not judge.extent.handlers:
        raise stuck
    *outer, handler = judge.extent.handlers
    judge.extent = judge.extent._replace(handlers=tuple(outer))
    judge.step("Raise", place, (raised, handler))
    return handler.take(place, raised, stuck) if type(handler) is Guard else judge.call(handler, [raised], place)


@builtin("raise-continuable")
def raise_continuable(judge, place, raised, stuck=None):
    stuck = stuck or Stuck(place, judge.rest)
    within(judge, place, judge.extent, [raised])
    return to_handler(judge, place, raised, stuck)


def signal(judge, place, raised):
    """If the handler returns, an error goes on to the next one, and anything else becomes an error."""
    raised = Data("error", []) if raised is None else raised
    stuck = Stuck(place, judge.rest)
    judge.wait(place, [raised], lambda _: signal(judge, place, raised if isinstance(raised, Data) else None))
    return lambda: to_handler(judge, place, raised, stuck)


def guard(judge, place, head, *body):
    """A clause is a test and one expression."""
    name, *clauses = head
    waiting, outside = here(judge)
    fault = judge.fault

    def take(raiser, raised, stuck):
        if judge.fault is not fault:  # The run that it was part of has stopped.
            raise Mistake(raised)
        back = here(judge)
        landing = Rest(lambda _: try_clauses(raiser, raised, stuck, back), waiting, (place.frame,), place)
        return jump(judge, raiser, Way(landing, outside), (raised, back), "Catch", "a raise")

    def try_clauses(raiser, raised, stuck, back):
        again = Rest(lambda _: raise_continuable(judge, raiser, raised, stuck), back.rest, (raiser.frame,), raiser)
        choice = [lambda judge, place: jump(judge, place, back._replace(rest=again), raised, "Pass", "a raise")]
        for test, expression in reversed(clauses):
            choice = expression if test == "else" else [Name("if"), test, expression, choice]
        frame = judge.new_frame("guard", place.frame, {name: raised})
        frame.hidden = back
        return judge.enter(replace(place, frame=frame, forcer=None), [choice])

    within(judge, place, with_handler(judge, Guard(take, (outside, place.frame))), [])
    return judge.evaluate([Name("begin"), *body], place)


def amb(judge, place, *options):
    earlier = judge.choices
    start = here(judge)

    def choose(index):
        if index == len(options):
            judge.choices = earlier
            if not earlier:
                raise Mistake
            return jump(judge, place, earlier[-1], False, "Fail", "a failure")
        retry = Rest(lambda _: choose(index + 1), start.rest, (place.frame,), place)
        judge.choices = (*earlier, start._replace(rest=retry))
        judge.step("Choose", place)
        return judge.evaluate(options[index], place)

    return choose(0)

"""The ten rules, as naively as they can be written, with a full copy of the state at each step.

Whatever evaluates, applies or gives a value returns a function of no arguments that does the next thing.
"""

from contextlib import suppress
from typing import NamedTuple

from .control import Stuck, signal
from .data import (
    BLANK,
    Alias,
    Data,
    Frame,
    Name,
    Procedure,
    home_of,
    keyword_of,
    label_of,
    reachable_frames,
    read,
    text_of,
)
from .forms import FORMS
from .library import BUILTINS
from .state import Extent, Mark, Mistake, Place, Rest, need

MOST_STEPS = 160
MOST_WAITING = 90
HALT = Rest(lambda value: None, None)


class TooLong(Exception):
    pass


class Step(NamedTuple):
    kind: str
    current: Frame
    pending: list
    bindings: dict  # For each frame, each name's text and the frame of the procedure that it is bound to.
    endings: dict
    reachable: set


class Fault(NamedTuple):
    """What an error report should say: the frames of the chain, and each pending call's frame, or None for a promise."""

    chain: dict
    calls: list


def shown_bindings(frame):
    return {
        label_of(name): (text_of(value), home_of(value)) for name, value in frame.names.items() if value is not BLANK
    }


def _without_repeats(things):
    things = [each for each in things if each]
    return [each for each, after in zip(things, [*things[1:], None], strict=False) if each is not after]


class Judge:
    def __init__(self):
        self.globals = Frame("", None, {})
        self.top = Place(self.globals)
        self.frames = [self.globals]
        self.macros = {}
        self.choices = ()  # The ways back to each amb, the latest last.
        self.cell = 0

    def run(self, source, dynamic):
        """Gives the steps, and the value's text or None after an error, which `fault` then describes."""
        self.cell += 1
        self.dynamic = dynamic
        self.steps = []
        self.calls = []  # Each call's frame, the call around or before it, whether it is a tail call, and its depth.
        self.rest = HALT
        self.extent = Extent()
        self.fault = None
        self.step("Start", self.top)
        try:
            for form in read(source):
                self.finish(self.evaluate(form, self.top))
        except Stuck as stuck:
            self.fault = self.describe(stuck.place, stuck.rest)
            self.unwind()
            return self.steps, None
        self.step("Done", self.top, self.value)
        return self.steps, text_of(self.value)

    def finish(self, action):
        self.rest = HALT
        for _ in range(100 * MOST_STEPS):
            try:
                action = action()
            except Mistake as mistake:
                action = signal(self, self.place, mistake.raised)
            if action is None:
                return
        raise TooLong

    def unwind(self):
        """After an error each wind is left, and no view shows that."""
        shown = list(self.steps), list(self.calls), list(self.frames)
        while self.extent.winds:
            wind = self.extent.winds[-1]
            self.extent = wind.outside
            with suppress(Stuck):
                self.finish(self.call(wind.after, [], self.top))
        self.steps, self.calls, self.frames = shown

    def describe(self, place, rest):
        chain = {}
        frame = place.frame
        while frame:
            chain[frame] = shown_bindings(frame)
            frame = frame.parent
        places = [place, *(each.place for each in rest.chain() if each.place)]
        calls = _without_repeats([each.call or each.forcing for each in places])
        return Fault(chain, [each if isinstance(each, Frame) else None for each in calls])

    def step(self, kind, place=None, value=None):
        """With no place, the current frame is the one that waits."""
        places = [each.place for each in self.rest.chain() if each.place]
        if len(self.steps) > MOST_STEPS or len(places) > MOST_WAITING:
            raise TooLong
        place = place or [*places, self.top][0]
        pending = _without_repeats([each.call for each in [place, *places]])
        bindings = {frame: shown_bindings(frame) for frame in self.frames}
        endings = {frame: frame.ending for frame in self.frames}
        callers = [each.while_pending() for each in self.rest.chain() if each.while_pending]
        roots = [self.globals, value, place.frame, self.rest, self.extent, self.choices, *callers]
        reachable = reachable_frames(roots)
        self.steps.append(Step(kind, place.frame, pending, bindings, endings, reachable))

    def wait(self, place, holds, then):
        self.rest = Rest(then, self.rest, (place.frame, *holds), place)

    def give(self, value):
        def action():
            rest = self.rest
            self.rest = rest.outer or HALT
            self.value = value
            self.place = rest.place or self.top
            return rest.then(value)

        return action

    def operands(self, expressions, place, then, values=()):
        """Rule 9."""
        if not expressions:
            return then(*values)
        self.wait(place, values, lambda value: self.operands(expressions[1:], place, then, (*values, value)))
        return self.evaluate(expressions[0], place)

    def holder(self, name, frame):
        """Rule 2. Gives the frame, and the name that it binds: a macro's free name is a global one."""
        while frame and name not in frame.names:
            frame = frame.parent
        if frame is None and type(name) is Alias:
            return self.holder(Name(name), self.globals)
        need(frame is not None and frame.names[name] is not BLANK)
        return frame, name

    def expanded(self, expression, place):
        if macro := self.macros.get(keyword_of(expression)):
            self.step("Expand", place)
            return macro(*expression[1:])
        return expression

    def evaluate(self, expression, place):
        def action():
            self.place = place
            if isinstance(expression, Name) and str(expression) in BUILTINS:
                return self.give(BUILTINS[str(expression)])
            if isinstance(expression, Name):
                frame, name = self.holder(expression, place.frame)
                return self.give(frame.names[name])
            if not isinstance(expression, list):
                return self.give(expression)
            if keyword_of(expression) in self.macros:
                return self.evaluate(self.expanded(expression, place), place)
            if form := FORMS.get(keyword_of(expression)):
                return form(self, place, *expression[1:])
            return self.operands(expression, place, lambda operator, *given: self.call(operator, given, place))

        return action

    def call(self, procedure, arguments, place):
        return lambda: self.apply(procedure, arguments, place)

    def apply(self, procedure, arguments, place, parent=None):
        self.place = place
        if callable(procedure):  # Rule 6.
            return procedure(self, place, *arguments)
        if isinstance(procedure, Data):
            need(procedure.kind in ("parameter", "continuation"))
            return procedure.act(self, place, *arguments)
        need(isinstance(procedure, Procedure) and len(arguments) == len(procedure.parameters))
        parent = parent or (place.frame if self.dynamic else procedure.frame)  # Rule 4.
        names = zip(procedure.parameters, arguments, strict=True)
        frame = self.new_frame(procedure.name or "lambda", parent, names, procedure.body)
        frame.given = tuple(zip(procedure.parameters, arguments, strict=True))
        if place.forcer:
            frame.note = "forced from {}, delayed in {}"
            frame.callers = (place.forcer, place.frame)
        else:
            frame.note = "called from {}"
            frame.callers = (place.frame,)
        return self.enter(Place(frame, frame), procedure.body)

    def new_frame(self, label, parent, names, body=()):
        """Rules 1 and 10."""
        frame = Frame(label, parent, dict(names))
        for form in body:
            if isinstance(form, list) and form[0] == "define":
                frame.names.setdefault(form[1][0] if isinstance(form[1], list) else form[1], BLANK)
        self.frames.append(frame)
        return frame

    def marks(self, rest):
        return [each.mark for each in rest.chain() if each.mark and each.mark.cell == self.cell]

    def enter(self, place, body):
        """If nothing is left to do in the frames before it, the new one joins their mark."""
        is_last = self.rest.mark in self.marks(self.rest)
        mark = self.rest.mark if is_last else Mark(self.cell, (), None, 0)
        call = mark.call
        depth = mark.depth
        if place.call is place.frame:
            around = next((each for each in self.marks(self.rest) if each.call), mark)
            is_tail = call is not None
            call = place.call
            depth = around.depth + (not is_tail)
            self.calls.append((call, around.call, is_tail, depth))
        joined = Mark(self.cell, (*mark.frames, place.frame), call, depth)
        outer = self.rest.outer if is_last else self.rest
        self.rest = Rest(lambda value: self.leave(joined, value), outer, mark=joined)
        self.step("Frame", place)
        return self.evaluate([Name("begin"), *body], place)

    def leave(self, mark, value):
        if mark.cell == self.cell:
            for frame in mark.frames:
                frame.ending = f"returned {_result_text(value)}"
            self.step("Return", value=value)
        return self.give(value)


def _result_text(value):
    if isinstance(value, Procedure) or getattr(value, "kind", "") in ("parameter", "continuation"):
        return "a procedure"
    return "no useful value" if value is None else text_of(value)

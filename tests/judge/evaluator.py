"""The ten rules, as naively as they can be written, with a full copy of the state at each step."""

from contextlib import contextmanager
from typing import NamedTuple

from .data import BLANK, NIL, NOTHING, Data, Frame, Name, Procedure, pair, reachable_frames, read, text_of
from .library import BUILTINS, Mistake, need

MOST_STEPS = 120


class TooLong(Exception):
    pass


class Place(NamedTuple):
    """Where code runs: its frame, the call that it belongs to, and in a promise the frame that forced that."""

    frame: Frame
    call: Frame | None = None
    forcer: Frame | None = None


class Step(NamedTuple):
    kind: str
    current: Frame
    pending: list
    bindings: dict  # For each frame, each name's text and the frame of the procedure that it is bound to.
    reachable: set


class TailCall(NamedTuple):
    procedure: object
    arguments: list


def shown_bindings(frame):
    return {
        name: (text_of(value), getattr(value, "frame", None))
        for name, value in frame.names.items()
        if value is not BLANK
    }


class Judge:
    tail_call = TailCall

    def __init__(self):
        self.globals = Frame("", None, {})
        self.frames = [self.globals]
        self.waiting = []  # Each place that waits for a value, with the values that it has so far.
        self.settings = []  # Each parameter that parameterize has set, with its value.

    def run(self, source, dynamic):
        """Gives the steps, and the value's text or None after an error."""
        self.dynamic, self.steps, top = dynamic, [], Place(self.globals)
        self.calls, self.running = [], []  # Each call's frame, the call around or before it, and its depth.
        self.step("Start", top)
        try:
            for form in read(source):
                value = self.evaluate(form, top)
        except Mistake:
            return self.steps, None
        self.step("Done", top, value)
        return self.steps, text_of(value)

    def step(self, kind, place, value=None):
        if len(self.steps) > MOST_STEPS or len(self.waiting) > 60:
            raise TooLong
        places = [*(each for each, _ in self.waiting), place]
        roots = [self.globals, value, *(each.frame for each in places)]
        roots += [each for _, values in self.waiting for each in values] + [
            each for row in self.settings for each in row
        ]
        calls = [each.call for each in places if each.call]
        pending = [call for call, inner in zip(calls, [*calls[1:], None], strict=False) if call is not inner]
        bindings = {frame: shown_bindings(frame) for frame in self.frames}
        self.steps.append(Step(kind, place.frame, pending[::-1], bindings, reachable_frames(roots)))

    @contextmanager
    def wait(self, place, values):
        self.waiting.append((place, values))
        try:
            yield values
        finally:
            self.waiting.pop()

    def operands(self, expressions, place, before=()):
        """Rule 9."""
        with self.wait(place, list(before)) as values:
            for expression in expressions:
                values.append(self.evaluate(expression, place))
        return values

    def holder(self, name, frame):
        """Rule 2."""
        while frame and name not in frame.names:
            frame = frame.parent
        if frame is None or frame.names[name] is BLANK:
            raise Mistake
        return frame

    def new_frame(self, label, parent, names, body=()):
        """Rules 1 and 10."""
        frame = Frame(label, parent, dict(names))
        for form in body:
            if isinstance(form, list) and form[0] == "define":
                frame.names.setdefault(form[1][0] if isinstance(form[1], list) else form[1], BLANK)
        self.frames.append(frame)
        return frame

    def call(self, procedure, arguments, place):
        return self.evaluate(TailCall(procedure, arguments), place)

    def evaluate(self, expression, place):
        """Each turn of the loop is one expression in tail position."""
        has_entered, depth = False, len(self.running)
        while isinstance(expression, list | TailCall):
            before = place
            if isinstance(expression, TailCall):
                expression, place = self.apply(*expression, place)
            elif isinstance(expression[0], Name) and expression[0] in FORMS:
                expression, place = FORMS[expression[0]](self, place, *expression[1:])
            else:
                operator, *arguments = self.operands(expression, place)
                expression = TailCall(operator, arguments)
            has_entered |= place is not before
            if place.call is place.frame and place.call is not before.call:
                self.calls.append(
                    (place.call, self.running[-1] if self.running else None, len(self.running) > depth, depth + 1)
                )
                self.running[depth:] = [place.call]
        value = expression
        if isinstance(expression, Name):
            value = BUILTINS.get(expression) or self.holder(expression, place.frame).names[expression]
        del self.running[depth:]
        if has_entered:
            self.step("Return", self.waiting[-1][0] if self.waiting else Place(self.globals), value)
        return value

    def apply(self, procedure, arguments, place, parent=None):
        if callable(procedure):  # Rule 6.
            return procedure(self, place, *arguments), place
        if isinstance(procedure, Data):
            need(procedure.kind == "parameter" and not arguments)
            return next((value for key, value in reversed(self.settings) if key is procedure), procedure.kept[0]), place
        need(isinstance(procedure, Procedure) and len(arguments) == len(procedure.parameters))
        parent = parent or (place.frame if self.dynamic else procedure.frame)  # Rule 4.
        names = zip(procedure.parameters, arguments, strict=True)
        frame = self.new_frame(procedure.name or "lambda", parent, names, procedure.body)
        if place.forcer:
            frame.note, frame.callers = "forced from {}, delayed in {}", (place.forcer, place.frame)
        else:
            frame.note, frame.callers = "called from {}", (place.frame,)
        return self.enter(Place(frame, frame), procedure.body)

    def enter(self, place, body):
        self.step("Frame", place)
        return [Name("begin"), *body], place

    def begin(self, place, *forms):
        for form in forms[:-1]:
            self.operands([form], place)
        return forms[-1], place

    def if_(self, place, test, then, otherwise):
        return otherwise if self.operands([test], place)[0] is False else then, place

    def lambda_(self, place, parameters, *body):
        """Rule 3."""
        procedure = Procedure("", parameters, body, place.frame)
        self.step("Make", place, procedure)
        return procedure, place

    def define(self, place, target, *body):
        """Rule 5."""
        if isinstance(target, list):
            target, value = target[0], Procedure(target[0], target[1:], body, place.frame)
        elif isinstance(body[0], list) and body[0][0] == "lambda":
            value = Procedure(target, body[0][1], body[0][2:], place.frame)
        else:
            [value] = self.operands(body, place)
        place.frame.names[target] = value
        self.step("Define", place)
        return NOTHING, place

    def set_(self, place, name, expression):
        [value] = self.operands([expression], place)
        self.holder(name, place.frame).names[name] = value
        self.step("Set", place)
        return NOTHING, place

    def let(self, place, rows, *body, label="let"):
        """Rule 7."""
        if isinstance(rows, Name):
            return self.named_let(place, rows, *body)
        values = self.operands([value for _, value in rows], place)
        names = zip([name for name, _ in rows], values, strict=True)
        return self.enter(Place(self.new_frame(label, place.frame, names, body), place.call), body)

    def let_star(self, place, rows, *body):
        inner = [[Name("let*"), rows[1:], *body]] if rows[1:] else body
        return self.let(place, rows[:1], *inner, label="let*")

    def named_let(self, place, name, rows, *body):
        frame = self.new_frame("named let", place.frame, {})
        procedure = frame.names[name] = Procedure(name, [each for each, _ in rows], body, frame)
        self.step("Frame", place, frame)
        _, *arguments = self.operands([value for _, value in rows], place, [procedure])
        return self.apply(procedure, arguments, place, parent=frame)

    def delay(self, place, expression):
        def compute(forcing):
            return self.evaluate(expression, Place(place.frame, None, forcing.forcer or forcing.frame))

        return Data("promise", [], compute, [place.frame]), place

    def cons_stream(self, place, first, rest):
        return pair(self.operands([first], place)[0], self.delay(place, rest)[0]), place

    def parameterize(self, place, rows, body):
        with self.wait(place, self.operands(rows[0], place)) as (parameter, value):
            need(isinstance(parameter, Data) and parameter.kind == "parameter")
            self.settings.append((parameter, self.call(parameter.kept[1], [value], place)))
            try:
                return self.evaluate(body, place), place
            finally:
                self.settings.pop()


FORMS = {
    "begin": Judge.begin, "if": Judge.if_, "lambda": Judge.lambda_, "define": Judge.define, "set!": Judge.set_,
    "let": Judge.let, "let*": Judge.let_star, "delay": Judge.delay, "cons-stream": Judge.cons_stream,
    "parameterize": Judge.parameterize, "quote": lambda judge, place, _: (NIL, place),
}  # fmt: skip

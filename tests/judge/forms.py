"""The judge's special forms. Each gets the judge, its place, and its parts."""

from dataclasses import replace

from . import control
from .data import NIL, NOTHING, Alias, Data, Name, Procedure, is_a, keyword_of, pair
from .state import Place, need

FORMS = {"guard": control.guard, "amb": control.amb}


def form(name):
    def register(function):
        FORMS[name] = function
        return function

    return register


@form("quote")
def quote(judge, place, datum):
    """Besides the empty list, only code for `eval` is quoted."""
    return judge.give(NIL if datum == [] else Data("code", [], kept=[datum]))


@form("begin")
def begin(judge, place, first, *others):
    if others:
        judge.wait(place, [], lambda _: begin(judge, place, *others))
    return judge.evaluate(first, place)


@form("if")
def if_(judge, place, test, then, otherwise):
    return judge.operands([test], place, lambda value: judge.evaluate(otherwise if value is False else then, place))


@form("lambda")
def lambda_(judge, place, parameters, *body):
    """Rule 3."""
    procedure = Procedure("", parameters, body, place.frame)
    judge.step("Make", place, procedure)
    return judge.give(procedure)


@form("define")
def define(judge, place, target, *body):
    """Rule 5."""
    name = target[0] if isinstance(target, list) else target

    def bind(value):
        place.frame.names[name] = value
        judge.step("Define", place)
        return judge.give(name)

    if isinstance(target, list):
        return bind(Procedure(name, target[1:], body, place.frame))
    expression = judge.expanded(body[0], place)
    if keyword_of(expression) == "lambda":
        return bind(Procedure(name, expression[1], expression[2:], place.frame))
    return judge.operands([expression], place, bind)


@form("set!")
def set_(judge, place, target, expression):
    def assign(value):
        frame, name = judge.holder(target, place.frame)
        frame.names[name] = value
        judge.step("Set", place)
        return judge.give(NOTHING)

    return judge.operands([expression], place, assign)


@form("let")
def let(judge, place, rows, *body, label="let"):
    """Rule 7."""
    if isinstance(rows, Name):
        return named_let(judge, place, rows, *body)

    def enter(*values):
        frame = judge.new_frame(label, place.frame, zip([name for name, _ in rows], values, strict=True), body)
        return judge.enter(replace(place, frame=frame, forcer=None), body)

    return judge.operands([value for _, value in rows], place, enter)


@form("let*")
def let_star(judge, place, rows, *body):
    inner = [[Name("let*"), rows[1:], *body]] if rows[1:] else body
    return let(judge, place, rows[:1], *inner, label="let*")


def named_let(judge, place, name, rows, *body):
    frame = judge.new_frame("named let", place.frame, {})
    procedure = frame.names[name] = Procedure(name, [each for each, _ in rows], body, frame)
    judge.step("Frame", place, frame)
    starts = [value for _, value in rows]
    return judge.operands(starts, place, lambda _, *given: judge.apply(procedure, given, place, frame), [procedure])


def promise_of(judge, place, expression):
    def compute(forcing):
        return judge.evaluate(expression, Place(place.frame, None, forcing.forcer or forcing.frame, object()))

    return Data("promise", [], compute, [place.frame])


@form("delay")
def delay(judge, place, expression):
    return judge.give(promise_of(judge, place, expression))


@form("cons-stream")
def cons_stream(judge, place, first, rest):
    return judge.operands([first], place, lambda value: judge.give(pair(value, promise_of(judge, place, rest))))


@form("the-environment")
def the_environment(judge, place):
    return judge.give(Data("environment", [], kept=[place.frame]))


@form("parameterize")
def parameterize(judge, place, rows, body):
    def convert(parameter, value):
        need(is_a("parameter", parameter))
        judge.wait(place, [parameter, value], lambda converted: run(parameter, value, converted))
        return judge.call(parameter.kept[1], [value], place)

    def run(parameter, value, converted):
        judge.step("Parameterize", place, parameter)
        outside = judge.extent
        judge.extent = outside._replace(settings=(*outside.settings, (parameter, converted)))
        judge.wait(place, [parameter, outside], lambda result: restore(parameter, outside, result))
        return judge.evaluate(body, place)

    def restore(parameter, outside, result):
        judge.extent = outside
        judge.step("Restore", place, (parameter, result))
        return judge.give(result)

    return judge.operands(rows[0], place, convert)


@form("define-syntax")
def define_syntax(judge, _, keyword, rules):
    """Only at the top level, and with one rule, whose pattern is a flat list of names."""
    [(_, *variables), template] = rules[2]

    def expand(*operands):
        meanings = dict(zip(variables, operands, strict=True))

        def filled(part):
            if isinstance(part, list):
                return [filled(each) for each in part]
            return meanings.setdefault(part, Alias(part)) if isinstance(part, Name) else part

        return filled(template)

    judge.macros[keyword] = expand
    return judge.give(NOTHING)

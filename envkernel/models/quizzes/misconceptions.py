"""Four wrong models that learners hold, each made runnable, so that the answers it gives can be known."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...data.source import Source
from ...data.values import Pair, Symbol, Value, intern, make_list, split_list
from ...syntax.reader import read_all

# What the rewritten programs call.
HELPERS = "(define (copy-of x) (if (pair? x) (cons (copy-of (car x)) (copy-of (cdr x))) x))"


def _read(text: str) -> Value:
    return read_all(Source("the misconception", text), nesting=20)[0].datum


def _set_defines(form: Pair) -> None:
    if form.car is intern("set!"):
        name, value = split_list(form.cdr)[0]
        definition = make_list([intern("list"), _read("'define"), _read(f"'{name.name}"), _quoted(value)])
        form.car, form.cdr = intern("eval"), make_list([definition, _read("(the-environment)")])


def _quoted(value: Value) -> Value:
    return make_list([intern("list"), _read("'quote"), value])


def _let_is_sequential(form: Pair) -> None:
    if form.car is intern("let"):
        form.car = intern("let*")


def _arguments_are_copied(form: Pair) -> None:
    if form.car in (intern("define"), intern("lambda")) and isinstance(head := form.cdr.car, Pair):
        parameters: list[Symbol] = split_list(head.cdr if form.car is intern("define") else head)[0]
        copying = [_read(f"(set! {each.name} (copy-of {each.name}))") for each in parameters]
        form.cdr.cdr = make_list(copying, form.cdr.cdr)


class Misconception(NamedTuple):
    """It is run either with dynamic scope, or with each form of the program changed by `rewrite`."""

    belief: str
    truth: str
    rewrite: Callable[[Pair], None] | None = None

    @property
    def advice(self) -> str:
        return f"That is what you would get if {self.belief}. But {self.truth}."

    def apply_to(self, code: Value) -> None:
        if self.rewrite and isinstance(code, Pair):
            for part in split_list(code)[0]:
                self.apply_to(part)
            self.rewrite(code)


CALLER = Misconception(
    "a frame's parent were the caller's frame", "the parent is the frame in which the procedure was made"
)
SET = Misconception(
    "set! made a binding in the current frame", "set! changes the first binding that it finds going up", _set_defines
)
LET = Misconception(
    "let bound its names one after another",
    "let evaluates all of its expressions outside the new frame, and only then binds",
    _let_is_sequential,
)
COPY = Misconception(
    "passing a list to a procedure copied it", "the parameter points to the very same pairs", _arguments_are_copied
)
MISCONCEPTIONS = (CALLER, SET, LET, COPY)

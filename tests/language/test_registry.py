"""A built-in says what it does where it is defined, and cannot say it wrongly."""

from __future__ import annotations

import os

import pytest

from envkernel.data.procedures import Effect, Primitive
from envkernel.data.values import NIL, cons, intern
from envkernel.library import catalogue
from envkernel.library.layers import Layer
from envkernel.library.registry import DEFINITIONS, Definition, builtin


@pytest.mark.parametrize(
    ("name", "header", "effect", "words"),
    [
        ("f", "(x: Number) -> Value", None, "no argument can be checked as Number"),
        ("f", "(x: Value, runtime: Runtime) -> Value", None, "checked as Runtime"),
        ("f", "(x) -> Value", None, "needs an annotation"),
        ("f", "(x: Value, *y) -> Value", None, "needs an annotation"),
        ("f", "(x: Value)", None, "needs an annotation"),
        ("f", "(x: Value) -> tuple", None, "cannot be tuple"),
        ("f", "(x: Value) -> Step", None, "cannot be Step"),
        ("f", "(machine: Machine) -> Value", Effect.STATE, "cannot be Value"),
        ("f", "(file: str) -> None", None, "must declare"),
        ("f!", "(x: Value) -> Value", None, "must declare"),
        ("f", "(machine: Machine) -> Step", None, "must declare"),
        ("f", "(x: Value) -> Value", True, "must declare"),
        ("f", "(machine: Machine) -> Step", Effect.NONE, "at least Effect.STATE"),
    ],
)
def test_a_mistake_fails_at_registration(name, header, effect, words):
    names, table = {}, {}
    exec(f"def function{header}: pass", names)
    with pytest.raises(TypeError, match=words):
        builtin(name, effect=effect, into=table)(names["function"])
    assert table == {}


def test_a_new_builtin_that_writes_a_file_does_not_in_a_trial_run(cells, folder, monkeypatch):
    layer = Layer("", "scheme", (), dict(DEFINITIONS), catalogue.SPECIALS)
    monkeypatch.setattr(catalogue, "layer_named", lambda name: layer)

    @layer.builtin("touch", effect=Effect.FILES)
    def touch(file: str) -> None:
        (folder / file).touch()

    assert "touch would change a file" in cells('%%compare\n(touch "a")').text
    assert os.listdir(folder) == []
    cells('(touch "a")')
    assert os.listdir(folder) == ["a"]


@pytest.mark.parametrize("dialect", ["r7rs", "racket", "mit", "cs61a"])
def test_no_builtin_touches_a_file_in_a_trial_run(cells, folder, dialect):
    (folder / "old").write_text("1")
    cells(f"#lang {dialect}")
    for layer in cells.notebook.session.runtime.globals.layers:
        for name, each in catalogue.layer_named(layer).definitions.items():
            if isinstance(each, Definition) and any(word in each.signature.parameters for word in ("file", "path")):
                for file in ("old", "new"):
                    cells.attempt(f'%%derive\n({name} "{file}")')
                assert (os.listdir(folder), (folder / "old").read_text()) == (["old"], "1"), name


@pytest.mark.parametrize("layer", ["", *catalogue.LAYERS])
def test_a_pure_builtin_raises_if_it_is_given_too_few_or_too_many(cells, layer):
    """Compiled code and skimming do not count the arguments, and leave that to the call."""
    runtime = cells.notebook.session.runtime
    values = [runtime.layer(layer).cell(intern(name)).value for name in runtime.library.names(layer)]
    for each in [value for value in values if type(value) is Primitive and value.pure]:
        least, most = each.signature.least, each.signature.most
        for size in [least - 1] * (least > 0) + ([] if most is None else [most + 1]):
            for argument in (1, cons(1, NIL)):
                with pytest.raises(Exception):  # noqa: B017 - any will do
                    each.code.run(each.frame, *[argument] * size)

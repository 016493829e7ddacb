"""Each belief's name and words."""

from __future__ import annotations

from typing import NamedTuple

from . import aliasing, copying, delaying, refusing, scoping
from .base import Believing


class Belief(NamedTuple):
    """`claim` completes "if". With no `rules` of its own it is dynamic scope, which the machine already has."""

    name: str
    claim: str
    truth: str
    rules: type[Believing] | None


_ALL = (
    Belief(
        "define-copies",
        "define copied the data",
        "define only makes a second name for the very same data",
        copying.DefineCopies,
    ),
    Belief(
        "call-copies",
        "passing data to a procedure copied it",
        "the parameter points to the very same data",
        copying.CallCopies,
    ),
    Belief(
        "data-copies",
        "putting data inside other data copied it",
        "the new pair or vector points to the very same data",
        copying.DataCopies,
    ),
    Belief(
        "define-aliases",
        "define tied the new name to the old one",
        "each name has a binding of its own, and set! changes only one",
        aliasing.DefineAliases,
    ),
    Belief(
        "call-aliases",
        "a parameter were tied to the variable that was passed",
        "a call passes the value, and binds it in a new frame",
        aliasing.CallAliases,
    ),
    Belief(
        "data-aliases",
        "data stayed tied to the variable that filled it",
        "data holds the value, and knows nothing of the name",
        aliasing.DataAliases,
    ),
    Belief(
        "closure-copies",
        "a procedure kept the values that its free names had",
        "it keeps its frame, and looks each name up when it runs",
        copying.ClosureCopies,
    ),
    Belief(
        "one-frame",
        "there were only one binding for each name",
        "each call and each let makes a new frame, with bindings of its own",
        scoping.OneFrame,
    ),
    Belief(
        "caller-is-parent",
        "a frame's parent were the caller's frame",
        "the parent is the frame in which the procedure was made",
        None,
    ),
    Belief(
        "set-defines",
        "set! made a binding in the current frame",
        "set! changes the first binding that it finds going up",
        scoping.SetDefines,
    ),
    Belief(
        "let-is-sequential",
        "let bound its names one after another",
        "let evaluates all of its expressions outside the new frame, and only then binds",
        scoping.LetIsSequential,
    ),
    Belief(
        "lazy",
        "an expression were evaluated only when its value is needed",
        "define, let and a call evaluate their expressions at once",
        delaying.Lazy,
    ),
    Belief(
        "define-is-formula",
        "a name stood for its expression, as in a spreadsheet",
        "define evaluates the expression once, and keeps only the value",
        delaying.DefineIsFormula,
    ),
    Belief(
        "define-nests",
        "a definition were seen only by what follows it",
        "it binds in the current frame, where procedures made earlier find it too",
        scoping.DefineNests,
    ),
    Belief(
        "no-outer-names",
        "a procedure could not use variables from outside it",
        "a search goes on from its frame to the parent, and so up to global",
        refusing.NoOuterNames,
    ),
    Belief(
        "procedures-are-not-values",
        "a procedure could only be named and called",
        "it is a value, to be passed, returned and stored like any other",
        refusing.ProceduresAreNotValues,
    ),
    Belief(
        "no-cycles",
        "data could not hold itself",
        "a pair or a vector holds pointers, and one may lead back to it",
        refusing.NoCycles,
    ),
)
BELIEFS = {belief.name: belief for belief in _ALL}

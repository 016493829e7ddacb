"""The canvas of the picture language. Painters and their combiners are in scheme/pictures.scm."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..data.errors import ArgumentError
from ..data.numbers import REAL_TYPES, inexact
from ..data.procedures import Closure, Effect
from ..data.values import Symbol, Value, intern, make_list
from ..runtime.state import Runtime
from .registry import Items, builtin, expected

MOST_LINES = 60_000
# A constructor and its selectors. The book leaves these as exercises, so the learner may supply them.
_REPRESENTATIONS = (
    ("make-vect", "xcor-vect", "ycor-vect"),
    ("make-segment", "start-segment", "end-segment"),
    ("make-frame", "origin-frame", "edge1-frame", "edge2-frame"),
)


class Picture(NamedTuple):
    """Lines as (x1, y1, x2, y2), in the unit square with y upward.

    One with seven numbers is a patch: a corner, the two next to it, and a grey from 0 to 255.
    """

    lines: tuple[tuple[float, ...], ...]


@builtin("%own", effect=Effect.STATE)
def _own(runtime: Runtime, name: Symbol) -> Value:
    """The learner's version of a constructor or selector if they have defined the whole set, else ours."""
    maker, *selectors = next(group for group in _REPRESENTATIONS if name.name in group)
    for each in (maker, *selectors):
        value = runtime.globals.cell(intern(each)).value
        if (
            type(value) is not Closure
            or value.code.scope.builtin
            or value.code.required != (len(selectors) if each == maker else 1)
        ):
            return runtime.builtin(name.name)
    return runtime.globals.cell(name).value


@builtin("%line!", effect=Effect.STATE)
def _line(runtime: Runtime, *coordinates: Value) -> None:
    for each in coordinates:
        if type(each) not in REAL_TYPES or not math.isfinite(inexact(each)):
            error = expected("vectors of finite real numbers", each)
            raise ArgumentError(f"draw-line: {error.payload.message}")
    if len(runtime.canvas) >= MOST_LINES:
        raise ArgumentError(f"draw-line: a picture may have at most {MOST_LINES:,} lines")
    runtime.canvas.append(tuple(map(inexact, coordinates)))


@builtin("%show-canvas!", effect=Effect.STATE)
def show_canvas(runtime: Runtime) -> None:
    runtime.show(Picture(tuple(runtime.canvas)))
    runtime.canvas.clear()


_DRAWINGS = {
    "outline": "0,0 1,0 1,1 0,1 0,0",
    "diagonals": "0,0 1,1; 0,1 1,0",
    "diamond": ".5,0 1,.5 .5,1 0,.5 .5,0",
    "letter-f": ".2,.1 .2,.9 .8,.9 .8,.75 .38,.75 .38,.57 .68,.57 .68,.42 .38,.42 .38,.1 .2,.1",
    "wave": (
        ".44,1 .38,.9 .4,.8 .45,.74 .44,.69 .3,.66 .17,.72 0,.92; 0,.78 .14,.59 .31,.53 .37,.54 .36,.36 .24,0;"
        ".38,0 .5,.28 .62,0;"
        ".76,0 .64,.36 .63,.54 .78,.45 1,.2; 1,.34 .82,.56 .68,.67 .56,.69 .55,.74 "
        ".6,.8 .62,.9 .56,1"
    ),
    "zorro": ".1,.9 .8,.9 .1,.2 .9,.3",
    "fish": (
        ".05,.5 .3,.8 .6,.7 .78,.52 .95,.75 .9,.5 .95,.25 .78,.46 .6,.3 .3,.22 .05,.5;"
        ".2,.55 .24,.55; .32,.76 .37,.5 .32,.26"
    ),
    "einstein": (
        "0,0 .12,.13 .38,.21 .5,.07 .62,.21 .88,.13 1,0; .38,.21 .39,.28; .62,.21 .61,.28;"
        ".3,.68 .29,.5 .33,.36 .42,.25 .5,.23 .58,.25 .67,.36 .71,.5 .7,.68;"
        ".29,.5 .14,.46 .22,.55 .06,.58 .19,.65 .07,.76 .22,.75 .16,.9 .31,.84 .34,.98 .44,.89 .55,1 .6,.89 .76,.96 "
        ".75,.83 .92,.84 .82,.72 .96,.64 .8,.6 .89,.48 .71,.5; .3,.68 .36,.79 .48,.82 .62,.79 .7,.68;"
        ".39,.73 .5,.75 .61,.73; .34,.62 .4,.66 .46,.63; .54,.63 .61,.67 .67,.62; .38,.58 .44,.58; .57,.58 .63,.58;"
        ".5,.6 .55,.47 .47,.46; .37,.35 .42,.42 .5,.44 .59,.42 .64,.35 .56,.37 .5,.36 .44,.37 .37,.35; .46,.31 .55,.31"
    ),
    "rogers": (
        "0,0 .1,.16 .36,.26 .38,.34 .28,.48 .26,.7 .34,.88 .52,.94 .68,.88 .75,.7 .72,.48 .62,.34 "
        ".64,.26 .9,.16 1,0;"
        ".38,.34 .5,.29 .62,.34; .36,.26 .5,.08 .64,.26; .26,.7 .36,.76 .58,.84 .75,.7;"
        ".36,.64 .45,.64; .56,.64 .65,.64;"
        ".51,.63 .56,.5 .48,.5; .42,.42 .5,.4 .59,.43"
    ),
}


@builtin("%drawing")
def _drawing(name: Symbol) -> Items:
    """The lines of one of our painters, each as a list of four coordinates."""
    paths = [[[*map(float, point.split(","))] for point in path.split()] for path in _DRAWINGS[name.name].split(";")]
    return [make_list(start + end) for path in paths for start, end in zip(path, path[1:], strict=False)]

"""The names of DrRacket's sicp-pict, over our own picture language."""

from __future__ import annotations

from ....data.values import cons
from ...layers import Layer

layer = Layer("pict", "dialects/pict")
layer.constant("zero-vector", "The vector to the origin.", lambda _: cons(0, 0))
layer.alias(
    "vect make-vect, vect-x vector-xcor, vect-y vector-ycor, vector-add add-vect, vector-sub sub-vect,"
    "vector-scale scale-vect, segment make-segment, paint-hi-res paint, paint-hires paint,"
    "load-painter bitmap->painter, picture->painter bitmap->painter"
)

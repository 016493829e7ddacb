"""The layer, which stands over Racket's."""

from ...layers import Layer

layer = Layer("simply", "dialects/simply", uses=("racket",))
layer.alias("bf butfirst, bl butlast, se sentence, show displayln, make-node cons, datum car, children cdr")

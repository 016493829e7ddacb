"""rackunit's checks, test cases and suites. A failure is shown, and the program goes on."""

from __future__ import annotations

from ....data.printer import condition_text, to_text
from ....data.procedures import Effect
from ....data.values import FALSE, UNSPECIFIED, ErrorObject, Pair, Value, split_list
from ....runtime.continuation import CALLER, NODE, STATE, links
from ....runtime.machine import Machine, Step
from ....syntax.core import Node
from ....syntax.expander import Expander, Use
from ....syntax.forms.dynamic import body_thunk
from ...control import make_parameter
from ...layers import Layer
from ...output import Complaint
from ...registry import Items

layer = Layer("rackunit", "dialects/rackunit", uses=("racket",))
layer.alias("check-eq? check-eqv?, check-not-eq? check-not-eqv?, run-test run-tests")
for _name in ("%names", "%escape", "%tally"):
    layer.constant(_name, "A parameter of the test being run.", lambda runtime: make_parameter(runtime, FALSE, FALSE))
_RULE = "-" * 20


@layer.special("(test-case name body ...)", "Runs the body as one test, which ends at its first failure.", 1)
@layer.special("(test-suite name test ...)", "A group of tests, for run-tests.", 1)
def _group(expander: Expander, use: Use) -> Node:
    operands = [expander.expand(use.parts[0], use.scope), body_thunk(expander, use, use.scope)]
    return expander.call(f"%{use.special.name}", operands, use.form, "rackunit")


@layer.builtin("%complain", effect=Effect.STATE)
def _complain(machine: Machine, names: Value, rows: Items) -> Step:
    """`rows` has pairs of a label and a value, or is a list of what was raised."""
    style = machine.runtime.style("racket")
    lines = [" > ".join(to_text(each, display=True) for each in split_list(names)[0][::-1])]
    if type(rows[0]) is not Pair:
        lines += ["ERROR", condition_text(rows[0]) if type(rows[0]) is ErrorObject else style.echo(rows[0], 1000)]
    else:
        calls = (link[STATE].span for link in links(machine.k) if link[NODE] is CALLER and link[STATE].span)
        place = next((f"{span.source.name}, line {span.line}" for span in calls), "")
        lines += ["FAILURE", f"{'name:':12}{rows[0].cdr.name}", place and f"{'location:':12}{place}"]
        lines += [f"{row.car.name + ':':12}{style.echo(row.cdr, 1000)}" for row in rows[1:]]
    machine.runtime.show(Complaint("\n".join([_RULE, *filter(None, lines), _RULE])))
    return machine.give(UNSPECIFIED)

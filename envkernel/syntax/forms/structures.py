"""`define-structure`, a shorter way to write a record type."""

from __future__ import annotations

from ...data.values import FALSE, Pair, String, Symbol
from ..datum import Form
from ..expander import Use
from .registry import list_in, name_in
from .rewriting import Sketch, joined, rewriting


def field_names(use: Use, fields: list[Form]) -> list[Symbol]:
    """A field is a name, or a list that starts with one."""
    return [name_in(use, Form(each.datum.car, each.span) if isinstance(each.datum, Pair) else each) for each in fields]


@rewriting("(define-structure name field ...)", "Defines make-name, name?, and name-field and set-name-field!.", 1)
def _define_structure(use: Use) -> list[Sketch]:
    head = use.parts[0]
    title, *options = [head] if isinstance(head.datum, Symbol) else list_in(use, head, "a name", 1)
    name = name_in(use, title)
    fields = field_names(use, use.parts[1:])
    maker: Sketch = [joined("make-", name), *fields]
    prefix = f"{name.name}-"
    for option in options:
        word, *given = [option] if isinstance(option.datum, Symbol) else list_in(use, option, "an option", 1, 3)
        if name_in(use, word).name == "constructor" and given:
            maker = [given[0], *(list_in(use, given[1], "a list of fields") if given[1:] else fields)]
        elif word.datum.name == "conc-name" and given:
            text = given[0].datum
            prefix = "" if text is FALSE else text.text if type(text) is String else name_in(use, given[0]).name
        else:
            raise use.error(f"the option {word.datum.name} is not supplied", option)
    rows = [[field, joined(prefix, field), joined("set-", prefix, field, "!")] for field in fields]
    return [["define-record-type", joined("rtd:", name), maker, joined(name, "?"), *rows]]

"""Built-ins as Python operators.

A template must give the built-in's result or raise. Any exception will do, since the machine then
repeats the call and finds the real answer or error. `{A}` is the first evaluation of the first
operand and `{a}` any later use of it; every operand is evaluated.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from typing import Any, TypeAlias

from ...data import equality, numbers, values
from ...data.procedures import Closure, Primitive, Procedure, needs_machine
from ...data.values import FALSE, NIL, TRUE, UNASSIGNED, UNSPECIFIED, Pair, Value, split_list
from ...syntax.core import Call, Const

# Gives the template for a call, if there is one. Its last argument names a constant.
Chooser: TypeAlias = Callable[[Primitive, Call, Callable[[Value], str]], str | None]

NAMES: dict[str, Any] = {
    "T": TRUE, "F": FALSE, "NIL": NIL, "U": UNASSIGNED, "VOID": UNSPECIFIED, "fail": needs_machine,
    "Closure": Closure, "Pair": Pair, "Symbol": values.Symbol, "String": values.String, "Char": values.Char,
    "Vector": values.Vector, "Record": values.Record, "Promise": values.Promise, "char": values.Char.of,
    "make_list": values.make_list, "divide": numbers.divide, "NUMBERS": numbers.NUMBER_TYPES,
    "eqv": equality.eqv, "equal": equality.equal, "BY_CONTENT": equality.BY_CONTENT,
    "is_list": values.is_list, "reverse_onto": values.reverse_onto, "Procedure": Procedure, "isinstance": isinstance,
    "new": object.__new__, "Values": values.Values, "type": type, "int": int, "float": float, "abs": abs,
    "len": len, "ord": ord,
}  # fmt: skip

_INDEX = "[{b} if {B} >= 0 else fail()]"
_EQV = "({A} is {B} or (type({a}) in BY_CONTENT and eqv({a}, {b})))"

# These give Python's booleans.
TESTS = {
    ("=", 2): "({A} <= {B} <= {a})", ("zero?", 1): "(0 >= {A} >= 0)",
    ("<", 2): "({A} < {B})", (">", 2): "({A} > {B})", ("<=", 2): "({A} <= {B})", (">=", 2): "({A} >= {B})",
    ("positive?", 1): "({A} > 0)", ("negative?", 1): "({A} < 0)",
    ("even?", 1): "({A} & 1 == 0)", ("odd?", 1): "({A} & 1 == 1)",
    ("not", 1): "({A} is F)", ("null?", 1): "({A} is NIL)", ("stream-null?", 1): "({A} is NIL)",
    ("pair?", 1): "(type({A}) is Pair)", ("symbol?", 1): "(type({A}) is Symbol)",
    ("string?", 1): "(type({A}) is String)", ("char?", 1): "(type({A}) is Char)",
    ("vector?", 1): "(type({A}) is Vector)", ("promise?", 1): "(type({A}) is Promise)",
    ("list?", 1): "is_list({A})", ("procedure?", 1): "isinstance({A}, Procedure)",
    ("number?", 1): "(type({A}) in NUMBERS)",
    ("eq?", 2): _EQV, ("eqv?", 2): _EQV, ("equal?", 2): "equal({A}, {B})",
    ("char=?", 2): "({A}.char == {B}.char)", ("char<?", 2): "({A}.char < {B}.char)",
    ("%chains?", 1): "({A}.state is NIL or ({a}.state is None and {a}.keeper.state is NIL))",
    ("%forced?", 1): "({A}.state is T or ({a}.state is None and {a}.is_forced))",
}  # fmt: skip

# Multiplying by 1 checks that an operand is a number, and unlike adding 0 it keeps the sign of a zero.
VALUES = {
    ("-", 1): "(-{A})", ("abs", 1): "abs({A})", ("square", 1): "({A} * {a})",
    ("inc", 1): "({A} + 1)", ("dec", 1): "({A} - 1)", ("1+", 1): "({A} + 1)", ("-1+", 1): "({A} - 1)",
    ("/", 2): "({a} / {b} if (type({A}) is float) | (type({B}) is float) else divide({a} * 1, {b} * 1))",
    ("remainder", 2): "({a} % {b} if {A} | {B} > 0 else {SLOW})",
    ("modulo", 2): "({a} % {b} if {A} | {B} else fail())",
    ("quotient", 2): "({a} // {b} if {A} | {B} > 0 else {SLOW})",
    ("vector-ref", 2): "{A}.items" + _INDEX, ("vector-length", 1): "len({A}.items)",
    ("bytevector-u8-ref", 2): "{A}.octets" + _INDEX,
    ("string-ref", 2): "char({A}.chars" + _INDEX + ")", ("string-length", 1): "len({A}.chars)",
    ("reverse", 1): "(reverse_onto({a}, NIL) if is_list({A}) else fail())", ("%reverse", 1): "reverse_onto({A}, NIL)",
    ("%reverse-onto", 2): "reverse_onto({A}, {B})",
    ("char->integer", 1): "ord({A}.char)", ("%promised", 1): "({a}.held if {A}.state is None else {a}.content)",
    ("%thunk", 1): "({a}.content if {A}.state is F or {a}.state is NIL else {SLOW})",
    ("stream-car", 1): "({a}.car if type({A}.cdr) is Promise else fail())",
}  # fmt: skip
for _size in (1, 2, 3, 4):
    for _path in product("ad", repeat=_size):
        VALUES[f"c{''.join(_path)}r", 1] = "{A}" + "".join(f".c{step}r" for step in reversed(_path))

# These are statements. One that makes a value builds it in `{new}`.
STATEMENTS = {
    ("cons", 2): "{new} = Pair(); {new}.car = {A}; {new}.cdr = {B}",
    ("%delay", 1): "{new} = Promise(); {new}.state = F; {new}.content = {A}",
    ("%resolve!", 3): "{B}; {C}; {a}.state, {a}.content = (T, {c}) if {A}.state is {b} is F else "
    "({SLOW}, ({a}.state, {a}.content))[1]",
    ("values", 2): "{new} = new(Values); {new}.several = {A}, {B}",
    ("set-car!", 2): "{A}.car = {B}",
    ("set-cdr!", 2): "{A}.cdr = {B}",
    ("vector-set!", 3): "{A}.items" + _INDEX + " = {C}",
}


def _is_unique(value: Value) -> bool:
    return type(value) in (values.Symbol, values.Unique, values.Char)


def _is_of(record_type: Value, operand: str, constant: Callable[[Value], str]) -> str:
    kind = constant(record_type)
    return f"({{{operand}}}.record_type is {kind} or {kind} in {{a}}.record_type.ancestors)"


def test_template(primitive: Primitive, call: Call, constant: Callable[[Value], str]) -> str | None:
    name = primitive.template
    operands = call.parts[1:]
    if primitive.inline:
        role, record_type, _ = primitive.inline
        test = f"(type({{A}}) is Record and {_is_of(record_type, 'a', constant)})"
        return test if role == "predicate" else None
    if name in ("eq?", "eqv?", "equal?") and any(type(each) is Const and _is_unique(each.value) for each in operands):
        return "({A} is {B})"
    return TESTS.get((name, len(operands)))


def case_template(primitive: Primitive, call: Call, constant: Callable[[Value], str]) -> str | None:
    """A clause of `case` as a set, for use where only truth matters."""
    if primitive.template != "memv" or call.form or not call.span or type(call.parts[2]) is not Const:
        return None
    data = split_list(call.parts[2].value)[0]
    if not all(_is_unique(datum) or type(datum) is int for datum in data):
        return None
    return f"({{A}} in {constant(frozenset(data))} and type({{a}}) is not float)"


def value_template(primitive: Primitive, call: Call, constant: Callable[[Value], str]) -> str | None:
    name = primitive.template
    size = len(call.parts) - 1
    if primitive.inline:
        role, record_type, slots = primitive.inline
        if role != "accessor":
            return None
        return f"({{a}}.fields[{slots[0]}] if {_is_of(record_type, 'A', constant)} else fail())"
    if name in ("+", "-", "*") and 2 <= size <= len("ABCDEF"):
        return "(" + f" {name} ".join(f"{{{letter}}}" for letter in "ABCDEF"[:size]) + ")"
    if name == "exact-zero *" and 2 <= size <= len("ABCDEF"):
        factors, again = (
            sign.join(f"{{{each}}}" for each in letters[:size])
            for sign, letters in ((" * ", "ABCDEF"), (", ", "abcdef"))
        )
        return f"({factors} or {constant(primitive.code.run)}(None, {again}))"
    if name == "exact-zero /" and size == 2:
        slow = f"{constant(primitive.code.run)}(None, {{a}}, {{b}})"
        return f"({{a}} / {{b}} if (type({{A}}) is float) & (type({{B}}) is float) else {slow})"
    if name == "list" and size <= len("ABCDEF"):
        return "make_list((" + "".join(f"{{{letter}}}, " for letter in "ABCDEF"[:size]) + "))"
    if name == "/" and size == 2 and type(call.parts[2]) is Const:
        return "({a} / {B} if type({A}) is float else divide({a} * 1, {B} * 1))"
    return _from_table(VALUES, primitive, call, constant)


def _from_table(
    table: dict[tuple[str, int], str], primitive: Primitive, call: Call, constant: Callable[[Value], str]
) -> str | None:
    """In a template, `{SLOW}` stands for a call of the built-in itself."""
    size = len(call.parts) - 1
    template = table.get((primitive.template, size))
    if template and "{SLOW}" in template:
        arguments = [constant(primitive.frame), *(f"{{{letter}}}" for letter in "abcdef"[:size])]
        return template.replace("{SLOW}", f"{constant(primitive.code.run)}({', '.join(arguments)})")
    return template


def statement_template(primitive: Primitive, call: Call, constant: Callable[[Value], str]) -> str | None:
    if not primitive.inline:
        return _from_table(STATEMENTS, primitive, call, constant)
    role, record_type, slots = primitive.inline
    if role != "modifier":
        return None
    return f"({{a}} if {_is_of(record_type, 'A', constant)} else fail()).fields[{slots[0]}] = {{B}}"

"""Hints for what other languages have taught: infix, commas, f(x), and their words."""

from __future__ import annotations

import re

from ...data.errors import CallError, FormError, ReadError
from ...data.numbers import NUMBER_TYPES
from ...data.pretty import has_body
from ...data.procedures import Closure, Primitive, Procedure
from ...syntax.outline import Fragment, call
from .mends import Mend, plain_mend
from .scene import Scene

# From the loosest to the tightest.
_PRECEDENCE = [level.split() for level in ("or ||", "and &&", "= == != < > <= >=", "+ -", "* / % // mod", "** ^")]
_OPERATORS = {operator for level in _PRECEDENCE for operator in level}
_IN_SCHEME = {
    "||": "or", "&&": "and", "!": "not", "==": "=", "%": "modulo", "mod": "modulo", "//": "floor-quotient",
    "**": "expt", "^": "expt", "pow": "expt", "len": "length", "range": "iota", "str": "string",
    "print": "display", "println": "display", "printf": "display", "console.log": "display", "puts": "display",
    "set": "set!", "setq": "set!", "progn": "begin", "mapcar": "map",
    "True": "#t", "False": "#f", "TRUE": "#t", "FALSE": "#f", "NULL": "'()", "null": "'()",
}  # fmt: skip
ONE_LIST = "A call is one list: the procedure, and then its arguments."
_DEFINITION = "Scheme makes a procedure with define, as in (define (double x) (* 2 x))."
_LOOP = "Scheme repeats by recursion, or with do, for-each or map."
_VARIABLE = "Scheme makes a variable with define, and gives it no type, as in (define x 5)."
_ADVICE = {
    "==": "Scheme compares numbers with =, and other values with equal?.",
    "!=": "Scheme has no !=. Write (not (= a b)) for numbers, and (not (equal? a b)) otherwise.",
    "return": "Scheme has no return: a procedure gives the value of its last expression.",
    "None": "Scheme has no None. Use #f for no answer, and '() for the empty list.",
    "then": "An if has no then or else: it is (if test consequent alternative).",
    "//": "A comment starts with a semicolon. To divide whole numbers, call quotient.",
    **dict.fromkeys(("elif", "elseif", "elsif"), "Several choices need cond, as in (cond (test a) (test b) (else c))."),
    **dict.fromkeys(("def", "defun", "function", "func", "fn"), _DEFINITION),
    **dict.fromkeys(("for", "while", "foreach", "break", "continue"), _LOOP),
    **dict.fromkeys(("var", "const", "int", "float", "double"), _VARIABLE),
    **dict.fromkeys(("+=", "-=", "++", "--"), "To change a variable, write it out, as in (set! n (+ n 1))."),
}


def _prefix_call(operator: str, operands: list[str]) -> str:
    if operator == "!=":
        return call("not", call("=", *operands))
    return call(_IN_SCHEME.get(operator, operator), *operands)


def is_infix(words: list[str]) -> bool:
    is_operator = [word in _OPERATORS for word in words]
    return len(words) >= 3 and len(words) % 2 == 1 and all(is_operator[1::2]) and not any(is_operator[::2])


def from_infix(words: list[str]) -> str:
    for level in _PRECEDENCE:
        if places := [index for index in range(1, len(words), 2) if words[index] in level]:
            at = places[-1]
            return _prefix_call(words[at], [from_infix(words[:at]), from_infix(words[at + 1 :])])
    return words[0]


def _in_prefix(fragment: Fragment) -> str:
    if not fragment.is_list or fragment.prefix:
        return fragment.text
    words = [_in_prefix(part) for part in fragment.parts]
    return from_infix(words) if is_infix(words) else call(*words)


def commas(scene: Scene) -> Mend | str | None:
    if not isinstance(scene.stop, FormError | ReadError) or any(
        "`" in each.prefix for each in scene.fragment.outward()
    ):
        return None
    for fragment in list(scene.fragment.outward())[:2]:
        if any(part.text.startswith(",") for part in fragment.parts):
            advice = "Scheme separates things with spaces, not commas."
            words = [word for part in fragment.parts if (word := part.text.lstrip(","))]
            if name := stuck_to(fragment):
                return plain_mend(f"{advice} The name goes inside the parentheses.", name, call(name, *words), fragment)
            return plain_mend(advice, fragment, call(*words))
    return None


def stuck_to(fragment: Fragment) -> Fragment | None:
    """The name right before a list, as in f(x)."""
    before = fragment.sibling(-1)
    is_stuck = before and fragment.is_list and before.is_name and before.span.end == fragment.span.start
    return before if is_stuck and before and not has_body(before.text) and before.text != "if" else None


def unstuck(name: Fragment, operands: Fragment) -> str:
    """f(g(x) y) as (f (g x) y)."""
    words: list[str] = []
    for part in operands.parts:
        if inner := stuck_to(part):
            words[-1] = unstuck(inner, part)
        else:
            words.append(part.text)
    return call(name, *words)


def infix(scene: Scene) -> Mend | str | None:
    is_operator = scene.fragment.text in _OPERATORS and (scene.unbound or isinstance(scene.stop, FormError))
    found = scene.fragment if scene.uncallable is not None else scene.around if is_operator else None
    if found is None or not is_infix([part.text for part in found.parts]):
        return None
    while found.parent and found.parent.parent and is_infix([part.text for part in found.parent.parts]):
        found = found.parent
    advice = "The operator comes first."
    if found.parts[1].text == "==":
        advice += f" {_ADVICE['==']}"
    return plain_mend(advice, found, _in_prefix(found))


def assignment(scene: Scene) -> Mend | str | None:
    sign = scene.fragment.sibling(1)
    value = scene.fragment.sibling(2)
    is_first = scene.around is None or scene.fragment.sibling(-1) is None
    if scene.unbound and is_first and sign and value and sign.text in ("=", ":="):
        return plain_mend(
            "Scheme makes a variable with define.", scene.fragment, call("define", scene.fragment, value), value
        )
    return None


def _takes(procedure: Procedure, count: int) -> bool:
    if type(procedure) is Closure:
        return bool(procedure.code.accepts(range(count)))
    return isinstance(procedure, Primitive) and procedure.signature.accepts(count)


def name_before_parentheses(scene: Scene) -> Mend | str | None:
    """f(x), (f (x y)) and items[0]."""
    fragment = scene.fragment
    before = scene.fragment.sibling(-1)
    is_empty = fragment.text == "()" and isinstance(scene.stop, FormError)
    if (scene.uncallable is None and not is_empty) or before is None or not before.is_name:
        return None
    value = scene.value_of(before.text)
    if stuck_to(fragment) and fragment.text.startswith("[") and len(fragment.parts) == 1:
        getter = {"Vector": "vector-ref", "String": "string-ref"}.get(type(value).__name__, "list-ref")
        return plain_mend("Scheme has no index in brackets.", before, call(getter, before, fragment.parts[0]), fragment)
    if not isinstance(value, Procedure) or not _takes(value, len(fragment.parts)):
        return None
    is_sole_operand = scene.around and len(scene.around.parts) == 2
    if stuck_to(fragment):
        return plain_mend(ONE_LIST, before, unstuck(before, fragment), fragment)
    if is_sole_operand and is_empty:
        return plain_mend(ONE_LIST, scene.around or fragment, call(before))
    return None


def stuck_sign(scene: Scene) -> Mend | str | None:
    """-x, (*2 3) and n-1, where the parts are numbers."""

    def is_number(word: str) -> bool:
        return bool(re.fullmatch(r"\d+\.?\d*", word)) or type(scene.value_of(word)) in NUMBER_TYPES

    around = scene.around
    fragment = scene.fragment
    if scene.uncallable is not None and re.fullmatch(r"[-+]\d+", fragment.head) and len(fragment.parts) > 1:
        advice = f"Without a space, {fragment.head} is one number."
        return plain_mend(advice, fragment, call(fragment.head[0], fragment.head[1:], *fragment.parts[1:]))
    name = scene.unbound
    advice = f"Without spaces, {name} is one name."
    words = re.split(r"(\*\*|[<>=!]=|[-+*/<>=^%])", name[:60])
    if len(words) == 3 and words[0] == "" and is_number(words[2]):
        if around and around.parts[0] is fragment:
            return plain_mend(advice, around, call(words[1], words[2], *around.parts[1:]))
        return plain_mend(advice, fragment, call(words[1], words[2])) if words[1] == "-" else None
    if is_infix(words) and all(map(is_number, words[::2])):
        return plain_mend(advice, fragment, from_infix(words))
    if (match := re.fullmatch(r"(\d+)(\D.*)", name)) and is_number(match[2]):
        return plain_mend(advice, fragment, call("*", match[1], match[2]))
    if (match := re.fullmatch(r"(.+)([-+])\2", name)) and is_number(match[1]):
        return plain_mend(
            f"Scheme has no {match[2] * 2}.", fragment, call("set!", match[1], call(match[2], match[1], "1"))
        )
    return None


def foreign_word(scene: Scene) -> Mend | str | None:
    if isinstance(scene.stop, ReadError) and scene.fragment.text == "#":
        return "A comment starts with a semicolon."
    is_unbound = bool(scene.unbound) or (scene.fragment.text == "||" and not isinstance(scene.stop, CallError))
    name = scene.fragment.text
    around = scene.around
    if not is_unbound or (name not in _ADVICE and name not in _IN_SCHEME):
        return None
    advice = _ADVICE.get(name) or f"Scheme's word for {name} is {_IN_SCHEME[name]}."
    if around is None or around.parts[0] is not scene.fragment or len(around.parts) < 2:
        return advice
    operands = [part.text for part in around.parts[1:]]
    if name == "return":
        return plain_mend(advice, around, " ".join(operands))
    return plain_mend(advice, around, _prefix_call(name, operands)) if name in _IN_SCHEME or name == "!=" else advice

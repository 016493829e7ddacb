"""Words and sentences. A word is a symbol, a number or a string, whichever spells it plainly."""

from __future__ import annotations

import re

from ....data.errors import ArgumentError
from ....data.numbers import NUMBER_TYPES
from ....data.numerals import parse_number
from ....data.printer import to_text
from ....data.styles import Racket
from ....data.values import NIL, Pair, String, Symbol, Value, intern, make_list, split_list
from ....runtime.state import Runtime
from ...registry import DEFINITIONS, Definition, Index, Items, expected
from ..racket.text import decimal_text
from .table import layer

_SYMBOL = re.compile(r"[a-z!$%&*/:<=>?~_^][a-z!$%&*/:<=>?~_^0-9.+-]*|[+-]|\.\.\.")
_NUMERIC = """+ - * / < <= = > >= abs ceiling even? expt floor gcd lcm max min modulo negative? odd? positive? quotient
remainder round sqrt truncate zero?"""


@layer.builtin("word?")
def _is_word(object_: Value) -> bool:
    """Whether the object is a symbol, a number or a string."""
    return type(object_) in (Symbol, String, *NUMBER_TYPES)


@layer.builtin("word->string")
def _text(word: Value) -> str:
    """The word's letters."""
    if not _is_word(word):
        raise expected("a word", word)
    return to_text(word, display=True, style=Racket())


@layer.builtin("string->word")
def _word(text: str) -> Value:
    """The word with these letters."""
    number = parse_number(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else None
    if number is not None and _text(number) == text:
        return number
    return intern(text) if _SYMBOL.fullmatch(text) else String(text)


@layer.builtin("%parts")
def _parts(whole: Value) -> Items:
    """The letters of a word, or the elements of a list."""
    items, end = split_list(whole)
    if _is_word(whole):
        return [*map(_word, _text(whole))]
    if end is not NIL:
        raise expected("a word or a sentence", whole)
    return items


@layer.builtin("word")
def _join(*word: Value) -> Value:
    """The words joined into one."""
    return _word("".join(map(_text, word)))


@layer.builtin("sentence")
def _sentence(*word_or_sentence: Value) -> Items:
    """A sentence of the words, and the words of the sentences."""
    words = [word for each in word_or_sentence for word in ([each] if _is_word(each) else _parts(each))]
    for word in words:
        if not _is_word(word):
            raise expected("only words and sentences", word)
    return words


@layer.builtin("sentence?")
def _is_sentence(object_: Value) -> bool:
    """Whether the object is a list of words."""
    items, end = split_list(object_)
    return end is NIL and all(map(_is_word, items))


@layer.builtin("empty?")
def _is_empty(object_: Value) -> bool:
    """Whether the object is the empty word or the empty sentence."""
    return object_ is NIL or (type(object_) is String and not object_.chars)


def _some_parts(whole: Value) -> Items:
    if _is_empty(whole):
        raise expected("a word or a sentence that is not empty", whole)
    return _parts(whole)


@layer.builtin("first")
def _first(word_or_sentence: Value) -> Value:
    """The first letter or word."""
    return word_or_sentence.car if type(word_or_sentence) is Pair else _some_parts(word_or_sentence)[0]


@layer.builtin("last")
def _last(word_or_sentence: Value) -> Value:
    """The last letter or word."""
    return _some_parts(word_or_sentence)[-1]


@layer.builtin("butfirst")
def _butfirst(word_or_sentence: Value) -> Value:
    """All but the first letter or word."""
    return word_or_sentence.cdr if type(word_or_sentence) is Pair else _join(*_some_parts(word_or_sentence)[1:])


@layer.builtin("butlast")
def _butlast(word_or_sentence: Value) -> Value:
    """All but the last letter or word."""
    parts = _some_parts(word_or_sentence)[:-1]
    return _join(*parts) if _is_word(word_or_sentence) else make_list(parts)


@layer.builtin("count")
def _count(word_or_sentence: Value) -> int:
    """The number of letters or words."""
    return len(_parts(word_or_sentence))


@layer.builtin("item")
def _item(position: Index, word_or_sentence: Value) -> Value:
    """The letter or word at the position, counting from 1."""
    parts = _parts(word_or_sentence)
    if not 1 <= position <= len(parts):
        raise ArgumentError(f"there is no item {position} in", word_or_sentence)
    return parts[position - 1]


@layer.builtin("before?")
def _is_before(a: Value, b: Value) -> bool:
    """Whether the first word comes before the second in the dictionary."""
    return _text(a) < _text(b)


def _as_number(value: Value) -> Value:
    number = parse_number(value.text) if type(value) is String else None
    return value if number is None else number


@layer.builtin("number?")
def _is_number(object_: Value) -> bool:
    """Whether the object is a number, or a word such as "007" that spells one."""
    return type(_as_number(object_)) in NUMBER_TYPES


@layer.builtin("%same-word?")
def _is_same_word(a: Value, b: Value) -> bool:
    return bool(_as_number(a) == _as_number(b)) if _is_number(a) and _is_number(b) else _text(a) == _text(b)


@layer.builtin("align")
def _align(word: Value, width: Index, places: Index = 0) -> str:
    """The word padded to the width: a number on the left, with so many places, and any other on the right."""
    width = min(width, 10_000)
    text = (
        decimal_text(_as_number(word), places).rstrip(".").rjust(width)
        if _is_number(word)
        else _text(word).ljust(width)
    )
    return text if len(text) <= width else text[: max(0, width - 1)] + "+"


def _on_words(name: str) -> None:
    """The compiler's template for the plain operation raises on a word, and so may stand."""
    plain = DEFINITIONS[name]
    assert isinstance(plain, Definition)

    @layer.builtin(name, doc=f"{plain.doc} A word that spells a number counts as one.", template=name)
    def calculate(runtime: Runtime, *number: Value) -> Value:
        if not plain.signature.accepts(len(number)):
            raise ArgumentError(f"call it as ({name} {plain.signature.parameters})")
        return plain.run(runtime, *map(_as_number, number))


for _name in _NUMERIC.split():
    _on_words(_name)

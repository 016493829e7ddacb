"""Strings."""

from __future__ import annotations

from ..data.errors import ArgumentError
from ..data.printer import to_text
from ..data.procedures import Effect
from ..data.values import FALSE, Bytevector, Char, String, Value, Vector
from ..runtime.state import Runtime
from .registry import Index, Items, builtin, check_index, expected, predicate, section, walks_all
from .vectors import copy_into

_SPACE = Char.of(" ")

predicate("string?", "a string", "strings", lambda x: type(x) is String)


@builtin("make-string")
def _make_string(runtime: Runtime, length: Index, char: Char = _SPACE) -> str:
    """A new string with the character in every place."""
    runtime.watchdog.reserve(length * (1 if char.char.isascii() else 4))
    return char.char * length


@builtin("string")
def _string(*object_: Value) -> str:
    """A new string of the characters, or of any objects as display prints them."""
    return "".join(to_text(each, display=True) for each in object_)


@builtin("string-length")
def _length(string: String) -> int:
    """The number of characters."""
    return len(string.chars)


@builtin("string-null?")
def _is_empty(string: String) -> bool:
    """Whether the string is empty."""
    return not string.chars


@builtin("string-ref")
def _ref(string: String, index: Index) -> Char:
    """The character at the index, counting from 0."""
    return Char.of(string.chars[check_index(index, len(string.chars), string)])


@builtin("string-set!", effect=Effect.DATA)
def _set(string: String, index: Index, char: Char) -> None:
    """Changes the character at the index."""
    string.editable()[check_index(index, len(string.chars), string)] = char.char


@builtin("substring", "string-copy")
def _substring(string: String, start: Index = 0, end: Index | None = None) -> str:
    """A new string of the characters from start up to end."""
    part = string.chars[section(len(string.chars), start, end)]
    return part if isinstance(part, str) else "".join(part)


@builtin("string-head")
def _head(string: String, end: Index) -> str:
    """A new string of the characters before the index."""
    return _substring(string, 0, end)


@builtin("string-tail")
def _tail(string: String, start: Index) -> str:
    """A new string of the characters from the index on."""
    return _substring(string, start)


@builtin("string-append")
def _append(runtime: Runtime, *string: str) -> str:
    """A new string of the strings in order."""
    runtime.watchdog.reserve(sum(map(len, string)))
    return "".join(string)


@builtin("string-copy!", effect=Effect.DATA, walks=walks_all(2))
def _copy_into(to: String, at: Index, from_: String, start: Index = 0, end: Index | None = None) -> None:
    """Copies characters from one string into another at the index."""
    copy_into(to.editable(), at, from_.chars, start, end)


@builtin("string-fill!", effect=Effect.DATA, walks=walks_all(0))
def _fill(string: String, char: Char, start: Index = 0, end: Index | None = None) -> None:
    """Puts the character in every place from start up to end."""
    part = section(len(string.chars), start, end)
    string.editable()[part] = char.char * (part.stop - part.start)


@builtin("string->list")
def _to_list(string: String, start: Index = 0, end: Index | None = None) -> Items:
    """A list of the characters."""
    return [Char.of(char) for char in _substring(string, start, end)]


@builtin("list->string")
def _from_list(list_: Items) -> str:
    """A new string of the characters in the list."""
    for each in list_:
        if type(each) is not Char:
            raise expected("only characters", each)
    return "".join([each.char for each in list_])


@builtin("string->vector")
def _to_vector(string: String, start: Index = 0, end: Index | None = None) -> Vector:
    """A vector of the characters."""
    return Vector(_to_list(string, start, end))


@builtin("vector->string")
def _from_vector(vector: Vector, start: Index = 0, end: Index | None = None) -> str:
    """A new string of the characters in the vector."""
    return _from_list(vector.items[section(len(vector.items), start, end)])


@builtin("string->utf8")
def _encode(string: String, start: Index = 0, end: Index | None = None) -> Bytevector:
    """The string's bytes in UTF-8."""
    return Bytevector(bytearray(_substring(string, start, end).encode("utf-8", "replace")))


@builtin("utf8->string")
def _decode(bytevector: Bytevector, start: Index = 0, end: Index | None = None) -> str:
    """The string that the bytes spell in UTF-8."""
    try:
        return bytevector.octets[section(len(bytevector.octets), start, end)].decode("utf-8")
    except UnicodeDecodeError:
        raise ArgumentError("these bytes are not UTF-8:", bytevector) from None


@builtin("string-reverse")
def _reverse(string: str) -> str:
    """A new string with the characters in the opposite order."""
    return string[::-1]


@builtin("string-search-forward")
def _search(pattern: str, string: str, start: Index = 0) -> Value:
    """The index at which the pattern first occurs, or #f."""
    index = string.find(pattern, section(len(string), start, None).start)
    return FALSE if index < 0 else index


@builtin("string-index")
def _index(string: str, char: Char) -> Value:
    """The index at which the character first occurs, or #f."""
    return _search(char.char, string)


@builtin("string-prefix?")
def _is_prefix(prefix: str, string: str) -> bool:
    """Whether the string starts with the prefix."""
    return string.startswith(prefix)


@builtin("string-suffix?")
def _is_suffix(suffix: str, string: str) -> bool:
    """Whether the string ends with the suffix."""
    return string.endswith(suffix)


@builtin("string-trim")
def _trim(string: str) -> str:
    """A new string without the white space at either end."""
    return string.strip()


@builtin("string-pad-left")
def _pad_left(runtime: Runtime, string: str, length: Index, char: Char = _SPACE) -> str:
    """A new string of this length, padded or cut on the left."""
    return (_make_string(runtime, length, char) + string)[len(string) :]


@builtin("string-pad-right")
def _pad_right(runtime: Runtime, string: str, length: Index, char: Char = _SPACE) -> str:
    """A new string of this length, padded or cut on the right."""
    return (string + _make_string(runtime, length, char))[:length]

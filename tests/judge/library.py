"""The judge's built-ins. Each gets the judge and the place of its call, and holds its arguments while it runs."""

import operator

from .data import NIL, NOTHING, Data, Procedure, from_python, is_a, pair

BUILTINS = {}


class Mistake(Exception):
    pass


def need(condition):
    if not condition:
        raise Mistake


def builtin(name):
    def register(function):
        BUILTINS[name] = function
        return function

    return register


def plain(name, function):
    BUILTINS[name] = lambda judge, place, *arguments: function(*arguments)


def parts(kind, value):
    need(is_a(kind, value))
    return value.parts


def items(value):
    return [] if value == NIL else [parts("pair", value)[0], *items(value.parts[1])]


def change(judge, place, data, new_parts):
    if data.parts != new_parts:  # Data and procedures compare by identity.
        data.parts[:] = new_parts
        judge.step("Change", place)
    return NOTHING


def setter(name, kind, index=None):
    @builtin(name)
    def set_part(judge, place, data, *rest):
        new = list(parts(kind, data))
        new[rest[0] if index is None else index] = rest[-1]
        return change(judge, place, data, new)


for _name, _function in {"+": operator.add, "-": operator.sub, "<": operator.lt, "modulo": operator.mod}.items():
    plain(_name, _function)
plain("*", operator.mul)
plain("cons", pair)
plain("list", lambda *values: from_python(values))
plain("car", lambda value: parts("pair", value)[0])
plain("cdr", lambda value: parts("pair", value)[1])
plain("cddr", lambda value: parts("pair", parts("pair", value)[1])[1])
plain("list-copy", lambda value: from_python(items(value)))
plain("stream-car", lambda value: parts("pair", value)[0])
plain("vector", lambda *values: Data("vector", list(values)))
plain("vector-ref", lambda vector, index: parts("vector", vector)[index])
plain("string", lambda *characters: Data("string", list(characters)))
plain("bytevector", lambda *values: Data("bytes", list(values)))
plain("bytevector-u8-ref", lambda data, index: parts("bytes", data)[index])
plain("box", lambda value: Data("box", [value]))
plain("unbox", lambda box: parts("box", box)[0])
plain("make-equal-hash-table", lambda: Data("table", []))
plain("hash-table-ref/default", lambda table, key, default: entries(table).get(key, default))
setter("set-car!", "pair", 0)
setter("set-cdr!", "pair", 1)
setter("set-box!", "box", 0)
setter("vector-set!", "vector")
setter("string-set!", "string")
setter("bytevector-u8-set!", "bytes")


@builtin("string-fill!")
@builtin("vector-fill!")
def fill(judge, place, data, value):
    return change(judge, place, data, [value for _ in data.parts])


def entries(table):
    return dict(zip(table.parts[::2], table.parts[1::2], strict=True))


def store(judge, place, table, new):
    return change(judge, place, table, [each for entry in new.items() for each in entry])


@builtin("hash-table-set!")
def table_set(judge, place, table, key, value):
    return store(judge, place, table, entries(table) | {key: value})


@builtin("hash-table-delete!")
def table_delete(judge, place, table, key):
    return store(judge, place, table, {each: value for each, value in entries(table).items() if each != key})


@builtin("map")
def map_(judge, place, procedure, values):
    results, rest = [], values
    while rest != NIL:
        following = rest.parts[1]
        with judge.wait(place, [procedure, values, rest, following, *results]):
            results.append(judge.call(procedure, [rest.parts[0]], place))
        rest = following
    return from_python(results)


@builtin("for-each")
def for_each(judge, place, procedure, values):
    rest = values
    while rest != NIL:
        with judge.wait(place, [procedure, values, rest]):
            judge.call(procedure, [rest.parts[0]], place)
        rest = rest.parts[1]
    return NOTHING


@builtin("vector-for-each")
def vector_for_each(judge, place, procedure, vector):
    with judge.wait(place, [procedure, vector]):
        for index in range(len(vector.parts)):
            judge.call(procedure, [vector.parts[index]], place)
    return NOTHING


@builtin("apply")
def apply(judge, place, procedure, values):
    return judge.tail_call(procedure, items(values))


@builtin("call-with-values")
def call_with_values(judge, place, producer, consumer):
    with judge.wait(place, [producer, consumer]):
        return judge.tail_call(consumer, [judge.call(producer, [], place)])


@builtin("make-parameter")
def make_parameter(judge, place, value, converter):
    need(isinstance(converter, Procedure))
    with judge.wait(place, [value, converter]):
        return Data("parameter", [], kept=[judge.call(converter, [value], place), converter])


@builtin("force")
def force(judge, place, promise):
    if promise.compute:
        with judge.wait(place, [promise]):
            value = promise.compute(place)
            if promise.compute:
                promise.parts, promise.compute, promise.kept = [value], None, []
                judge.step("Force", place)
    return promise.parts[0]


@builtin("stream-cdr")
def stream_cdr(judge, place, stream):
    return force(judge, place, stream.parts[1])


@builtin("stream-ref")
def stream_ref(judge, place, stream, index):
    for _ in range(index):
        with judge.wait(place, [stream]):
            stream = stream_cdr(judge, place, stream)
    return stream.parts[0]


@builtin("stream-map")
def stream_map(judge, place, procedure, stream):
    def compute(forcing):
        with judge.wait(forcing, [procedure, stream]):
            rest = stream_cdr(judge, forcing, stream)
        return stream_map(judge, forcing, procedure, rest)

    with judge.wait(place, [procedure, stream]):
        return pair(judge.call(procedure, [stream.parts[0]], place), Data("promise", [], compute, [procedure, stream]))

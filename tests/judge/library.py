"""The judge's built-ins. Each gets the judge and the place of its call, and holds its arguments while it runs."""

import operator

from .data import NIL, NOTHING, Data, Procedure, from_python, home_of, is_a, pair
from .state import Place, need

BUILTINS = {}


def builtin(name):
    def register(function):
        BUILTINS[name] = function
        return function

    return register


def plain(name, function):
    BUILTINS[name] = lambda judge, place, *arguments: judge.give(function(*arguments))


def parts(kind, value):
    need(is_a(kind, value))
    return value.parts


def items(value):
    found = []
    while value != NIL:
        first, value = parts("pair", value)
        found.append(first)
    return found


def list_tail(value, count):
    for _ in range(count):
        value = parts("pair", value)[1]
    return value


def change(judge, place, data, new_parts):
    if data.parts != new_parts:  # Data and procedures compare by identity.
        data.parts[:] = new_parts
        judge.step("Change", place)
    return judge.give(NOTHING)


def setter(name, kind, index=None):
    @builtin(name)
    def set_part(judge, place, data, *rest):
        new = list(parts(kind, data))
        new[rest[0] if index is None else index] = rest[-1]
        return change(judge, place, data, new)


for _name, _function in {"+": operator.add, "-": operator.sub, "<": operator.lt, "modulo": operator.mod}.items():
    plain(_name, _function)
plain("*", operator.mul)
plain("number?", lambda value: type(value) is int)
plain("cons", pair)
plain("iota", lambda count: from_python(range(count)))
plain("list-tail", list_tail)
plain("make-vector", lambda size, value: Data("vector", [value] * size))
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
    def go(rest, results):
        if rest == NIL:
            return judge.give(from_python(results))
        following = rest.parts[1]
        judge.wait(place, [procedure, values, rest, following, *results], lambda got: go(following, [*results, got]))
        return judge.call(procedure, [rest.parts[0]], place)

    return go(values, [])


@builtin("for-each")
def for_each(judge, place, procedure, values):
    def go(rest):
        if rest == NIL:
            return judge.give(NOTHING)
        judge.wait(place, [procedure, values, rest], lambda _: go(rest.parts[1]))
        return judge.call(procedure, [rest.parts[0]], place)

    return go(values)


@builtin("vector-for-each")
def vector_for_each(judge, place, procedure, vector):
    def go(index):
        if index == len(vector.parts):
            return judge.give(NOTHING)
        judge.wait(place, [procedure, vector], lambda _: go(index + 1))
        return judge.call(procedure, [vector.parts[index]], place)

    return go(0)


@builtin("apply")
def apply(judge, place, procedure, values):
    return judge.call(procedure, items(values), place)


@builtin("call-with-values")
def call_with_values(judge, place, producer, consumer):
    judge.wait(place, [producer, consumer], lambda value: judge.call(consumer, [value], place))
    return judge.call(producer, [], place)


@builtin("eval")
def eval_(judge, place, code, environment):
    return judge.evaluate(code.kept[0], Place(home_of(environment)))


@builtin("make-parameter")
def make_parameter(judge, place, value, converter):
    def make(converted):
        def act(judge, _):
            return judge.give(next((held for key, held in judge.extent.settings[::-1] if key is made), converted))

        made = Data("parameter", [], kept=[converted, converter], act=act)
        return judge.give(made)

    need(isinstance(converter, Procedure) or is_a("continuation", converter))
    judge.wait(place, [value, converter], make)
    return judge.call(converter, [value], place)


@builtin("force")
def force(judge, place, promise):
    def keep(value):
        if promise.compute:
            promise.parts = [value]
            promise.compute = None
            promise.kept = []
            judge.step("Force", place, promise)
        return judge.give(promise.parts[0])

    if not promise.compute:
        return judge.give(promise.parts[0])
    judge.wait(place, [promise], keep)
    return promise.compute(place)


@builtin("stream-cdr")
def stream_cdr(judge, place, stream):
    judge.wait(place, [stream], judge.give)
    return force(judge, place, stream.parts[1])


@builtin("stream-ref")
def stream_ref(judge, place, stream, index):
    if index == 0:
        return judge.give(stream.parts[0])
    judge.wait(place, [stream], lambda rest: stream_ref(judge, place, rest, index - 1))
    return force(judge, place, stream.parts[1])


@builtin("stream-map")
def stream_map(judge, place, procedure, stream):
    def compute(forcing):
        judge.wait(forcing, [procedure, stream], lambda rest: stream_map(judge, forcing, procedure, rest))
        return force(judge, forcing, stream.parts[1])

    def make(first):
        return judge.give(pair(first, Data("promise", [], compute, [procedure, stream])))

    judge.wait(place, [procedure, stream], make)
    if not judge.dynamic:  # A walk along a stream lets go of its caller's frame.
        judge.rest = judge.rest._replace(holds=(procedure, stream), while_pending=lambda: place.frame)
    return judge.call(procedure, [stream.parts[0]], place)

"""Procedures, values, continuations, errors, parameters and promises: the parts written in Python."""

from __future__ import annotations

from ..data.errors import ArgumentError, ProgramError, Raised
from ..data.printer import condition_text, count, to_text
from ..data.procedures import CaseLambda, Closure, Code, Effect, Parameter, Procedure, Signature, is_compound
from ..data.values import (
    FALSE,
    NIL,
    TRUE,
    UNSPECIFIED,
    ErrorObject,
    Pair,
    Promise,
    Symbol,
    Value,
    Values,
    Vector,
    cons,
    make_list,
    make_promise,
)
from ..runtime.compiler.calls import choose_clause
from ..runtime.continuation import STATE, links
from ..runtime.machine import Machine, Rewinding, Step
from ..runtime.modes import ModalMachine
from ..runtime.state import Dynamic, Runtime, Wind
from .registry import Items, builtin, expected, items_of, predicate, walks_all

_new = tuple.__new__  # Quicker than a named tuple's own constructor.
_CHOOSE_CLAUSE = Code(choose_clause)

predicate("procedure?", "a procedure", "control", lambda x: isinstance(x, Procedure))
predicate("promise?", "a promise", "streams", lambda x: type(x) is Promise)
predicate(
    "stream-pair?", "a pair with a promise in its cdr", "streams", lambda x: type(x) is Pair and type(x.cdr) is Promise
)
for _name in ("stream-null?", "empty-stream?"):
    predicate(_name, "the empty stream", "streams", lambda x: x is NIL)
for _name in ("error-object?", "error?"):
    predicate(_name, "made by error, or by a failing built-in", "control", lambda x: type(x) is ErrorObject)
predicate("read-error?", "an error raised by read", "control", lambda x: type(x) is ErrorObject and x.kind == "read")
predicate("file-error?", "an error about a file", "control", lambda x: type(x) is ErrorObject and x.kind == "file")


@builtin("apply", effect=Effect.STATE, walks=walks_all(-1))
def _apply(machine: Machine, procedure: Procedure, argument: Value, *more: Value) -> Step:
    """Calls the procedure with the arguments, of which the last is a list of further ones."""
    *first, rest = argument, *more
    return machine.call(procedure, *first, *items_of(rest))


@builtin("call/cc", "call-with-current-continuation", "call-with-escape-continuation", effect=Effect.STATE)
def _call_cc(machine: ModalMachine, procedure: Procedure) -> Step:
    """Calls the procedure with the current continuation, which may be called any number of times."""
    return machine.call(procedure, machine.capture(procedure))


@builtin("values")
def _values(*object_: Value) -> Value:
    """Returns all of the objects at once."""
    return object_[0] if len(object_) == 1 else Values(object_)


def _values_to_list(result: Value) -> Items:
    return list(result.several) if type(result) is Values else [result]


@builtin("%apply-to-values", effect=Effect.STATE)
def _apply_to_values(machine: Machine, procedure: Value, result: Value) -> Step:
    return machine.call(procedure, *_values_to_list(result))


@builtin("%spread")
def _spread(keyword: Symbol, required: int, rest: int, result: Value) -> Vector:
    found = _values_to_list(result)
    if len(found) < required or (len(found) > required and not rest):
        wanted = f"at least {count(required, 'value')}" if rest else count(required, "value")
        raise ProgramError(f"{keyword.name}: expected {wanted}, but got {len(found)}")
    return Vector([*found[:required], make_list(found[required:])] if rest else found)


@builtin("%accepts?")
def _accepts(procedure: Value, arguments: Items) -> bool:
    return type(procedure) is not Closure or len(arguments) >= procedure.code.required


@builtin("%case-lambda")
def _case_lambda(*clauses: Value) -> Value:
    procedure = CaseLambda()
    procedure.code = _CHOOSE_CLAUSE
    procedure.frame = clauses
    return procedure


@builtin("raise", effect=Effect.STATE)
def _raise(object_: Value) -> Value:
    """Passes the object to the current handler. Without one the cell stops."""
    raise Raised(object_)


@builtin("error", effect=Effect.STATE)
def _error(message: Value, *irritant: Value) -> Value:
    """Raises an error with the message and the objects."""
    raise ProgramError(to_text(message, display=True, limit=100_000), *irritant)


@builtin("assert", effect=Effect.STATE)
def _assert(condition: Value, *about: Value) -> None:
    """Raises an error if the condition is #f."""
    if condition is FALSE:
        raise ProgramError("Assertion failed:" if about else "Assertion failed", *about)


@builtin("%refuse", effect=Effect.STATE)
def _refuse(who: Symbol, what: str, value: Value) -> Value:
    """How a built-in written in Scheme refuses an argument."""
    error = expected(what, value)
    error.payload.message = f"{who.name}: {error.payload.message}"
    raise error


@builtin("error-object-message", "error-message")
def _message(error: ErrorObject) -> str:
    """The error's message."""
    return error.message


@builtin("error-object-irritants", "error-irritants")
def _irritants(error: ErrorObject) -> Items:
    """A list of the objects given after the error's message."""
    return list(error.irritants)


@builtin("condition/report-string")
def _report(error: ErrorObject) -> str:
    """The error's message and objects as one string."""
    return condition_text(error)


@builtin("%dynamic", effect=Effect.STATE)
def _dynamic(runtime: Runtime) -> Value:
    return runtime.dynamic


@builtin("%set-dynamic!", "%end-parameterize!", effect=Effect.STATE)
def _set_dynamic(runtime: Runtime, dynamic: Value) -> Value:
    runtime.dynamic = dynamic
    if runtime.watchdog.interrupted_at:
        runtime.set_dynamic(dynamic)
    return UNSPECIFIED


@builtin("%shielded")
def _shielded(runtime: Runtime, dynamic: Value) -> Value:
    return _new(Dynamic, (dynamic.wind, dynamic.handlers, dynamic.parameters, True))


@builtin("%wound")
def _wound(runtime: Runtime, dynamic: Value, before: Value, after: Value) -> Value:
    outer, handlers, parameters, shielded = dynamic
    return _new(
        Dynamic, (_new(Wind, (before, after, dynamic, outer.depth + 1 if outer else 1)), handlers, parameters, shielded)
    )


@builtin("%leave-wind!", effect=Effect.STATE)
def _leave_wind(runtime: Runtime) -> Value:
    """Step out of the innermost `dynamic-wind` and give its after thunk, or #f if there is none."""
    wind = runtime.dynamic.wind
    if wind is None:
        return FALSE
    runtime.dynamic = _shielded(runtime, wind.outside)
    return wind.after


@builtin("%with-handler")
def _with_handler(runtime: Runtime, dynamic: Value, handler: Value) -> Value:
    return _new(Dynamic, (dynamic.wind, (handler, dynamic.handlers), dynamic.parameters, dynamic.shielded))


@builtin("%escape", effect=Effect.STATE)
def _escape(machine: ModalMachine, mark: Pair, raised: Value) -> Step:
    """Leave for the `guard` that waits with `mark` among its values. It gets the mark, the object and the way back."""
    starts = [machine.k]
    for start in starts:
        for link in links(start):
            state = link[STATE]
            if type(state) is Rewinding and state.origin:
                starts.append(state.origin)
            elif type(state) is tuple and state and state[0] is mark:
                return machine.jump((link, mark.car), [cons(mark, cons(raised, machine.capture()))])
    raise Raised(raised)  # The run has stopped, and is leaving its winds.


@builtin("%take-handler!", effect=Effect.STATE)
def _take_handler(runtime: Runtime, raised: Value) -> Value:
    """The current handler. While it runs, the handlers outside it are current."""
    if runtime.dynamic.handlers is None:
        raise Raised(raised)
    handler, outer = runtime.dynamic.handlers
    runtime.dynamic = runtime.dynamic._replace(handlers=outer)
    return handler


@builtin("%with-parameter", effect=Effect.STATE)
def _with_parameter(dynamic: Value, parameter: Value, value: Value) -> Value:
    return _new(Dynamic, (dynamic.wind, dynamic.handlers, {**dynamic.parameters, parameter: value}, dynamic.shielded))


@builtin("%parameter")
def make_parameter(runtime: Runtime, initial: Value, converter: Value) -> Value:
    signature = Signature("parameter", "", 0, 0, "Gives its current value, which parameterize can change.")
    parameter = Parameter(
        signature, lambda value: runtime.dynamic.parameters.get(parameter, value), initial, Effect.STATE
    )
    parameter.converter = converter
    return parameter


@builtin("%converter")
def _converter(parameter: Value) -> Value:
    if type(parameter) is not Parameter:
        _refuse(Symbol("parameterize"), "a parameter object", parameter)
    return parameter.converter


@builtin("%delay")
def _delay(thunk: Value) -> Promise:
    return make_promise(FALSE, thunk)


@builtin("%delay-force")
def _delay_force(thunk: Value) -> Promise:
    return make_promise(NIL, thunk)


@builtin("make-promise")
def _make_promise(object_: Value) -> Value:
    """A promise that is already forced, with the object as its value."""
    return object_ if type(object_) is Promise else make_promise(TRUE, object_)


@builtin("%forced?")
def _is_forced(promise: Value) -> bool:
    return bool(promise.is_forced)


@builtin("%promised")
def _promised(promise: Value) -> Value:
    return promise.held


@builtin("%chains?")
def _chains(promise: Value) -> bool:
    return promise.keeper.state is NIL


@builtin("%thunk")
def _thunk(runtime: Runtime, promise: Value) -> Value:
    """One that does nothing, if another process has forced the promise since it was last looked at."""
    return runtime.builtin("void") if promise.is_forced else promise.held


@builtin(
    "%resolve!",
    also_changes=lambda given: [each.keeper for each in given if type(each) is Promise],
    effect=Effect.STATE,
)
def _resolve(promise: Value, chained: Value, result: Value) -> Value:
    """Record what the promise's thunk gave, unless another force has taken the promise further meanwhile."""
    keeper = promise.keeper
    if keeper.state is not (NIL if chained is TRUE else FALSE):
        return UNSPECIFIED
    if chained is TRUE and type(result) is Promise:
        other = result.keeper
        keeper.state, keeper.content = other.state, other.content
        if other is not keeper and other.state is not TRUE:
            other.state, other.content = None, keeper
    else:
        keeper.state, keeper.content = TRUE, result
    return UNSPECIFIED


@builtin("stream-car", "stream-first")
def _stream_car(stream: Value) -> Value:
    """The first element of the stream."""
    if type(stream) is not Pair or type(stream.cdr) is not Promise:
        raise expected("a stream that is not empty", stream)
    return stream.car


@builtin("parallel-execute", effect=Effect.STATE)
def _parallel_execute(machine: ModalMachine, *thunk: Procedure) -> Step:
    """Runs the procedures as processes that interleave at random, and waits for all of them."""
    return machine.start_processes(thunk)


@builtin("test-and-set!", effect=Effect.DATA)
def _test_and_set(cell: Pair) -> bool:
    """Sets the car to #t and says whether it was true already, with no other process in between."""
    was_set = cell.car is not FALSE
    cell.car = cell.car if was_set else TRUE
    return was_set


def start_tracing(machine: ModalMachine, procedures: tuple[Procedure, ...], style: str | None) -> Step:
    for each in procedures:
        if not is_compound(each):
            raise ArgumentError("only a procedure made by lambda or define can be traced, unlike", each)
        each.code.traced = True
        machine.engine.discard_all()  # Other compiled code may have the procedure's body inside it.
        machine.runtime.traced[each] = style
    return machine.give(UNSPECIFIED)


@builtin("trace", effect=Effect.STATE)
def _trace(machine: ModalMachine, *procedure: Procedure) -> Step:
    """Prints every later call of the procedures, and what it returns."""
    return start_tracing(machine, procedure, None)


@builtin("untrace", effect=Effect.STATE)
def _untrace(runtime: Runtime, *procedure: Procedure) -> None:
    """Stops tracing the procedures, or with none, all."""
    for each in procedure or list(runtime.traced):
        runtime.traced.pop(each, None)

"""Hash tables, and the book's table of operations."""

from __future__ import annotations

from ..data.equality import equal_key, eqv_key
from ..data.procedures import Effect
from ..data.values import FALSE, HashTable, Value, cons, make_list
from ..runtime.state import Runtime
from .registry import Items, builtin, expected, predicate

predicate("hash-table?", "a hash table", "tables", lambda x: type(x) is HashTable)


def _key(table: HashTable, key: Value) -> object:
    return eqv_key(key) if table.by_identity else equal_key(key)


@builtin("make-equal-hash-table", "make-string-hash-table")
def _make_equal(size: Value = None) -> HashTable:
    """A new hash table whose keys are compared with equal?."""
    return HashTable(by_identity=False)


@builtin("make-strong-eqv-hash-table", "make-eqv-hash-table", "make-eq-hash-table")
def _make_eqv(size: Value = None) -> HashTable:
    """A new hash table whose keys are compared with eqv?."""
    return HashTable(by_identity=True)


@builtin("make-hash-table")
def _make(runtime: Runtime, same: Value = None, *ignored: Value) -> HashTable:
    """A new hash table whose keys are compared with equal?, or with eq?, eqv? or string=? if that is given."""
    by_identity = {
        runtime.builtin(name): name in ("eq?", "eqv?") for name in ("eq?", "eqv?", "equal?", "string=?", "=")
    }
    if same is not None and same not in by_identity:
        raise expected("eq?, eqv?, equal?, string=? or =", same)
    return HashTable(by_identity.get(same, False))


@builtin("hash-table-set!", "hash-table/put!", effect=Effect.DATA)
def put_entry(table: HashTable, key: Value, value: Value) -> None:
    """Stores the value under the key."""
    table.entries[_key(table, key)] = (key, value)


@builtin("hash-table-ref/default", "hash-table/get")
def _get(table: HashTable, key: Value, default: Value) -> Value:
    """The value under the key, or else the default."""
    entry = table.entries.get(_key(table, key))
    return entry[1] if entry else default


@builtin("hash-table-contains?", "hash-table-exists?")
def _contains(table: HashTable, key: Value) -> bool:
    """Whether the table has the key."""
    return _key(table, key) in table.entries


@builtin("hash-table-delete!", "hash-table/remove!", effect=Effect.DATA)
def _delete(table: HashTable, key: Value) -> None:
    """Removes the key, if it is there."""
    table.entries.pop(_key(table, key), None)


@builtin("hash-table-clear!", effect=Effect.DATA)
def _clear(table: HashTable) -> None:
    """Removes every key."""
    table.entries.clear()


@builtin("hash-table-size", "hash-table-count", "hash-table/count")
def _size(table: HashTable) -> int:
    """The number of keys."""
    return len(table.entries)


@builtin("hash-table-keys", "hash-table/key-list")
def _keys(table: HashTable) -> Items:
    """A list of the keys, oldest first."""
    return [key for key, _ in table.entries.values()]


@builtin("hash-table-values", "hash-table/datum-list")
def _values(table: HashTable) -> Items:
    """A list of the values."""
    return [value for _, value in table.entries.values()]


@builtin("hash-table->alist")
def _to_alist(table: HashTable) -> Items:
    """A list of pairs of a key and its value."""
    return [cons(key, value) for key, value in table.entries.values()]


@builtin("hash-table-copy")
def _copy(table: HashTable, mutable: Value = None) -> HashTable:
    """A new table with the same keys and values."""
    copy = HashTable(table.by_identity, table.by_content)
    copy.entries.update(table.entries)
    return copy


def _operation_table(suffix: str, keys: str) -> None:
    @builtin(
        f"put{suffix}", doc=f"Stores the item under {keys}, as the book's section 2.4.3 assumes.", effect=Effect.DATA
    )
    def put(runtime: Runtime, key1: Value, key2: Value, item: Value) -> None:
        put_entry(runtime.operations, make_list([len(suffix), key1, key2]), item)

    @builtin(f"get{suffix}", doc=f"The item that put{suffix} stored under {keys}, or #f.", effect=Effect.STATE)
    def get(runtime: Runtime, key1: Value, key2: Value) -> Value:
        return _get(runtime.operations, make_list([len(suffix), key1, key2]), FALSE)


_operation_table("", "an operation and a type")
_operation_table("-coercion", "two types")

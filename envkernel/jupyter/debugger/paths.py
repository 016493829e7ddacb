"""The path that stands for a cell. JupyterLab works it out too, from a hash of the text. No file is written."""

from __future__ import annotations

from functools import lru_cache

SEED = 0xC70F6907
PREFIX = "/envkernel/cell-"
SUFFIX = ".scm"
_MIX = 0x5BD1E995
_MASK = 0xFFFFFFFF


def murmur2(data: bytes) -> int:
    state = SEED ^ len(data)
    whole = len(data) - len(data) % 4
    for start in range(0, whole, 4):
        word = int.from_bytes(data[start : start + 4], "little") * _MIX & _MASK
        word = (word ^ word >> 24) * _MIX & _MASK
        state = (state * _MIX & _MASK) ^ word
    if data[whole:]:
        state = (state ^ int.from_bytes(data[whole:], "little")) * _MIX & _MASK
    state = (state ^ state >> 13) * _MIX & _MASK
    return state ^ state >> 15


@lru_cache(maxsize=256)
def path_of(text: str) -> str:
    return f"{PREFIX}{murmur2(text.encode('utf-8', 'replace'))}{SUFFIX}"

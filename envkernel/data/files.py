"""Text files as people really save them, and saving that never leaves half a file."""

from __future__ import annotations

import codecs
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from .errors import FileError
from .source import Source, unix_lines

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ALLOWS_FILES = ContextVar("allows_files", default=True)


@contextmanager
def without_files() -> Iterator[None]:
    """Meanwhile `file_errors`, under which a program's every use of a file stands, refuses them all."""
    earlier = _ALLOWS_FILES.set(False)
    try:
        yield
    finally:
        _ALLOWS_FILES.reset(earlier)


@contextmanager
def file_errors(path: Path) -> Iterator[None]:
    """Turn whatever the system says against using `path` into a `FileError`."""
    if not _ALLOWS_FILES.get():
        raise FileError(f'cannot use "{path}": there are no files here', hint="A program in a notebook has them.")
    try:
        yield
    except UnicodeError:
        raise FileError(f'"{path}" is not text in UTF-8, UTF-16 or Windows-1252') from None
    except (OSError, ValueError) as error:
        if os.path.isdir(path):
            raise FileError(f'"{path}" is a folder, not a file') from None
        if not isinstance(error, FileNotFoundError):
            reason = getattr(error, "strerror", None) or "that is not a valid file name"
            raise FileError(f'cannot use "{path}": {reason}') from None
        if not os.path.isdir(path.parent):
            raise FileError(f'there is no folder "{path.parent}" for "{path.name}"') from None
        raise FileError(f'there is no file "{path}"', hint=f"Looked in {path.absolute().parent}.") from None


def decode(data: bytes) -> str:
    """Decode by the byte-order mark, else as UTF-16, UTF-8 or Windows-1252, whichever fits."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if encoding is None and len(data) % 2 == 0 and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        return data.decode(encoding or "cp1252")


def read_text(path: Path) -> str:
    with file_errors(path):
        return unix_lines(decode(path.read_bytes()))


def read_source(path: Path) -> Source:
    return Source(str(path), read_text(path).removesuffix("\x1a"), path)


def beside(name: str, source: Source | None) -> Path:
    """The file `name` as written in `source`: next to that file if it is there, else in the working folder."""
    near = source.path.parent / name if source and source.path else None
    return near if near and os.path.exists(near) else Path(name)


def save_text(path: Path, text: str) -> None:
    with file_errors(path):
        draft = path.parent / f".{uuid.uuid4().hex}.tmp"
        try:
            draft.write_bytes(text.encode("utf-8", "replace"))
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)

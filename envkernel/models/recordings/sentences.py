"""The words of the stepper. A sentence is text with frames' numbers in it, since frames are named at the end."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

from ...data.printer import glimpse
from ...data.procedures import Procedure
from ...data.values import UNSPECIFIED, Pair, Promise, Value
from ...syntax.datum import Form

Sentence: TypeAlias = Sequence[str | int]
Show: TypeAlias = Callable[[Value, int], str]  # Prints a value within a width.
_MOST_LISTED = 6
PROMISES_STAY_LEXICAL = "Promises stay lexical: a delayed expression runs in the frame that delayed it."


def in_words(sentences: list[Sentence], names: Mapping[int, str]) -> list[str]:
    """`names` has that of each frame."""
    texts = []
    for sentence in sentences:
        text = ""
        for part in sentence:
            text += part if isinstance(part, str) else names[part]
        texts.append(text)
    return texts


def is_definition(form: Form) -> bool:
    return isinstance(form.datum, Pair) and getattr(form.datum.car, "name", "").startswith("define")


def excerpt(code: str, width: int = 60) -> str:
    code = " ".join(code[: 20 * width].split())
    return code if len(code) <= width else code[: width - 1] + "…"


def value_text(value: Value, show: Show = glimpse) -> str:
    return "no useful value" if value is UNSPECIFIED else show(value, 50)


def result_text(value: Value, show: Show = glimpse) -> str:
    """Short enough to stand in a frame's box."""
    if isinstance(value, Procedure):
        return "a procedure"
    return "no useful value" if value is UNSPECIFIED else show(value, 22)


def listed(words: list[str]) -> str:
    if len(words) > _MOST_LISTED:
        words = [*words[:_MOST_LISTED], f"{len(words) - _MOST_LISTED} more"]
    if len(words) > 1:
        return f"{', '.join(words[:-1])} and {words[-1]}"
    return words[0] if words else "nothing"


def finding(value: str, is_builtin: bool) -> str:
    return ", a built-in" if is_builtin else f", where it is {value}"


def lookup(name: str, start: int, found: int, finding: str) -> Sentence:
    if start == found:
        return f"Look up {name}: found in ", found, finding
    return f"Look up {name}: not in ", start, "; going up, found in ", found, finding


def procedure(parameters: str, frame: int) -> Sentence:
    return [f"Make a procedure with parameters {parameters}: its frame is the current one, ", frame]


def new_frame(
    kind: str, label: str, frame: int, rows: list[tuple[str, str]], parent: int, dynamic: bool, tail: bool
) -> Sentence:
    binds: Sentence = [
        "new frame ",
        frame,
        f" binds {listed([f'{name} to {value}' for name, value in rows])}; its parent is ",
        parent,
    ]
    if kind != "call":
        start = f"Take a turn of {kind}" if kind in ("do", "for") else f"Enter {kind}"
        return [f"{start}: ", *binds, f", where the {kind} stands"]
    name = "the procedure" if label == "lambda" else label
    reason = ", the caller's frame, by dynamic scope" if dynamic else f", where {name} was made"
    return [f"Apply {name} (a tail call): " if tail else f"Apply {name}: ", *binds, reason]


def returned(frames: list[int], value: str) -> Sentence:
    sentence: list[str | int] = ["Return: ", frames[-1], f" gives {value}"]
    if len(frames) == 2:
        sentence += [", and so does ", frames[0], ", which had nothing left to do"]
    elif len(frames) > 2:
        sentence += [
            f", and so do the {len(frames) - 1} frames before it back to ",
            frames[0],
            ", which had nothing left to do",
        ]
    return sentence


def assignment(defines: bool, name: str, start: int, found: int, old: str, new: str) -> Sentence:
    if defines:
        return [
            f"Define {name}: the current frame, ",
            found,
            f", now binds {name} to {new}" + (f" in place of {old}" if old else ""),
        ]
    way: Sentence = [] if start == found else [" going up from ", start]
    return [f"Set {name}: its first binding", *way, " is in ", found, f", and changes from {old} to {new}"]


def abandoned(frames: list[int]) -> Sentence:
    """To follow the sentence of a jump. `frames` is innermost first."""
    if len(frames) > 2:
        return [f"; {len(frames):,} frames, from ", frames[0], " out to ", frames[-1], ", are left without a value"]
    if len(frames) == 2:
        return ["; ", frames[0], " and ", frames[1], " are left without a value"]
    return ["; ", frames[0], " is left without a value"] if frames else []


def mutation(name: str, changed: Value) -> Sentence:
    if type(changed) is Promise:
        if not changed.is_forced:
            return ["Force: the promise gave another promise, and stands for that one from now on"]
        return [f"Force: the promise keeps its value, {value_text(changed.held)}, from now on"]
    return [f"Apply {name}: no frame changes, but the data is now {glimpse(changed)}"]

"""Which data is the same object, in words. Printed values cannot show that, and a picture's arrows do."""

from __future__ import annotations

from typing import NamedTuple

from .graph import GLOBAL, UNFOLLOWED, Item, Slot
from .language import Language
from .recording import Recording

_MOST_SENTENCES = 12
_LONGEST_SELECTOR = 4


class _Path(NamedTuple):
    """The way to a part: from `start`, by each `a` and `d` of `steps` in turn. `where` says whose name it is."""

    start: str
    where: str = ""
    steps: str = ""

    @property
    def code(self) -> str:
        code = self.start
        steps = self.steps
        while steps:
            run = len(steps) - len(steps.lstrip("d"))
            if run > _LONGEST_SELECTOR:
                code = f"(list-tail {code} {run})"
            else:
                run = _LONGEST_SELECTOR
                code = f"(c{steps[:run][::-1]}r {code})"
            steps = steps[run:]
        return code

    def into(self, item: Item, index: int, language: Language) -> _Path:
        if item.kind == "pair":
            return self._replace(steps=self.steps + item.slots[index][0][1])
        return _Path(language.part(self.code, item, index), self.where)

    def __str__(self) -> str:
        return self.code + self.where


def _roots(recording: Recording, frames: list[int], step: int) -> list[tuple[_Path, Slot]]:
    roots = []
    for number in frames:
        where = "" if number == GLOBAL else f" in {recording.names[number]}"
        item = recording.item(number, step)
        roots += [(_Path(name, where), slot) for name, slot in (item.slots if item else ())]
    if recording.value is not None and step == recording.last:
        roots.append((_Path("[the value]"), recording.value))
    return roots


def sharing(recording: Recording, frames: list[int], step: int) -> list[str]:
    """Each object goes by the shortest way to it from the bindings of `frames`."""
    language = recording.language
    first: dict[int, _Path] = {}
    found = []
    is_whole = True
    todo = _roots(recording, frames, step)
    for path, slot in todo:
        is_whole &= slot != UNFOLLOWED
        item = recording.item(slot, step) if isinstance(slot, int) else None
        if item is None or not language.noun(item):
            continue
        assert isinstance(slot, int)
        if slot in first:
            found.append((path, language.noun(item), first[slot]))
            continue
        first[slot] = path
        is_whole &= not item.more
        todo += [(path.into(item, index, language), part) for index, (_, part) in enumerate(item.slots)]
    lines = [f"{path} is the same {noun} as {earlier}." for path, noun, earlier in found[:_MOST_SENTENCES]]
    if len(found) > _MOST_SENTENCES:
        lines.append(f"… {len(found) - _MOST_SENTENCES:,} more cases of sharing are not listed.")
    elif len(first) > 1 and is_whole:
        lines.append(f"{'Nothing else' if found else 'Nothing'} in this data is shared.")
    return lines if is_whole else [*lines, "The data is too large to search it all for sharing."]

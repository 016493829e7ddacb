"""A recording's calls as a tree: who waited for whom."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ...data.printer import count
from .bodies import Ending
from .counting import TreePosition
from .recording import FOREVER, Recording

_MOST_CALLS = 250
_WHEN_SHORTENED = 60
_LONGEST_CHAIN = 14
_START_OF_CHAIN = 8
_END_OF_CHAIN = 3


@dataclass(eq=False)
class CallNode:
    """`children` has a chain for each call that it waited for: that call, and the tail calls that followed it.

    A node with no `name` stands for tail calls that are left out, or for a call that is drawn elsewhere.
    `repeats` names an earlier, equal call.
    """

    frame: int
    name: str
    call: str
    ending: Ending | None = None
    repeats: str = ""
    start: int = 0
    end: int = FOREVER
    children: list[list[CallNode]] = field(default_factory=list)

    @property
    def text(self) -> str:
        if self.ending and self.ending.left:
            return f"{self.call} {self.ending.note}"
        return f"{self.call} ⇒ {self.ending.value}" if self.ending else self.call


class _Placing(NamedTuple):
    node: CallNode
    chain: list[CallNode]
    siblings: list[list[CallNode]]


def _nodes(chains: list[list[CallNode]]) -> list[CallNode]:
    found = [node for chain in chains for node in chain]
    for node in found:
        found += [each for chain in node.children for each in chain]
    return found


class CallTree:
    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.roots: list[list[CallNode]] = []
        self._homes: dict[int | None, _Placing] = {}
        for frame, origin in recording.origins.items():
            if origin.place:
                self._add(self._node(frame), origin.place)
        self._shorten()
        self.nodes = _nodes(self.roots)

    def _add(self, node: CallNode, place: TreePosition) -> None:
        outer = self._homes.get(place.outer)
        if outer and place.is_tail and outer.chain[-1] is outer.node:
            outer.node.end = node.start
            siblings = outer.siblings
            chain = outer.chain
        elif outer and place.is_tail:  # A continuation has gone back into a call that has made its tail call.
            siblings = outer.siblings
            chain = [CallNode(-1, "", f"back in {outer.node.name}", start=node.start, end=node.start)]
            siblings.append(chain)
        else:
            siblings = outer.node.children if outer else self.roots
            chain = []
            siblings.append(chain)
        chain.append(node)
        self._homes[node.frame] = _Placing(node, chain, siblings)

    def _node(self, frame: int) -> CallNode:
        recording = self.recording
        origin = self.recording.origins[frame]
        ending = origin.endings[-1] if origin.endings and origin.endings[-1].note else None
        end = ending.step if ending else FOREVER
        repeats = "" if origin.repeats is None else recording.names[origin.repeats]
        return CallNode(
            frame, recording.names[frame], origin.call, ending, repeats, recording.histories[frame].steps[0], end
        )

    def _shorten(self) -> None:
        for chain in [*self.roots, *(chain for node in _nodes(self.roots) for chain in node.children)]:
            if len(chain) > _LONGEST_CHAIN:
                gone = chain[_START_OF_CHAIN:-_END_OF_CHAIN]
                gap = CallNode(-1, "", f"… {len(gone):,} more tail calls", start=gone[0].start, end=gone[-1].end)
                chain[_START_OF_CHAIN:-_END_OF_CHAIN] = [gap]
        nodes = sorted(_nodes(self.roots), key=lambda node: node.start)
        if len(nodes) > _MOST_CALLS:
            cut = nodes[_WHEN_SHORTENED].start
            for chains in [self.roots, *(node.children for node in nodes)]:
                chains[:] = [[node for node in chain if node.start < cut] for chain in chains if chain[0].start < cut]

    @property
    def caption(self) -> str:
        (calls, depth) = self.recording.tally
        shown = sum(bool(node.name) for node in self.nodes)
        if not calls:
            return "0 calls: the cell applied none of your procedures."
        so_far = "" if self.recording.counts_all else " in the part that was recorded"
        rest = f" {calls - shown:,} of them {'is' if calls - shown == 1 else 'are'} not shown." if shown < calls else ""
        return f"{count(calls, 'call')}{so_far}; the greatest depth is {depth:,}.{rest}"

"""Which function, class body or comprehension each name in Python's text belongs to."""

from __future__ import annotations

import ast
from collections.abc import Iterator

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


class Region:
    """A piece of text that has a frame when it runs. `around` is None for the top level."""

    def __init__(self, node: ast.AST, around: Region | None) -> None:
        self.node = node
        self.around = around
        self.is_class = isinstance(node, ast.ClassDef)
        self.is_function = isinstance(node, FUNCTIONS)
        self.is_comprehension = isinstance(node, COMPREHENSIONS)
        self.bound: dict[str, None] = {}  # In the order of the text.
        self.declared: dict[str, str] = {}  # "global" or "nonlocal".
        self.captured: set[str] = set()  # Those of its names that the regions within it use.
        self.free: dict[str, None] = {}  # The names that a search along its chain of frames finds rightly.

    @property
    def outer(self) -> Region | None:
        """Where its names are looked for next. A class body is passed over."""
        region = self.around
        while region and region.is_class:
            region = region.around
        return region

    @property
    def label(self) -> str:
        if self.is_comprehension:
            return "generator expression" if isinstance(self.node, ast.GeneratorExp) else "comprehension"
        name: str = getattr(self.node, "name", "lambda")
        return f"class {name}" if self.is_class else name

    @property
    def parameters(self) -> list[str]:
        return [self.mangled(each.arg) for each in parameters_of(self.node)]

    def binds(self, name: str) -> bool:
        return name in self.bound and name not in self.declared

    def owner(self, name: str) -> Region | None:
        """The region whose frame has the name, or None if that is the global frame."""
        outer = self.outer
        if outer is None or self.declared.get(name) == "global":
            return None
        return self if self.binds(name) else outer.owner(name)

    def hides(self, name: str) -> Region | None:
        """The nearest function around it that binds the name too."""
        outer = self.outer
        return outer.owner(name) if outer else None

    def mangled(self, name: str) -> str:
        """Within a class, Python spells `__x` as `_Class__x`."""
        region: Region | None = self
        while region and not region.is_class:
            region = region.around
        prefix = region.label.removeprefix("class ").lstrip("_") if region else ""
        return f"_{prefix}{name}" if prefix and name.startswith("__") and not name.endswith("__") else name


def parameters_of(node: ast.AST) -> list[ast.arg]:
    if not isinstance(node, FUNCTIONS):
        return []
    given = node.args
    return [each for each in (*given.posonlyargs, *given.args, given.vararg, *given.kwonlyargs, given.kwarg) if each]


def body_of(node: ast.AST) -> list[ast.AST]:
    """Those of its parts that run in a frame of its own."""
    if isinstance(node, COMPREHENSIONS):
        first, *others = node.generators
        results = [node.key, node.value] if isinstance(node, ast.DictComp) else [node.elt]
        return [first.target, *first.ifs, *others, *results]
    if isinstance(node, ast.Lambda):
        return [node.body]
    return list(node.body) if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef) else []


def name_bound_by(node: ast.AST) -> str | None:
    if isinstance(node, ast.Name):
        return None if isinstance(node.ctx, ast.Load) else node.id
    if isinstance(node, ast.alias):
        return node.asname or node.name.partition(".")[0]
    if isinstance(node, ast.arg):
        return node.arg
    name = getattr(node, "name", None) or getattr(node, "rest", None)
    return name if isinstance(name, str) else None


class Regions:
    """`around` has the region in which each node is evaluated, and `made` the one that a node makes."""

    def __init__(self, tree: ast.Module) -> None:
        self.top = Region(tree, None)
        self.around: dict[ast.AST, Region] = {}
        self.made: dict[ast.AST, Region] = {}
        self.parents: dict[ast.AST, ast.AST] = {}
        self._moved: dict[ast.AST, Region] = {}
        todo: list[tuple[ast.AST, Region]] = [(tree, self.top)]
        while todo:
            todo += reversed(list(self._visit(*todo.pop())))
        for node, region in self.around.items():
            if isinstance(node, ast.Name):
                self._note_use(region, region.mangled(node.id))

    def _visit(self, node: ast.AST, region: Region) -> Iterator[tuple[ast.AST, Region]]:
        self.around[node] = region
        if name := name_bound_by(node):
            self._binder(node, region).bound[region.mangled(name)] = None
        if isinstance(node, ast.Global | ast.Nonlocal):
            region.declared |= dict.fromkeys(map(region.mangled, node.names), type(node).__name__.lower())
        if body := body_of(node):
            inner = self.made[node] = Region(node, region)
            for parameter in parameters_of(node):
                self._moved[parameter] = inner
                self._moved |= {parameter.annotation: region} if parameter.annotation else {}
            self._moved |= dict.fromkeys(body, inner)
        for child in ast.iter_child_nodes(node):
            self.parents[child] = node
            yield child, self._moved.get(child, region)

    def _binder(self, node: ast.AST, region: Region) -> Region:
        """`:=` in a comprehension binds in the frame around that."""
        while isinstance(self.parents.get(node), ast.NamedExpr) and region.is_comprehension and region.around:
            region = region.around
        return region

    def _note_use(self, region: Region, name: str) -> None:
        owner = region.owner(name)
        if owner and owner is not region:
            owner.captured.add(name)
        if owner is not region and owner is region.hides(name):
            region.free[name] = None

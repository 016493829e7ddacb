"""Seeded programs of nested functions. They call `see` with each name that they use, and `fresh` for a new number."""

import random

LOCALS = ["a", "b", "c", "d"]
GLOBALS = ["g", "h"]
PRELUDE = ["a = b = c = d = g = h = 0", "kept = []"]


class Writer:
    """`outer` has the names that the functions around a place bind."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.made = 0

    def name(self):
        self.made += 1
        return f"f{self.made}"

    def value(self):
        """Equal values are common, so that they cannot tell two frames apart."""
        return self.random.choice(["1", "1", "2", "fresh()"])

    def look(self):
        name = self.random.choice(LOCALS + LOCALS + GLOBALS)
        return f"see('{name}', {name})"

    def expression(self, depth):
        name = self.random.choice(LOCALS)
        kind = self.random.randrange(8) if depth else 0
        inner = self.expression(depth - 1) if kind > 1 else self.look()
        return [
            self.look(),
            f"({self.look()}, {inner})",
            f"(lambda {name}: {inner})({self.value()})",
            f"kept.append(lambda {name}={self.value()}: {inner})",
            f"[{inner} for {name} in (fresh(), fresh())]",
            f"list({inner} for {name} in (fresh(), 1))",
            f"[kept.append(lambda _: {inner}) for {name} in (fresh(), fresh())]",
            f"{{0: {inner} for {name} in [1] for _ in [{self.look()}]}}",
        ][kind]

    def function(self, outer, depth, first=""):
        name = self.name()
        parameter, *others = self.random.sample(LOCALS, 4)
        own = others[: self.random.randrange(2)]
        shared = [each for each in others[2:] if each in outer]
        declared = self.random.sample(GLOBALS, self.random.randrange(2))
        body = [f"nonlocal {each}" for each in shared] + [f"global {each}" for each in declared]
        body += [f"{each} = {self.value()}" for each in own]
        assignable = [parameter, *own, *shared, *shared, *declared]
        for _ in range(self.random.randint(2, 4)):
            body += self.statement(outer | {parameter, *own}, assignable, depth)
        is_generator = not first and self.random.random() < 0.2
        body += ["yield", self.look(), "yield", self.look()] if is_generator else [self.look()]
        return name, is_generator, [f"def {name}({first}{parameter}):", *indented(body)]

    def definition(self, outer, depth):
        if self.random.random() < 0.2:
            name, _, lines = self.function(outer, depth - 1, first="self, ")
            hidden = f"{self.random.choice(LOCALS)} = fresh()"
            return [f"class C{name}:", *indented([hidden, self.look(), *lines]), f"kept.append(C{name}().{name})"]
        name, is_generator, lines = self.function(outer, depth - 1)
        if is_generator:
            return [*lines, f"kept.append(lambda _, it={name}({self.value()}): next(it, None))"]
        calls = [f"{name}({self.value()})" for _ in range(self.random.randrange(3))]
        return [*lines, f"kept.append({name})", *calls]

    def statement(self, outer, assignable, depth):
        kind = self.random.randrange(7)
        name = self.random.choice(assignable)
        if kind < 2 and depth:
            return self.definition(outer, depth)
        if kind == 2:
            return [f"for {name} in (fresh(), fresh()):", *indented([self.expression(1)])]
        if kind == 3:
            return [self.random.choice([f"{name} = fresh()", f"{name} += 100", f"{name}, _ = fresh(), {name}"])]
        if kind == 4:
            failing = f"(lambda {name}: [{self.look()} / 0 for {name} in [1]])(2)"
            return ["try:", *indented([failing]), "except ZeroDivisionError:", *indented([self.look()])]
        return [self.expression(2)]

    def calls(self):
        turns = tuple(self.random.randrange(1000) for _ in range(8))
        return [f"for turn in {turns}:", "    kept[turn % len(kept)](1)"]


def indented(lines):
    return [f"    {line}" for line in lines]


def cells_of(seed):
    """The second one only calls what the first has made."""
    writer = Writer(seed)
    first = [*PRELUDE, *writer.definition(set(), 3), *writer.definition(set(), 2)]
    first += [writer.expression(2), writer.expression(2), *writer.calls()]
    return "\n".join(first), "\n".join(writer.calls())

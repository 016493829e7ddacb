"""The imports between modules, counting those made only for types and those inside functions."""

import graphlib
import re
from collections import Counter

import grimp
from importlinter.cli import lint_imports

from .support import ROOT


def test_the_contracts_in_pyproject_hold():
    assert lint_imports(str(ROOT / "pyproject.toml"), no_cache=True) == 0


def test_there_is_no_import_circle():
    graph = grimp.build_graph("envkernel", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) == len(graph.modules) > 100


def test_each_class_has_a_name_of_its_own():
    texts = [path.read_text("utf-8") for path in (ROOT / "envkernel").rglob("*.py")]
    names = Counter(name for text in texts for name in re.findall(r"^class _?(\w+)", text, re.MULTILINE))
    assert len(names) > 100 and [name for name, times in names.items() if times > 1] == []

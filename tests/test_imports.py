"""The import rules in pyproject.toml do not see a circle through a package's own `__init__`."""

from graphlib import TopologicalSorter

import grimp


def test_no_module_imports_itself_through_others():
    graph = grimp.build_graph("reference", "oracles", "optcheck", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    # A circle raises CycleError, which lists its modules.
    order = list(TopologicalSorter(imports).static_order())
    assert order.index("reference.steps") < order.index("reference.smooth.bfgs")

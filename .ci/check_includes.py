"""Checks that the library's includes run one way, and that <cfm/cfm.hpp> is whole."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

INCLUDE = Path("include")
SYSTEM_HEADERS = {"sys/mman.h"}  # Each is included only where the system has it.
# These need no optional package, but <cfm/cfm.hpp> does without them.
SEPARATE = ["cfm/io/csv.hpp", "cfm/solvers/conformance.hpp"]

# The folders that each folder builds on. It may also include whatever those may.
BUILDS_ON = {
    "core": [],
    "time": ["core"],
    "random": ["core"],
    "risk": ["core"],
    "bonds": ["time"],
    "curves": ["bonds"],
    "scenarios": ["curves", "random"],
    "lp": ["core"],
    "solvers": ["lp"],
    "matching": ["scenarios", "risk", "solvers"],
    "io": ["matching"],
}


def visible_from(folder: str) -> set[str]:
    return {folder}.union(*(visible_from(lower) for lower in BUILDS_ON[folder]))


def reachable(graph: dict[str, list[str]], start: str) -> set[str]:
    """Everything that `start` includes, directly or not, and itself."""
    seen = {start}
    waiting = [start]
    while waiting:
        new = set(graph.get(waiting.pop(), [])) - seen
        seen |= new
        waiting += new
    return seen


def is_optional_package(name: str) -> bool:
    """The standard library's headers have no dot in their names, and nor do Eigen's."""
    return "." in name and not name.startswith("cfm/") and name not in SYSTEM_HEADERS


def faults(graph: dict[str, list[str]]) -> Iterator[str]:
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        yield "a cycle of includes: " + ", ".join(error.args[1])

    umbrella = reachable(graph, "cfm/cfm.hpp")
    for name in filter(is_optional_package, umbrella):
        yield f"cfm/cfm.hpp needs <{name}>"

    by_name = [name for name in graph if any(map(is_optional_package, reachable(graph, name)))]
    used = umbrella.union(*(reachable(graph, name) for name in by_name + SEPARATE))
    for name in sorted(set(graph) - used):
        yield f"cfm/cfm.hpp leaves out {name}"

    for name, included in graph.items():
        if name == "cfm/cfm.hpp":
            continue
        allowed = visible_from(name.split("/")[1])
        for other in included:
            if other.startswith("cfm/") and other.split("/")[1] not in allowed:
                yield f"{name} may not include {other}"


def include_graph() -> dict[str, list[str]]:
    """What each of the library's headers includes directly."""
    return {
        path.relative_to(INCLUDE).as_posix(): re.findall(
            r'^#\s*include [<"](.+?)[>"]', path.read_text(encoding="utf-8"), re.MULTILINE
        )
        for path in sorted(INCLUDE.rglob("*.hpp"))
    }


def main() -> int:
    graph = include_graph()
    found = list(faults(graph))
    print(*found, f"{len(graph)} headers, {len(found)} faults", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())

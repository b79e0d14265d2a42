"""Checks the includes of src/ and kernels/ against docs/architecture.md.

A component may include only those before it in that page's table. No two modules (a .c file with its header) include
each other, directly or round a circle. Outside src/sim, only the headers listed here may be included from it.
"""

import graphlib
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NOT_FOR_LIBRARY = re.compile(r"#include <(SDL|GL/|libav|libsw|mpi|lo/|imgui)")
# What each group may include from src/sim. No solver and no definition of World is among it.
SIM_HEADERS = {
    "render": r"sim/(world/view\.h|fluid_outputs\.h|shapes/|meshes/)",
    "io": r"sim/(stroke\.h|vision/|surface/copy\.h)",
    "app": r"sim/(api/handles\.h|stroke\.h|world/(world|measures|drag|handover)\.h|vision/|shapes/|surface/copy\.h)",
}


def parts_in_order():
    table = (ROOT / "docs/architecture.md").read_text().split("| Component |")[1].split("\n\n")[0]
    return [name for row in table.splitlines()[2:] for name in re.findall(r"`([\w/]+)`", row.split("|")[1])]


def part_of(name):
    """From a path below src/ or kernels/."""
    folders = name.removeprefix("kernels/").split("/")[:-1]
    return "render" if folders[0] == "render" else "/".join(folders[:2])


def includes_of(text):
    return [name for name in re.findall(r'#include "([^"]+/[^"]+)"', text) if not name.startswith("undine/")]


def faults_of(name, text, order):
    part = part_of(name)
    if part not in order:
        yield "its folder is not in the table"
        return
    group = part.split("/")[0]
    for included in includes_of(text):
        if part_of(included) not in order[: order.index(part) + 1]:
            yield f"{part} may not include {included}"
        elif included.startswith("sim/") and not re.match(SIM_HEADERS.get(group, ""), included):
            yield f"{included} is private to the library"
    if group in ("core", "sim") and NOT_FOR_LIBRARY.search(text):
        yield "the library may use no window, media or cluster"


def module_of(name):
    return name if name.startswith("kernels/") else name.rsplit(".", 1)[0]


def circles_in(texts):
    modules = {}
    for name, text in texts.items():
        module = module_of(name)
        modules.setdefault(module, set()).update(set(map(module_of, includes_of(text))) - {module})
    while True:
        try:
            graphlib.TopologicalSorter(modules).prepare()
            return
        except graphlib.CycleError as error:
            circle = error.args[1][::-1]
            yield "a circle of includes: " + " -> ".join(circle)
            modules[circle[0]].remove(circle[1])


def main():
    paths = sorted(path for top in ("src", "kernels") for path in (ROOT / top).rglob("*") if path.is_file())
    texts = {str(path.relative_to(ROOT)).removeprefix("src/"): path.read_text() for path in paths}
    order = parts_in_order()
    faults = [f"{name}: {fault}" for name, text in texts.items() for fault in faults_of(name, text, order)]
    return "\n".join([*faults, *circles_in(texts)]) or 0


sys.exit(main())

"""Checks that includes point one way: a part may include only those before it in docs/architecture.md's table."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAST_IN_LIBRARY = "api"
NOT_FOR_LIBRARY = re.compile(r"#include <(SDL|GL/|libav|libsw|mpi|lo/|imgui)")


def parts_in_order():
    table = (ROOT / "docs/architecture.md").read_text().split("| Part |")[1].split("\n\n")[0]
    return [name for row in table.splitlines()[2:] for name in re.findall(r"`(\w+)`", row.split("|")[1])]


def faults_of(path, order):
    part, text = path.parent.name, path.read_text()
    if part not in order:
        yield "its folder is not in the table"
        return
    for other in re.findall(r'#include "(?:kernels/)?(\w+)/', text):
        if other != "undine" and other not in order[: order.index(part) + 1]:
            yield f"{part} may not include {other}"
    if order.index(part) <= order.index(LAST_IN_LIBRARY) and NOT_FOR_LIBRARY.search(text):
        yield "the library may use no window, media or cluster"


order = parts_in_order()
paths = sorted([*ROOT.glob("src/*/*"), *ROOT.glob("kernels/*/*")])
faults = [f"{path.relative_to(ROOT)}: {fault}" for path in paths for fault in faults_of(path, order)]
sys.exit("\n".join(faults) or 0)

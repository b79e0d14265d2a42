"""list_slack.py LOG...: lists the checks that UNDINE_BOUNDS_LOG recorded, beginning with those that have most room.

A check's use is the largest share of its room that any value took: 0 is the ideal value, and 1 is a bound. The ideal is
0 for an error that may be from 0 to a limit, and else the middle of the bounds. Exact checks are left out.
"""

import sys
from pathlib import Path

worst: dict[str, tuple[float, str]] = {}
for log in sys.argv[1:]:
    for line in Path(log).read_text().splitlines():
        place, *numbers, expression = line.split("\t")
        value, low, high = map(float, numbers)
        if low == high:
            continue
        ideal = 0 if low == 0 else (low + high) / 2
        use = abs(value - ideal) / (high - ideal)
        if place not in worst or use > worst[place][0]:
            worst[place] = (use, f"{expression} is {value:.6g}, and may be {low:.6g} to {high:.6g}")

for place, (use, text) in sorted(worst.items(), key=lambda item: item[1]):
    print(f"{use:.3f} {place}: {text}")

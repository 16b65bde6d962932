"""Names the RTL's coverage points, the same way under every Verilator.

usage: name_points.py RTL_DIR <KEYS >POINTS

KEYS is what list_points.c prints. POINTS is a JSON list of each point's place in KEYS, its kind and
its name.
"""

import json
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

# Only newer Verilators count the arms of `?:`. Without them, a figure means one thing.
LEFT_OUT = ("cond_then", "cond_else")


class Point(NamedTuple):
    counter: int
    kind: str
    name: str


@cache
def lines_of(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8", errors="replace").split("\n")


def points_in(keys: Iterable[str], rtl: Path) -> Iterator[Point]:
    """The points of the RTL itself, without those of the binding around it."""
    for counter, key in enumerate(keys):
        fields = dict(field.split("\2", 1) for field in key.rstrip("\n").split("\1")[1:])
        path, line, column, what = Path(fields["f"]), fields["l"], fields["n"], fields["o"]
        if not path.is_relative_to(rtl) or what in LEFT_OUT:
            continue
        file = f"rtl/{path.relative_to(rtl)}"
        if fields["page"].startswith("v_toggle/"):
            yield Point(counter, "toggle", f"{file} {what}")
        else:
            text = " ".join(lines_of(path)[int(line) - 1].split())
            yield Point(counter, "line", f"{file}:{line}:{column} {what}: {text}")


def main(rtl: Path) -> int:
    try:
        points = list(points_in(sys.stdin, rtl))
    except (OSError, KeyError, ValueError) as fault:
        print(f"{rtl}: cannot name Verilator's coverage points: {fault!r}", file=sys.stderr)
        return 2
    if not points:
        print(f"{rtl}: Verilator found no coverage point in it", file=sys.stderr)
        return 2
    json.dump(points, sys.stdout)
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))

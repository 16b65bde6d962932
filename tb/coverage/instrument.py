"""Makes one chip's C++, from `verilator --coverage-line --coverage-toggle`, fast enough to run.

usage: instrument.py FOLDER RTL_DIR

Writes FOLDER/all.cpp, the whole model, and FOLDER/points.json, which names its counters. The logic
is left as it is. The counters become plain integers that count in halves: a line adds two and a
change of a bit adds one, so that a whole toggle is a rise and a fall.
"""

import json
import re
import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

POINT = re.compile(
    r" *vlSelf->__vlCoverInsert\(&\(vlSymsp->__Vcoverage\[(?P<counter>\d+)\]\), \w+, "
    r'"(?P<file>[^"]*)", (?P<line>\d+), (?P<column>\d+), "[^"]*", '
    r'"v_(?P<kind>[a-z]+)/[^"]*", "(?P<what>[^"]*)", "[^"]*"\);\n'
)
INCREMENT = r"vlSymsp->__Vcoverage\[(?P<counter>\d+)\]\.fetch_add\(1, std::memory_order_relaxed\);"
TOGGLE = re.compile(
    rf"    if (?P<test>\([^{{;]*__Vtogcov__[^{{;]*\)) \{{\s*{INCREMENT}(?P<update>[^{{}}]*)\}}\n"
)
RUN_OF_TOGGLES = re.compile(f"(?:{TOGGLE.pattern})+")
RUNTIME_CALL = re.compile(r" *VL_COVER_INSERT\([^;]*;\n")

# The two ways in which Verilator picks one bit out of the difference of two words.
MASKED = re.compile(r"\(\((?:0x[0-9a-f]+|\d)U&(\(.*\))\)\)")
SHIFTED = re.compile(
    r"\(\(1U&\(\(IData\)\(\(([\w>-]+)>>(\w+)\)\)\^\(IData\)\(\(([\w>-]+)>>\2\)\)\)\)\)"
)


class Point(NamedTuple):
    counter: int
    kind: str
    name: str


def points_in(code: str, rtl: Path) -> Iterator[Point]:
    """The points of the RTL itself, without those of the binding around it."""
    sources: dict[Path, list[str]] = {}
    for found in POINT.finditer(code):
        path, counter = Path(found["file"]), int(found["counter"])
        if not path.is_relative_to(rtl):
            continue
        file = f"rtl/{path.relative_to(rtl)}"
        if found["kind"] == "toggle":
            yield Point(counter, "toggle", f"{file} {found['what']}")
            continue
        if path not in sources:
            sources[path] = path.read_text(encoding="utf-8").splitlines()
        text = " ".join(sources[path][int(found["line"]) - 1].split())
        place = f"{file}:{found['line']}:{found['column']}"
        yield Point(counter, "line", f"{place} {found['what']}: {text}")


def difference(toggle: re.Match[str]) -> str:
    """An expression that is zero only if this bit and its neighbours are unchanged, or ""."""
    test = "".join(toggle["test"].split())
    if shifted := SHIFTED.fullmatch(test):
        return f"({shifted[1]}^{shifted[3]})"
    masked = MASKED.fullmatch(test)
    return masked[1] if masked else ""


def by_word(run: str, wanted: set[int]) -> Iterator[str]:
    """Verilator tests each bit on each clock. This looks at a word's bits only when it changed."""
    toggles = (found for found in TOGGLE.finditer(run) if int(found["counter"]) in wanted)
    for guard, group in groupby(toggles, difference):
        tests = "".join(
            f"    if {found['test']} {{\n"
            f"        vlSymsp->__Vcoverage[{found['counter']}] += 1;{found['update']}}}\n"
            for found in group
        )
        yield f"    if (VL_UNLIKELY({guard})) {{\n{tests}    }}\n" if guard else tests


def rewrite(code: str, wanted: set[int]) -> str:
    code = RUNTIME_CALL.sub("", POINT.sub("", code))
    code = RUN_OF_TOGGLES.sub(lambda run: "".join(by_word(run[0], wanted)), code)
    if re.search(rf"{INCREMENT}\s*vlSelf->\w*__Vtogcov__", code) or "->__vlCoverInsert(" in code:
        raise ValueError("this Verilator writes its coverage in a form that is not known here")
    code = re.sub(INCREMENT, r"vlSymsp->__Vcoverage[\g<counter>] += 2;", code)
    return code.replace("std::atomic<uint32_t>", "uint32_t")


def instrument(folder: Path, rtl: Path) -> None:
    files = {path.name: path.read_text() for path in sorted(folder.glob("V*.cpp"))}
    points = [point for code in files.values() for point in points_in(code, rtl)]
    if not points:
        raise ValueError(f"no coverage points of {rtl}")
    wanted = {point.counter for point in points}
    # The slow files run once, before counting begins.
    parts = [rewrite(code, set() if "__Slow" in name else wanted) for name, code in files.items()]
    for header in folder.glob("V*.h"):
        header.write_text(rewrite(header.read_text(), wanted))
    (folder / "points.json").write_text(json.dumps(points))
    (folder / "all.cpp").write_text("".join(parts))


if __name__ == "__main__":
    try:
        instrument(Path(sys.argv[1]), Path(sys.argv[2]))
    except (OSError, ValueError) as fault:
        print(f"{sys.argv[1]}: {fault}", file=sys.stderr)
        sys.exit(2)

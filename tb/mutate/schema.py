"""Writes many faults into one copy of the Verilog."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .design import read_source, write_source
from .faults import Fault, Kind, one_line

CHOICE = "LCDCOSIM_MUTANT"  # a fault's number; 0 is none

Wrapping = tuple[int, int, str, str]  # a span of the source, and what goes before and after it


@dataclass(frozen=True)
class Schema:
    wrap: Callable[[Fault, int], Wrapping]
    declaration: str = ""  # for each module that has a fault


def switch(fault: Fault, number: int) -> Wrapping:
    """The fault is there if `mutant` is its number. Both arms have one width."""
    site = fault.site
    if site.kind == Kind.ASSIGNMENT:
        return site.start, site.end, f"begin if (mutant != {number}) ", " end"
    return site.start, site.end, f"(mutant == {number} ? ({fault.replacement}) : (", "))"


def probe(fault: Fault, number: int) -> Wrapping:
    """The fault is never there, but probe.h is told whenever it would change its statement."""
    site = fault.site
    if site.kind == Kind.ASSIGNMENT:
        target, _, value = one_line(site.text).removesuffix(";").partition("<=")
        call = f'$c("probe_fault({number}, ", ({target}) != ({value}), ");");'
        return site.start, site.end, f"begin {call} ", " end"
    start, end = site.whole
    before, after = site.source[start : site.start], site.source[site.end : end]
    right, wrong = (one_line(f"{before}({text}){after}") for text in (site.text, fault.replacement))
    call = f'$c1("probe_fault({number}, ", ({wrong}) != ({right}), ")")'
    return start, end, f"({call} ? ({wrong}) : (", "))"


SIMULATED = Schema(
    switch, f' reg [31:0] mutant; initial mutant = $c32("atoi(getenv(\\"{CHOICE}\\"))");'
)
FREE = Schema(switch, " (* keep, free *) wire [31:0] mutant;")
PROBED = Schema(probe)


def with_all(source: str, numbered: list[tuple[int, Fault]], schema: Schema) -> str:
    # Spans nest and never overlap. At one offset, inner ones close first and open last.
    insertions: set[tuple[int, tuple[int, ...], str]] = set()
    for number, fault in numbered:
        start, end, before, after = schema.wrap(fault, number)
        insertions.add((fault.site.header_end, (), schema.declaration))
        insertions.add((start, (1, -end, number), before))
        insertions.add((end, (0, -start, -number), after))
    for offset, _, text in sorted(insertions, reverse=True):
        source = source[:offset] + text + source[offset:]
    return source


def write_tree(rtl: Path, folder: Path, faults: list[Fault], schema: Schema) -> None:
    """A fault's number is its place in the list, from 1."""
    names = {str(path.relative_to(rtl)) for path in rtl.glob("*/*.v")}
    for path in folder.glob("*/*.v"):
        if str(path.relative_to(folder)) not in names:
            path.unlink()
    for name in names:
        here = [(n, fault) for n, fault in enumerate(faults, 1) if fault.site.file == name]
        write_source(folder / name, with_all(read_source(rtl / name), here, schema))

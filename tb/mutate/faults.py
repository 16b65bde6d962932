"""The places where a fault can go, the faults of each, and the draw."""

import hashlib
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


class Kind(StrEnum):
    STUCK = "stuck bit"
    CONSTANT = "wrong constant"
    OPERATOR = "wrong operator"
    ASSIGNMENT = "lost assignment"


@dataclass
class Site:
    kind: Kind
    file: str  # below rtl/
    source: str  # the whole file
    start: int
    end: int
    whole: tuple[int, int]  # the largest expression that it is part of
    header_end: int  # of its module
    chips: list[str]  # that contain it
    bits: int = 0  # that every instance has
    rewritten: str = ""  # with the other operator

    @property
    def text(self) -> str:
        return self.source[self.start : self.end]

    @cached_property
    def line(self) -> int:
        return self.source.count("\n", 0, self.start) + 1

    @cached_property
    def key(self) -> str:
        """Depends on the code of its own line, but not on layout, comments or line numbers."""
        *above, before = map(bare, self.source[: self.start].split("\n"))
        line = before + bare(self.source[self.start :].partition("\n")[0])
        return digest(
            self.file, line, above.count(line), len(before), bare(self.text), self.kind.value
        )

    def faults(self) -> list["Fault"]:
        masks = {bit: f"{bit + 1}'h{1 << bit:X}" for bit in range(self.bits)}
        match self.kind:
            case Kind.STUCK:
                return [
                    Fault(self, f"({self.text}) {gate}{mask}", f"bit {bit} stuck at {level}")
                    for bit, mask in masks.items()
                    for level, gate in enumerate(("& ~", "| "))
                ]
            case Kind.CONSTANT:
                return [
                    Fault(self, f"({self.text}) ^ {mask}", f"bit {bit} inverted")
                    for bit, mask in masks.items()
                ]
            case Kind.OPERATOR:
                return [Fault(self, self.rewritten, f"becomes `{one_line(self.rewritten)}`")]
            case Kind.ASSIGNMENT:
                return [Fault(self, "", "left out")]


@dataclass(frozen=True, eq=False)
class Fault:
    site: Site
    replacement: str
    change: str

    @cached_property
    def name(self) -> str:
        return digest(self.site.key, bare(self.replacement))[:10]

    @property
    def summary(self) -> str:
        return f"`{one_line(self.site.text)}` {self.change}"

    def __str__(self) -> str:
        return f"rtl/{self.site.file}:{self.site.line}: {self.name} {self.summary}"


def one_line(code: str) -> str:
    return " ".join(word for line in code.split("\n") for word in line.partition("//")[0].split())


def bare(code: str) -> str:
    return one_line(code).replace(" ", "")


def chosen_faults(sites: list[Site], rank: int) -> list[Fault]:
    """One fault of each site that has `rank` of them. Their names alone put them in order."""
    ranked = (sorted(site.faults(), key=lambda fault: fault.name) for site in sites)
    return [faults[rank - 1] for faults in ranked if len(faults) >= rank]


def draw(faults: list[Fault], count: int | None, seed: str) -> list[Fault]:
    """Picks this many, or all, and gives them in the order of the source.

    A site's chance depends on nothing but the seed and itself. So a smaller draw is part of a
    larger one, and an edit elsewhere changes only the draw's margin.
    """
    drawn = sorted(faults, key=lambda fault: digest(seed, fault.site.key))[:count]
    return sorted(drawn, key=lambda fault: (fault.site.file, fault.site.start, fault.name))

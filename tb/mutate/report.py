"""The figures of a core, and whether they meet their targets."""

from collections import Counter
from collections.abc import Iterator

from .campaign import Fate, Verdict

CAUGHT_PERCENT, PINS_PERCENT = 99, 90


def counts(verdicts: list[Verdict]) -> tuple[int, int, int]:
    """Mutants not shown equivalent, those caught, and those caught without the lockstep."""
    fates = Counter(verdict.fate for verdict in verdicts)
    real = len(verdicts) - fates[Fate.PROVED] - fates[Fate.ARGUED]
    return real, real - fates[Fate.SURVIVED], fates[Fate.CAUGHT_BY_PINS]


def share(part: int, whole: int) -> str:
    """Rounded down, so that a missed target never looks met."""
    return f"{part} of {whole}" + (f" ({1000 * part // whole / 10}%)" if whole else "")


def summary(core: str, sites: int, verdicts: list[Verdict]) -> str:
    fates = Counter(verdict.fate for verdict in verdicts)
    real, caught, by_pins = counts(verdicts)
    return (
        f"{core}: {len(verdicts)} mutants from {sites} sites; equivalent: "
        f"{fates[Fate.PROVED]} proved, {fates[Fate.ARGUED]} by a stated reason\n"
        f"  caught {share(caught, real)}; without the lockstep {share(by_pins, real)}"
    )


def line(verdict: Verdict) -> str:
    return f"{verdict.fault}: {verdict.fate}" + (verdict.evidence and f" ({verdict.evidence})")


def shortfalls(core: str, verdicts: list[Verdict]) -> Iterator[str]:
    yield from (line(v) for v in verdicts if v.fate in (Fate.SURVIVED, Fate.REFUTED))
    real, caught, by_pins = counts(verdicts)
    if not real:
        yield f"{core}: every mutant is equivalent, so nothing was measured"
    if 100 * caught < CAUGHT_PERCENT * real:
        yield f"{core}: under {CAUGHT_PERCENT}% were caught"
    if 100 * by_pins < PINS_PERCENT * real:
        yield f"{core}: under {PINS_PERCENT}% were caught without the lockstep"

"""The figures, and whether they meet their targets."""

from collections import Counter
from collections.abc import Iterator

from .campaign import Fate, Verdict

CAUGHT_PER_MILLE, PINS_PER_MILLE = 995, 900
FAILURES = (Fate.SURVIVED, Fate.REFUTED, Fate.MISPROVED)


def counts(verdicts: list[Verdict]) -> tuple[int, int, int]:
    """Mutants not proved equivalent, those caught, and those caught without the lockstep."""
    fates = Counter(verdict.fate for verdict in verdicts)
    unproved = len(verdicts) - fates[Fate.PROVED]
    caught = unproved - fates[Fate.ARGUED] - fates[Fate.SURVIVED]
    return unproved, caught, fates[Fate.CAUGHT_BY_PINS]


def share(part: int, whole: int) -> str:
    """Rounded down, so that a missed target never looks met."""
    return f"{part} of {whole}" + (f" ({1000 * part // whole / 10}%)" if whole else "")


def summary(core: str, sites: int, verdicts: list[Verdict]) -> str:
    fates = Counter(verdict.fate for verdict in verdicts)
    unproved, caught, by_pins = counts(verdicts)
    return (
        f"{core}: {len(verdicts)} mutants from {sites} sites: {caught} caught, "
        f"{fates[Fate.PROVED]} proved equivalent, {fates[Fate.ARGUED]} argued equivalent, "
        f"{fates[Fate.SURVIVED]} unexplained\n"
        f"  of those not proved: caught {share(caught, unproved)}; "
        f"without the lockstep {share(by_pins, unproved)}"
    )


def line(verdict: Verdict) -> str:
    return f"{verdict.fault}: {verdict.fate}" + (verdict.evidence and f" ({verdict.evidence})")


def shortfalls(verdicts: list[Verdict], undrawn: int) -> Iterator[str]:
    """The shares are targets for all sites. A draw fails if it shows that one is missed."""
    yield from (line(verdict) for verdict in verdicts if verdict.fate in FAILURES)
    unproved, caught, by_pins = counts(verdicts)
    if not unproved:
        yield "every mutant is equivalent, so nothing was measured"
    if 1000 * (caught + undrawn) < CAUGHT_PER_MILLE * (unproved + undrawn):
        yield f"under {CAUGHT_PER_MILLE / 10}% were caught"
    if 1000 * (by_pins + undrawn) < PINS_PER_MILLE * (unproved + undrawn):
        yield f"under {PINS_PER_MILLE // 10}% were caught without the lockstep"

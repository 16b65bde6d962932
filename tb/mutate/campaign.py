"""Decides what becomes of each mutant of a core, in as few runs as it can."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import islice

from .faults import Fault
from .suite import RANDOM_SEEDS, Bench, Mode, Outcome, Test

FIRST_RANDOM, *LATER_RANDOM = RANDOM_SEEDS

TESTS_BEFORE_LOCKSTEP, TESTS_BEFORE_PROOF = 2, 3
MOST_UNDECIDED = 3  # runs without a verdict, after which a search is given up

# How much a result says about another mutant: nearby, in the same file, and anywhere
NEAR_LINES = 4
NEAR, SAME_FILE, ANYWHERE = 5.0, 1.0, 0.1
UNTRIED_CHANCE = 0.3
ACTIVITY_POWER = 0.4  # a test that activates a fault more often is somewhat likelier to show it
START_SECONDS = 0.05


class Fate(StrEnum):
    CAUGHT_BY_PINS = "caught without the lockstep"
    CAUGHT_BY_LOCKSTEP = "caught by the lockstep alone"
    PROVED = "proved equivalent"
    ARGUED = "equivalent by a stated reason"
    REFUTED = "listed as equivalent, but caught"
    SURVIVED = "survived"


@dataclass(frozen=True)
class Verdict:
    fault: Fault
    fate: Fate
    evidence: str = ""


class Campaign:
    def __init__(
        self,
        bench: Bench,
        tests: list[Test],
        reasons: dict[str, str],
        proves: Callable[[Fault], bool],
    ) -> None:
        self.bench = bench
        self.tests = tests
        self.reasons = reasons
        self.proves = proves
        self.history: dict[tuple[Test, Mode], list[tuple[Fault, bool]]] = defaultdict(list)

    def chance(self, fault: Fault, test: Test, mode: Mode) -> float:
        """Of a kill, going by the test's results on the neighbours."""
        kills, runs = UNTRIED_CHANCE, 1.0
        for other, killed in self.history[test, mode]:
            weight = ANYWHERE
            if other.site.file == fault.site.file:
                weight = NEAR if abs(other.site.line - fault.site.line) <= NEAR_LINES else SAME_FILE
            kills += weight * killed
            runs += weight
        return kills / runs

    def promise(self, fault: Fault, test: Test, mode: Mode) -> tuple[bool, bool, float]:
        """First what killed it before, then what made a pin differ, then kills for each second."""
        compared = self.bench.known(fault, test, Mode.LOCKSTEP)
        differs = bool(test.path and compared and compared.outcome == Outcome.FAILED)
        activity = self.bench.activations(fault, test) ** ACTIVITY_POWER
        seconds = self.bench.cost(test) + START_SECONDS
        rate = activity * self.chance(fault, test, mode) / seconds
        return self.bench.killed_before(fault, test, mode), differs, rate

    def ranked(self, fault: Fault, tests: list[Test], mode: Mode) -> list[Test]:
        active = [test for test in tests if self.bench.activations(fault, test)]
        return sorted(active, key=lambda test: self.promise(fault, test, mode), reverse=True)

    def search(self, fault: Fault, tests: Iterable[Test], mode: Mode) -> Test | None:
        undecided = 0
        for test in tests:
            outcome = self.bench.run(fault, test, mode).outcome
            self.history[test, mode].append((fault, outcome == Outcome.FAILED))
            undecided += outcome == Outcome.UNDECIDED
            if outcome == Outcome.FAILED:
                return test
            if undecided == MOST_UNDECIDED:
                break
        return None

    def of_chip(self, chip: str) -> list[Test]:
        return [test for test in self.tests if test.chip == chip]

    def lockstep_order(self, fault: Fault, chips: list[str]) -> Iterator[Test]:
        for chip in chips:
            yield from self.ranked(fault, self.of_chip(chip), Mode.LOCKSTEP)

    def pins_order(self, fault: Fault, chip: str) -> Iterator[Test]:
        """A variant's copy of a test is left out, and so is a test in which no pin differs."""
        own = self.of_chip(chip)
        names = {test.name for test in own}
        others = [t for t in self.tests if t.chip in fault.site.chips and t.name not in names]
        for tests in (own, others):
            tests = [test for test in tests if test.name not in LATER_RANDOM]
            for test in self.ranked(fault, tests, Mode.PINS):
                compared = self.bench.known(fault, test, Mode.LOCKSTEP)
                if not compared or compared.outcome != Outcome.PASSED:
                    yield test

    def audit(self, fault: Fault) -> Verdict:
        """A reason is held against the likeliest killers, and against random traffic."""
        ranked = list(self.lockstep_order(fault, fault.site.chips[:1]))
        tests = ranked[:TESTS_BEFORE_PROOF] + [test for test in ranked if test.name == FIRST_RANDOM]
        if killer := self.search(fault, tests, Mode.LOCKSTEP):
            return Verdict(fault, Fate.REFUTED, str(killer))
        return Verdict(fault, Fate.ARGUED, self.reasons[fault.name])

    def first_catch(self, fault: Fault, chips: list[str]) -> Test | Fate:
        likeliest = islice(self.lockstep_order(fault, chips[:1]), TESTS_BEFORE_PROOF)
        if first := self.search(fault, likeliest, Mode.LOCKSTEP):
            return first
        if self.proves(fault):
            return Fate.PROVED
        return self.search(fault, self.lockstep_order(fault, chips), Mode.LOCKSTEP) or Fate.SURVIVED

    def has_killed(self, fault: Fault, chip: str) -> bool:
        tests = self.of_chip(chip)
        return any(self.bench.killed_before(fault, test, mode) for test in tests for mode in Mode)

    def judge(self, fault: Fault) -> Verdict:
        """Most fall to the first test without the lockstep, and so would with it."""
        if fault.name in self.reasons:
            return self.audit(fault)
        chips = sorted(fault.site.chips, key=lambda chip: not self.has_killed(fault, chip))
        likeliest = islice(self.pins_order(fault, chips[0]), TESTS_BEFORE_LOCKSTEP)
        killer = self.search(fault, likeliest, Mode.PINS)
        if not killer:
            first = self.first_catch(fault, chips)
            if isinstance(first, Fate):
                return Verdict(fault, first)
            killer = self.search(fault, self.pins_order(fault, first.chip), Mode.PINS)
            if not killer:
                return Verdict(fault, Fate.CAUGHT_BY_LOCKSTEP, str(first))
        checks = self.bench.run(fault, killer, Mode.PINS).detail
        return Verdict(fault, Fate.CAUGHT_BY_PINS, f"{killer}: {checks}")

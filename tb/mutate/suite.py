"""The tests, and the record of what each run gave."""

import json
import math
import os
import re
import resource
import subprocess
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from . import BadInput, schema
from .design import Core, read_source
from .faults import Fault, digest
from .programs import Programs, Versions

RANDOM_SEEDS = {f"random-{seed}": seed for seed in (1, 2, 3)}
VECTOR_SEEDS = 1000
ACTIVE = re.compile(r"^fault (\d+) is active (\d+) times$", re.MULTILINE)

# A mutant that never goes idle makes every clock count. It gets this much CPU time.
SLOWDOWN, SPARE_SECONDS, UNMUTATED_SECONDS = 30, 2, 600

# The probe is slow, and random traffic activates nearly everything, so that is not probed.
PROBE_SLOWDOWN, RANDOM_SECONDS, RANDOM_ACTIVATIONS = 3, 2.0, 1000


@dataclass(frozen=True)
class Test:
    chip: str
    name: str
    path: Path | None  # none for random traffic
    seed: int
    digest: str

    def __str__(self) -> str:
        return f"{self.chip}/{self.name}"


class Mode(StrEnum):
    LOCKSTEP = "lockstep"
    PINS = "pins"
    PROBE = "probe"


class Outcome(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    UNDECIDED = "undecided"  # the program crashed, refused its input or ran out of time


@dataclass(frozen=True)
class Result:
    outcome: Outcome
    detail: str  # the checks that failed, why there is no verdict, or what the probe counted
    seconds: float


def vector_tests(root: Path, core: Core) -> list[Test]:
    """Each vector has a seed of its own, so that the suite meets many start-up states."""
    tests = []
    for path in sorted((root / "vectors").rglob("*.vec")):
        text = read_source(path)
        chip = re.search(r"^\s*chip\s+(\w+)", text.lower(), re.MULTILINE)
        if chip and chip[1] in core.bindings:
            name = str(path.relative_to(root / "vectors").with_suffix(""))
            name = name.removeprefix(f"{chip[1]}/")
            seed = int(digest(chip[1], name), 16) % VECTOR_SEEDS
            pictures = [p.read_bytes() for p in sorted(path.parent.glob("*.p*")) if p.name in text]
            tests.append(Test(chip[1], name, path, seed, digest(text, seed, pictures)))
    return tests


def random_tests(core: Core) -> list[Test]:
    return [
        Test(chip, name, None, seed, "")
        for chip in core.bindings
        for name, seed in RANDOM_SEEDS.items()
    ]


def execute(program: Path, number: int, test: Test, mode: Mode, limit: int) -> Result:
    options = ["--seed", str(test.seed), "--fail-dir", str(program.parent / "fail")]
    options += ["--no-lockstep"] if mode == Mode.PINS else []
    traffic = ["random", "--chip", test.chip, "--shrink-time", "0"]
    command = ["run", str(test.path)] if test.path else traffic
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        ["prlimit", f"--cpu={limit}", program, *command, *options],
        env=os.environ | {schema.CHOICE: str(number)},
        capture_output=True,
        text=True,
        errors="replace",
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = round(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, 3)
    failed = re.search(r": FAILED \((.+?)\), ", done.stdout)
    if done.returncode == 1 and failed:
        return Result(Outcome.FAILED, failed[1], seconds)
    if done.returncode == 0 and ": ok, " in done.stdout:
        return Result(Outcome.PASSED, json.dumps(ACTIVE.findall(done.stdout)), seconds)
    return Result(Outcome.UNDECIDED, f"exit status {done.returncode} {done.stderr[:200]}", seconds)


class Record:
    """A line is added for each result, so an interrupted campaign loses none."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.entries: dict[tuple[str, ...], list[str | float]] = {}
        path.touch()
        text = path.read_text()
        whole = text[: text.rfind("\n") + 1]
        if whole != text:
            path.write_text(whole)
        for number, line in enumerate(whole.splitlines(), 1):
            try:
                key, value = json.loads(line)
                self.entries[tuple(key)] = value
            except (ValueError, TypeError) as error:
                raise BadInput(f"{path}:{number}: not a result; remove the file") from error

    def add(self, key: tuple[str, ...], value: list[str | float]) -> None:
        self.entries[key] = value
        with self.path.open("a") as file:
            print(json.dumps([key, value]), file=file)


class Bench:
    """Runs a test on a mutant, unless the record has the result."""

    def __init__(
        self, programs: Programs, faults: list[Fault], record: Record, versions: Versions
    ) -> None:
        self.programs = programs
        self.numbers = {fault.name: number for number, fault in enumerate(faults, 1)}
        self.record = record
        self.versions = versions
        self.counts: dict[Test, dict[int, int]] = {}
        # Whatever has changed since, these say what to try first.
        self.past_outcomes = {key[1:-1]: value[0] for key, value in record.entries.items()}

    def key(self, fault: Fault | None, test: Test, mode: Mode) -> tuple[str, ...]:
        name = fault.name if fault else ""
        return (name, str(test), mode, test.digest[:16])

    def killed_before(self, fault: Fault, test: Test, mode: Mode) -> bool:
        return self.past_outcomes.get(self.key(fault, test, mode)[:-1]) == Outcome.FAILED

    def known(self, fault: Fault | None, test: Test, mode: Mode) -> Result | None:
        key, entries = self.key(fault, test, mode), self.record.entries
        entry = entries.get((self.versions.whole, *key)) or entries.get(
            (self.versions.checks, *key)
        )
        return Result(Outcome(str(entry[0])), str(entry[1]), float(entry[2])) if entry else None

    def run(self, fault: Fault | None, test: Test, mode: Mode) -> Result:
        """A failure counts only once the same run has passed with no mutant."""
        if result := self.known(fault, test, mode):
            return result
        number, limit = 0, UNMUTATED_SECONDS
        if fault:
            number = self.numbers[fault.name]
            limit = math.ceil(SLOWDOWN * self.cost(test) + SPARE_SECONDS)
        program = self.programs.probe if mode == Mode.PROBE else self.programs.mutants
        result = execute(program, number, test, mode, limit)
        if not fault and result.outcome != Outcome.PASSED:
            where = test.path or test
            raise BadInput(f"{where}: fails with no mutant, seed {test.seed}: {result.detail}")
        if fault and result.outcome == Outcome.FAILED:
            self.run(None, test, mode)
        lasts = result.outcome == Outcome.PASSED and (fault or mode == Mode.PROBE)
        key = (self.versions.checks if lasts else self.versions.whole, *self.key(fault, test, mode))
        self.record.add(key, [result.outcome, result.detail, result.seconds])
        return result

    def cost(self, test: Test) -> float:
        """About the CPU time of a run that passes."""
        if not test.path:
            return RANDOM_SECONDS
        return self.run(None, test, Mode.PROBE).seconds / PROBE_SLOWDOWN

    def activations(self, fault: Fault, test: Test) -> int:
        """How often the fault would change its statement. Until it does, the mutant is right."""
        if not test.path:
            return RANDOM_ACTIVATIONS
        if test not in self.counts:
            counted = json.loads(self.run(None, test, Mode.PROBE).detail)
            self.counts[test] = {int(number): int(count) for number, count in counted}
        return self.counts[test].get(self.numbers[fault.name], 0)

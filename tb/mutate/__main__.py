"""Plants single faults in the RTL, and counts those that the suite catches."""

import argparse
import fcntl
import sys
from functools import partial
from pathlib import Path

from . import BadInput, proof, report
from .campaign import Campaign, Verdict
from .design import Core, find_cores
from .equivalents import check_reasons, read_reasons
from .faults import Fault, digest, draw
from .programs import Programs, build_programs, versions_of
from .sites import find_sites
from .suite import Bench, Record, random_tests, vector_tests

ROOT = Path(__file__).resolve().parents[2]
EQUIVALENTS = Path(__file__).with_name("equivalents.toml")
PROGRESS_STEP = 25


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="mutate", description=__doc__)
    parser.add_argument("--mutants", type=positive, required=True, help="for each core")
    parser.add_argument("--seed", type=positive, required=True)
    parser.add_argument("--core", default="", help="names, or none for all")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--rtl", type=Path, default=ROOT / "rtl")
    return parser.parse_args()


def remembered_proof(prover: proof.Prover, record: Record, fault: Fault) -> bool:
    core = prover.core
    inputs = [*core.sources(), *core.bindings.values(), proof.HARNESS]
    method = [proof.YOSYS, proof.ABC, *(path.read_bytes() for path in inputs)]
    key = (digest(method)[:16], fault.name, "proof")
    if key not in record.entries:
        record.add(key, ["proved" if prover.proves(fault) else "open"])
    return record.entries[key] == ["proved"]


def open_campaign(
    core: Core,
    programs: Programs,
    planted: list[Fault],
    drawn: list[Fault],
    reasons: dict[str, str],
) -> Campaign:
    folder = programs.mutants.parent
    record = Record(folder / f"{core.name}.jsonl")
    bench = Bench(programs, planted, record, versions_of(ROOT, programs, core))
    tests = vector_tests(ROOT, core) + random_tests(core)
    prover = proof.Prover(core, drawn, folder / "proof")
    return Campaign(bench, tests, reasons, partial(remembered_proof, prover, record))


def judge_all(core: Core, campaign: Campaign, faults: list[Fault], listing: Path) -> list[Verdict]:
    """The listing grows with each verdict, and is whole when its summary has been printed."""
    verdicts = []
    with listing.open("w", buffering=1) as file:
        for count, fault in enumerate(sorted(faults, key=lambda f: (f.site.file, f.site.start)), 1):
            verdicts.append(campaign.judge(fault))
            print(report.line(verdicts[-1]), file=file)
            if count % PROGRESS_STEP == 0:
                print(f"{core.name}: {count} of {len(faults)}", flush=True)
    return verdicts


def mutate(options: argparse.Namespace, build: Path) -> list[str]:
    cores = find_cores(ROOT, options.rtl.resolve())
    chosen = list(dict.fromkeys(options.core.split())) or sorted(cores)
    if unknown := [name for name in chosen if name not in cores]:
        raise BadInput(f"CORE: no core is called {unknown[0]} (choices: {', '.join(cores)})")
    listed = read_reasons(EQUIVALENTS, set(cores))
    sites = {name: find_sites(core) for name, core in cores.items()}
    for name in cores:
        check_reasons(EQUIVALENTS, listed.get(name, {}), sites[name])
    drawn = {name: draw(sites[name], options.mutants, f"{options.seed}{name}") for name in cores}
    planted = list({fault.name: fault for name in cores for fault in drawn[name]}.values())
    print(f"building {len(planted)} mutants", flush=True)
    programs = build_programs(ROOT, build, options.rtl.resolve(), planted)
    shortfalls: list[str] = []
    for name in chosen:
        reasons = {mutant: entry["reason"] for mutant, entry in listed.get(name, {}).items()}
        campaign = open_campaign(cores[name], programs, planted, drawn[name], reasons)
        listing = programs.mutants.with_name(f"{name}.txt")
        verdicts = judge_all(cores[name], campaign, drawn[name], listing)
        print(report.summary(name, len(sites[name]), verdicts))
        print(f"  each verdict: {listing}", flush=True)
        shortfalls += report.shortfalls(name, verdicts)
    return shortfalls


def main() -> int:
    options = read_options()
    build = options.build.resolve()
    try:
        (build / "mutate").mkdir(exist_ok=True)
        with (build / "mutate/lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            shortfalls = mutate(options, build)
    except (BadInput, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("interrupted; the next run goes on from here", file=sys.stderr)
        return 130
    for shortfall in shortfalls:
        print(shortfall)
    return 1 if shortfalls else 0


if __name__ == "__main__":
    sys.exit(main())

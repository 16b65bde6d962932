"""Builds the bench around the mutated RTL."""

import hashlib
import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from . import BadInput, schema
from .design import Core
from .faults import Fault, digest

PROBE_HEADER = Path(__file__).with_name("probe.h")
BENCH_FOLDERS = ("base", "chips", "cli", "engine", "font", "stimulus")


@dataclass(frozen=True)
class Programs:
    mutants: Path  # has the fault that schema.CHOICE names
    probe: Path  # has none, and says which ones a run activates


@dataclass(frozen=True)
class Versions:
    """How long a result holds. An old miss could only lower a figure, so it is kept longer."""

    checks: str  # the RTL and the monitors: for misses, and the probe's counts
    whole: str  # all that is in the program: for catches, and runs with no mutant


def make_program(root: Path, build: Path, folder: Path, *variables: str) -> Path:
    """From the RTL in folder/source, and the bench's objects in `build`."""
    for part in ("plain/csim", "plain/tb", "runtime"):
        shutil.copytree(build / part, folder / part, dirs_exist_ok=True)
    if not (folder / "fonts").is_symlink():
        (folder / "fonts").symlink_to(os.path.relpath(build / "fonts", folder))
    place = os.path.relpath(folder, root)
    variables += (f"BUILD={place}", f"RTL_DIR={place}/source", "NO_INSTALL=1")
    command = ["make", *variables, f"{place}/lcdcosim"]
    made = subprocess.run(command, cwd=root, capture_output=True, text=True)
    if made.returncode:
        raise BadInput(f"{place}/source: the mutated RTL does not build\n{made.stderr[-4000:]}")
    return folder / "lcdcosim"


def build_programs(root: Path, build: Path, rtl: Path, faults: list[Fault]) -> Programs:
    mutants, probe = build / "mutate", build / "mutate/probe"
    schema.write_tree(rtl, mutants / "source", faults, schema.SIMULATED)
    schema.write_tree(rtl, probe / "source", faults, schema.PROBED)
    probe_flags = f"CXXFLAGS=-O1 -include {PROBE_HEADER.relative_to(root)}"
    return Programs(
        make_program(root, build, mutants), make_program(root, build, probe, probe_flags)
    )


def files_digest(folders: list[Path]) -> str:
    paths = [path for folder in folders for path in sorted(folder.iterdir()) if path.is_file()]
    return digest([hashlib.sha256(path.read_bytes()).digest() for path in paths])[:16]


def versions_of(root: Path, programs: Programs, core: Core) -> Versions:
    """The RTL includes the other mutants, which move the random start-up state."""
    built = [programs.mutants.parent, programs.probe.parent]
    rtl = [folder / "source" / name for folder in built for name in ("common", core.name)]
    checks = [*rtl, root / "tb/check", root / "tb/chips" / core.name]
    rest = [root / "csim/include/lcd", root / "csim" / core.name, built[0] / "fonts"]
    rest += [root / "tb" / name for name in BENCH_FOLDERS]
    return Versions(files_digest(checks), files_digest(checks + rest))

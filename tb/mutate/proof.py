"""Proves with Yosys and ABC that a mutant's pins equal the original's, for any input and time."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from . import BadInput, schema
from .design import Core
from .faults import Fault

HARNESS = Path(__file__).with_name("miter.v")
RAM = "lcd_ram.v"  # the harness stands in for it, so no fault in it can be proved harmless

# What is undefined, the state at power-on included, becomes a free input that both copies share.
YOSYS = """
read_verilog -defer {sources}
read_verilog -DCHIP={chip}_dut "{harness}"
hierarchy -top watched
proc -norom; flatten
expose a:compared; expose -input a:free
opt_clean; techmap; aigmap
setundef -undriven -anyseq
opt_clean; write_aiger -zinit -map netlist.map netlist.aig
"""
CHOICE_INPUT = re.compile(r"^input (\d+) (\d+) \S*\bmutant$", re.MULTILINE)

# Induction pairs the copies' signals. If it leaves no register, SAT decides what remains.
# It has no limit of time, so a proof does not depend on the machine.
ABC = "miter gold.blif gate.blif; &get; &scl; &scorr; &put; dsat"


@dataclass(frozen=True)
class Netlist:
    """A chip with all its mutants."""

    blif: str
    choice_bits: dict[int, int]  # by their places among the inputs

    def of_mutant(self, number: int) -> str:
        head, _, rest = self.blif.replace("\\\n", "").partition("\n.inputs ")
        names, _, body = rest.partition("\n")
        inputs, constants = "", ""
        for place, name in enumerate(names.split()):
            if place in self.choice_bits:
                constants += f".names {name}\n {number >> self.choice_bits[place] & 1}\n"
            else:
                inputs += f" {name}"
        return f"{head}\n.inputs{inputs}\n" + body.replace("\n.end", f"\n{constants}.end")


class Prover:
    def __init__(self, core: Core, faults: list[Fault], folder: Path) -> None:
        self.core = core
        self.faults = faults
        self.folder = folder
        self.netlists: dict[str, Netlist] = {}

    def tool(self, *command: str) -> str:
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        if done.returncode or "has failed" in done.stdout:
            raise BadInput(f"{self.folder}: {command[0]} failed\n{done.stdout}{done.stderr}")
        return done.stdout

    def netlist(self, chip: str) -> Netlist:
        if chip not in self.netlists:
            core = self.core
            schema.write_tree(core.rtl, self.folder / "source", self.faults, schema.FREE)
            names = [f"source/{p.relative_to(core.rtl)}" for p in core.sources() if p.name != RAM]
            sources = " ".join(f'"{name}"' for name in [*names, core.bindings[chip]])
            script = YOSYS.format(sources=sources, chip=chip, harness=HARNESS)
            (self.folder / "netlist.ys").write_text(script)
            self.tool("yosys", "-q", "netlist.ys")
            self.tool("yosys-abc", "-c", "read netlist.aig; write_blif netlist.blif")
            choice = CHOICE_INPUT.findall((self.folder / "netlist.map").read_text())
            blif = (self.folder / "netlist.blif").read_text()
            self.netlists[chip] = Netlist(blif, {int(place): int(bit) for place, bit in choice})
        return self.netlists[chip]

    def proves_on(self, chip: str, fault: Fault) -> bool:
        netlist = self.netlist(chip)
        (self.folder / "gold.blif").write_text(netlist.of_mutant(0))
        (self.folder / "gate.blif").write_text(netlist.of_mutant(self.faults.index(fault) + 1))
        return "\nUNSATISFIABLE" in self.tool("yosys-abc", "-c", ABC)

    def proves(self, fault: Fault) -> bool:
        """False shows nothing: the inputs are freer than the lockstep contract lets them be."""
        return Path(fault.site.file).name != RAM and all(
            self.proves_on(chip, fault) for chip in fault.site.chips
        )

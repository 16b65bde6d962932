"""The original and one mutant side by side, with a signal for each way in which they can part.

The mutant has its own copy of only some registers, and reads the original's for the rest. That is
exact up to the first clock at which it would load a shared register with another value. So if this
never happens, and the pins never differ, the two are equivalent. Nearly all their logic is then the
same nodes, and the solver sees little but the fault and what controls it.
"""

from collections import Counter, defaultdict

from .aig import FALSE, TRUE, Aig
from .netlist import Netlist

PINS = "pins"  # and the writes to the RAMs
FONT_PORT = "font port"

HISTORY_MODULES, TIMING_MODULES = ("", "u_sync"), ("u_clock", "u_scan")
MOST_CONTROL_BITS = 3  # a wider register is taken for a counter or data


class Miter:
    def __init__(self, netlist: Netlist, number: int, slow_osc: bool) -> None:
        self.netlist = netlist
        self.number = number
        self.aig = aig = Aig()
        self.started = aig.leaf("started")
        aig.next_state[self.started] = TRUE
        self.leaves = {literal: self.register(literal, "") for literal in netlist.registers}
        for literal, (name, bit) in netlist.inputs.items():
            if name == "slow_osc_i":
                self.leaves[literal] = TRUE if slow_osc else FALSE
            else:
                self.leaves[literal] = FALSE if is_choice(name) else aig.leaf(f"{name}[{bit}]")
        self.original = netlist.copy_to(aig, self.leaves)
        for literal, value in netlist.next_state.items():
            aig.next_state[self.latch(literal, "")] = self.original(value)

    def latch(self, literal: int, owner: str) -> int:
        name, bit = self.netlist.registers[literal]
        return self.aig.leaf(f"{owner}{name}[{bit}]")

    def register(self, literal: int, owner: str) -> int:
        """Both copies start from the same state, which is any."""
        latch = self.latch(literal, owner)
        if literal not in self.netlist.unknown_at_start:
            return latch
        return self.aig.choose(self.started, latch, self.latch(literal, "start of "))

    def mutant_leaves(self, own: set[str]) -> dict[int, int]:
        leaves = dict(self.leaves)
        for literal, (name, _) in self.netlist.registers.items():
            if name in own:
                leaves[literal] = self.register(literal, "mutant ")
        for literal, (name, _) in self.netlist.inputs.items():
            if name.endswith(f".mutant_{self.number}"):
                leaves[literal] = TRUE
        return leaves

    def partings(self, own: set[str]) -> dict[str, int]:
        """For the pins and for each thing that is not the mutant's own: it differs now."""
        netlist, aig = self.netlist, self.aig
        leaves = self.mutant_leaves(own)
        mutant = netlist.copy_to(aig, leaves)
        ports = {
            name: aig.differ(map(self.original, bits), map(mutant, bits))
            for name, bits in netlist.outputs.items()
        }
        if answers := self.other_answers(ports, FONT_PORT in own):
            # No request depends on an answer in the same clock, so `ports` stays right.
            mutant = netlist.copy_to(aig, leaves | answers)
        found: dict[str, list[int]] = defaultdict(list)
        for name, bits in netlist.outputs.items():
            if name == "pins_o" or name.endswith(".write"):
                found[PINS].append(aig.differ(map(self.original, bits), map(mutant, bits)))
        if FONT_PORT not in own:
            found[FONT_PORT] = [ports["font_addr_o"], ports["font_read_o"]]
        for literal, (name, _) in sorted(netlist.registers.items(), key=lambda item: item[1]):
            value = netlist.next_state[literal]
            if name in own:
                aig.next_state[self.latch(literal, "mutant ")] = mutant(value)
            else:
                found[name].append(aig.differ([self.original(value)], [mutant(value)]))
        goals = {name: aig.any_of(literals) for name, literals in found.items()}
        return {name: goal for name, goal in goals.items() if goal != FALSE}

    def other_answers(self, ports: dict[str, int], own_font: bool) -> dict[int, int]:
        """A memory that the mutant has asked for something else answers it with anything."""
        answers = {}
        for literal, (name, bit) in self.netlist.inputs.items():
            astray = FALSE
            if name.endswith(".word"):
                astray = ports[name.removesuffix("word") + "address"]
            elif name == "font_data_i" and own_font:
                astray = self.fetch_differs(ports)
            if astray != FALSE:
                anything = self.aig.leaf(f"mutant {name}[{bit}]")
                answers[literal] = self.aig.choose(astray, anything, self.leaves[literal])
        return answers

    def fetch_differs(self, ports: dict[str, int]) -> int:
        """The font ports have differed since the last fetch that both copies asked for."""
        aig = self.aig
        before = aig.leaf("fetch differs")
        asks = self.original(self.netlist.outputs["font_read_o"][0])
        now = aig.any_of([ports["font_addr_o"], ports["font_read_o"], aig.both(before, asks ^ 1)])
        aig.next_state[before] = now
        return now

    def remote_latches(self, own: set[str]) -> set[int]:
        """All shared ones but the inputs' history, and the control bits that time the mutant's."""
        widths = Counter(name for name, _ in self.netlist.registers.values())
        near = {*TIMING_MODULES, *map(module_of, own)}

        def is_kept(name: str) -> bool:
            is_control = module_of(name) in near and widths[name] <= MOST_CONTROL_BITS
            return name in own or module_of(name) in HISTORY_MODULES or is_control

        registers = self.netlist.registers.items()
        return {self.latch(literal, "") for literal, (name, _) in registers if not is_kept(name)}


def module_of(register: str) -> str:
    """The name of its instance; none for the harness."""
    return register.rpartition(".")[0].rpartition(".")[2]


def is_choice(name: str) -> bool:
    return ".mutant_" in name

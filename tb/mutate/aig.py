"""And-inverter graphs. A literal is twice a node's number, plus one if it is inverted."""

import zlib
from collections.abc import Iterable

FALSE, TRUE = 0, 1


class Aig:
    """Gates with the same inputs are one node, so logic that two circuits share is there once."""

    def __init__(self) -> None:
        self.gates: dict[int, tuple[int, int]] = {}
        self.by_inputs: dict[tuple[int, int], int] = {}
        self.leaves: dict[str, int] = {}
        self.next_state: dict[int, int] = {}  # of each leaf that is a latch; it starts at 0
        # A node's rank follows from its logic alone, however the graph was put together.
        self.ranks = [0]

    def node(self, rank: int) -> int:
        self.ranks.append(rank)
        return 2 * len(self.ranks) - 2

    def leaf(self, name: str) -> int:
        """A free input, or a latch once it has a next state."""
        if name not in self.leaves:
            self.leaves[name] = self.node(zlib.crc32(name.encode()))
        return self.leaves[name]

    def both(self, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a == FALSE or a == b ^ 1:
            return FALSE
        if a in (TRUE, b):
            return b
        if (a, b) not in self.by_inputs:
            left, right = self.ranks[a >> 1] + (a & 1), self.ranks[b >> 1] + (b & 1)
            gate = self.node(hash((min(left, right), max(left, right))))
            self.by_inputs[a, b] = gate
            self.gates[gate] = (a, b) if left < right else (b, a)
        return self.by_inputs[a, b]

    def either(self, a: int, b: int) -> int:
        return self.both(a ^ 1, b ^ 1) ^ 1

    def any_of(self, literals: Iterable[int]) -> int:
        result = FALSE
        for literal in literals:
            result = self.either(result, literal)
        return result

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        if then == otherwise:
            return then
        return self.either(self.both(condition, then), self.both(condition ^ 1, otherwise))

    def differ(self, these: Iterable[int], those: Iterable[int]) -> int:
        pairs = zip(these, those, strict=True)
        return self.any_of(self.choose(a, b ^ 1, b) for a, b in pairs if a != b)

    def cone(self, goals: list[int], cut: set[int]) -> tuple[list[int], list[int], list[int]]:
        """The inputs, latches and gates that the goals depend on, each gate after its inputs."""
        inputs: list[int] = []
        latches: list[int] = []
        gates: list[int] = []
        seen, roots = {FALSE}, list(goals)
        for root in roots:
            stack = [(root & ~1, False)]
            while stack:
                node, is_ready = stack.pop()
                if is_ready:
                    gates.append(node)
                elif node not in seen:
                    seen.add(node)
                    if node in self.gates:
                        a, b = self.gates[node]
                        stack += [(node, True), (a & ~1, False), (b & ~1, False)]
                    elif node in self.next_state and node not in cut:
                        latches.append(node)
                        roots.append(self.next_state[node])
                    else:
                        inputs.append(node)
        return inputs, latches, gates

    def aiger(self, goals: list[int], cut: set[int]) -> bytes:
        """The goals' cone as a binary AIGER file, with the latches in `cut` as free inputs."""
        inputs, latches, gates = self.cone(goals, cut)
        numbers = {node: 2 * n for n, node in enumerate([FALSE, *inputs, *latches, *gates])}

        def renamed(literal: int) -> int:
            return numbers[literal & ~1] | literal & 1

        lines = [f"aig {len(numbers) - 1} {len(inputs)} {len(latches)} {len(goals)} {len(gates)}"]
        lines += [str(renamed(self.next_state[latch])) for latch in latches]
        lines += [str(renamed(goal)) for goal in goals]
        data = bytearray("\n".join([*lines, ""]).encode())
        for gate in gates:
            low, high = sorted(map(renamed, self.gates[gate]))
            for delta in (numbers[gate] - high, high - low):
                while delta >= 0x80:
                    data.append(delta & 0x7F | 0x80)
                    delta >>= 7
                data.append(delta)
        return bytes(data)

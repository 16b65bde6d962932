"""RPi.GPIO and the clocks of `time`, served by a Board."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType
from unittest.mock import patch

from board import NANOSECONDS, Board

Numbers = int | Sequence[int]


def as_list(numbers: Numbers) -> list[int]:
    return [numbers] if isinstance(numbers, int) else list(numbers)


class Gpio(ModuleType):
    """The digital inputs and outputs of RPi.GPIO. Pins go by the numbers that the program uses."""

    LOW, HIGH = 0, 1
    OUT, IN = 0, 1
    BOARD, BCM = 10, 11
    PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22

    def __init__(self, board: Board) -> None:
        super().__init__("RPi.GPIO")
        self._board = board
        self._mode: int | None = None
        self._inputs: dict[int, bool] = {}

    def setwarnings(self, _shown: bool) -> None:
        self._board.spend_call()

    def setmode(self, mode: int) -> None:
        self._board.spend_call()
        self._mode = mode

    def getmode(self) -> int | None:
        self._board.spend_call()
        return self._mode

    def setup(
        self, channel: Numbers, direction: int, pull_up_down: int = PUD_OFF, initial: int = LOW
    ) -> None:
        if self._mode is None:
            raise RuntimeError("call GPIO.setmode before GPIO.setup")
        for pin in as_list(channel):
            self._board.drive(pin, bool(initial) if direction == self.OUT else None)
            self._inputs[pin] = pull_up_down == self.PUD_UP

    def output(self, channel: Numbers, value: Numbers) -> None:
        pins = as_list(channel)
        levels = [value] * len(pins) if isinstance(value, int) else value
        for pin, level in zip(pins, levels, strict=True):
            if pin not in self._board.outputs:
                raise RuntimeError(f"GPIO {pin} is not set up as an output")
            self._board.drive(pin, bool(level))

    def input(self, channel: int) -> int:
        self._board.spend_call()
        if channel in self._board.outputs:
            return int(self._board.outputs[channel])
        if channel in self._board.wiring.pins:
            raise RuntimeError("the display cannot be read: it is simulated after the program ends")
        if channel not in self._inputs:
            raise RuntimeError(f"GPIO {channel} is not set up")
        return int(self._inputs[channel])

    def cleanup(self, channel: Numbers | None = None) -> None:
        for pin in list(self._inputs) if channel is None else as_list(channel):
            self._board.drive(pin, None)
            self._inputs.pop(pin, None)


@contextmanager
def installed(board: Board) -> Iterator[None]:
    """Reading a clock takes time too, so that a loop that waits on one comes to an end."""
    gpio, package = Gpio(board), ModuleType("RPi")
    vars(package)["GPIO"] = gpio
    epoch_ns = time.time_ns()
    with (
        patch.dict(sys.modules, {"RPi": package, "RPi.GPIO": gpio}),
        patch.multiple(
            time,
            sleep=board.sleep,
            monotonic_ns=board.spend_call,
            perf_counter_ns=board.spend_call,
            time_ns=lambda: epoch_ns + board.spend_call(),
            monotonic=lambda: board.spend_call() / NANOSECONDS,
            perf_counter=lambda: board.spend_call() / NANOSECONDS,
            time=lambda: (epoch_ns + board.spend_call()) / NANOSECONDS,
        ),
    ):
        yield

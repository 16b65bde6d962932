"""A host's GPIO pins, wired to an HD44780, and the clock that its program sees."""

import math
from dataclasses import dataclass

NANOSECONDS = 1_000_000_000
DATA_LINES = 8


class TimeIsUp(BaseException):
    """Ends the program. It is no Exception, so that the program's own handlers let it pass."""


@dataclass(frozen=True)
class Wiring:
    """The GPIO number at each of the chip's inputs. `data` ends with DB7."""

    rs: int
    rw: int
    e: int
    data: tuple[int, ...]

    @property
    def pins(self) -> tuple[int, ...]:
        return (self.rs, self.rw, self.e, *self.data)


class Board:
    """Records what the program does to the wired pins, as `pins` and `wait` statements."""

    def __init__(self, wiring: Wiring, call_ns: int, limit_ns: int) -> None:
        self.wiring = wiring
        self.call_ns = call_ns
        self.limit_ns = limit_ns
        self.now_ns = 0
        self.outputs: dict[int, bool] = {}
        self.ever_driven: set[int] = set()
        self._recorded_ns = 0
        self._levels: dict[str, str] = {}
        self._statements: list[str] = []
        self._record()

    def spend_call(self) -> int:
        """Charges one call into the GPIO module or the clock, and returns the time after it."""
        self._advance(self.call_ns)
        return self.now_ns

    def sleep(self, seconds: float) -> None:
        if not 0 <= seconds < math.inf:
            raise ValueError("sleep length must be finite and non-negative")
        self._advance(round(seconds * NANOSECONDS) or self.call_ns)

    def drive(self, pin: int, level: bool | None) -> None:
        """Sets an output's level, or with None lets go of the pin."""
        self.spend_call()
        if level is None:
            self.outputs.pop(pin, None)
        else:
            self.outputs[pin] = level
            self.ever_driven.add(pin)
        self._record()

    def statements(self) -> list[str]:
        self._record_wait()
        return self._statements

    def _advance(self, duration_ns: int) -> None:
        self.now_ns = min(self.now_ns + duration_ns, self.limit_ns)
        if self.now_ns == self.limit_ns:
            raise TimeIsUp

    def _chip_levels(self) -> dict[str, str]:
        """The chip pulls RS and DB up. The board holds R/W and E low unless they are driven."""
        wiring = self.wiring
        data = [True] * (DATA_LINES - len(wiring.data))
        data += [self.outputs.get(pin, True) for pin in wiring.data]
        return {
            "rs": f"{self.outputs.get(wiring.rs, True):d}",
            "rw": f"{self.outputs.get(wiring.rw, False):d}",
            "e": f"{self.outputs.get(wiring.e, False):d}",
            "db": f"{sum(level << bit for bit, level in enumerate(data)):02X}",
        }

    def _record_wait(self) -> None:
        if self.now_ns > self._recorded_ns:
            self._statements.append(f"wait {self.now_ns - self._recorded_ns} ns")
            self._recorded_ns = self.now_ns

    def _record(self) -> None:
        levels = self._chip_levels()
        changes = [f"{pin}={to}" for pin, to in levels.items() if self._levels.get(pin) != to]
        if changes:
            self._record_wait()
            self._statements.append("pins " + " ".join(changes))
            self._levels = levels

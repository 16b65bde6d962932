"""The per-clock comparison as a cocotb test, for `make bench`.

The C model's outputs come ready-made with the samples and there are no monitors, so cocotb has less
to do than the bench that it is measured against.
"""

import os
import struct
import time
from collections import deque
from pathlib import Path
from typing import Any

import cocotb  # type: ignore[import-not-found]
from cocotb.clock import Clock  # type: ignore[import-not-found]
from cocotb.triggers import ClockCycles, FallingEdge  # type: ignore[import-not-found]

LATENCY = 3


@cocotb.test()  # type: ignore[untyped-decorator]
async def lockstep(dut: Any) -> None:
    samples = struct.iter_unpack("6Q", Path(os.environ["SAMPLES"]).read_bytes())
    font = Path(os.environ["FONT"]).read_bytes().ljust(1 << 19, b"\0")
    first, last = int(os.environ["FIRST_CLOCK"]), int(os.environ["LAST_CLOCK"])

    _, pins, *newest = next(samples)
    dut.in_i.value = pins
    dut.rst_i.value = 1
    cocotb.start_soon(Clock(dut.clk, 20, "step").start(start_high=False))
    await ClockCycles(dut.clk, 8)
    await FallingEdge(dut.clk)
    dut.rst_i.value = 0

    delayed = deque([newest] * LATENCY)
    due, pins, *reaction = next(samples)
    began = 0.0
    for clock in range(1, last + 1):
        if clock == first:
            began = time.process_time()
        if clock == due:
            dut.in_i.value, newest = pins, reaction
            due, pins, *reaction = next(samples)
        await FallingEdge(dut.clk)
        delayed.append(newest)
        seg_low, seg_high, com, ctl = delayed.popleft()
        seen = (int(dut.seg_o.value), int(dut.com_o.value), int(dut.ctl_o.value))
        assert seen == (seg_high << 64 | seg_low, com, ctl), f"clock {clock}"
        if dut.font_read_o.value:
            dut.font_data_i.value = font[int(dut.font_addr_o.value)]
    Path(os.environ["SECONDS_FILE"]).write_text(str(time.process_time() - began))

"""Yosys synthesizes every chip's top, with no latch."""

import subprocess

import pytest
from conftest import ROOT
from planting import FAMILIES

# Latches are looked for before optimisation can drop one. RAMs stay whole, as block RAM would.
SCRIPT = """
hierarchy -check -top {top}
proc
select -assert-none t:$*latch* t:$sr
synth -flatten -top {top} -run coarse:fine
techmap
check -assert
select -assert-min 1 t:$_*DFF*
"""


def synthesize(top, sources):
    script = "; ".join(SCRIPT.format(top=top).strip().splitlines())
    return subprocess.run(
        ["yosys", "-q", "-f", "verilog -defer", "-p", script, *sources],
        capture_output=True,
        text=True,
        timeout=600,
    )


@pytest.mark.parametrize("chip", FAMILIES)
def test_a_chip_synthesizes_without_latches_or_warnings(chip):
    folders = (ROOT / "rtl/common", ROOT / "rtl" / FAMILIES[chip])
    sources = sorted(path for folder in folders for path in folder.glob("*.v"))
    # The binding names the top and its parameters, and passes on every output.
    binding = ROOT / "tb/chips" / FAMILIES[chip] / f"{chip}_dut.v"
    result = synthesize(binding.stem, [*sources, binding])
    assert (result.returncode, result.stdout + result.stderr) == (0, "")


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        ("always @* x = a & b;", None),
        ("always @* if (a) x = b;", "latch"),
        ("always @* x = a ^ (b & x);", "logic loop"),
        ("missing u (.a(a));", "missing"),
    ],
)
def test_the_synthesis_check_notices_a_flaw_below_the_top(tmp_path, body, complaint):
    source = tmp_path / "top.v"
    source.write_text(
        f"module part(input a, input b, output reg x); {body} endmodule\n"
        "module top(input clk, input a, input b, output reg q);\n"
        "  wire x; part u(a, b, x); always @(posedge clk) q <= x;\n"
        "endmodule\n"
    )
    result = synthesize("top", [source])
    assert (result.returncode != 0) == bool(complaint), result.stderr
    assert (complaint or "") in result.stderr

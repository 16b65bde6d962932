"""Runs vectors on the designs of rtl/fpga, in the programs that scripts/boards.mk builds."""

import re

from conftest import BUILD, ROOT, runner
from planting import FAMILIES

# The top of each datasheet's oscillator range.
FASTEST_KHZ = {
    chip: {"hd66730": 550, "hd66732": 100, "hd44780": 350}[family]
    for chip, family in FAMILIES.items()
}


def vector(chip, name):
    """Its text, with the pictures that it names found from any folder."""
    folder = ROOT / "vectors" / chip
    text = (folder / f"{name}.vec").read_text()
    return re.sub(r"(?m)^(draw|expect picture) +(\S+)", rf'\1 "{folder}/\2"', text)


def at_rate(text, khz):
    return f"osc {khz}kHz\n" + re.sub(r"(?m)^osc .*", "", text)


def run_design(folder, design, text, *options):
    (folder / "test.vec").write_text(text)
    return runner(BUILD / "fpga" / f"sim-{design}", folder)("run", "test.vec", *options)


def count(result, what):
    """Adds up a figure of the summaries, such as `reads`."""
    figures = re.findall(rf"([\d,]+) {what}", result.stdout)
    return sum(int(figure.replace(",", "")) for figure in figures)

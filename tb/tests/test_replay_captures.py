"""The sigrok project's recordings of a real HD44780, with the screens that their notes give."""

import shutil
from pathlib import Path

import pytest

CAPTURES = Path(__file__).resolve().parents[3] / "shared" / "captures"
pytestmark = pytest.mark.skipif(not CAPTURES.is_dir(), reason="the captures are not there")

HELLO = 'expect line 1 "hello, world!"\nexpect line 2 ""\n'
FONT = "".join(f"\\x{code:02X}" for code in range(0xF0, 0x100))
# What is printed, and what must hold of the chip afterwards.
SCREENS = {
    "reset-init-hello": (['line 1: "Hello LCD"', 'line 2: "00unter 0x0"'], ""),
    "blink": (['line 1: "hello, world!', "address 0D)", "(display on, blink)"], HELLO),
    "cursor": (['line 1: "hello, world!"', "address 0D)"], HELLO + "expect lit 65 7 5 1\n"),
    "power": (['line 1: ""', "the display is off"], "expect blank\ncommand 0C\n" + HELLO),
    "font": (
        ["千万円"],
        f'expect line 1 "{FONT}"\ncommand C0\nread {" ".join(f"{i:02X}" for i in range(16))}\n',
    ),
    "shiftcursor": (['line 1: "Hello, World?"', 'line 2: ""', "address 01)"], "status 01\n"),
}


def replay(lcdcosim, name, *options):
    result = lcdcosim("replay", CAPTURES / f"hd44780-{name}", "--chip", "hd44780", *options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result


@pytest.mark.parametrize("name", SCREENS)
def test_replay_shows_the_recorded_screen(lcdcosim_plain, tmp_path, name):
    printed, afterwards = SCREENS[name]
    options = ["--longest-pause", "20ms", "--accesses", "--save", "saved.vec"]
    result = replay(lcdcosim_plain, f"{name}.vcd", *options)
    assert "clocks compared" in result.stdout
    for text in printed:
        assert text in result.stdout
    # Only the stray first strobe is provably wrong.
    assert result.stderr.count("host violation") == 1 and "tAH, once" in result.stderr
    with open(tmp_path / "saved.vec", "a") as vector:
        vector.write(afterwards)
    run = lcdcosim_plain("run", "saved.vec", "--engine", "model")
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="sigrok-cli is not installed")
@pytest.mark.parametrize("name", SCREENS)
def test_replay_reads_the_sigrok_session(lcdcosim_plain, name):
    options = ["--longest-pause", "20ms", "--accesses", "--engine", "model"]
    result = replay(lcdcosim_plain, f"{name}.sr", *options)
    for text in SCREENS[name][0]:
        assert text in result.stdout


def test_replay_needs_only_the_chip(lcdcosim_plain):
    result = replay(lcdcosim_plain, "shiftcursor.vcd")
    assert 'line 1: "Hello, World?"' in result.stdout
    assert "│█   █ " in result.stdout and "│█▄▄▄█ " in result.stdout  # the H

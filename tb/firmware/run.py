"""Runs a Raspberry Pi program that drives an HD44780, and co-simulates what it did to the pins."""

import argparse
import os
import re
import runpy
import shutil
import sys
import traceback
from contextlib import suppress
from pathlib import Path
from typing import NoReturn
from unittest.mock import patch

from board import NANOSECONDS, Board, TimeIsUp, Wiring
from stand_ins import installed

BUILD = Path(os.environ.get("LCDCOSIM_BUILD", Path(__file__).resolve().parents[2] / "build"))
BAD_INPUT = 2
LONGEST_RUN_SECONDS = 3600
SETTINGS = {"chip": "hd44780", "panel": "20x4", "font": "a02", "supply": "5V", "osc": "270kHz"}


def refuse(cause: str) -> NoReturn:
    print(cause, file=sys.stderr)
    sys.exit(BAD_INPUT)


def say(text: str) -> None:
    try:
        print(text, end="", flush=True)
    except OSError as error:
        sys.stdout = None  # or Python would try again as it exits, and change the exit status
        refuse(f"cannot write to standard output: {error.strerror}")


def word(text: str) -> str:
    if not re.fullmatch(r"[\w.-]+", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not one word")
    return text


def data_pins(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r"\d+(,\d+){3}((,\d+){4})?", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not four or eight numbers, with commas")
    return tuple(map(int, text.split(",")))


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="Options after -- go to `lcdcosim run`, in place of `--screen -`.",
        formatter_class=argparse.ArgumentDefaultsHelpFormatter,
    )
    add = parser.add_argument
    add("script", type=Path, help="a Python program that uses RPLCD or RPi.GPIO")
    for name, pin in (("rs", 15), ("rw", 18), ("e", 16)):
        add(f"--{name}", type=int, default=pin, metavar="PIN", help=f"the GPIO at {name.upper()}")
    add("--data", type=data_pins, default="21,22,23,24", metavar="PINS", help="at DB4-7 or DB0-7")
    for name, default in SETTINGS.items():
        add(f"--{name}", type=word, default=default, help=f"the vector's `{name}`")
    add("--call-ns", type=int, default=1000, metavar="N", help="what a GPIO or clock call takes")
    add("--seconds", type=float, default=10, metavar="N", help="stop at this simulated time")
    add("--expect", type=Path, metavar="FILE", help="vector statements to run at the end")
    add("--save", type=Path, default=BUILD / "firmware.vec", metavar="FILE", help="the vector")
    return parser


def make_board(options: argparse.Namespace) -> Board:
    wiring = Wiring(options.rs, options.rw, options.e, options.data)
    for pin in wiring.pins:
        if wiring.pins.count(pin) > 1:
            refuse(f"GPIO {pin} is wired twice: see --rs, --rw, --e and --data")
    if options.call_ns < 1:
        refuse("--call-ns must be at least 1")
    if not 0 < options.seconds < LONGEST_RUN_SECONDS:
        refuse(f"--seconds must be between 0 and {LONGEST_RUN_SECONDS}")
    return Board(wiring, options.call_ns, round(options.seconds * NANOSECONDS))


def run_script(script: Path, board: Board) -> None:
    """Runs it as `python SCRIPT` would, until it ends, is interrupted or runs out of time."""
    folder = Path.cwd()
    try:
        with (
            installed(board),
            patch.multiple(sys, argv=[str(script)], path=[str(script.resolve().parent), *sys.path]),
            patch.dict(sys.modules),
        ):
            for name in ("board", "stand_ins"):  # the program may have modules of these names
                del sys.modules[name]
            runpy.run_path(str(script), run_name="__main__")
    except (TimeIsUp, KeyboardInterrupt):
        say(f"{script}: stopped after {board.now_ns / NANOSECONDS:g} s of simulated time\n")
    except SystemExit as ending:
        if ending.code:
            refuse(f"{script}: exited with {ending.code}")
    except Exception:
        refuse(f"{traceback.format_exc()}{script}: the program failed")
    finally:
        os.chdir(folder)


def check_wiring(script: Path, board: Board) -> None:
    idle = set(board.wiring.pins) - board.ever_driven - {board.wiring.rw}
    if idle:
        refuse(
            f"{script}: never drives the wired GPIO {sorted(idle)}; it drives "
            f"{sorted(board.ever_driven)}: see --rs, --rw, --e and --data"
        )


def save(path: Path, content: bytes) -> None:
    """An older file outlives a write that fails, and a symbolic link stays a link."""
    if path.exists() and not path.is_file():
        refuse(f"{path}: cannot write: it is not a regular file")
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".lcdcosim-{os.getpid()}")
    try:
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        refuse(f"{path}: cannot write: {error.strerror}")
    finally:
        with suppress(OSError):
            draft.unlink()


def record(options: argparse.Namespace) -> None:
    inputs = [path for path in (options.script, options.expect) if path]
    for path in inputs:
        if not path.is_file():
            refuse(f"{path}: no such file")
        if options.save.exists() and options.save.samefile(path):
            refuse(f"{path}: --save would overwrite this input")
    ending = options.expect.read_bytes() if options.expect else b""
    board = make_board(options)
    run_script(options.script, board)
    check_wiring(options.script, board)
    lines = [
        f"# The pins of {options.script.name!a}, at {board.call_ns} ns a call",
        *(f"{name} {getattr(options, name)}" for name in SETTINGS),
        *board.statements(),
    ]
    save(options.save, "\n".join([*lines, ""]).encode() + ending)


def main(arguments: list[str]) -> NoReturn:
    split = arguments.index("--") if "--" in arguments else len(arguments)
    options = make_parser().parse_args(arguments[:split])
    program = BUILD / "lcdcosim"
    if not program.is_file():
        refuse(f"{program}: not built; run `make`")
    try:
        record(options)
        say("")  # what the program printed must come before the report
        run_options = arguments[split + 1 :] or ["--screen", "-"]
        os.execv(program, [str(program), "run", str(options.save.absolute()), *run_options])
    except OSError as error:
        refuse(f"{error.filename or options.save}: {error.strerror}")


if __name__ == "__main__":
    main(sys.argv[1:])

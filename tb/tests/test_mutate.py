"""The parts of `make mutate`, on a toy core. The real campaign is too long for here."""

import subprocess
import sys

import pytest
from conftest import BUILD, ROOT

sys.path.insert(0, str(ROOT / "tb"))
from mutate import BadInput, equivalents, programs, proof, report, schema, suite  # noqa: E402
from mutate import __main__ as command_line  # noqa: E402
from mutate.campaign import Campaign, Fate, Verdict  # noqa: E402
from mutate.design import find_cores  # noqa: E402
from mutate.faults import draw  # noqa: E402
from mutate.sites import find_sites  # noqa: E402

TOY = """\
module toy (
    input wire clk, rst_i, a_i, b_i,
    output reg [3:0] count_o,
    output wire word_o
);
  localparam [3:0] LAST = 4'd9;
  wire unused_b = b_i;
  wire wraps = count_o >= LAST;
  always @(posedge clk)
    if (rst_i) count_o <= 4'd0;
    else if (a_i || a_i && b_i) count_o <= wraps ? 4'd0 : count_o + 4'd1;
  lcd_ram #(4, 1) u_ram (.clk(clk), .write_i(!rst_i && b_i), .write_addr_i(count_o),
      .write_data_i(~a_i), .read_addr_i(4'd3), .read_data_o(word_o));
endmodule
"""

BINDING = """\
module toy_dut (input wire clk, rst_i, input wire [16:0] in_i, input wire [7:0] font_data_i,
    output wire [127:0] seg_o, output wire [63:0] com_o, ctl_o,
    output wire [18:0] font_addr_o, output wire font_read_o);
  assign {seg_o[127:4], com_o, ctl_o, font_addr_o} = 0;
  toy chip (clk, rst_i, in_i[0], in_i[1], seg_o[3:0], font_read_o);
endmodule
"""


def toy_core(folder, source=TOY):
    ram = (ROOT / "rtl/common/lcd_ram.v").read_text()
    files = {
        "rtl/toy/toy.v": source,
        "rtl/common/lcd_ram.v": ram,
        "tb/chips/toy/toy_dut.v": BINDING,
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return find_cores(folder, folder / "rtl")["toy"]


def faults_of(core):
    return [fault for site in find_sites(core) for fault in site.faults()]


def names(faults):
    return [fault.name for fault in faults]


def pick(faults, summary):
    return next(fault for fault in faults if fault.summary == summary)


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    return toy_core(tmp_path_factory.mktemp("toy"))


@pytest.fixture(scope="module")
def faults(toy):
    return faults_of(toy)


def test_each_kind_of_fault_is_found_and_no_clock_or_lint_sink(faults):
    summaries = {fault.summary for fault in faults}
    assert summaries >= {
        "`count_o` bit 3 stuck at 1",
        "`LAST` bit 3 inverted",
        "`count_o >= LAST` becomes `count_o > LAST`",
        "`a_i || a_i && b_i` becomes `a_i && (a_i && b_i)`",
        "`!rst_i` becomes `rst_i`",
        "`count_o <= 4'd0;` left out",
    }
    assert not any("`clk`" in summary or "bit 4" in summary for summary in summaries)
    assert not any(fault.site.file == "toy/toy.v" and fault.site.line == 7 for fault in faults)
    assert len(set(names(faults))) == len(faults)


def test_a_draw_depends_on_its_seed_alone_and_holds_the_smaller_ones(toy):
    sites = find_sites(toy)
    assert names(draw(sites, 20, "1"))[:8] == names(draw(sites[::-1], 8, "1"))
    assert names(draw(sites, 8, "1")) != names(draw(sites, 8, "2"))
    assert len({fault.site.key for fault in draw(sites, 1000, "1")}) == len(sites)


def test_names_outlast_layout_and_change_with_their_own_line(tmp_path, faults):
    moved = "// Übersicht\n" + TOY.replace(" >= LAST;", "  >=  LAST;  // or more")
    assert names(faults_of(toy_core(tmp_path / "moved", moved))) == names(faults)
    edited = faults_of(toy_core(tmp_path / "edited", TOY.replace(">= LAST", "== LAST")))
    lost = {fault.site.line for fault in faults if fault.name not in names(edited)}
    assert lost == {8}


def test_rtl_that_does_not_elaborate_is_refused_with_its_line(tmp_path):
    with pytest.raises(BadInput, match=r"toy\.v:8.*MOST"):
        find_sites(toy_core(tmp_path, TOY.replace(">= LAST", ">= MOST")))


def test_a_schema_is_the_original_or_the_one_mutant_chosen(tmp_path, faults):
    own = [fault for fault in faults if fault.site.file == "toy/toy.v"]
    by_parameter = schema.Schema(schema.switch, " parameter mutant = 0;")
    (tmp_path / "all.v").write_text(schema.with_all(TOY, list(enumerate(own, 1)), by_parameter))
    edits = {
        None: ("", ""),
        "`count_o + 4'd1` becomes `count_o - 4'd1`": ("+ 4'd1", "- 4'd1"),
        "`LAST` bit 1 inverted": (">= LAST", ">= 4'd11"),
        "`wraps` bit 0 stuck at 0": ("wraps ?", "1'b0 ?"),
        "`count_o <= 4'd0;` left out": ("count_o <= 4'd0;", ";"),
    }
    script = ""
    for index, (summary, edit) in enumerate(edits.items()):
        (tmp_path / f"{index}.v").write_text(TOY.replace(*edit).replace("toy", "gold"))
        number = own.index(pick(own, summary)) + 1 if summary else 0
        script += (
            f"design -reset; read_verilog -defer all.v\n"
            f"hierarchy -top toy -chparam mutant {number}; read_verilog {index}.v\n"
            "proc; delete t:lcd_ram; setundef -undriven -zero; opt_clean\n"
            "miter -equiv -flatten gold toy miter\n"
            "sat -verify -prove trigger 0 -set-init-zero -seq 13 miter\n"
        )
    (tmp_path / "check.ys").write_text(script)
    subprocess.run(["yosys", "-q", "check.ys"], cwd=tmp_path, check=True, timeout=600)


COUNT_TO_FIVE = """\
#include "Vtoy.h"
int main() {
    Vtoy toy;
    toy.a_i = 1;
    for (int half = 0; half < 10; half++) {
        toy.clk = half % 2;
        toy.eval();
    }
    return toy.count_o;
}
"""


def test_the_probe_counts_faults_that_would_change_their_statement(tmp_path, toy, faults):
    expected = {
        "`count_o + 4'd1` becomes `count_o - 4'd1`": True,
        "`count_o <= wraps ? 4'd0 : count_o + 4'd1;` left out": True,
        "`count_o >= LAST` becomes `count_o > LAST`": False,
        "`count_o <= 4'd0;` left out": False,
        "`a_i && b_i` bit 0 stuck at 1": False,  # differs, but its condition does not
        "`LAST` bit 3 inverted": True,
    }
    chosen = [pick(faults, summary) for summary in expected]
    schema.write_tree(toy.rtl, tmp_path, chosen, schema.PROBED)
    (tmp_path / "main.cpp").write_text(COUNT_TO_FIVE)
    script = """
        verilator --cc --Mdir . -Wno-fatal -y common toy/toy.v
        printf '#include "%s"\\n' Vtoy*.cpp >>main.cpp
        c++ -std=c++17 -w -I"$(verilator --getenv VERILATOR_ROOT)/include" -include "$0" \\
            main.cpp "$@" -lpthread
    """
    runtime = sorted(BUILD.glob("runtime/verilated*.o"))
    subprocess.run(["sh", "-ec", script, programs.PROBE_HEADER, *runtime], cwd=tmp_path, check=True)
    done = subprocess.run([tmp_path / "a.out"], capture_output=True, text=True, timeout=600)
    assert done.returncode == 5, "the probed design counts as the original does"
    active = {int(number) for number, _ in suite.ACTIVE.findall(done.stdout)}
    assert {summary: n in active for n, summary in enumerate(expected, 1)} == expected


def test_only_equivalent_mutants_are_proved(tmp_path, toy, faults):
    expected = {
        "`a_i && b_i` bit 0 stuck at 0": True,
        "`a_i && b_i` bit 0 stuck at 1": False,
        "`count_o >= LAST` becomes `count_o > LAST`": False,  # differs after ten counts
        "`count_o <= 4'd0;` left out": False,  # differs by the state at power-on
        "`~a_i` becomes `a_i`": False,  # differs inside the RAM
        "`read_data_o <= words_q[read_addr_i];` left out": False,
    }
    chosen = [pick(faults, summary) for summary in expected]
    prover = proof.Prover(toy, chosen, tmp_path)
    assert {fault.summary: prover.proves(fault) for fault in chosen} == expected


def test_every_listed_equivalent_is_still_a_fault_of_the_rtl():
    path = ROOT / "tb/mutate/equivalents.toml"
    cores = find_cores(ROOT, ROOT / "rtl")
    for name, entries in equivalents.read_reasons(path, set(cores)).items():
        equivalents.check_reasons(path, entries, find_sites(cores[name]))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("NAME", "0123456789", r"list.toml:2: 0123456789 is stale"),
        ("inverted", "stuck at 0", r"list.toml:2: \w+ is stale"),
        ('"why"', '" "', r"list.toml:2: \w+ needs"),
        ("[toy.", "[joy.", r"list.toml:2: joy is not a core"),
        ('"why"', "why", r"list.toml: .*line 5"),
    ],
)
def test_a_bad_list_is_refused_with_its_line(tmp_path, toy, faults, old, new, message):
    fault = pick(faults, "`LAST` bit 3 inverted")
    good = f'\n[toy.NAME]\nfile = "toy/toy.v"\nfault = "{fault.summary}"\nreason = "why"\n'
    path = tmp_path / "list.toml"

    def check(text):
        path.write_text(text.replace("NAME", fault.name))
        entries = equivalents.read_reasons(path, {"toy"})["toy"]
        equivalents.check_reasons(path, entries, find_sites(toy))

    check(good)
    with pytest.raises(BadInput, match=message):
        check(good.replace(old, new))


PASS = "echo 't.vec: ok, 9 clocks'"
FAIL = "echo 't.vec: FAILED (hang), 9 clocks'; exit 1"
SPIN = "while :; do :; done"


def judge(folder, fault, compared, alone, unmutated=PASS, reason=None, proved=False, **options):
    """Judges the fault with a script for a program, which logs each run."""
    program = folder / "program"
    program.write_text(
        f'#!/bin/sh\necho >>"{folder}/runs"\n'
        f'case "${schema.CHOICE} $*" in\n0*) {unmutated};;\n'
        f"*--no-lockstep) {alone};;\n*) {compared};;\nesac\n"
    )
    program.chmod(0o755)
    probe = folder / "probe"
    probe.write_text(
        f"#!/bin/sh\necho fault {options.get('active', 1)} is active 3 times; {PASS}\n"
    )
    probe.chmod(0o755)
    record, checks = suite.Record(folder / "record"), options.get("checks", "")
    versions = programs.Versions(checks, f"{checks} and {options.get('rest')}")
    bench = suite.Bench(programs.Programs(program, probe), [fault], record, versions)
    tests = [suite.Test("toy", "t", folder / "t.vec", 1, options.get("vector", ""))]
    reasons = {fault.name: reason} if reason else {}
    return Campaign(bench, tests, reasons, lambda _: proved).judge(fault).fate


@pytest.mark.parametrize(
    ("compared", "alone", "options", "fate"),
    [
        (FAIL, FAIL, {}, Fate.CAUGHT_BY_PINS),
        (FAIL, PASS, {}, Fate.CAUGHT_BY_LOCKSTEP),
        (FAIL, "kill -ABRT $$", {}, Fate.CAUGHT_BY_LOCKSTEP),
        (PASS, PASS, {}, Fate.SURVIVED),
        (FAIL, FAIL, {"active": 2}, Fate.SURVIVED),
        ("exit 1", "exit 1", {}, Fate.SURVIVED),
        ("exit 2", "exit 2", {}, Fate.SURVIVED),
        (PASS, PASS, {"proved": True}, Fate.PROVED),
        (PASS, PASS, {"reason": "why"}, Fate.ARGUED),
        (FAIL, PASS, {"reason": "why"}, Fate.REFUTED),
    ],
)
def test_only_a_verdict_of_the_bench_is_a_kill(tmp_path, faults, compared, alone, options, fate):
    assert judge(tmp_path, faults[0], compared, alone, **options) == fate


def test_a_run_that_never_ends_is_stopped_and_is_no_kill(tmp_path, faults, monkeypatch):
    monkeypatch.setattr(suite, "SPARE_SECONDS", 0.5)
    assert judge(tmp_path, faults[0], SPIN, PASS) == Fate.SURVIVED


@pytest.mark.parametrize("mode", ["*", "*--no-lockstep"])
def test_a_suite_that_fails_with_no_mutant_is_refused(tmp_path, faults, mode):
    with pytest.raises(BadInput, match="t.vec: fails with no mutant"):
        judge(tmp_path, faults[0], FAIL, FAIL, f'case "$*" in {mode}) {FAIL};; esac; {PASS}')


def test_a_rerun_repeats_only_the_run_that_was_cut_short(tmp_path, faults):
    judge(tmp_path, faults[0], FAIL, FAIL)
    runs = (tmp_path / "runs").read_text()
    record = tmp_path / "record"
    record.write_text(record.read_text()[:-5])
    for _ in range(2):
        assert judge(tmp_path, faults[0], FAIL, FAIL) == Fate.CAUGHT_BY_PINS
    assert (tmp_path / "runs").read_text() == runs + "\n"


@pytest.mark.parametrize("changed", ["checks", "rest", "vector"])
def test_a_kill_does_not_outlast_a_change(tmp_path, faults, changed):
    assert judge(tmp_path, faults[0], FAIL, FAIL) == Fate.CAUGHT_BY_PINS
    assert judge(tmp_path, faults[0], PASS, PASS, **{changed: "new"}) == Fate.SURVIVED


@pytest.mark.parametrize("changed", ["checks", "vector"])
def test_a_survivor_meets_a_better_suite(tmp_path, faults, changed):
    assert judge(tmp_path, faults[0], PASS, PASS) == Fate.SURVIVED
    assert judge(tmp_path, faults[0], FAIL, FAIL, **{changed: "new"}) == Fate.CAUGHT_BY_PINS


@pytest.mark.parametrize(("shortfalls", "status"), [([], 0), (["toy: under 99%"], 1)])
def test_a_shortfall_is_the_exit_status(tmp_path, monkeypatch, capsys, shortfalls, status):
    monkeypatch.setattr(sys, "argv", ["mutate", "--mutants=1", "--seed=1", f"--build={tmp_path}"])
    monkeypatch.setattr(command_line, "mutate", lambda *_: shortfalls)
    assert command_line.main() == status
    assert capsys.readouterr().out.splitlines() == shortfalls


@pytest.mark.parametrize(
    ("fates", "messages"),
    [
        ({Fate.CAUGHT_BY_PINS: 90, Fate.CAUGHT_BY_LOCKSTEP: 10, Fate.PROVED: 9}, []),
        ({Fate.CAUGHT_BY_PINS: 89, Fate.CAUGHT_BY_LOCKSTEP: 10, Fate.ARGUED: 9}, ["under 90%"]),
        ({Fate.CAUGHT_BY_PINS: 99, Fate.SURVIVED: 1}, ["survived"]),
        ({Fate.CAUGHT_BY_PINS: 98, Fate.SURVIVED: 1}, ["survived", "under 99%"]),
        ({Fate.CAUGHT_BY_PINS: 99, Fate.REFUTED: 1}, ["but caught"]),
        ({Fate.PROVED: 1}, ["nothing was measured"]),
    ],
)
def test_a_survivor_or_a_missed_target_fails(faults, fates, messages):
    verdicts = [Verdict(faults[0], fate) for fate, count in fates.items() for _ in range(count)]
    found = list(report.shortfalls("toy", verdicts))
    assert all(message in line for message, line in zip(messages, found, strict=True))


@pytest.mark.parametrize(
    ("option", "message"),
    [("--core=hd1", "no core is called hd1"), ("--mutants=0", "from 1 up"), ("--seed=x", "'x'")],
)
def test_bad_options_are_refused(tmp_path, option, message):
    command = [sys.executable, "-m", "mutate", "--mutants=1", "--seed=1", f"--build={tmp_path}"]
    result = subprocess.run([*command, option], cwd=ROOT / "tb", capture_output=True, text=True)
    assert result.returncode == 2 and message in result.stderr

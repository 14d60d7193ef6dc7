"""The module ks07xx_display, under both simulators."""

import re
from pathlib import Path

import pytest
from tools import C_TESTS, icarus, verilator


@pytest.mark.parametrize(
    ("simulator", "unknown", "released"), [(icarus, "xx", "zz"), (verilator, "9f", "00")]
)
def test_reads_tasks_and_two_displays(simulator, unknown, released):
    code, output = simulator("pins", C_TESTS / "pins.v")
    assert code == 0, output
    levels = re.findall(r"DB: (\w+)", output)
    assert levels == [unknown, "60", "60", unknown, unknown, released]
    for line in [
        "RAM: a5 3c",
        "errors before: 0",
        "pins.wide: violation[bus-contention] at 0.000007720 s",
        "errors after: 1, with warnings: 1",
        "pins.wide: ks0724: 3 transfers, 1 error, ",
        "pins.narrow: ks0713: 1 transfer, 0 errors, ",
    ]:
        assert line in output
    assert Path("narrow.png").exists()


def one_write(timescale="1ns/1ps", unit=1, parameters='.PART("ks0724")', cs2="1'b1", db="8'hE3"):
    """The strobe is 100 ns long if a nanosecond is `unit`."""
    Path("one.v").write_text(f"""{timescale and f"`timescale {timescale}"}
module one;
  reg wr = 1;
  wire [7:0] db = {db};
  ks07xx_display #({parameters}) lcd (1'b1, 1'b0, {cs2}, 1'b0, 1'b1, wr, db);
  initial begin #{100 * unit} wr = 0; #{100 * unit} wr = 1; #{100 * unit} $finish; end
endmodule
""")
    return icarus("one", "one.v")


@pytest.mark.parametrize(
    ("timescale", "unit"),
    [("1ns/1ns", 1), ("100ps/1fs", 10), ("10ns/10ns", 0.1), ("1us/1ps", 1e-3)],
)
def test_any_timescale_gives_the_same_times(timescale, unit):
    code, output = one_write(timescale, unit / 2)
    assert code == 1
    assert "violation[AC-3] at 0.000000100 s: write strobe width is 50 ns" in output


@pytest.mark.parametrize(
    ("change", "expected_code", "words"),
    [
        ({}, 0, "one.lcd: ks0724: 1 transfer, 0 errors"),
        ({"parameters": '.FAIL_ON("warning")'}, 1, "one.lcd: warning[display-off]"),
        ({"db": "8'b1110z01x"}, 1, "a transfer took x or z on db0, db3"),
        ({"cs2": ""}, 1, "made no transfer: cs2 is x or z throughout"),
        ({"timescale": ""}, 2, "needs a `timescale"),
        ({"parameters": '.PART("hd44780")'}, 2, 'one.lcd: error: unknown chip "hd44780"'),
        ({"parameters": '.BUS("i2c")'}, 2, "unknown bus"),
        ({"parameters": '.FAIL_ON("errors")'}, 2, "the choices for FAIL_ON"),
        ({"parameters": '.PNG("absent/a.png")'}, 2, "absent/a.png"),
    ],
)
def test_the_exit_code_and_its_cause(change, expected_code, words):
    code, output = one_write(**change)
    assert (code, words in output) == (expected_code, True), output

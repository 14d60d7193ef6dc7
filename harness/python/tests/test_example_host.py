"""The example host under Icarus, Verilator and cocotb: sound, too quick, and badly set up."""

from pathlib import Path

import ks07xx
import pytest
from tools import cocotb, icarus, verilator

SIMULATORS = {
    "icarus": lambda **changes: icarus("bench", "bench.v", "host.v", **changes),
    "verilator": lambda **changes: verilator("bench", "bench.v", "host.v", **changes),
    "cocotb": lambda **changes: cocotb("host", "host.v", **changes),
}
pytestmark = pytest.mark.parametrize("simulate", SIMULATORS.values(), ids=SIMULATORS)


def is_lit(x, y):
    is_frame = x in (0, 131) or y in (0, 63)
    return is_frame or (x // 8 + y // 8) % 2 == 1 and y % 8 not in (0, 7)


def meant_png():
    display = ks07xx.Display("ks0724")
    for page in range(8):
        display.command(0xAF, 0xB0 + page, 0x10, 0x00)
        display.data(sum(is_lit(x, 8 * page + bit) << bit for bit in range(8)) for x in range(132))
    assert display.picture()[:64] == [[is_lit(x, y) for x in range(132)] for y in range(64)]
    display.save_png("meant.png")
    return Path("meant.png").read_bytes()


def test_it_draws_the_same_picture(simulate):
    code, output = simulate()
    assert code == 0, output
    assert "ks0724: 1090 transfers, 0 errors, 0 warnings" in output
    assert "is_on 1" in output or "PASS=1" in output
    assert Path("screen.png").read_bytes() == meant_png()


def test_a_short_strobe_is_named(simulate):
    code, output = simulate(STROBE="5'd2")
    assert code != 0
    assert "violation[AC-3] at 0.0000104" in output
    assert "write strobe width is 40 ns; the minimum is 60 ns" in output


def test_a_wrong_set_up_is_named(simulate):
    code, output = simulate(POWER="8'h2C")
    assert code != 0
    assert "warning[power-off]" in output and "0 errors, 1 warning" in output

"""The package's own calls, and its stubs."""

import sys
from pathlib import Path

import ks07xx
import pytest
from ks07xx import CS2, E_RD, RESETB, RS, RW_WR, Display
from tools import must

IDLE = CS2 | RESETB | E_RD | RW_WR


def test_whole_transfers():
    display = Display("st7565r")
    display.command(0xAF, 0xB1, 0x10, 0x05)
    for data in [b"\x04", bytearray([5]), [6], memoryview(b"\x07"), range(8, 9)]:
        display.data(data)
    assert display.ram[1][4:11] == bytes([0, 4, 5, 6, 7, 8, 0])
    picture = display.picture()
    assert (len(picture), len(picture[0]), picture[10][5], picture[9][5]) == (65, 132, 1, 0)
    display.command(0x05)
    assert [display.read() for _ in range(3)][1:] == [4, 5]
    assert (display.transfers, display.errors, display.violations) == (13, 0, [])
    assert "power-off" in [warning.code for warning in display.warnings]


def test_pins():
    display = Display("ks0724", bus=8080, supply=3.3)
    for ns, high in [(0, IDLE), (100, IDLE & ~RW_WR | RS | 0x55), (150, IDLE | RS | 0x55)]:
        display.set_pins(1000 * ns, high)
    display.set_pins(1_000_000, IDLE & ~E_RD)
    assert display.db(1_000_000) == ("unknown", 0x9F, 1_140_000)
    assert display.db(1_140_000) == ("valid", 0x60, None)
    (violation,) = display.violations
    assert (violation.code, violation.time_ps, display.ram[0][0]) == ("AC-3", 150_000, 0x55)
    assert str(violation) in repr(violation) and display.news() == [violation]


def test_the_glass_options_shape_the_png():
    from PIL import Image

    def saved(**options):
        display = Display("st7567", size="128x32", **options)
        display.command(0xAF, 0xA1)
        display.data([0x01])
        display.save_png(Path("glass.png"))
        return Path("glass.png").read_bytes()

    assert saved(first_seg=4, orientation="auto") == saved(first_seg=4, orientation="mirror-x")
    assert saved(first_seg=4, orientation="auto") != saved(first_seg=4)
    assert Image.open("glass.png").size == (128 * 6 + 55, 32 * 6 + 55)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda _: Display("hd44780"), ValueError, "the choices are"),
        (lambda _: Display("st7567", colour="red"), ValueError, "unknown option"),
        (lambda display: display.command(0xAF, 256), ValueError, "256 is not a byte"),
        (lambda display: display.data([1, -1]), ValueError, "-1 is not a byte"),
        (lambda display: display.data("AF"), TypeError, "not a str"),
        (lambda display: display.data(3), TypeError, "not iterable"),
        (lambda display: display.read(), ValueError, "BUS-7"),
        (lambda display: display.save_png("absent/a.png"), OSError, "absent/a.png"),
        (lambda display: ks07xx.SpiBus(display).configure(phase=1), ValueError, "in mode 1"),
    ],
)
def test_a_bad_call_names_its_cause_and_sends_nothing(call, error, cause):
    display = Display("st7567", bus="serial")
    with pytest.raises(error, match=cause):
        call(display)
    assert display.transfers == 0


def test_the_spi_bus_heeds_its_select_and_its_reset():
    display = Display("st7567")
    spi = ks07xx.SpiBus(display)
    spi.rs.value = True
    for cs, resetb, byte in [(0, 1, 1), (1, 1, 2), (0, 1, 3), (0, 0, 4)]:
        spi.cs.value, spi.resetb.value = cs, resetb
        spi.write(bytes([0xFF, byte, 0xFF]), start=1, end=2)
    assert display.ram[0][:3] == bytes([1, 3, 0])


def test_the_stubs_match_the_module():
    assert "Success" in must(sys.executable, "-m", "mypy.stubtest", "ks07xx._native")

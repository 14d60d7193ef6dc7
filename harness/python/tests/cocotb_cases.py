"""The tests that run inside cocotb. test_cocotb.py says which of them must fail."""

import cocotb
import ks07xx.cocotb
import pytest
from cocotb.triggers import Timer
from ks07xx.cocotb import attach


async def wait(ns):
    await Timer(ns, "ns")


async def shift(dut, byte, half_ns=200):
    dut.spi_dc.value, dut.spi_cs_n.value, dut.spi_sck.value = 1, 1, 0
    await wait(200)
    dut.spi_cs_n.value = 0
    for place in reversed(range(8)):
        dut.spi_sck.value, dut.spi_mosi.value = 0, byte >> place & 1
        await wait(half_ns)
        dut.spi_sck.value = 1
        await wait(half_ns)
    await wait(200)


async def status_read(dut, host_drives):
    dut.mpu_a0.value, dut.mpu_e.value, dut.mpu_rw.value = 0, 0, 1
    dut.mpu_db_oe.value, dut.mpu_db_o.value = host_drives, 0
    await wait(400)
    dut.mpu_e.value = 1
    seen = []
    for ns in (139, 2):
        await wait(ns)
        seen.append(str(dut.mpu_db_i.value))
    dut.mpu_e.value = 0
    for ns in (9, 2, 90):
        await wait(ns)
        seen.append(str(dut.mpu_db_i.value))
    return seen


@cocotb.test
async def serial_pins_are_found(dut):
    display = attach(dut, "spi_", "ks0724")
    await shift(dut, 0x3C)
    assert (display.bus, display.ram[0][0]) == ("serial", 0x3C)


@cocotb.test
async def split_db_is_answered(dut):
    display = attach(dut, "mpu", "ks0724")
    unknown, status = "X" * 8, "01100000"
    assert await status_read(dut, 0) == [unknown, status, status, unknown, "Z" * 8]
    assert display.bus == "6800"


@cocotb.test
async def an_idle_bus_wakes_nothing(dut):
    attach(dut, "spi_", "ks0724")
    await shift(dut, 0)
    wakes = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ks07xx.cocotb._Link, "update", lambda link: wakes.append(link))
        await wait(1_000_000)
        assert len(wakes) == 0
        dut.spi_cs_n.value = 1
        await wait(1_000_000)
        assert len(wakes) == 1


@cocotb.test
async def doubtful_pins_are_refused(dut):
    with pytest.raises(ValueError, match="both twice_a0 and twice_rs may be rs"):
        attach(dut, "twice_", "ks0724")
    with pytest.raises(ValueError, match="needs rs and rw_wr and db, .* gives no pin"):
        attach(dut, "lcd_", "ks0724")
    with pytest.raises(ValueError, match="unknown pin 'a0'"):
        attach(dut, "spi_", "ks0724", pins={"a0": dut.spi_dc})
    with pytest.raises(ValueError, match="rs needs a width of 1, not 8"):
        attach(dut, "spi_", "ks0724", pins={"rs": dut.mpu_db_o})


@cocotb.test
async def given_pins_count(dut):
    dut.twice_rs.value = 0
    display = attach(dut, "spi_", "ks0724", pins={"rs": dut.twice_rs})
    await shift(dut, 0xAF)
    assert (display.ram[0][0], display.transfers) == (0, 1)


@cocotb.test
async def errors_can_be_allowed(dut):
    display = attach(dut, "spi_", "ks0724", fail_on="none")
    await shift(dut, 0x55, half_ns=50)
    assert display.errors > 0


@cocotb.test(expect_fail=True)
async def errors_can_be_expected(dut):
    attach(dut, "spi_", "ks0724")
    await shift(dut, 0x55, half_ns=50)


@cocotb.test
async def fails_on_a_clash(dut):
    attach(dut, "mpu_", "ks0724")
    await status_read(dut, 1)


@cocotb.test
async def fails_on_its_very_last_edge(dut):
    attach(dut, "spi_", "ks0724")
    await shift(dut, 0)
    dut.spi_sck.value = 0
    await wait(1)
    dut.spi_sck.value = 1
    await wait(1)


@cocotb.test
async def fails_on_a_warning(dut):
    attach(dut, "spi_", "ks0724", fail_on="warning")
    await shift(dut, 0)


@cocotb.test
async def fails_on_silence(dut):
    attach(dut, "spi_", "ks0724")
    await wait(100)

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from ks07xx.cocotb import attach


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def draws(dut):
    display = attach(dut, "lcd_", "ks0724", fail_on="warning")

    Clock(dut.clk, 20, "ns").start()
    dut.rst.value = 1
    await ClockCycles(dut.clk, 5)
    dut.rst.value = 0
    await RisingEdge(dut.done)

    assert dut.is_on.value == 1
    assert display.picture()[0] == [1.0] * 132  # the top of the frame
    display.save_png("screen.png")

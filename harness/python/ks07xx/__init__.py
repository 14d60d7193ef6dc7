"""A KS07xx or ST7565-class display for tests. The manual's page is docs/display.md.

`Display` is a luma serial interface as it stands, `SpiBus` wires one to a CircuitPython driver,
and `ks07xx.cocotb.attach` to the pins of a design.
"""

from ._native import Display, Finding, __version__
from ._pins import CS1B, CS2, DB, E_RD, RESETB, RS, RW_WR, SCLK, SID
from ._spi import Pin, SpiBus

__all__ = [
    "CS1B",
    "CS2",
    "DB",
    "E_RD",
    "RESETB",
    "RS",
    "RW_WR",
    "SCLK",
    "SID",
    "Display",
    "Finding",
    "Pin",
    "SpiBus",
    "__version__",
]

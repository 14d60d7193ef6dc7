"""The masks that `Display.set_pins` takes. DB0 is bit 0; SCLK is DB6, and SID is DB7."""

DB = 0xFF
SCLK = 1 << 6
SID = 1 << 7
CS1B = 1 << 8
CS2 = 1 << 9
RS = 1 << 10
E_RD = 1 << 11
RW_WR = 1 << 12
RESETB = 1 << 13

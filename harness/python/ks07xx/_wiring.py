"""Finds a display's pins among a design's signals, by their names."""

from __future__ import annotations

import re
from collections.abc import Mapping

from . import _pins
from ._native import pin_called

# A design whose DB is not an inout has up to three signals in its place.
DB_PARTS = {
    "db": "(db|d|data|dat|dq)(_io)?",
    "db_out": "(db|d|data|dat|dq)_?(o|out)",
    "db_in": "(db|d|data|dat|dq)_?(i|in)",
    "db_oe": "((db|d|data|dat|dq)_?)?oe(_o)?",
}
MASKS = {
    "cs1b": _pins.CS1B,
    "cs2": _pins.CS2,
    "rs": _pins.RS,
    "e_rd": _pins.E_RD,
    "rw_wr": _pins.RW_WR,
    "resetb": _pins.RESETB,
    "sclk": _pins.SCLK,
    "sid": _pins.SID,
    "db": _pins.DB,
    "db_out": _pins.DB,
}
PINS = [*MASKS, "db_in", "db_oe"]


def width_of(pin: str) -> int:
    return 8 if pin in ("db", "db_out", "db_in") else 1


def _pin_of(name: str, width: int) -> str | None:
    for pin, pattern in DB_PARTS.items():
        if width == width_of(pin) and re.fullmatch(pattern, name.lower()):
            return pin
    pin_or_bit = pin_called(name) if width == 1 else None
    return pin_or_bit if pin_or_bit in MASKS else None


def find(widths: Mapping[str, int], prefix: str, given: set[str]) -> dict[str, str]:
    """The signal for each pin that is not `given`. Two for one pin are an error, never a guess."""
    found: dict[str, str] = {}
    for name, width in sorted(widths.items()):
        if not name.lower().startswith(prefix.lower()):
            continue
        pin = _pin_of(name[len(prefix) :].lstrip("_"), width)
        if pin is None or pin in given:
            continue
        if pin in found:
            raise ValueError(f"both {found[pin]} and {name} may be {pin}; give {pin}=dut.NAME")
        found[pin] = name
    return found


def likeliest_bus(names: Mapping[str, str]) -> str:
    """Serial if there is a clock; 6800 if the strobe is called E; otherwise 8080."""
    if "sclk" in names:
        return "serial"
    is_e = re.search("(^|_)(e|en)(_o)?$", names.get("e_rd", "").lower())
    return "6800" if is_e else "8080"


def missing(bus: str, pins: set[str]) -> list[str]:
    """The pins that this bus cannot do without."""
    if "db_out" in pins:
        pins = pins | {"db"}
    if bus == "serial" and "db" in pins and not pins & {"sclk", "sid"}:
        pins = pins | {"sclk", "sid"}
    needed = {"serial": ["sclk", "sid"], "8080": ["rw_wr", "db"], "6800": ["e_rd", "db"]}
    return [pin for pin in ["rs", *needed[bus]] if pin not in pins]


def ties(bus: str) -> int:
    """The pins that are high if the design lacks them, so that writes get through."""
    return _pins.CS2 | _pins.RESETB | (_pins.E_RD if bus == "8080" else 0)

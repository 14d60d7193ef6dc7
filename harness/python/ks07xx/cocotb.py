"""Attaches a display to a design's pins in a cocotb test."""

from __future__ import annotations

import logging
from asyncio import CancelledError
from collections.abc import Mapping, Sized
from typing import Any, Literal

import cocotb
import cocotb.simtime
from cocotb.handle import ArrayObject, Force, HierarchyObject, Release, ValueObjectBase
from cocotb.triggers import Event, Timer
from cocotb.types import LogicArray

from . import _wiring
from ._native import Display
from ._pins import DB

__all__ = ["attach"]

_HIGH = str.maketrans("01XZUWLH-", "010000010")
_X = str.maketrans("01XZUWLH-", "001011001")
_Z = str.maketrans("01XZUWLH-", "000100000")


def attach(
    dut: HierarchyObject,
    prefix: str,
    part: str,
    *,
    fail_on: Literal["error", "warning", "none"] = "error",
    pins: Mapping[str, Any] | None = None,
    **options: str | float,
) -> Display:
    """Puts a display on the signals of `dut` that start with `prefix`, until the test ends.

    `pins` gives the signals that their names do not, such as `{"rs": dut.mode}`; None ties a pin
    off. The options are those of `Display`; without `bus`, the pins' names decide it.
    """
    if fail_on not in ("error", "warning", "none"):
        raise ValueError(f"fail_on is {fail_on!r}; the choices are error, warning, none")
    # Steps of a second would meet every limit, whatever the design does.
    if cocotb.simtime.time_precision >= 0:
        raise ValueError("the design needs a timescale, such as 1ns/1ps")
    signals = _signals(dut, prefix, pins or {})
    names = {pin: signal._name for pin, signal in signals.items()}
    display = Display(part, **{"bus": _wiring.likeliest_bus(names), **options})
    wiring = ", ".join(f"{pin}={name}" for pin, name in names.items()) or "no pin"
    if missing := _wiring.missing(display.bus, set(signals)):
        raise ValueError(
            f"the {display.bus} bus needs {' and '.join(missing)}, and the prefix {prefix!r} gives"
            f" {wiring}; add pins={{{missing[0]!r}: dut.NAME}}"
        )
    log = logging.getLogger(f"cocotb.ks07xx.{prefix.strip('_') or part}")
    log.info("%s on the %s bus, with %s", part, display.bus, wiring)
    _Link(display, signals, fail_on, log).start()
    return display


def _signals(dut: HierarchyObject, prefix: str, given: Mapping[str, Any]) -> dict[str, Any]:
    for pin, signal in given.items():
        if pin not in _wiring.PINS:
            raise ValueError(f"unknown pin {pin!r}; the pins are {', '.join(_wiring.PINS)}")
        if signal is not None and len(signal) != _wiring.width_of(pin):
            raise ValueError(f"{pin} needs a width of {_wiring.width_of(pin)}, not {len(signal)}")
    named = dict(dut._items())
    widths = {name: _width(each) for name, each in named.items()}
    found = {pin: named[name] for pin, name in _wiring.find(widths, prefix, set(given)).items()}
    return found | {pin: signal for pin, signal in given.items() if signal is not None}


def _width(handle: object) -> int:
    """0 for what cannot be a pin. The class of a vector depends on the language and on cocotb."""
    if not isinstance(handle, ValueObjectBase) or isinstance(handle, ArrayObject):
        return 0
    return len(handle) if isinstance(handle, Sized) and not handle.is_const else 0


def _now_ps() -> int:
    return round(cocotb.simtime.get_sim_time("ps"))


class _Link:
    """A task waits on each pin, so Python sleeps while the bus does."""

    def __init__(
        self, display: Display, signals: dict[str, Any], fail_on: str, log: logging.Logger
    ) -> None:
        self.display, self.fail_on, self.log = display, fail_on, log
        # Where the design has both halves of DB, they count, and not the pad that they may feed.
        if "db_out" in signals and "db_in" in signals:
            signals.pop("db", None)
        elif "db" in signals:
            for pin in ("db_out", "db_in", "db_oe"):
                signals.pop(pin, None)
        self.db_in = signals.pop("db_in", None)
        self.signals = signals
        self.high, self.x, self.z = _wiring.ties(display.bus), 0, 0
        self.enable = "1"
        self.has_failed = False
        self.driven = ("released", 0)
        self.drive_changed = Event()
        self.alarm_ps: int | None = None
        self.has_states = "verilator" not in cocotb.SIM_NAME.lower()

    def start(self) -> None:
        cocotb.start_soon(self.judge_at_end())
        for pin in self.signals:
            self.take(pin)
            cocotb.start_soon(self.serve_db() if pin == "db" else self.watch(pin))
        self.update()

    def take(self, pin: str) -> None:
        bits = str(self.signals[pin].value)
        if pin == "db_oe":
            self.enable = bits
            return
        mask = _wiring.MASKS[pin]
        lowest = mask & -mask
        self.high = self.high & ~mask | lowest * int(bits.translate(_HIGH), 2)
        self.x = self.x & ~mask | lowest * int(bits.translate(_X), 2)
        self.z = self.z & ~mask | lowest * int(bits.translate(_Z), 2)

    async def watch(self, pin: str) -> None:
        change = self.signals[pin].value_change
        while True:
            await change
            self.take(pin)
            self.update()

    def set_pins(self, now_ps: int) -> None:
        high, x, z = self.high, self.x, self.z
        if self.enable == "0":
            x, z = x & ~DB, z | DB
        elif self.enable != "1" or "db_oe" in self.signals and self.driven[0] == "valid":
            # Both ends drive DB, or it is not known whether the design does.
            x |= DB
        self.display.set_pins(now_ps, high, x, z)

    def update(self) -> None:
        now_ps = _now_ps()
        self.set_pins(now_ps)
        state, byte, until_ps = self.display.db(now_ps)
        if until_ps is not None and until_ps != self.alarm_ps:
            self.alarm_ps = until_ps
            cocotb.start_soon(self.wake(until_ps - now_ps))
        if (state, byte) != self.driven:
            self.driven = (state, byte)
            self.set_pins(now_ps)
            self.drive_changed.set()
            if self.db_in is not None:
                self.db_in.value = self.db_value()
        for violation in self.display.news():
            self.log.error("%s", violation)
            if self.fail_on != "none":
                self.has_failed = True
                raise AssertionError(str(violation))

    async def wake(self, delay_ps: int) -> None:
        await Timer(delay_ps, "ps", round_mode="ceil")
        self.update()

    def db_value(self) -> int | LogicArray:
        state, byte = self.driven
        if state == "valid" or not self.has_states:
            return byte
        return LogicArray("X" * 8 if state == "unknown" else "Z" * 8)

    async def serve_db(self) -> None:
        """Watches an inout DB, or drives it. Forcing a watched signal crashes cocotb on Icarus."""
        db = self.signals["db"]
        watcher = cocotb.start_soon(self.watch("db"))
        while True:
            await self.drive_changed.wait()
            self.drive_changed.clear()
            if not self.has_states:
                raise RuntimeError(
                    "under Verilator, cocotb cannot answer a read on an inout;"
                    " give the design db_o, db_i and db_oe"
                )
            watcher.cancel()
            if self.driven[0] != "released":
                db.value = Force(self.db_value())
                continue
            db.value = Release()
            self.take("db")
            self.update()
            watcher = cocotb.start_soon(self.watch("db"))

    async def judge_at_end(self) -> None:
        """Only the end can show that, say, the display was never switched on."""
        try:
            await Event().wait()
        except CancelledError:
            if "db" in self.signals and self.has_states and self.driven[0] != "released":
                self.signals["db"].value = Release()
            has_warnings = bool(self.display.warnings)
            fails = self.fail_on != "none" and self.display.errors > 0
            fails |= self.fail_on == "warning" and has_warnings
            level = logging.ERROR if fails else logging.WARNING if has_warnings else logging.INFO
            self.log.log(level, "%s", self.display.report())
            # A second exception would defeat a test's expect_fail.
            if fails and not self.has_failed:
                raise DisplayFoundFaults from None
            raise


class DisplayFoundFaults(AssertionError):
    """cocotb shows only the name of what is raised as a test ends. The log has the faults."""

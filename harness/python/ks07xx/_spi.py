"""A display behind the SPI bus and the pins that a CircuitPython driver takes."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ._native import Display


class Pin:
    """An output pin, in place of `digitalio.DigitalInOut`."""

    def __init__(self, value: bool, on_change: Callable[[bool], None] = lambda _: None) -> None:
        self._value = value
        self._on_change = on_change
        self.direction: object = None

    @property
    def value(self) -> bool:
        return self._value

    @value.setter
    def value(self, value: bool) -> None:
        self._value = bool(value)
        self._on_change(self._value)

    def switch_to_output(self, value: bool = False, drive_mode: object = None) -> None:
        self.value = value


class SpiBus:
    """In place of `busio.SPI`, with the display's other pins as `rs`, `cs` and `resetb`.

    Until the driver moves them, the chip is selected and out of reset.
    """

    def __init__(self, display: Display) -> None:
        self._display = display
        self._is_locked = False
        self.rs = Pin(False)
        self.cs = Pin(False)
        self.resetb = Pin(True, lambda high: display.set_reset(not high))

    def try_lock(self) -> bool:
        was_locked, self._is_locked = self._is_locked, True
        return not was_locked

    def unlock(self) -> None:
        self._is_locked = False

    def configure(
        self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8
    ) -> None:
        """Refuses a mode that the chip would misread. The rate is not checked."""
        if polarity != phase or bits != 8:
            raise ValueError(
                f"the chip takes 8 bits in SPI mode 0 or 3 (BUS-7),"
                f" not {bits} in mode {2 * polarity + phase}"
            )

    def write(self, buffer: Sequence[int], *, start: int = 0, end: int | None = None) -> None:
        if self.cs.value:
            return
        if self.rs.value:
            self._display.data(buffer[start:end])
        else:
            self._display.command(*buffer[start:end])

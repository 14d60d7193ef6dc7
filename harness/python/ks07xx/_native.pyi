from collections.abc import Iterable
from os import PathLike
from typing import Literal, SupportsIndex, final

__all__ = ["Display", "Finding", "__version__", "pin_called"]
__version__: str

@final
class Finding:
    """A violation or a warning. `str()` gives it in words."""

    @property
    def code(self) -> str:
        """A rule such as "AC-3", or a name such as "display-off"."""
    @property
    def text(self) -> str: ...
    @property
    def time_ps(self) -> int: ...

@final
class Display:
    """One chip just after reset, with zeros in RAM. It is a luma serial interface as it stands.

    The options are bus, supply, duty, size, first_seg, row_order and orientation.
    """

    def __new__(cls, part: str, **options: str | float) -> Display: ...
    def command(self, *bytes: SupportsIndex) -> None:
        """Writes instructions and their operands."""
    def data(self, bytes: Iterable[SupportsIndex]) -> None:
        """Writes display data."""
    def read(self) -> int:
        """Reads a byte of display data. The first read after an address is set is a dummy."""
    def status(self) -> int: ...
    def set_reset(self, low: bool) -> None:
        """Pulls RESETB low, or releases it."""
    def cleanup(self) -> None:
        """Does nothing. luma calls it as it closes its interface."""
    def set_pins(self, time_ps: int, high: int, x: int = 0, z: int = 0) -> None:
        """Sets every pin from this time on, by the masks of those that are 1, x and z."""
    def db(self, time_ps: int) -> tuple[Literal["released", "unknown", "valid"], int, int | None]:
        """What the chip does to DB, the byte, and when that changes if no pin moves first."""
    def picture(self) -> list[list[float]]:
        """How lit each pixel is, from 0 to 1, by COM and then SEG pin. COM 64 is the icon line."""
    def save_png(self, path: str | PathLike[str]) -> None: ...
    def news(self) -> list[Finding]:
        """The violations that have become certain since the last call."""
    def report(self) -> str:
        """The violations that were not news, the warnings, and the totals."""
    @property
    def ram(self) -> list[bytes]:
        """The nine pages, each in SEG order."""
    @property
    def warnings(self) -> list[Finding]:
        """The warnings if the run ends here."""
    @property
    def violations(self) -> list[Finding]:
        """The first 16 errors of each kind."""
    @property
    def errors(self) -> int:
        """The number of errors if the run ends here, listed or not."""
    @property
    def transfers(self) -> int: ...
    @property
    def bus(self) -> Literal["8080", "6800", "serial"]: ...

def pin_called(name: str) -> str | None: ...

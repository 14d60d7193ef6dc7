"""The manual's page: its listings are the installed examples, and what it says to run does run."""

import os
import re
import sys
from pathlib import Path

import pytest
from tools import ROOT, must

PAGE = (ROOT / "docs/display.md").read_text()


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


def test_the_listings_are_the_examples():
    listings = [*blocks("c"), *blocks("verilog"), blocks("python")[-1]]
    assert listings == [Path(name).read_text() for name in ("hello.c", "bench.v", "test_host.py")]


@pytest.mark.parametrize("script", blocks("python")[:-1], ids=["luma", "adafruit"])
def test_the_scripts_run(script):
    must(sys.executable, "-c", script)


# test_example_host.py has Verilator's, which is slow to build.
@pytest.mark.parametrize("program", ["cc", "iverilog", "make"])
def test_the_commands_run(program):
    (command,) = [line for line in "".join(blocks("sh")).splitlines() if line.startswith(program)]
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    assert "transfers, 0 errors, 0 warnings" in must("sh", "-c", command, PATH=path)
    assert Path("screen.png").exists()

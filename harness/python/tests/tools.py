"""Runs compilers and simulators as the manual says to. Each gives an exit code and the output."""

import functools
import os
import subprocess
import sys
from pathlib import Path

TESTS = Path(__file__).parent
ROOT = TESTS.parents[2]
C_TESTS = ROOT / "harness/c/tests"


def run(*command, **env):
    done = subprocess.run(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | env,
        check=False,
    )
    return done.returncode, done.stdout


def must(*command, **env):
    code, output = run(*command, **env)
    assert code == 0, output
    return output


@functools.cache
def config(flag):
    return must("ks07xx-config", flag).split()


def icarus(top, *sources, **parameters):
    settings = [f"-P{top}.{name}={value}" for name, value in parameters.items()]
    must("iverilog", "-s", top, *settings, *sources, *config("--icarus"))
    return run("vvp", "a.out")


def verilator(top, *sources, **parameters):
    settings = [f"-G{name}={value}" for name, value in parameters.items()]
    quickly = ["-j", "2", "-MAKEFLAGS", "OPT_FAST=-O0", "-MAKEFLAGS", "OPT_GLOBAL=-O0"]
    flags = ["--binary", "-Wall", "--top-module", top, *quickly, *settings]
    must(os.environ.get("VERILATOR", "verilator"), *flags, *sources, *config("--verilator"))
    return run(f"obj_dir/V{top}")


def cocotb(top, *sources, module="test_host", test=None, **parameters):
    """In a process of its own, since under pytest the runner hides its output and its verdict."""
    script = f"""
import os, sys
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
del os.environ["PYTEST_CURRENT_TEST"]
sys.path.append({str(TESTS)!r})
runner = get_runner("icarus")
runner.build(sources={list(map(str, sources))}, hdl_toplevel={top!r}, parameters={parameters},
             build_dir=".", always=True)
tests, failures = get_results(runner.test({module!r}, {top!r}, testcase={test!r}))
assert tests
sys.exit(failures)
"""
    return run(sys.executable, "-c", script)

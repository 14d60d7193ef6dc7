"""From the sources of a proof to one circuit, with an output for each labelled statement."""

from __future__ import annotations

import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from formal.aig import Circuit
from formal.tools import NoVerdict, yosys

STATEMENT = re.compile(r"^\s*(?:(\w+): )?(assert|assume|cover) \(", re.MULTILINE)
PROBE = re.compile(r"\b(core|spec)\.((?:\w+(?:\[\d+\])?\.)*\w+)")
WIRE = re.compile(r"^  wire (?:width (\d+) )?(?:offset (\d+) )?(.*?)\\(\S+)$", re.MULTILINE)
CONDITIONAL = re.compile(r"^`if(n?)def (\w+)\n(.*?)^`endif\n", re.MULTILINE | re.DOTALL)
TABLE_ROW = re.compile(r"^`KS07XX_OUTPUT\((\w+),[^,]*,[^,]*,\s*([\w']+)", re.MULTILINE)
LEMMAS = ("front_", "lemma_")
STATE_CELLS = "t:$*dff* t:$*latch* t:$sr t:$ff"


@dataclass(frozen=True)
class Build:
    """One setting of the core's parameters."""

    chip: str
    number: int
    spike_filter: bool

    @property
    def name(self) -> str:
        """As in tables and on the command line."""
        return self.chip + ("+filter" if self.spike_filter else "")

    @property
    def defines(self) -> set[str]:
        """What the proofs' `ifdef` lines test."""
        chosen = {"GRAY": self.chip == "ks0711", "FILTER": self.spike_filter}
        return {name for name, on in chosen.items() if on}


@dataclass(frozen=True)
class Proof:
    """A circuit and its statements. Output LABEL is high when an assertion or assumption is
    broken, or a cover is reached."""

    circuit: Circuit
    assumptions: list[str]
    assertions: list[str]  # in the order of the source
    covers: list[str]
    faults: list[str]  # what is wrong whatever the solver says

    @property
    def limits(self) -> list[str]:
        """The assumptions about the pins. Leaving out the others keeps RAM out of a cone."""
        return [label for label in self.assumptions if not label.startswith("follow_")]

    @property
    def claims(self) -> list[str]:
        """The assertions that are not lemmas."""
        return [label for label in self.assertions if not label.startswith(LEMMAS)]


@dataclass(frozen=True)
class Wire:
    """A named wire of a flattened module."""

    high: int
    low: int
    is_output: bool


def read_builds(rtl: Path) -> list[Build]:
    """Each line of builds.txt, with the spike filter off and on."""
    rows = [line.split("#")[0].split() for line in (rtl / "builds.txt").read_text().splitlines()]
    return [Build(row[0], int(row[1]), on) for on in (False, True) for row in rows if row]


@contextmanager
def copy_of(rtl: Path) -> Iterator[Path]:
    """A folder to work in, which starts as a copy of rtl/."""
    with tempfile.TemporaryDirectory() as folder:
        yield shutil.copytree(rtl, Path(folder) / "rtl", ignore=shutil.ignore_patterns("fpga"))


def text_of(work: Path, top: str, build: Build) -> str:
    """A proof's source, with its includes in place and its conditionals settled."""

    def included(match: re.Match[str]) -> str:
        return match[0] if match[1] == "probes.svh" else (work / "formal" / match[1]).read_text()

    text = re.sub(r'`include "(\S+)"', included, (work / f"formal/{top}.sv").read_text())
    text = text.replace("`OTHER_OUTPUTS_AGREE", other_outputs_agree(work, top))
    return CONDITIONAL.sub(lambda m: m[3] if (m[2] in build.defines) != bool(m[1]) else "", text)


def other_outputs_agree(work: Path, top: str) -> str:
    """That each output of the port table which no claim names is the model's, while enabled."""
    named = PROBE.findall((work / f"formal/{top}.sv").read_text())
    terms = [
        f"({'' if enable[0].isdigit() else f'!spec.{enable} || '}core.{port} == spec.{port})"
        for port, enable in TABLE_ROW.findall((work / "ks07xx_ports.svh").read_text())
        if ("core", port) not in named
    ]
    return " && ".join(terms)


def listed(work: Path, name: str) -> str:
    """The files of a list, relative to the work folder."""
    lines = (line.split("//")[0].strip() for line in (work / name).read_text().splitlines())
    return " ".join(str(Path(name).parent / line) for line in lines if line)


def flat_module(top: str, parameters: dict[str, int]) -> list[str]:
    """The commands that make one module of a design that has been read."""
    settings = " ".join(f"-set {name} {value}" for name, value in parameters.items())
    return [
        f"chparam {settings} {top}" if parameters else "",
        f"hierarchy -check -top {top}; rename -top {top}; proc -norom; memory_collect",
        "techmap -map formal/one_word_map.v t:$mem_v2 c:mem_q %i; memory_map; flatten",
        f"hierarchy -top {top}",
    ]


def wires_of(path: Path) -> dict[str, Wire]:
    """The wires in an RTLIL file of one module."""
    return {
        name: Wire(int(low or 0) + int(width or 1) - 1, int(low or 0), "output" in rest)
        for width, low, rest, name in WIRE.findall(path.read_text())
    }


def flatten(work: Path, top: str, build: Build, mutants: str | None) -> dict[str, dict[str, Wire]]:
    """Writes core.il and spec.il as far as the proof has them, and gives their wires."""
    parameters = {"Chip": build.number, "SpikeFilter": int(build.spike_filter)}
    script = [f"read_verilog -sv {listed(work, 'formal/spec/spec.f')}"]
    if top != "refinement":
        yosys(
            work,
            [*script, *flat_module("spec_scan", {"Chip": build.number}), "write_rtlil spec.il"],
        )
        return {"spec": wires_of(work / "spec.il")}
    script += [*flat_module("ks07xx_spec", {**parameters, "Segs": 1}), "write_rtlil spec.il"]
    script += [
        "design -reset",
        f"read_rtlil {mutants}" if mutants else f"read_verilog -sv {listed(work, 'ks07xx.f')}",
        *flat_module("ks07xx_core", {} if mutants else parameters),
        "setattr -unset init; write_rtlil core.il",
    ]
    yosys(work, script)
    return {scope: wires_of(work / f"{scope}.il") for scope in ("core", "spec")}


def probes(text: str, wires: dict[str, dict[str, Wire]]) -> tuple[str, list[str]]:
    """Yosys has no hierarchical references, but flattening joins a `hierconn` wire to the signal
    of its name. Gives those declarations, and what is amiss with the names."""
    lines, faults = [], []
    named = set(PROBE.findall(re.sub(r"//.*", "", text)))
    for scope, name in sorted(named):
        wire = wires[scope].get(name)
        if wire is None and scope == "spec":
            raise NoVerdict(f"the model has no signal {name}")
        if wire is None:
            faults.append(f"the core has no {name}, which the proof names")
            wire = Wire(131, 0, False)
        elif scope == "core" and not (wire.is_output or name.endswith("_q")):
            raise NoVerdict(f"a lemma names {name}, which is not a flip-flop")
        lines.append(f"(* hierconn *) wire [{wire.high}:{wire.low}] \\{scope}.{name} ;")
    for name, wire in wires.get("core", {}).items():
        if wire.is_output and ("core", name) not in named:
            faults.append(f"no claim is about the output {name}")
    return "\n".join(lines) + "\n", faults


def elaborate(work: Path, top: str, build: Build, mutants: str | None = None) -> Proof:
    """`work` holds a copy of rtl/. `mutants` names a core in RTLIL, with an input `mutant`."""
    text = text_of(work, top, build)
    statements = STATEMENT.findall(text)
    if not all(label for label, _ in statements):
        raise NoVerdict(f"{top}.sv: every assertion, assumption and cover needs a label")
    wires = flatten(work, top, build, mutants)
    declarations, faults = probes(text, wires)
    (work / "probes.svh").write_text(declarations)
    defines = f"`define CHIP {build.number}\n`define MUTANT {', .mutant' if mutants else ''}\n"
    (work / "top.sv").write_text(defines + text)

    # For waveforms: the ports of both, the core's flip-flops, and the model's own wires.
    shown = [
        f"w:{scope}.{name}".replace("[", "?").replace("]", "?")
        for scope, found in wires.items()
        for name in found
        if ("." not in name and scope == "spec")
        or found[name].is_output
        or (scope == "core" and name.endswith("_q") and "TECHMAP" not in name)
    ]
    yosys(
        work,
        [
            *(f"read_rtlil {scope}.il" for scope in wires),
            "read_verilog -sv -formal -I. top.sv",
            f"hierarchy -check -top {top}; proc -norom; flatten",
            f"expose w:ready {' '.join(shown)}; opt_clean",
            # AIGER has one clock, and would take any other for it.
            "select -set rising w:clk_i %a %co:+[CLK] t:$dff %i r:CLK_POLARITY>0 %i",
            f"select -set state {STATE_CELLS}; select -write clocks.txt @state @rising %d",
            "async2sync; dffunmap",
            "techmap -map formal/outputs_map.v t:$assert t:$assume t:$cover",
            "expose w:*.hit w:*TECHMAP* %d",
            "opt_expr -keepdc; wreduce -keepdc; opt_clean -purge",
            "setundef -undriven -anyseq; check -assert",
            # A plain techmap would do, in four times the time.
            "alumacc t:$lt t:$le t:$gt t:$ge; techmap t:$sh* t:$mul t:$pmux",
            "opt_expr -keepdc; opt_clean -purge; aigmap; techmap; aigmap; setundef -anyseq",
            "write_aiger -ascii -symbols model.aag",
        ],
    )
    if (work / "clocks.txt").read_text().strip():
        faults.append("the core has state that is not a plain flip-flop on the rise of clk_i")

    circuit = Circuit.read(work / "model.aag")
    for label, _ in statements:
        if f"{label}.hit" not in circuit.outputs:
            raise NoVerdict(f"{top}.sv: Yosys lost the statement {label}")
        circuit.outputs[label] = circuit.outputs.pop(f"{label}.hit")
    assumptions, assertions, covers = (
        [label for label, kind in statements if kind == wanted]
        for wanted in ("assume", "assert", "cover")
    )
    return Proof(circuit, assumptions, assertions, covers, faults)

"""Checks the proofs themselves, with the bugs and rewrites of rtl/formal/edits.toml."""

from __future__ import annotations

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

from formal import second_opinion
from formal.design import Build, copy_of
from formal.elaborate import elaborate
from formal.tools import NoVerdict, Refused
from formal.verdict import counterexample, weakness

SECONDS = 60
FALSE_ALARM_SECONDS = 10
PLACE = re.compile(r"\S+:\d+: |formal/")


@dataclass(frozen=True)
class Edit:
    """An entry of the file."""

    name: str
    expect: str
    edits: list[list[str]]
    build: str = "ks0713"
    proof: str = "refinement"
    says: str = ""
    second_opinion: bool = False


def read_edits(rtl: Path) -> list[Edit]:
    """Every entry."""
    with copy_of(rtl) as work:
        text = (work / "formal/edits.toml").read_text()
    try:
        return [Edit(name, **entry) for name, entry in tomllib.loads(text).items()]
    except (tomllib.TOMLDecodeError, TypeError) as error:
        raise NoVerdict(f"formal/edits.toml: {error}") from error


def make(work: Path, edit: Edit) -> None:
    """Changes a copy of rtl/."""
    for module, text, replacement in edit.edits:
        source = work / (module if "." in module else f"ks07xx_{module}.sv")
        before = source.read_text() if source.exists() else ""
        if before.count(text) != 1:
            raise NoVerdict(f"edits.toml: {edit.name}: '{text}' must occur once in {source.name}")
        source.write_text(before.replace(text, replacement))


def verdict(work: Path, build: Build, edit: Edit) -> tuple[str, str]:
    """In the words of `expect`, and what a user would be told. It stops as soon as it can."""
    try:
        proof = elaborate(work, edit.proof, build)
    except Refused as refusal:
        return "refused" if PLACE.match(str(refusal)) else "refused without a line", str(refusal)
    if edit.second_opinion:
        objection = second_opinion.objection(work)
        return "rejected" if objection else "proven", objection or ""
    gap = weakness(work, proof, quick=True)
    said = "\n".join([*proof.guesses, gap.reason if gap else ""])
    if gap is None:
        return "proven", said
    if edit.expect == "unproven":
        found = counterexample(work, proof, build, proof.claims, FALSE_ALARM_SECONDS)
        return found.claims[0] if found and found.is_real else "unproven", said
    if edit.expect in proof.claims:
        found = counterexample(work, proof, build, [edit.expect], SECONDS)
        if found and found.is_real:
            return found.claims[0], said
    return "rejected", said


def outcome(rtl: Path, build: Build, edit: Edit) -> str:
    """What the proofs make of an edit. The right verdict for a wrong reason is another verdict."""
    with copy_of(rtl) as work:
        make(work, edit)
        got, said = verdict(work, build, edit)
    as_expected = got == edit.expect and edit.says in said
    return got if as_expected else f"{got} ({' '.join(said.split())})"

"""`attach`, by the verdicts of cocotb_cases.py."""

import re

from tools import TESTS, cocotb


def test_each_case_has_the_verdict_in_its_name():
    _, output = cocotb("boards", TESTS / "boards.v", module="cocotb_cases")
    verdicts = dict(re.findall(r"\*\* cocotb_cases\.(\w+) +(PASS|FAIL)", output))
    names = re.findall(r"@cocotb.test.*\nasync def (\w+)", (TESTS / "cocotb_cases.py").read_text())
    expected = {name: "FAIL" if name.startswith("fails_") else "PASS" for name in names}
    assert len(expected) > 5 and verdicts == expected, output

    logs = dict(re.findall(r"running cocotb_cases\.(\w+)(.*?)(?=running |\Z)", output, re.DOTALL))
    assert "violation[bus-contention]" in logs["fails_on_a_clash"]
    assert "SCLK low is 1 ns" in logs["fails_on_its_very_last_edge"]
    assert "warning[display-off]" in logs["fails_on_a_warning"]
    assert "violation[no-transfer]" in logs["fails_on_silence"]

"""The C library, from C and from C++, shared and static."""

import shutil
from pathlib import Path

import pytest
from tools import C_TESTS, config, must, run

STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", "-g", "-fsanitize=address,undefined"]


def pkg_config():
    folder = Path(*config("--prefix")) / "lib/pkgconfig"
    return must("pkg-config", "--cflags", "--libs", "ks07xx", PKG_CONFIG_PATH=str(folder)).split()


@pytest.mark.parametrize("flags", [pkg_config, lambda: config("--c")], ids=["shared", "static"])
@pytest.mark.parametrize("compiler", ["cc -std=c99 -xc", "c++ -std=c++11 -xc++"])
def test_every_call(compiler, flags):
    must(*compiler.split(), C_TESTS / "api.c", "-xnone", *STRICT, *flags())
    assert must("./a.out") == "all checks hold\n"
    assert Path("api.png").read_bytes().startswith(b"\x89PNG")


def test_memory_stays_flat():
    must("cc", C_TESTS / "api.c", *STRICT, *pkg_config())
    assert must("./a.out", "memory") == "all checks hold\n"


def test_the_flags_follow_a_link_to_the_command():
    Path("link").symlink_to(shutil.which("ks07xx-config"))
    assert must("./link", "--icarus").split() == config("--icarus")


@pytest.mark.parametrize(
    ("place", "flag", "cause"),
    [
        ("bare", "--icarus", "is missing"),
        ("a space", "--c", "would split"),
        ("bare", "--vcs", "usage"),
    ],
)
def test_the_flags_are_refused_where_they_would_not_work(place, flag, cause):
    Path(place, "bin").mkdir(parents=True)
    code, output = run(shutil.copy(shutil.which("ks07xx-config"), Path(place, "bin")), flag)
    assert code == 2 and cause in output

"""scripts/unglare and scripts/test, with a stand-in for Python so that nothing is downloaded."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

# Notes each module that it is asked to run. A file named fail-pip makes the install break off.
PYTHON = r"""#!/bin/sh
case $2 in
*version_info*) exit "${VERSION_CHECK:-0}" ;;
*sysconfig*) exec echo "$HEADERS" ;;
esac
echo "$2" >>"$CALLS"
case $2 in
venv) mkdir -p "$3/bin" && cp "$0" "$3/bin/python" ;;
pip) [ ! -e fail-pip ] && printf '#!/bin/sh\nprintf "[%%s]" "$PWD" "$@"\n' >.venv/bin/unglare &&
     chmod +x .venv/bin/unglare ;;
esac
"""


class Clone:
    def __init__(self, folder):
        self.home, self.root = folder, folder / "my [new] clone"
        shutil.copytree(ROOT / "scripts", self.root / "scripts")
        (self.root / "model").mkdir()
        for name in ("pyproject.toml", "setup.py", "model/block.c"):
            (self.root / name).touch()
        (folder / "Python.h").touch()
        (folder / "python").write_text(PYTHON)
        (folder / "python").chmod(0o755)

    def run(self, script, *args, **variables):
        """The finished process, and the Python modules that it ran."""
        calls = self.home / "calls"
        calls.write_text("")
        stand_in = {"PYTHON": self.home / "python", "HEADERS": self.home, "CALLS": calls}
        done = subprocess.run(
            [self.root / "scripts" / script, *args],
            cwd=self.home,
            env={**os.environ, **stand_in, **variables},
            capture_output=True,
            text=True,
        )
        return done, calls.read_text().split()


@pytest.fixture
def clone(tmp_path):
    return Clone(tmp_path)


def test_the_first_run_installs_and_later_ones_do_not(clone):
    done, modules = clone.run("unglare", "run", "a b.raw")
    assert (done.stdout, modules) == (f"[{clone.home}][run][a b.raw]", ["venv", "pip"])
    assert clone.run("unglare")[1] == []
    assert clone.run("test")[1] == ["pip", "tox"]
    assert clone.run("test")[1] == ["tox"]


@pytest.mark.parametrize("command", ["calibrate", "serve"])
def test_a_command_s_extra_is_installed_when_first_needed(clone, command):
    clone.run("unglare")
    assert [clone.run("unglare", it)[1] for it in (command, "run", command)] == [["pip"], [], []]


@pytest.mark.parametrize("name", ["pyproject.toml", "model/block.c"])
def test_a_changed_checkout_is_installed_again(clone, name):
    clone.run("unglare")
    (clone.root / name).write_text("changed")
    assert clone.run("unglare")[1] == ["pip"]


def test_an_interrupted_first_run_starts_afresh(clone):
    (clone.root / "fail-pip").touch()
    assert clone.run("unglare")[0].returncode == 2
    (clone.root / "fail-pip").unlink()
    done, modules = clone.run("unglare")
    assert (done.returncode, modules) == (0, ["venv", "pip"])


def test_the_users_own_venv_is_kept(clone):
    (clone.root / ".venv/bin").mkdir(parents=True)
    shutil.copy(clone.home / "python", clone.root / ".venv/bin")
    assert clone.run("unglare")[1] == ["pip"]


@pytest.mark.parametrize(
    ("variables", "cure"),
    [({"VERSION_CHECK": "1"}, "3.11 or newer"), ({"HEADERS": "nowhere"}, "python3-dev")],
)
def test_what_is_missing_is_named(clone, variables, cure):
    done, modules = clone.run("unglare", **variables)
    assert (done.returncode, modules) == (2, [])
    assert cure in done.stderr

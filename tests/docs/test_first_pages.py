"""Does what each reader's first page says, in order, and compares the output. In a page, `...` stands for any text."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

from venue.testing.process import VenueProcess

ROOT = Path(__file__).parents[2]
STEP = re.compile(r"(?:Save this as|Add this to the end of) `(\S+)`:\n\n```python\n(.*?)```|```console\n(.*?)```", re.S)


def is_as_shown(shown, output):
    return re.fullmatch(".*".join(map(re.escape, shown.strip().split("..."))), output.strip(), re.S) is not None


def make_tools(folder):
    """A `.venv` whose commands are those of this test run."""
    tools = folder / ".venv/bin"
    tools.mkdir(parents=True)
    for name, module in {"python": "", "pytest": "-m pytest", "venue": "-m venue"}.items():
        (tools / name).write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {module} "$@"\n')
        (tools / name).chmod(0o755)
    (folder / ".venv/installed").touch()
    own = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "PYTEST", "VENUE"))}
    return own | {"PATH": f"{tools}:{own['PATH']}", "PYTHONDONTWRITEBYTECODE": "1"}


def start(command, folder):
    """The page's `venue run`, on free ports."""
    words = [str(folder / word) if word.startswith("site/") else word for word in shlex.split(command)[2:]]
    return VenueProcess(folder, clock=None, console=True, arguments=words)


def follow(page, folder):
    """Returns how many commands were run."""
    environment, venue, count = make_tools(folder), None, 0
    with ExitStack() as stack:
        for name, code, session in STEP.findall((ROOT / "docs" / page).read_text()):
            if name:
                with (folder / name).open("a") as file:
                    file.write(code)
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.M):
                if command.startswith("venue run"):
                    venue = stack.enter_context(start(command, folder))
                    output = venue.log.replace(venue.console_url, "http://127.0.0.1:9880")
                    output = output.replace(f":{venue.port},", ":9878,")
                else:
                    line = re.sub(r"venue (ctl|client)", rf"\g<0> --port {venue.port}", command) if venue else command
                    done = subprocess.run(
                        ["bash", "-c", line], cwd=folder, env=environment, capture_output=True, text=True, timeout=120
                    )
                    output = done.stdout + done.stderr
                    assert done.returncode == (1 if "1 failed" in shown else 0), f"{command}\n{output}"
                assert is_as_shown(shown, output), f"{command}\n{output}"
                count += 1
    return count


def test_the_first_test_finds_the_bug_and_passes_once_it_is_fixed(tmp_path):
    assert follow("testing/first-test.md", tmp_path) == 3


def test_the_first_trading_day_goes_from_set_up_to_reports(tmp_path):
    assert follow("running/first-market.md", tmp_path) == 13


def test_the_first_change_works_in_a_copy_of_the_checkout(tmp_path):
    for name in ("venue", "scripts", "tests", "docs", "fix_specs"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__", "node_modules"))
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy2(ROOT / name, tmp_path)
    assert follow("developing/first-change.md", tmp_path) == 4


def test_other_output_than_the_page_shows_is_noticed():
    outputs = ["ok: 3 records", "ok: 3 records\nand more", "bad: 3 records"]
    assert [is_as_shown("ok: ... records\n", output) for output in outputs] == [True, False, False]

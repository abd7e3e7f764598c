"""The plugin, as a member's own project meets it."""

import re
import subprocess
import sys
from pathlib import Path

MANUAL = Path(__file__).parents[2] / "docs/testing/test-kit.md"


def python(*arguments, cwd):
    result = subprocess.run([sys.executable, *arguments], cwd=cwd, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_the_manuals_tests_pass_in_an_empty_project(tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    assert len(blocks[0].splitlines()) == 5
    (tmp_path / "test_mine.py").write_text("\n".join(blocks))
    assert f"{len(blocks)} passed" in python("-m", "pytest", "-q", f"--basetemp={tmp_path / 'runs'}", cwd=tmp_path)


def test_the_plugin_loads_nothing_else_of_the_venue(tmp_path):
    script = "import sys, venue.testing.plugin; print(*sorted(m for m in sys.modules if m.startswith('venue')))"
    assert python("-c", script, cwd=tmp_path).split() == [
        "venue",
        "venue.compiled",
        "venue.testing",
        "venue.testing.plugin",
    ]

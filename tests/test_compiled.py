import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import venue
from venue import compiled

WHERE = "import venue.compiled as c, venue.engine.state.book as b; print(b.__file__[-3:], c.describe())"


@pytest.fixture
def copy(tmp_path):
    if cause := compiled.why_plain():
        assert not os.environ.get("CI"), cause
        pytest.skip(cause)
    shutil.copytree(Path(venue.__file__).parent, tmp_path / "venue")
    return tmp_path


def loaded(folder, **environment):
    command = [sys.executable, "-c", WHERE]
    return subprocess.check_output(command, cwd=folder, env=os.environ | environment, text=True).strip()


def test_it_runs_compiled_unless_told_not_to(copy):
    assert loaded(copy) == ".so compiled"
    assert loaded(copy, VENUE_COMPILE="0") == ".py plain source, which is slower: VENUE_COMPILE is 0"


@pytest.mark.parametrize("file", ["engine/trading/matching.py", "fix/tag.py"], ids=["compiled", "its constants"])
def test_an_edit_sets_all_compiled_code_aside_until_it_is_undone(copy, file):
    path = copy / "venue" / file
    path.write_text((text := path.read_text()) + "# an edit\n")
    assert loaded(copy) == f".py plain source, which is slower: venue/{file} has changed since it was compiled"
    path.write_text(text)
    assert loaded(copy) == ".so compiled"


def test_an_unfinished_build_is_not_used(copy):
    (copy / "venue" / compiled.FOLDER / compiled.MANIFEST).unlink()
    assert loaded(copy) == ".py plain source, which is slower: it was not compiled for this Python"


def test_the_version_says_which_runs():
    said = subprocess.check_output([sys.executable, "-m", "venue", "--version"], text=True)
    assert said == f"venue 0.1.0, {compiled.describe()}\n"

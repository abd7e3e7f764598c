import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]


def copy(names, folder):
    for name in names:
        if (CHECKOUT / name).is_dir():
            shutil.copytree(
                CHECKOUT / name, folder / name, symlinks=True, ignore=shutil.ignore_patterns("__pycache__", "_compiled")
            )
        elif (CHECKOUT / name).exists():
            shutil.copy(CHECKOUT / name, folder)


def test_the_wheel_holds_the_linked_files_and_the_licences(tmp_path):
    linked = ["fix_specs", "market.yaml", "sessions.cfg"]
    copy(["pyproject.toml", "README.md", "LICENSE", "NOTICE", "venue", *linked], tmp_path)
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=tmp_path, check=True)

    with zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))) as wheel:
        for source in (tmp_path / "market.yaml", tmp_path / "sessions.cfg", *tmp_path.glob("fix_specs/*.xml")):
            assert wheel.read(f"venue/resources/{source.name}") == source.read_bytes()
        names = set(wheel.namelist())
    files = [path for path in tmp_path.glob("venue/**/*") if path.is_file()]
    assert {str(path.relative_to(tmp_path)) for path in files} <= names
    assert {"LICENSE", "NOTICE"} <= {Path(name).name for name in names}


@pytest.mark.parametrize(
    ("settings", "python_script", "cause"),
    [
        ({"PYTHON": "no-such-python"}, "", "no-such-python was not found"),
        ({}, 'echo "Python 3.9.2"; exit 1', "Python 3.9.2 is too old"),
        ({}, '[[ "$2" != *ensurepip* ]]', "venv module is missing"),
        ({"CXX": "no-such-compiler"}, "in .venv", "C++ compiler, and no-such-compiler was not found"),
        ({"CXX": "true"}, "in .venv", "needs the Python headers"),
    ],
)
def test_setup_names_what_is_missing_before_it_builds(tmp_path, settings, python_script, cause):
    copy(["pyproject.toml", "Makefile", "scripts"], tmp_path)
    python = tmp_path / "python"
    if python_script == "in .venv":
        # An environment whose pip finds no cached wheel, and whose headers would be in an empty folder.
        python, python_script = tmp_path / ".venv/bin/python", 'echo /no/include; [[ "$*" != *install* ]]'
        python.parent.mkdir(parents=True)
    python.write_text(f"#!/usr/bin/env bash\n{python_script}\n")
    python.chmod(0o755)

    environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), "PYTHON": str(python)} | settings
    result = subprocess.run(["make", "setup"], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert result.returncode != 0
    assert cause in result.stderr
    assert "Compiling" not in result.stdout

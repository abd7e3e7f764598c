"""Compiles the order path with mypyc, unless VENUE_COMPILE is 0. The same source runs without it."""

import ast
import os
import runpy
import shutil
import sys
from pathlib import Path

from setuptools import setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

# One library for each process, and they are compiled side by side.
# No module here may define a msgspec Struct, which needs the annotations that compiling removes.
LIBRARIES = {
    "core": {
        "engine/state": "book contract_terms filters finished fluctuation iftl implied ladder listing market_state"
        " positions pricing surveillance volatility",
        "engine/books": "depth exposures implied orders sizes",
        "engine/controls": "delta_protection filters gate hft_filter iftl limits protections self_match"
        " validation volatility",
        "engine/controls/surveillance": "monitor",
        "engine/trading": "admission cascade entry fills latency matching quotes stops trades",
        "engine/dispatch": "engine",
        "fix": "writing",
        "gateway": "engine_adapter gateway peers",
        "gateway/market_data": "entries feed",
        "gateway/reports": "executions owners",
        "gateway/requests": "contracts fields handlers instructions order_terms orders quotes",
        "server": "acceptor backlog cache_database child_process connections counters door_link fix_session framer"
        " loop state_machine",
    },
    "door": {"door": "gaps packets reader recorder session"},
}
compiled = runpy.run_path("venue/compiled.py")


def files_of(library):
    return [f"venue/{package}/{name}.py" for package, names in LIBRARIES[library].items() for name in names.split()]


def with_their_imports(files):
    """Compiled code holds the constants and types of what it imports, so an edit to any of these outdates it."""
    found, waiting = set(), [Path(file) for file in files]
    while waiting:
        if (path := waiting.pop()) not in found and path.is_file():
            found.add(path)
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.ImportFrom):
                    module = Path(*node.module.split("."))
                    for name in (module, *(module / alias.name for alias in node.names)):
                        waiting += [name.with_suffix(".py"), name / "__init__.py"]
    return sorted(str(path.relative_to("venue")) for path in found)


class Compile(build_ext):
    """Puts the modules in a folder of their own, and last of all the manifest that lets them be used."""

    def run(self):
        package = Path("venue" if self.inplace or self.editable_mode else f"{self.build_lib}/venue")
        self.folder, self.parallel, self.force = package / compiled["FOLDER"], True, True
        self.inplace = False  # or setuptools would copy each module next to its source
        shutil.rmtree(self.folder, ignore_errors=True)
        try:
            super().run()
        except (CCompilerError, ExecError, PlatformError) as error:
            print(f"The venue could not be compiled, and will run from its plain source: {error}", file=sys.stderr)
        else:
            (self.folder / compiled["MANIFEST"]).write_text("\n".join(manifest))

    def get_ext_fullpath(self, name):
        return str(self.folder / (name + compiled["EXTENSION_SUFFIXES"][0]))

    def get_output_mapping(self):
        return {}


extensions = []
if os.environ.get("VENUE_COMPILE") != "0":
    from mypyc.build import mypycify

    groups = [(files_of(name), f"venue._{name}") for name in LIBRARIES]
    files = [file for group, _ in groups for file in group]
    manifest = compiled["fingerprints"](with_their_imports(files), "venue")
    extensions = mypycify(files, opt_level="2", debug_level="0", separate=groups)

setup(ext_modules=extensions, cmdclass={"build_ext": Compile})

"""The project's own rules, as tests."""

import ast
import re
from pathlib import Path

from scripts import generate
from venue.fix import messages
from venue.fix.field_names import NAMES
from venue.gateway.requests.handlers import HANDLERS

ROOT = Path(__file__).parent.parent
PURE = {
    "__future__",
    "bisect",
    "collections",
    "datetime",
    "enum",
    "hashlib",
    "heapq",
    "itertools",
    "math",
    "msgspec",
    "typing",
}
# Each package may import only those before it.
LAYERS = [
    "errors",
    "text",
    "resources",
    "market",
    "fix",
    "engine",
    "pricing",
    "journal",
    "gateway",
    "door",
    "console",
    "server",
    "records",
    "client",
    "sim",
    "testing",
    "certify",
    "cli",
    "__main__",
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_the_engine_has_no_clock_randomness_io_threads_floats_or_fix():
    files = list((ROOT / "venue/engine").rglob("*.py"))
    assert files
    for path in files:
        for name in imports(path):
            assert name.startswith(("venue.engine", "venue.market")) or name.split(".")[0] in PURE, (path, name)
        assert not re.search(r"\b(open|print|float|today|now|utcnow)\(", path.read_text()), path
        assert not any(isinstance(node, ast.Div) for node in ast.walk(ast.parse(path.read_text()))), path


def test_imports_run_one_way():
    for path in (ROOT / "venue").rglob("*.py"):
        layer = path.relative_to(ROOT / "venue").parts[0].removesuffix(".py")
        for name in (name for name in imports(path) if name.startswith("venue.")):
            assert LAYERS.index(name.split(".")[1]) <= LAYERS.index(layer), (path, name)


def test_generated_files_are_up_to_date():
    stale = [path for path, text in generate.render_all().items() if (ROOT / path).read_text() != text]
    assert not stale, "run `make generated`"


def test_every_inbound_message_has_a_handler_and_every_named_tag_a_use():
    assert set(HANDLERS) == {kind for kind, definition in messages.APPLICATION.items() if definition.inbound}
    layouts = [definition.items for definition in (messages.SESSION | messages.APPLICATION).values()]
    assert set(NAMES) == set().union(*map(messages.tags, [messages.HEADER, messages.TRAILER, *layouts]))


def test_every_rule_in_the_manual_has_a_test_and_no_test_names_another():
    documented = set(re.findall(r"^\| ([A-Z]\d+) \|", (ROOT / "docs/rules.md").read_text(), re.MULTILINE))
    marks = (
        mark for path in ROOT.glob("tests/**/*.py") for mark in re.findall(r"mark\.rule\((.*?)\)", path.read_text())
    )
    assert {rule for mark in marks for rule in re.findall(r"[A-Z]\d+", mark)} == documented


def test_links_between_pages_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page, target)

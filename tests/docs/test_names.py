"""The files, functions and modules that the manual names exist."""

import ast
import re
from pathlib import Path

import pytest

from tests.test_house_rules import LAYERS, OWNERS

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
ARCHITECTURE = (ROOT / "docs/developing/architecture.md").read_text()
# The first change has its reader write this one.
WRITTEN_BY_THE_READER = {"tests/gateway/test_live_orders.py"}


def defined(body, prefix=""):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield prefix + node.name
        if isinstance(node, ast.ClassDef):
            yield from defined(node.body, f"{node.name}.")
        elif isinstance(node, ast.AnnAssign | ast.Assign):
            yield prefix + ast.unparse(node.target if isinstance(node, ast.AnnAssign) else node.targets[0])


def first_column(heading):
    section = ARCHITECTURE.split(f"# {heading}\n")[1].split("\n#")[0]
    return re.findall(r"^\| `(\w+)` \|", section, re.MULTILINE)


def test_every_path_that_a_page_names_exists():
    paths = {path for page in PAGES for path in re.findall(r"`((?:venue|tests|scripts)/[\w/.]+)", page.read_text())}
    assert {path for path in paths if not (ROOT / path).exists()} == WRITTEN_BY_THE_READER


def test_every_function_on_the_architecture_pages_is_in_its_file():
    named = re.findall(r"`([\w/]+\.py):([\w.]+)`", ARCHITECTURE + (ROOT / "docs/developing/partitions.md").read_text())
    assert len(named) > 30
    assert [
        (path, name) for path, name in named if name not in defined(ast.parse((ROOT / path).read_text()).body)
    ] == []


def test_the_architecture_page_has_the_layers_and_parts_that_the_code_is_held_to():
    assert first_column("The packages") == LAYERS["venue"].split()[4:-1]
    assert first_column("The engine's layers") == LAYERS["venue.engine"].split()
    assert set(OWNERS) <= set(first_column("Each rule's part of a contract"))


def test_every_rule_names_modules_that_exist():
    rows = re.findall(r"^\| ([A-Z]\d+) \|.*\|(.*)\|$", (ROOT / "docs/reference/rules.md").read_text(), re.MULTILINE)
    assert rows
    for rule, cell in rows:
        modules = re.findall(r"`(.+?)`", cell)
        assert modules, rule
        assert [module for module in modules if not (ROOT / f"venue/engine/{module}.py").exists()] == [], rule


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_sections_lead_to_a_heading(page):
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
        return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]

    links = re.findall(r"\]\((?!http)([^)#]*)#([^)]+)\)", page.read_text())
    assert [(path, name) for path, name in links if name not in anchors(page.parent / (path or page.name))] == []

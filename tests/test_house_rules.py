"""The project's own rules, as tests."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from scripts import generate
from venue.fix import messages
from venue.fix.field_names import NAMES
from venue.gateway.requests.handlers import HANDLERS

ROOT = Path(__file__).parent.parent
PURE = {
    "__future__",
    "attrs",
    "bisect",
    "collections",
    "copy",
    "datetime",
    "enum",
    "hashlib",
    "heapq",
    "itertools",
    "math",
    "msgspec",
    "sortedcontainers",
    "typing",
}
# Within each of these packages, a part may import only itself and the parts before it.
LAYERS = {
    "venue": "compiled errors text resources market fix engine pricing journal gateway door split client console server"
    " reporting meff demo testing certify cli __main__",
    "venue.engine": "terms state books controls trading strategies off_book day corrections dispatch",
}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in [*ROOT.glob("venue/**/*.py"), *ROOT.glob("scripts/**/*.py")]
}
# Each rule's part of a Listing, and the modules of the engine that may touch it.
OWNERS = {
    "fluctuation": "controls.filters controls.limits books.implied trading.packages",
    "volatility": "controls.volatility trading.trades day.listings day.uncrossing corrections.entries",
    "implied": "controls.fluctuation trading.cascade trading.crossed_spreads books.implied"
    " books.depth trading.matching trading.fill_or_kill day.listings dispatch.engine",
    "iftl": "books.exposures controls.iftl strategies.links",
    "surveillance": "controls.surveillance.monitor controls.surveillance.firm_quotes day.listings",
}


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


def own_imports(module):
    """Those made only for type checking too."""
    names = (name if name in MODULES else name.rpartition(".")[0] for name in imports(MODULES[module]))
    return {name for name in names if name in MODULES}


@pytest.mark.parametrize("package", LAYERS)
def test_imports_follow_the_layers(package):
    def layer(module):
        return LAYERS[package].split().index(module.removeprefix(f"{package}.").partition(".")[0])

    inside = {module for module in MODULES if module.startswith(f"{package}.")}
    assert [(one, other) for one in inside for other in own_imports(one) & inside if layer(other) > layer(one)] == []


def test_nothing_imports_in_a_circle_at_any_level():
    for depth in range(1, max(module.count(".") for module in MODULES) + 2):
        graph = TopologicalSorter()
        for module in MODULES:
            for other in own_imports(module):
                one, two = module.split(".")[:depth], other.split(".")[:depth]
                if one != two and one[:-1] == two[:-1]:
                    graph.add(".".join(one), ".".join(two))
        graph.prepare()  # raises CycleError, which names the circle


@pytest.mark.parametrize("part", OWNERS)
def test_a_rules_part_of_a_contract_is_touched_only_by_its_owners(part):
    users = {
        module.removeprefix("venue.engine.")
        for module, path in MODULES.items()
        if module.startswith("venue.engine.")
        and not module.startswith("venue.engine.state")
        and re.search(rf"(?<!controls)(?<!self)\.{part}(\.| = )", path.read_text())
    }
    assert users == set(OWNERS[part].split())


def test_generated_files_are_up_to_date():
    stale = [path for path, text in generate.render_all().items() if (ROOT / path).read_text() != text]
    assert not stale, "run `make generated`"


def test_every_inbound_message_has_a_handler_and_every_named_tag_a_use():
    assert set(HANDLERS) == {kind for kind, definition in messages.APPLICATION.items() if definition.inbound}
    layouts = [definition.items for definition in (messages.SESSION | messages.APPLICATION).values()]
    assert set(NAMES) == set().union(*map(messages.tags, [messages.HEADER, messages.TRAILER, *layouts]))


def test_every_rule_in_the_manual_has_a_test_and_no_test_names_another():
    documented = set(re.findall(r"^\| ([A-Z]\d+) \|", (ROOT / "docs/reference/rules.md").read_text(), re.MULTILINE))
    marks = (
        mark for path in ROOT.glob("tests/**/*.py") for mark in re.findall(r"mark\.rule\((.*?)\)", path.read_text())
    )
    assert {rule for mark in marks for rule in re.findall(r"[A-Z]\d+", mark)} == documented


def test_links_between_pages_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page, target)

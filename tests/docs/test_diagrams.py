from pathlib import Path

import pytest

from venue.engine.terms import lifecycles


def diagram(cycle):
    transitions = [f"    {state} --> {following}: {action}" for (state, action), following in cycle.transitions.items()]
    return "\n".join(
        ["```mermaid", "stateDiagram-v2", "    direction LR", f"    [*] --> {cycle.first}", *transitions, "```"]
    )


@pytest.mark.parametrize("cycle", [lifecycles.RFQ, lifecycles.XROLLING, lifecycles.PREARRANGED], ids=lambda c: c.name)
def test_each_diagram_is_its_table(cycle):
    assert diagram(cycle) in (Path(__file__).parents[2] / "docs/testing/off-book.md").read_text(), diagram(cycle)

"""The answer to a member-wide command, which says which partitions have acted."""

from collections.abc import Iterable

from venue.journal.letters import Outcome


def compose(here: str, names: Iterable[str], outcomes: dict[str, Outcome], is_preview: bool = False) -> Outcome:
    """It is done unless one refused. Those that have not acted will, before they take another order."""
    if here not in outcomes:
        words = "no partition has acted yet; the command is kept, and all will act on it when NATS can be reached"
        return Outcome(False, f"CutOff: {words}")
    acted = [name for name, outcome in outcomes.items() if outcome.is_done]
    refused = [name for name, outcome in outcomes.items() if not outcome.is_done]
    first = refused[0] if refused and here not in refused else here
    lines = [outcomes[first].text]
    for name, outcome in outcomes.items():
        if outcome.text != outcomes[first].text:
            lines += [f"{name}: {line}" for line in outcome.text.splitlines()]
    groups = {
        "tried" if is_preview else "acted": acted,
        "refused": refused,
        "not yet": [name for name in names if name not in outcomes],
    }
    summary = "; ".join(f"{words}: {', '.join(sorted(group))}" for words, group in groups.items() if group)
    return Outcome(not refused, "\n".join([*lines, summary]))


def refusal_of_trial(here: str, outcomes: dict[str, Outcome]) -> Outcome | None:
    """Each partition tries a reload before any takes it up. None if those that answered all can."""
    if here not in outcomes:
        return Outcome(False, "CutOff: the other partitions cannot be reached (nothing was changed)")
    refusals = {name: outcome for name, outcome in sorted(outcomes.items()) if not outcome.is_done}
    return compose(next(iter(refusals)), (), refusals) if refusals else None

"""Writes the files that are made from the source: `make generated`. A test checks that they are up to date."""

from pathlib import Path

from scripts import rule_tables
from venue.fix import dictionaries, field_manual, standard_fields, standard_summaries
from venue.gateway.command_language import manual

ROOT = Path(__file__).parent.parent


def render_all() -> dict[str, str]:
    """By path from the project's root."""
    return {
        **{f"fix_specs/{name}": xml for name, xml in dictionaries.render_all().items()},
        **{f"venue/resources/{name}": text for name, text in standard_summaries.render_all().items()},
        "venue/resources/refusable_fields.txt": standard_fields.render_refusable(),
        "docs/testing/fields.md": field_manual.render(),
        "docs/reference/where-rules-meet.md": rule_tables.render(),
        "docs/running/commands.md": manual.render() + "\n",
    }


if __name__ == "__main__":
    for path, text in render_all().items():
        (ROOT / path).write_text(text)

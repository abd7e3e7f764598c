"""Writes the QuickFIX dictionaries: `python -m venue.fix.dictionaries fix_specs`."""

import sys
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from venue.fix import messages
from venue.fix.field_names import FIELDS
from venue.fix.messages import Definition, Item


def render_all() -> dict[str, str]:
    """File name to XML."""
    return {
        "FIX44.xml": _render({"type": "FIX", "major": "4", "minor": "4"}, messages.SESSION | messages.APPLICATION),
        "FIXT11.xml": _render({"type": "FIXT", "major": "1", "minor": "1"}, messages.SESSION),
        "FIX50SP2.xml": _render({"type": "FIX", "major": "5", "minor": "0", "servicepack": "2"}, messages.APPLICATION),
    }


def _render(version: dict[str, str], definitions: dict[str, Definition]) -> str:
    major = "4" if version["major"] == "4" else "5"
    has_session_layer = "A" in definitions
    used: set[int] = set()

    def add(parent: Element, items: tuple[Item, ...]) -> None:
        for item in items:
            if item.only_in in ("", major):
                used.add(item.tag)
                attributes = {"name": FIELDS[item.tag][0], "required": "Y" if item.required else "N"}
                add(SubElement(parent, "group" if item.group else "field", attributes), item.group)

    root = Element("fix", version)
    add(SubElement(root, "header"), messages.HEADER if has_session_layer else ())
    listing = SubElement(root, "messages")
    for kind, definition in definitions.items():
        category = "admin" if kind in messages.SESSION else "app"
        add(SubElement(listing, "message", name=definition.name, msgtype=kind, msgcat=category), definition.items)
    add(SubElement(root, "trailer"), messages.TRAILER if has_session_layer else ())
    SubElement(root, "components")
    fields = SubElement(root, "fields")
    for tag in sorted(used):
        SubElement(fields, "field", number=str(tag), name=FIELDS[tag][0], type=FIELDS[tag][1])
    ElementTree.indent(root)
    return f"<!-- Generated from venue/fix/messages.py. -->\n{ElementTree.tostring(root, encoding='unicode')}\n"


if __name__ == "__main__":
    for name, xml in render_all().items():
        (Path(sys.argv[1]) / name).write_text(xml)

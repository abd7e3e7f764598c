"""Reads the stock dictionaries that come with QuickFIX. They are slow to load, so the core and the door never do."""

import importlib.util
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from venue.errors import VenueError


def _find_folder() -> Path:
    """It is above the module, and not under sys.prefix, after `pip install --user` or `--target`."""
    module = importlib.util.find_spec("quickfix")
    above = Path(module.origin).parents if module and module.origin else ()
    folders = [prefix / "share" / "quickfix" for prefix in (*above, Path(sys.prefix))]
    return next((folder for folder in folders if folder.is_dir()), folders[-1])


FOLDER = _find_folder()


class Field(NamedTuple):
    tag: int
    name: str
    type: str
    values: tuple[str, ...]  # empty if any value will do


class Place(NamedTuple):
    """A field in a message. If it counts a repeating group, `group` has the fields of one entry."""

    field: Field
    required: bool
    components: tuple[str, ...]  # those that it stands in, outermost first
    group: tuple["Place", ...]


class Dictionary:
    def __init__(self, root: Element) -> None:
        self._components = {component.attrib["name"]: component for component in root.iterfind("components/*")}
        self.fields = {field.name: field for field in map(_field, root.iterfind("fields/*"))}
        self.by_tag = {field.tag: field for field in self.fields.values()}
        self.version = dict(root.attrib)
        self._messages = {message.attrib["msgtype"]: message for message in root.iterfind("messages/*")}
        self.message_names = {kind: message.attrib["name"] for kind, message in self._messages.items()}
        self.header, self.trailer = (tuple(self._places(root.findall(f"{part}/*"))) for part in ("header", "trailer"))

    def body(self, kind: str) -> tuple[Place, ...]:
        """Empty for a MsgType that this version lacks."""
        return tuple(self._places(list(self._messages.get(kind, ()))))

    def _places(self, elements: list[Element], within: tuple[str, ...] = (), needed: bool = True) -> Iterator[Place]:
        for element in elements:
            name, required = element.attrib["name"], needed and element.get("required") == "Y"
            if element.tag == "component":
                yield from self._places(list(self._components[name]), (*within, name), required)
            else:
                yield Place(self.fields[name], required, within, tuple(self._places(list(element), within)))


def flatten(places: tuple[Place, ...]) -> Iterator[Place]:
    for place in places:
        yield place
        yield from flatten(place.group)


def parse(name: str) -> Element:
    try:
        return ElementTree.parse(FOLDER / name).getroot()
    except OSError as error:
        raise VenueError(f"cannot read QuickFIX's dictionary {FOLDER / name}: {error.strerror}") from None


@cache
def load(name: str) -> Dictionary:
    """FIX42.xml, FIX44.xml, FIXT11.xml or FIX50SP2.xml."""
    return Dictionary(parse(name))


def _field(element: Element) -> Field:
    values = tuple(value.attrib["enum"] for value in element)
    return Field(int(element.attrib["number"]), element.attrib["name"], element.attrib["type"], values)

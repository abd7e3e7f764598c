"""Our lean dictionaries agree with the stock ones wherever both know a thing."""

from functools import cache
from xml.etree import ElementTree

import pytest

from tests.interop.stock_member import STOCK
from venue import resources


class Dictionary:
    def __init__(self, path):
        root = ElementTree.parse(path).getroot()
        self._components = {component.get("name"): component for component in root.find("components")}
        self._tags = {field.get("name"): int(field.get("number")) for field in root.find("fields")}
        self.names = {tag: name for name, tag in self._tags.items()}
        self.groups = {}  # the tags in order, by (message type, count tag, nested count tag...)
        for message in root.find("messages"):
            self._read(message, (message.get("msgtype"),))

    def _read(self, parent, path):
        tags = []
        for child in parent:
            if child.tag == "component":
                tags += self._read(self._components[child.get("name")], path)
                continue
            tags.append(self._tags[child.get("name")])
            if child.tag == "group":
                self.groups[*path, tags[-1]] = self._read(child, (*path, tags[-1]))
        return tags


@cache
def ours_and_stock(name):
    return Dictionary(resources.FOLDER / name), Dictionary(STOCK / name)


@pytest.mark.parametrize("name", ["FIX44.xml", "FIXT11.xml", "FIX50SP2.xml"])
def test_tags_have_their_stock_names(name):
    ours, stock = ours_and_stock(name)
    shared = ours.names.keys() & stock.names.keys()
    assert len(shared) > 20
    assert {tag: (ours.names[tag], stock.names[tag]) for tag in shared if ours.names[tag] != stock.names[tag]} == {}


@pytest.mark.parametrize("name", ["FIX44.xml", "FIX50SP2.xml"])
def test_groups_keep_the_stock_delimiter_and_order(name):
    ours, stock = ours_and_stock(name)
    shared = ours.groups.keys() & stock.groups.keys()
    assert ("X", 268) in shared
    assert {path: ours.groups[path][0] for path in shared} == {path: stock.groups[path][0] for path in shared}
    assert {path: [tag for tag in ours.groups[path] if tag in stock.groups[path]] for path in shared} == {
        path: [tag for tag in stock.groups[path] if tag in ours.groups[path]] for path in shared
    }

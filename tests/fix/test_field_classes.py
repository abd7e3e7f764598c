"""Every standard field of every request is honoured, refused or harmless."""

import ast
from pathlib import Path

import pytest

from venue.fix import classifier, messages, standard_fields, stock
from venue.fix.field_classes import HARMLESS, REFUSED, REQUESTS, FieldClass
from venue.fix.field_names import NAMES, NUMBERS
from venue.fix.screening import BODY_TAGS, screen
from venue.fix.wire import FIX44, FIXT

REFUSED_FIELDS = NUMBERS["RefusedFields"]


def class_of(kind, field):
    name = classifier.deciding_name(kind, field.names)
    return classifier.classes(kind)[name][0] if name else None


def test_every_request_is_in_the_table():
    inbound = {kind for kind, definition in messages.APPLICATION.items() if definition.inbound}
    assert set(REQUESTS) == inbound - {messages.UNSUPPORTED}


@pytest.mark.parametrize("kind", REQUESTS)
def test_the_door_treats_each_standard_field_as_its_class_says(kind):
    for field in standard_fields.of_request(kind):
        kept = dict(screen(FIX44, kind.encode(), [(field.tag, b"77")]))
        field_class = class_of(kind, field)
        assert field_class is not None, f"{field.names} has no class"
        assert (REFUSED_FIELDS in kept) == (field_class is FieldClass.REFUSED), field.names
        assert field.tag in kept or field_class is not FieldClass.HONOURED, field.names


@pytest.mark.parametrize("kind", REQUESTS)
def test_what_is_honoured_reaches_the_gateway(kind):
    honoured = {NUMBERS[name] for name in classifier.read(REQUESTS[kind].honoured, FieldClass.HONOURED)}
    assert honoured <= BODY_TAGS[FIXT][kind.encode()]


def test_the_gateway_reads_every_field_that_is_called_honoured():
    trees = [ast.parse(path.read_text()) for path in Path("venue/gateway/requests").glob("*.py")]
    read = {node.attr for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
    honoured = classifier.read(" ".join(request.honoured for request in REQUESTS.values()), FieldClass.HONOURED)
    assert honoured.keys() - read == {"TargetPartyIDSource"}  # an account has one kind of name


def test_the_table_names_only_what_exists_and_nothing_twice():
    known = {name for kind in REQUESTS for field in standard_fields.of_request(kind) for name in field.names}
    known |= {name for file in ("FIX42.xml", "FIX44.xml") for name in stock.load(file).fields} | set(NAMES.values())
    names = [word.partition("=")[0] for words in [*REFUSED.values(), *HARMLESS.values()] for word in words.split()]
    assert set(names) - known == set()
    assert len(names) == len(set(names))


@pytest.mark.parametrize(("tag", "value"), [(63, "0"), (211, "0.00"), (423, "2"), (957, "0"), (126, ""), (336, "1")])
def test_a_value_that_asks_for_nothing_passes(tag, value):
    assert screen(FIX44, b"D", [(tag, value.encode())]) == []


def test_a_member_cannot_write_the_verdict():
    assert screen(FIX44, b"D", [(REFUSED_FIELDS, b"x")]) == []

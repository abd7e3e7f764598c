"""A strict session's messages against the stock dictionaries, without sockets."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.door.fake_core import ORDER, message
from venue.door.faults import Fault
from venue.door.framing import measure, read_fields
from venue.door.header import check_header
from venue.door.normalise import BODY_TAGS
from venue.door.strict import check_strictly
from venue.fix import messages, standard
from venue.fix.wire import FIX42, FIX44, FIXT
from venue.market.session_settings import SessionSettings, Validation

DOCS = Path(__file__).parents[2] / "docs/testing"
PARTY = "448=X|447=D|452=1|"


def fault(kind, body, version=FIX44, **keys):
    data, validation = message(kind, 2, body, version=version), Validation(is_strict=True, **keys)
    fields = read_fields(data, 0, *measure(data, 0, 1 << 20)[1:])
    try:
        check_strictly(version, validation, check_header(version, SessionSettings("M1", validation=validation), fields))
    except Fault as found:
        return int(found.reason), found.tag
    return None


@pytest.mark.parametrize("version", [FIX44, FIXT])
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (ORDER, None),
        (f"50=desk|627=1|628=HUB|{ORDER}18=1 G|354=1|355=||453=2|{PARTY}802=1|523=y|803=2|{PARTY}93=1|89=x|", None),
        (f"{ORDER}453=0|", None),
        (f"{ORDER}4999=x|", (0, 4999)),
        (f"{ORDER}5000=x|", (0, 5000)),
        (ORDER.replace("60=20270104-09:00:00|", ""), (1, 60)),
        (f"{ORDER}112=x|", (2, 112)),
        (f"{ORDER}448=X|", (2, 448)),
        (f"{ORDER}58=|", (4, 58)),
        (f"115=|{ORDER}", (4, 115)),
        (f"{ORDER}21=4|", (5, 21)),
        (f"{ORDER}18=1 ?|", (5, 18)),
        (f"{ORDER}453=1|448=X|447=?|", (5, 447)),
        (f"{ORDER}99=1e3|", (6, 99)),
        (f"{ORDER}126=20270104|", (6, 126)),
        (f"{ORDER}200=202713|", (6, 200)),
        (f"{ORDER}453=x|", (6, 453)),
        (f"{ORDER}40=2|", (13, 40)),
        (f"{ORDER}50=desk|", (14, 50)),
        (f"93=1|89=x|{ORDER}", (14, 11)),
        (f"{ORDER}453=1|447=D|448=X|", (15, 447)),
        (f"{ORDER}453=2|{PARTY}", (16, 453)),
        (f"{ORDER}453=1|{PARTY}802=2|523=y|", (16, 802)),
    ],
)
def test_an_order_is_held_to_the_standard(version, body, expected):
    assert fault("D", body, version) == expected


def test_each_version_has_its_own_standard():
    assert [fault("D", ORDER, version) for version in (FIX42, FIX44, FIXT)] == [(1, 21), None, None]
    assert [fault("D", f"{ORDER}21=1|59=7|", version) for version in (FIX42, FIX44)] == [(5, 59), None]
    assert [fault("BZ", "", version) for version in (FIX44, FIXT)] == [(11, 35), None]
    assert fault("0", "55=FIBXF7|", FIXT) == (2, 55)


@pytest.mark.parametrize(
    ("body", "key"),
    [
        (f"{ORDER}4999=x|112=x|", {"allows_unknown_fields": True}),
        (f"{ORDER}9999=x|", {"checks_user_defined_fields": False}),
        (f"{ORDER}58=|", {"checks_fields_have_values": False}),
        (f"{ORDER}50=desk|", {"checks_field_order": False}),
    ],
)
def test_a_validation_key_lifts_its_check(body, key):
    assert fault("D", body)
    assert fault("D", body, **key) is None


@pytest.mark.parametrize("version", [FIX42, FIX44, FIXT])
def test_every_tag_of_ours_has_a_place(version):
    for kind in map(bytes.decode, BODY_TAGS[version]):
        ours = messages.tags((messages.SESSION | messages.APPLICATION)[kind].items)
        assert ours <= standard.body(version, kind).tags
    assert fault("D", f"{ORDER}21=1|2362=7|2964=2|453=1|448=X|447=P|452=122|2593=1|2594=4|2595=Y|", version) is None
    assert fault("UA", "11=c|58=clock|", version) is None


@pytest.mark.parametrize("version", [FIX44, FIXT])
def test_the_manuals_examples_lack_at_most_a_required_field(version):
    pages = "".join((DOCS / page).read_text() for page in ("fix.md", "off-book.md"))
    requests = re.findall(r"(?m)^\w+ > 35=(\w+)\|(.*)", pages)
    faults = [(kind, body, fault(kind, f"{body}|", version)) for kind, body in requests]
    assert len(faults) > 20
    assert [found for found in faults if found[2] and found[2][0] != 1] == []


def test_the_door_starts_without_reading_a_digest_or_a_stock_dictionary():
    program = "import sys; sys.addaudithook(lambda e, a: e == 'open' and print(a[0])); import venue.door.server"
    opened = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert "strict" in opened
    assert not re.search(r"\.(digest|xml)$", opened, re.MULTILINE)

"""What is fuzzed, and its seeds. A target raises only if it has found a fault."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
import quickfix

from venue import resources
from venue.door import stand_in
from venue.door.framing import measure, read_fields
from venue.door.limits import Limits
from venue.door.logon import Logon, read_logon
from venue.door.normalise import normalise
from venue.door.reader import Reader, Run
from venue.door.refusal import Refusal
from venue.door.session import Session
from venue.engine.terms.editions import CURRENT_EDITION
from venue.fix.field_names import NUMBERS
from venue.fix.messages import UNSUPPORTED
from venue.fix.wire import FIX42, FIX44, FIXT, frame, timestamp
from venue.gateway.gateway import Gateway
from venue.gateway.saved_gateway import SavedGateway
from venue.journal.records import Configuration, LoggedOn, Messages
from venue.market.calendar import parse_time
from venue.market.market_file import parse_market
from venue.market.session_settings import SessionSettings, Validation
from venue.market.sessions_file import parse_sessions
from venue.market.units import SECOND
from venue.pricing.theoreticals import price_listings
from venue.server.state_machine import StateMachine, first_snapshot

_DOCS = Path(__file__).parents[2] / "docs/testing"
_NOW = parse_time("2027-01-04T10:00:00")
_LIMITS = Limits(frame_bytes=2048, gap_messages=8, garbled_messages=8, session_messages=8)
# The example with fewer strikes and expiries, so that a fresh market is quick to build.
_MARKET = re.sub(r"each_side: \d+", "each_side: 1", resources.EXAMPLE_MARKET.read_text()).replace(
    "months: 3, quarters: 3", "months: 3"
)
_CONNECTIONS = parse_sessions(resources.EXAMPLE_SESSIONS.read_text(), parse_market(_MARKET)).connections
_VERSIONS = {connection.comp_id: connection.version for connection in _CONNECTIONS}
_MESSAGE = quickfix.Message()
_SENDING_TIME = timestamp(_NOW).encode()
_TIMED = re.compile(rb"\x01(10|52|122)=[^\x01]*")
_FROM_THE_DOOR = {stand_in.REASON, NUMBERS["RefusedFields"]}
_SESSION_SEEDS = (
    *("35=A|98=0|108=30|141=Y|789=1|95=3|96=a|b|554=demo", "35=1|112=x", "35=2|7=1|16=0", "35=3|45=2"),
    *("35=4|43=Y|123=Y|36=5", "35=4|36=9", "35=5|354=1|355=||58=adiós", "35=ZZ|9999=x"),
)
_OTHER_TYPES = """\
ALFA1 > 35=i|117=m|296=1|302=s|295=2|299=a|55=FIBXF7|132=9999|134=2|299=b|55=FIBXG7|133=10020|135=2
BETA1 > 35=D|11=s|55=FIBXF7|54=2|38=2|40=4|99=9999|44=9990|59=6|432=20270108
BETA1 > 35=H|11=s
OPS > 35=UA|11=c|58=auction start FIBXF7
OPS > 35=UA|11=c|58=reference FIBXF7 10010
OPS > 35=UA|11=c|58=clock advance 1m
OPS > 35=UA|11=c|58=auction end FIBXF7
ALFA1 > 35=UA|11=c|58=claim 1
ALFA1 > 35=UA|11=c|58=limits ALFA FIBX
ALFA1 > 35=Z|117=z|298=1|295=1|55=FIBXF7
ALFADC > 35=x|320=l|559=0|55=FIBX
ALFADC > 35=e|324=t|55=FIBXF7|263=1
CLEARING > 35=AD|568=d|569=0"""


def fuzz_door(data: bytes) -> None:
    """The input as raw bytes, and then each of its lines as a body with the right length and checksum."""
    for version in (FIX42, FIX44, FIXT):
        framed = b"".join(frame(version, body) for body in data.replace(b"|", b"\x01").split(b"\n"))
        for stream in (data, framed):
            with suppress(Refusal):
                _check_logon(stream)
            pieces = [stream[at : at + 61] for at in range(0, len(stream), 61)]
            for settings in (SessionSettings("M"), SessionSettings("M", validation=Validation(is_strict=True))):
                passed = _pass_door(version, settings, [stream])
                # A stand-in may carry the time at which it was made.
                assert _TIMED.sub(b"", passed) == _TIMED.sub(b"", _pass_door(version, settings, pieces))
                for message in _frames(passed):
                    _check_passed(version, message)


def _check_logon(stream: bytes) -> None:
    if (extent := measure(stream, 0, _LIMITS.logon_bytes)) and extent[2] <= len(stream):
        logon = read_logon(extent[0], "M", SessionSettings("M"), read_fields(stream, 0, *extent[1:]), _NOW / SECOND)
        assert b"\x01554=" not in logon.frame
        _parse(logon.version, logon.frame.decode())


def _pass_door(version: str, settings: SessionSettings, pieces: list[bytes]) -> bytes:
    session = Session(Logon(version, "M", b""), settings, _LIMITS)
    passed = b""
    for piece in pieces:
        payloads, refusal = session.from_member(piece, 1)
        passed += b"".join(payloads)
        if refusal:
            # A run of orders beyond a gap is refused whole, so where it was cut does matter.
            return b"" if str(refusal).startswith("SequenceGap") else passed
    return passed


def _frames(stream: bytes) -> Iterator[bytes]:
    with suppress(Refusal):
        while extent := measure(stream, 0, 1 << 20):
            yield stream[: extent[2]]
            stream = stream[extent[2] :]


def _check_passed(version: str, passed: bytes) -> None:
    """Whichever path it took, the slow path would take nothing more out of it, and QuickFIX survives it."""
    extent = measure(passed, 0, len(passed))
    assert extent
    fields = read_fields(passed, 0, *extent[1:])
    if not _FROM_THE_DOOR.intersection(dict(fields)) and fields[0][1] != UNSUPPORTED.encode():
        assert normalise(version, Validation(), fields) == fields
    with suppress(quickfix.FIXException):
        _parse(version, passed.decode())


def fuzz_gateway(data: bytes) -> None:
    """Lines of `CompID > 35=...` to a fresh market."""
    market = FreshMarket()
    for line in data.split(b"\n"):
        market.play(line)


class FreshMarket:
    def __init__(self) -> None:
        self._gateway = Gateway(msgspec.msgpack.decode(_open_market(), type=SavedGateway), price_listings)
        self._number = 0

    def play(self, line: bytes) -> list[str]:
        """Sends a line through the door, a second after the last. Returns the answers, to whomever they went."""
        self._number += 1
        name, _, body = line.partition(b" > ")
        gateway, answers = self._gateway, []
        if version := _VERSIONS.get(comp_id := name.decode("latin-1")):
            for text in _application_texts(comp_id, frame(version, _with_header(body, name, self._number))):
                now = gateway.adapter.state.now + SECOND
                for receiver, texts in gateway.apply(now, now, Messages(comp_id, [text])).items():
                    answers += texts
                    for answer in texts:
                        _parse(_VERSIONS[receiver], answer + "10=000\x01")
        return answers


def _application_texts(comp_id: str, data: bytes) -> Iterator[str]:
    with suppress(Refusal):
        for item in Reader(_VERSIONS[comp_id], SessionSettings(comp_id), Limits()).feed(data):
            if isinstance(item, Run):
                yield from (message.decode() for message in item.frames)


@cache
def _open_market() -> bytes:
    gateway = StateMachine(
        first_snapshot(Configuration(_MARKET, _CONNECTIONS, True, CURRENT_EDITION), _NOW, seed=1)
    ).gateway
    for comp_id in _VERSIONS:
        gateway.apply(_NOW, _NOW, LoggedOn(comp_id))
    return msgspec.msgpack.encode(gateway.save())


def _parse(version: str, text: str) -> None:
    _MESSAGE.setString(text, False, *_dictionaries()[version])


@cache
def _dictionaries() -> dict[str, tuple[Any, Any]]:
    names = ("FIX44.xml", "FIXT11.xml", "FIX50SP2.xml")
    fix44, transport, fix50 = (quickfix.DataDictionary(str(resources.FOLDER / name)) for name in names)
    fix42 = quickfix.DataDictionary(str(resources.FOLDER / "FIX42.xml"))
    return {FIX42: (fix42, fix42), FIX44: (fix44, fix44), FIXT: (transport, fix50)}


def _with_header(body: bytes, comp_id: bytes, number: int) -> bytes:
    kind, _, rest = (body + b"|").replace(b"|", b"\x01").partition(b"\x01")
    return b"%b\x0149=%b\x0156=VENUE\x0134=%d\x0152=%b\x01%b" % (kind, comp_id, number, _SENDING_TIME, rest)


def _gateway_seeds() -> list[bytes]:
    """What members send in each of the manual's examples, and in each whole page, whose examples share state."""
    pages = [(_DOCS / page).read_text() for page in ("fix.md", "off-book.md")]
    blocks = re.findall(r"```fix\n(.*?)```", "".join(pages), re.DOTALL)
    scripts = ["\n".join(re.findall(r"^\w+ > 35=.*", text, re.MULTILINE)) for text in blocks + pages]
    return [script.encode() for script in (*scripts, _OTHER_TYPES)]


def _door_seeds() -> list[bytes]:
    scripts = [[line.partition(b" > ")[2] for line in seed.split(b"\n")] for seed in _gateway_seeds()]
    scripts += [[body.encode("latin-1")] for body in _SESSION_SEEDS]
    bodies = [[_with_header(body, b"M", number) for number, body in enumerate(script, 2)] for script in scripts]
    return [b"\n".join(script) for script in bodies] + [frame(FIX44, script[0]) for script in bodies]


class Target(NamedTuple):
    run: Callable[[bytes], None]
    seeds: Callable[[], list[bytes]]


TARGETS = {"door": Target(fuzz_door, _door_seeds), "gateway": Target(fuzz_gateway, _gateway_seeds)}

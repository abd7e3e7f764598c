"""A member that runs a real QuickFIX initiator on the stock dictionaries, with all validation on."""

import itertools
import sys
import time
from pathlib import Path

import quickfix

from venue.client import Message
from venue.fix.wire import FIX42, FIX44, FIXT, timestamp

STOCK = Path(sys.prefix) / "share" / "quickfix"
TIMEOUT_S = 30
_DICTIONARIES = {
    FIX42: f"DataDictionary={STOCK}/FIX42.xml",
    FIX44: f"DataDictionary={STOCK}/FIX44.xml",
    FIXT: f"TransportDataDictionary={STOCK}/FIXT11.xml\nAppDataDictionary={STOCK}/FIX50SP2.xml\nDefaultApplVerID=9",
}
_SETTINGS = """[SESSION]
ConnectionType=initiator
BeginString={version}
SenderCompID={comp_id}
TargetCompID=VENUE
SessionQualifier={qualifier}
SocketConnectHost=127.0.0.1
SocketConnectPort={port}
SocketNodelay=Y
NonStopSession=Y
HeartBtInt=600
LogonTimeout=60
ResetOnLogon=Y
UseDataDictionary=Y
ValidateFieldsOutOfOrder=Y
ValidateFieldsHaveValues=Y
ValidateUserDefinedFields=Y
AllowUnknownMsgFields=N
{dictionaries}
"""
_ids = itertools.count(1)


def new_id():
    return f"id{next(_ids)}"


class StockMember(quickfix.Application):
    """Every wait fails as soon as either side has sent a Reject or a BusinessMessageReject."""

    def __init__(self, comp_id, version, port, folder):
        super().__init__()
        self.version = version
        self.unread, self.rejects = [], []
        self._logged_on = False
        # QuickFIX has one register of sessions for the whole process, so each gets a qualifier of its own.
        file = folder / "initiator.cfg"
        names = {"version": version, "comp_id": comp_id, "qualifier": new_id()}
        file.write_text(_SETTINGS.format(**names, port=port, dictionaries=_DICTIONARIES[version]))
        self._session_id = quickfix.SessionID(version, comp_id, "VENUE", names["qualifier"])
        self._settings, self._store = quickfix.SessionSettings(str(file)), quickfix.MemoryStoreFactory()
        self._initiator = quickfix.SocketInitiator(self, self._store, self._settings)
        self._session = quickfix.Session.lookupSession(self._session_id)

    def __enter__(self):
        self._wait("the Logon", lambda: self._logged_on)
        return self

    def __exit__(self, *_):
        try:
            self._session.logout()
            self._session.next(quickfix.UtcTimeStamp())
            self._wait("the Logout", lambda: not self._logged_on)
        finally:
            self._initiator.stop(True)

    def send(self, message_type, fields):
        """A list of dictionaries is a repeating group."""
        message = quickfix.Message()
        message.getHeader().setField(35, message_type)
        _fill(message, fields)
        assert self._session.send(message)

    def request(self, message_type, fields):
        """Sends with a new ClOrdID, which it returns, and the TransactTime that the standard requires."""
        client_id = new_id()
        self.send(message_type, {11: client_id, 60: timestamp(time.time_ns())} | fields)
        return client_id

    def expect(self, message_type, fields, entry=None):
        """Takes the first unread message of this type with these values, and with `entry` among its market data."""

        def matches(message):
            entries = [entry is None] + [_has(candidate, entry or {}) for candidate in message.group(268)]
            return message.type == message_type and _has(message, fields) and any(entries)

        self._wait(f"{message_type} {fields} {entry or ''}", lambda: any(map(matches, self.unread)))
        return self.unread.pop([*map(matches, self.unread)].index(True))

    def _wait(self, subject, condition):
        deadline = time.monotonic() + TIMEOUT_S
        while True:
            self._initiator.poll()
            rejects, self.rejects = self.rejects, []
            assert not rejects, f"a message was rejected: {rejects}"
            if condition():
                return
            assert time.monotonic() < deadline, f"still waiting for {subject}; unread: {self.unread}"
            time.sleep(0.001)

    def _note(self, message):
        parsed = Message.parse(message.toString().encode("utf-8", "surrogateescape"))
        if parsed.type in ("3", "j"):
            self.rejects.append(parsed)
        return parsed

    def onCreate(self, _):
        pass

    def onLogon(self, _):
        self._logged_on = True

    def onLogout(self, _):
        self._logged_on = False

    def toAdmin(self, message, _):
        if self._note(message).type == "A" and self.version != FIX42:  # whose Logon has no Password
            message.setField(554, "demo")

    def toApp(self, message, _):
        self._note(message)

    def fromAdmin(self, message, _):
        self._note(message)

    def fromApp(self, message, _):
        self.unread.append(self._note(message))


def _has(message, fields):
    return all(message.get(tag) == str(value) for tag, value in fields.items())


def _fill(target, fields):
    for tag, value in fields.items():
        if isinstance(value, list):
            for entry in value:
                group = quickfix.Group(tag, next(iter(entry)))
                _fill(group, entry)
                target.addGroup(group)
        else:
            target.setField(tag, str(value))

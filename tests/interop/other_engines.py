"""Members on asyncfix and fixcore-engine, each through its public API alone, so the session layer is the engine's own.

Messages go in and come out as dictionaries by tag, in which a list of dictionaries is a repeating group.
"""

import asyncio
import itertools
import time
from types import MappingProxyType, SimpleNamespace

import asyncfix
import fixcore.application
import fixcore.message
import fixcore.session
import fixcore.store
import fixcore.transport
from asyncfix.protocol import FIXProtocol44

from venue.fix.wire import FIX44, FIXT, timestamp

TIMEOUT_S = 30
HOST, PASSWORD = "127.0.0.1", "demo"
_ids = itertools.count(1)


class EngineMember:
    """Every wait fails as soon as the engine has shown a Reject or a BusinessMessageReject, sent or received."""

    def __init__(self, comp_id):
        self.comp_id = comp_id
        self.received, self.rejects = [], []
        self.is_logged_on = False

    async def request(self, message_type, fields):
        """Sends with a new ClOrdID, which it returns, and the TransactTime that the standard requires."""
        client_id = f"id{next(_ids)}"
        await self.send(message_type, {11: client_id, 60: timestamp(time.time_ns())} | fields)
        return client_id

    def find(self, message_type, fields):
        wanted = {tag: str(value) for tag, value in fields.items()} | {35: message_type}
        return [message for message in self.received if wanted.items() <= message.items()]

    async def expect(self, message_type, fields):
        await self.wait(f"{message_type} {fields}", lambda: self.find(message_type, fields))
        return self.find(message_type, fields)[0]

    async def wait(self, subject, condition):
        deadline = time.monotonic() + TIMEOUT_S
        while not (self.rejects or condition()):
            assert time.monotonic() < deadline, f"still waiting for {subject}; received: {self.received}"
            await asyncio.sleep(0.002)
        assert not self.rejects, f"a message was rejected: {self.rejects}"

    def note(self, message):
        self.received.append(message)
        if message[35] in ("3", "j"):
            self.rejects.append(message)


class _ProtocolWithMarketData(FIXProtocol44):
    """asyncfix has no dictionary, and its list of repeating groups lacks NoMDEntries(268)."""

    _ENTRY_TAGS = (279, 269, 278, 280, 55, 48, 22, 270, 15, 271, 272, 273, 346, 58)
    repeating_groups = MappingProxyType(FIXProtocol44.repeating_groups | {"268": [*map(str, _ENTRY_TAGS)]})


class _AsyncfixClient(asyncfix.AsyncFIXClient):
    def __init__(self, member, journal, port):
        super().__init__(_ProtocolWithMarketData(), member.comp_id, "VENUE", journal, HOST, port)
        self.member = member

    async def on_connect(self):
        logon = {98: 0, 108: self.heartbeat_period, 554: PASSWORD}
        await self.send_msg(asyncfix.FIXMessage(asyncfix.FMsg.LOGON, logon))

    async def on_state_change(self, state):
        self.member.is_logged_on = state is asyncfix.ConnectionState.ACTIVE

    async def on_message(self, message):
        self.member.note(_from_asyncfix(message))

    on_logout = on_message


class AsyncfixMember(EngineMember):
    _client = None

    async def log_on(self, port):
        """With the sequence numbers that it had, if it has been logged on before."""
        before = asyncio.all_tasks()
        if self._client is None:
            self._journal, self._tasks = asyncfix.Journaler(), set()
            self._client = _AsyncfixClient(self, self._journal, port)
        await self._client.connect()
        self._tasks |= asyncio.all_tasks() - before
        await self.wait("the Logon", lambda: self.is_logged_on)

    def last_number(self):
        return self._journal.create_or_load("VENUE", self.comp_id).next_num_in - 1

    async def send(self, message_type, fields):
        await self._client.send_msg(asyncfix.FIXMessage(message_type, fields))

    async def log_out(self):
        await self._client.send_msg(asyncfix.FIXMessage(asyncfix.FMsg.LOGOUT))
        await self.wait("the Logout", lambda: not self.is_logged_on)

    async def close(self):
        if self._client is not None:
            await self._client.disconnect(asyncfix.ConnectionState.DISCONNECTED_WCONN_TODAY)
            for task in self._tasks:  # asyncfix has no call that ends them
                task.cancel()


def _from_asyncfix(fields):
    return {
        int(tag): [*map(_from_asyncfix, fields.get_group_list(tag))] if fields.is_group(tag) else value
        for tag, value in fields.items()
    }


class FixcoreMember(EngineMember, fixcore.application.Application):
    """On the engine's own copy of the stock dictionary, with validation on."""

    _DICTIONARIES = MappingProxyType(
        {FIX44: "DataDictionary=FIX44.xml", FIXT: "AppDataDictionary=FIX50SP2.xml\nDefaultApplVerID=FIX.5.0SP2"}
    )
    _initiator = None

    def __init__(self, comp_id, version=FIX44):
        super().__init__(comp_id)
        self._version, self._store = version, fixcore.store.MemoryStore()

    async def log_on(self, port):
        """With the sequence numbers that it had, if it has been logged on before."""
        if self._initiator is None:
            settings = fixcore.session.SessionSettings.from_string(
                f"[SESSION]\nConnectionType=initiator\nBeginString={self._version}\n"
                f"SenderCompID={self.comp_id}\nTargetCompID=VENUE\nSocketConnectHost={HOST}\nSocketConnectPort={port}\n"
                f"HeartBtInt=30\nLogonTimeout={TIMEOUT_S}\nReconnectInterval=1\nCheckLatency=Y\n"
                f"UseDataDictionary=Y\nValidateFieldsOutOfRange=Y\n{self._DICTIONARIES[self._version]}\n"
            )
            self._initiator = fixcore.transport.SocketInitiator(
                settings, self, SimpleNamespace(create=lambda _: self._store)
            )
            (self._session,) = self._initiator.sessions.values()
            await self._initiator.start()  # from now on it reconnects by itself
        await self.wait("the Logon", lambda: self.is_logged_on)

    def last_number(self):
        return self._store.next_target_msg_seq_num() - 1

    async def send(self, message_type, fields):
        message = _to_fixcore(fixcore.message.Message(), fields)
        message.header.set(35, message_type)
        await self._session.send_app(message)

    async def log_out(self):
        await self._initiator.logout()
        await self.wait("the Logout", lambda: not self.is_logged_on)

    async def close(self):
        if self._initiator is not None:
            await self._initiator.stop()

    def on_logon(self, _):
        self.is_logged_on = True

    def on_logout(self, _):
        self.is_logged_on = False

    def to_admin(self, message, _):
        if message.msg_type == "A":
            message.set_field(554, PASSWORD)
        elif message.msg_type == "3":
            self.rejects.append(message.encode())

    def from_app(self, message, _):
        self.note(_from_fixcore([*message.header.items(), *message.body.items()], message.groups()))

    from_admin = from_app


def _to_fixcore(target, fields):
    for tag, value in fields.items():
        if isinstance(value, list):
            for entry in value:
                target.add_group(tag, _to_fixcore(fixcore.message.Group(), entry))
        else:
            target.set_field(tag, str(value))
    return target


def _from_fixcore(items, groups):
    return dict(items) | {
        tag: [_from_fixcore(entry.items(), entry.nested_groups()) for entry in entries]
        for tag, entries in groups.items()
    }

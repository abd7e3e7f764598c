"""A member on QuickFIX, with its stock dictionary: log on, buy one contract, and print the outcome.

python examples/quickfix_member.py PORT SYMBOL PRICE
"""

import os
import sys
import uuid
from queue import Queue

import quickfix as fix

TIMEOUT_S = 30
SESSION = fix.SessionID("FIX.4.4", "ALFA1", "VENUE")
SETTINGS = {
    "ConnectionType": "initiator",
    "SocketConnectHost": "127.0.0.1",
    "NonStopSession": "Y",
    "HeartBtInt": "30",
    "ResetOnLogon": "Y",
    "DataDictionary": f"{sys.prefix}/share/quickfix/FIX44.xml",
}


class Member(fix.Application):
    """QuickFIX calls these methods on a thread of its own, so the outcome goes back through a queue."""

    def __init__(self, symbol: str, price: str) -> None:
        super().__init__()
        self.symbol, self.price = symbol, price
        self.outcome: Queue[str] = Queue()

    def toAdmin(self, message: fix.Message, session: fix.SessionID) -> None:
        if message.getHeader().getField(35) == fix.MsgType_Logon:
            message.setField(fix.Password(os.environ.get("VENUE_PASSWORD", "demo")))

    def onLogon(self, session: fix.SessionID) -> None:
        order = fix.Message()
        order.getHeader().setField(fix.MsgType(fix.MsgType_NewOrderSingle))
        order.setField(fix.ClOrdID(uuid.uuid4().hex))
        order.setField(fix.Symbol(self.symbol))
        order.setField(fix.Side(fix.Side_BUY))
        order.setField(fix.OrderQty(1))
        order.setField(fix.OrdType(fix.OrdType_LIMIT))
        order.setField(44, self.price)  # As text, because fix.Price takes a float.
        order.setField(fix.TimeInForce(fix.TimeInForce_IMMEDIATE_OR_CANCEL))
        order.setField(fix.TransactTime())
        fix.Session.sendToTarget(order, session)

    def fromApp(self, message: fix.Message, session: fix.SessionID) -> None:
        if message.getHeader().getField(35) != fix.MsgType_ExecutionReport:
            return
        if message.getField(150) == fix.ExecType_TRADE:
            self.outcome.put(f"bought {message.getField(32)} {self.symbol} at {message.getField(31)}")
        elif message.getField(150) != fix.ExecType_NEW:
            self.outcome.put(f"not filled: {message.getField(58)}")

    def ignore(self, *_: object) -> None:
        """QuickFIX wants every callback defined."""

    onCreate = onLogout = fromAdmin = toApp = ignore


def main(port: str, symbol: str, price: str) -> None:
    options, settings = fix.Dictionary(), fix.SessionSettings()
    for key, value in (SETTINGS | {"SocketConnectPort": port}).items():
        options.setString(key, value)
    settings.set(SESSION, options)
    member, store = Member(symbol, price), fix.MemoryStoreFactory()
    initiator = fix.SocketInitiator(member, store, settings)
    initiator.start()
    try:
        print(member.outcome.get(timeout=TIMEOUT_S))
    finally:
        initiator.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])

"""What the demo's member knows of its orders, its request for quote and its protection, from the reports alone."""

from msgspec import Struct, field

from venue.client import Message

_MOST_ORDERS, _MOST_RESPONSES = 100, 20
_STATES = {"0": "live", "1": "part filled", "2": "filled", "4": "cancelled", "8": "rejected", "C": "expired"}
_ENDS_A_REQUEST = ("6", "7")  # QuoteStatus(297): cancelled, lapsed


class Order(Struct):
    id: str  # empty for one that was rejected before it had one
    client_id: str
    symbol: str
    side: str
    quantity: str
    price: str
    filled: str
    average: str
    state: str
    text: str


class Response(Struct):
    id: str
    member: str
    bid: str
    offer: str


class Request(Struct):
    id: str
    symbol: str
    quantity: int
    is_firm: bool = False
    responses: list[Response] = field(default_factory=list)


class Blotter(Struct):
    orders: dict[str, Order] = field(default_factory=dict)  # oldest first
    request: Request | None = None
    trip: str = ""
    # Which of a newcomer's steps are done: trade, rfq, protect, trip.
    done: set[str] = field(default_factory=set)

    def note(self, message: Message) -> None:
        request = self.request if self.request and self.request.id == message.get(131) else None
        if message.type == "8" and 55 in message and 11 in message:
            self._note_report(message)
        elif message.type == "UE" and message[20001] == "Y":
            self.trip = ""
            self.done.add("protect")
        elif message.type == "UE" and message.text.startswith("DeltaProtection"):
            self.trip = message.text
            self.done.add("trip")
        elif request and message.type == "S" and len(request.responses) < _MOST_RESPONSES:
            request.responses.append(Response(message[117], *(message.get(tag, "") for tag in (448, 132, 133))))
        elif request and message.type == "AI" and message[297] in _ENDS_A_REQUEST:
            if 117 in message and any(one.id == message[117] for one in request.responses):
                request.responses = [one for one in request.responses if one.id != message[117]]
            else:
                self.request = None

    def _note_report(self, report: Message) -> None:
        order_id = "" if report[37] == "NONE" else report[37]
        self.orders[order_id or report[11]] = Order(
            id=order_id,
            client_id=report[11],
            symbol=report[55],
            side="buy" if report.get(54) == "1" else "sell",
            quantity=report.get(38, ""),
            price=report.get(44, ""),
            filled=report[14],
            average=report[6] if report[14] != "0" else "",
            state=_STATES.get(report[39], "live"),
            text=report.text,
        )
        if report[150] == "F":
            self.done.add("rfq" if 693 in report else "trade")
        if len(self.orders) > _MOST_ORDERS:
            ended = (key for key, order in self.orders.items() if order.state not in ("live", "part filled"))
            del self.orders[next(ended, next(iter(self.orders)))]

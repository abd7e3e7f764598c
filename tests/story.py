"""An engine event as one line, so that a test can compare the whole list of them."""

from venue.engine.terms import events
from venue.market.units import decimal


def tell(event):
    name = type(event).__name__.lower()
    code = getattr(event, "reason", "").partition(":")[0]
    match event:
        case events.Filled():
            return f"filled {event.terms.client_id} {event.trade.quantity}@{decimal(event.trade.price)}"
        case events.OrderEvent():
            return f"{name} {event.terms.client_id} {code}".strip()
        case events.Published(trade):
            return f"trade {trade.symbol} {trade.quantity}@{decimal(trade.price)} {trade.type.value}"
        case events.ChangeRefused():
            return f"refused {event.client_id} {code}"
        case events.PhaseChanged():
            return f"phase {event.symbol} {event.phase.name}"
        case events.Notice():
            return f"notice {event.text.partition(':')[0]}"
    return name

"""Trades outside the book, each in two halves, so that something can happen in between."""

from scripts.simulation.dice import Dice
from scripts.simulation.episodes.steps import Episode, Send, WaitUntil, off_base, supervise, towards
from scripts.simulation.market_setup import TRADERS
from scripts.simulation.off_book_messages import broker, report_side
from venue.engine.state import Listing
from venue.market.connections import Connection
from venue.market.units import SECOND

_PROVIDERS = tuple(one for one in TRADERS if one.comp_id in ("BETA1", "GAMA1"))


class RfqTrade:
    def __init__(self, dice: Dice, listing: Listing, requester: Connection, responder: Connection) -> None:
        self._dice, self._listing, self._requester, self._responder = dice, listing, requester, responder
        self._client_id, self._side = dice.new_id(), dice.side()

    def begin(self) -> Episode:
        dice, listing, size = self._dice, self._listing, self._dice.size(self._listing)
        head = f"131={self._client_id}|146=1|55={listing.symbol}|"
        price = dice.sometimes(0.5, f"44={off_base(listing, towards(self._side))}|")
        yield Send(self._requester, "R", f"{head}54={self._side}|38={size}|{price}{broker(listing)}")
        if name := self._name():
            tags = (133, 135) if self._side == 1 else (132, 134)
            price = off_base(listing, towards(self._side) * dice.pick((0, 1, 1, 1, 2)))
            terms = f"55={listing.symbol}|{tags[0]}={price}|{tags[1]}={size}|{broker(listing)}"
            yield Send(self._responder, "S", f"131={name}|117={dice.new_id()}|{dice.on_disconnect()}{terms}")
            yield Send(self._requester, "R", f"{head}537=1|")

    def finish(self) -> Episode:
        rfq = self._dice.state.ledger.rfqs.get(self._name())
        for response in list(rfq.responses) if rfq else []:
            yield Send(self._requester, "AJ", f"693={self._dice.new_id()}|117={response}|694=1|54={self._side}|")

    def cancel_request(self) -> Send:
        return Send(self._requester, "Z", f"131={self._client_id}|")

    def cancel_response(self) -> Send:
        return Send(self._responder, "Z", f"131={self._name() or 'R0'}|")

    def _name(self) -> str:
        rfqs = self._dice.state.ledger.rfqs.items()
        return next((name for name, rfq in rfqs if rfq.request.terms.client_id == self._client_id), "")


class XRollingTrade:
    """The provider is ranked second, so the award waits for the first one's time to run out."""

    def __init__(self, dice: Dice, requester: Connection) -> None:
        self._dice, self._requester, self._client_id = dice, requester, dice.new_id()
        self._silent, self._provider = _PROVIDERS if dice.chance(0.5) else _PROVIDERS[::-1]
        self._name, self._price = "R0", off_base(dice.state.listings["XTEF"], 0)
        self._is_firm = dice.chance(0.4)

    def begin(self) -> Episode:
        dice = self._dice
        ranking = "".join(f"448={one.member}|447=D|452=17|" for one in (self._silent, self._provider))
        wish = f"54={dice.side()}|38=5|44={self._price}|453=2|{ranking}"
        yield Send(self._requester, "R", f"131={self._client_id}|146=1|55=XTEF|537=1|{wish}")
        self._name = next(reversed(dice.state.ledger.xrolling), "R0")
        yield Send(self._provider, "S", f"131={self._name}|117={dice.new_id()}|")
        if self._is_firm:
            yield from self._make_firm()

    def finish(self) -> Episode:
        if not self._is_firm:
            yield from self._make_firm()
        yield Send(self._provider, "AI", f"131={self._name}|20021={self._dice.new_id()}|32=3|31={self._price}|")

    def cancel(self) -> Episode:
        yield Send(self._requester, "Z", f"131={self._client_id}|")
        yield Send(self._provider, "Z", f"131={self._name}|")

    def _make_firm(self) -> Episode:
        yield WaitUntil(self._dice.state.now + 5 * SECOND)
        yield Send(self._provider, "AI", f"131={self._name}|20020={self._dice.new_id()}|")


class PrearrangedTrade:
    def __init__(self, dice: Dice, listing: Listing, reporter: Connection, other: Connection) -> None:
        self._dice, self._listing, self._reporter, self._other = dice, listing, reporter, other
        self._name, self._is_confirmed = "P0", dice.chance(0.4)

    def begin(self) -> Episode:
        dice, listing = self._dice, self._listing
        sides = [report_side(listing, side, one.member) for side, one in enumerate((self._reporter, self._other), 1)]
        terms = f"55={listing.symbol}|32={dice.pick((8, 12, 20)) * listing.lot}|31={off_base(listing, 0)}|"
        yield Send(self._reporter, "AE", f"571={dice.new_id()}|{terms}552=2|{''.join(sides)}")
        self._name = next(reversed(dice.state.ledger.deals), "P0")
        if self._is_confirmed:
            yield self._confirm()

    def finish(self) -> Episode:
        if not self._is_confirmed:
            yield self._confirm()
        yield supervise(self._dice, f"approve {self._name}")

    def cancel(self) -> Send:
        return Send(self._reporter, "AE", f"571={self._dice.new_id()}|856=6|818={self._name}|")

    def _confirm(self) -> Send:
        side = report_side(self._listing, 2, self._other.member)
        return Send(self._other, "AE", f"571={self._dice.new_id()}|856=2|818={self._name}|552=1|{side}")

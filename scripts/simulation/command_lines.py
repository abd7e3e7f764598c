"""Writes commands from their usage lines, so that a new one is simulated once its placeholders are here."""

from collections.abc import Callable, Iterable
from datetime import timedelta

from scripts.simulation.book_messages import ACCOUNTS
from scripts.simulation.dice import Dice
from scripts.simulation.market_setup import MEMBERS, SUPERVISOR, TRADERS
from venue.engine.terms.contract_day import Phase
from venue.gateway.command_language.grammar import Verb, Who
from venue.gateway.command_language.interpreter import VERBS
from venue.market.calendar import format_time
from venue.market.units import MINUTE, ONE, SECOND, decimal

# By how the usage begins; the rest weigh 2. What stops trading is rarer than what starts it again.
_WEIGHTS = {
    "halt": 1, "kill": 1, "help": 1, "resume": 8, "reinstate": 20, "auction end": 4, "approve": 10, "claim ": 6,
    "claim-reference": 8, "uphold": 6, "cash": 8, "restore": 4, "forgo": 4,
    "reload": 0,  # only a server, which has files, answers it
}  # fmt: skip
_DECK = [
    verb for verb in VERBS for _ in range(next((n for start, n in _WEIGHTS.items() if verb.usage.startswith(start)), 2))
]
_LIMITS = {
    "price": ("0.3%", "5%"), "fluctuation": ("2%", "20%"), "volume": ("15", "400"), "default-volume": ("20",),
    "notional": ("900000",), "off-book": ("10",), "hft": ("30",),
}  # fmt: skip
_MEASURES = {
    "market": ("price", "fluctuation", "volume", "default-volume", "notional"),
    "clearer": ("volume", "off-book"),
    "member": ("price", "volume", "notional", "hft"),
    "trader": ("price", "volume", "notional", "hft"),
}


def command_line(dice: Dice) -> str:
    verb = dice.pick(_DECK)
    dice.sender = SUPERVISOR if dice.chance(0.95 if verb.who is Who.SUPERVISOR else 0.6) else TRADERS[0]
    subject = _Subject(dice, verb)
    words = [subject.word(part) for part in verb.usage.split() if not part.startswith("[") or dice.chance(0.5)]
    if dice.chance(0.08):
        words[-1 - dice.below(max(len(words) - 1, 1))] = dice.odd_value()
    return " ".join(words)


class _Subject:
    """What one command is about. Its placeholders agree with each other and, where they can, name something real."""

    def __init__(self, dice: Dice, verb: Verb) -> None:
        self._dice, self._verb = dice, verb.usage.split()
        self._listing = dice.listing()
        self._words: dict[str, object] = {}
        _FOCUS.get(self._verb[0], lambda _: None)(self)

    def word(self, part: str) -> str:
        option, _, name = part.strip("[].").rpartition("=")
        if not name.isupper():
            return self._dice.pick(name.split("|")) if name not in self._words else str(self._words[name])
        return f"{option} {self._words[name] if name in self._words else self._usual(name)}".strip()

    def _usual(self, name: str) -> object:
        dice, listing = self._dice, self._listing
        state, product = dice.state, listing.product
        ledger, recent_trade = state.ledger, state.last_trade_id - dice.below(10)
        makers: dict[str, Callable[[], object]] = {
            "ACCOUNT": lambda: dice.pick(ACCOUNTS),
            "AMOUNT": lambda: dice.pick(("0.05", "0.2", "none")),
            "CLAIM": lambda: dice.any_of(ledger.claims),
            "CODE": lambda: product.underlying,
            "COMMAND": lambda: dice.pick(VERBS).usage.split()[0],
            "DATE": lambda: ledger.day + timedelta(dice.below(40)),
            "CONNECTION": lambda: "ALFA1",
            "COUNT": lambda: 2,
            "ORDERS": lambda: "buy 1@1",
            "DAYS": lambda: dice.pick((7, 90, 365)),
            "EXPIRY": lambda: listing.contract.expiry.date if listing.contract.expiry else ledger.day,
            "POINTS": lambda: dice.pick((f"{decimal(listing.strike or ONE)}=30%", "1=40% 20000=15%", "none")),
            "DURATION": lambda: dice.pick(("10ms", "3s", "20s", "1m")),
            "FIRST": lambda: state.last_trade_id - 9,
            "ID": lambda: dice.any_of([*ledger.deals, *ledger.unapproved]),
            "LAST": lambda: recent_trade,
            "LIMIT": lambda: dice.pick((300, 3000, "none")),
            "MEMBER": lambda: dice.pick(MEMBERS),
            "NUMBER": dice.new_id,
            "ORDER": lambda: state.last_order_id,
            "POSITION": lambda: dice.below(400) - 200,
            "PRICE": lambda: dice.price(listing, dice.side()),
            "PRODUCT": lambda: product.code if dice.chance(0.9) else "ALL",
            "RATE": lambda: dice.pick(("0%", "3%", "-1%")),
            "REASON": lambda: "a fault",
            "REQUEST": lambda: dice.any_of(ledger.xrolling),
            "SCOPE": lambda: dice.scope() if dice.chance(0.95) else "all",
            "SHARE": lambda: "TEF",
            "SYMBOL": lambda: listing.symbol,
            "TARGET": lambda: dice.any_of(ledger.reviews),
            "TIME": lambda: format_time(state.now + dice.below(MINUTE)),
            "TRADE": lambda: recent_trade,
            "TRADER": lambda: 1,
            "UNDERLYING": lambda: product.underlying,
            "VOLATILITY": lambda: dice.pick(("10%", "25%", "60%")),
            "VOLUME": lambda: 1 + dice.below(5),
        }
        return makers[name]()

    def on_halted(self) -> None:
        halted = [one for one in self._dice.state.listings.values() if one.phase is Phase.HALTED]
        if halted:
            self._words["SCOPE"] = self._dice.pick(halted).product.underlying

    def on_stopped(self) -> None:
        ledger = self._dice.state.ledger
        if name := self._dice.any_of([*ledger.kills, *ledger.suspensions]):
            self._words["MEMBER"] = name.partition("/")[0]

    def on_limit(self) -> None:
        measure = self._dice.pick(_MEASURES[self._verb[1]])
        self._words |= {"MEASURE": measure, "VALUE": self._dice.pick((*_LIMITS[measure], "none", "none"))}

    def on_underlying(self) -> None:
        price = self._dice.state.market.underlyings[self._listing.product.underlying].price
        self._words["PRICE"] = decimal(price * (98 + self._dice.below(5)) // 100)

    def on_option(self) -> None:
        self._listing = self._dice.pick([one for one in self._dice.state.listings.values() if one.contract.right])
        self._words["PRICE"] = decimal(self._listing.pricing.underlying_level() * (99 + self._dice.below(3)) // 100)

    def on_traded_order(self) -> None:
        dice = self._dice
        trade = dice.state.trades.get(dice.state.last_trade_id - dice.below(30))
        if dice.chance(0.2):
            self._words["ORDER"] = dice.any_of(dice.state.ledger.xrolling)
        elif trade is not None:
            self._words["ORDER"] = dice.pick((trade.buy_order, trade.sell_order))

    def on_claim(self) -> None:
        """A reference far from the trade makes it erroneous."""
        dice, ledger = self._dice, self._dice.state.ledger
        claim = dice.any_of(ledger.claims.values())
        trade = claim and dice.any_of(
            t for t in dice.state.trades.select() if claim.order_id in (t.buy_order, t.sell_order)
        )
        if claim and trade and trade.symbol in dice.state.listings:
            tick = dice.state.listings[trade.symbol].tick
            away = dice.pick((30, 150)) * tick * (-1 if claim.order_id == trade.buy_order else 1)
            self._words |= {"CLAIM": claim.id, "SYMBOL": trade.symbol, "PRICE": decimal(trade.price + away)}

    def on_choice(self) -> None:
        if found := self._dice.any_of(self._dice.state.ledger.choices.items()):
            self._for_a_party(found[0], found[1].members)

    def on_review(self) -> None:
        dice, state = self._dice, self._dice.state
        number = dice.any_of(number for review in state.ledger.reviews.values() for number in review.keep_requests)
        if number is None:
            return
        trade = dice.state.trades.get(number) or state.ledger.archive.trades[number]
        self._listing = state.listings.get(trade.symbol, self._listing)
        if self._verb[0] == "keep":
            self._for_a_party(number, (trade.buyer.member, trade.seller.member))
        elif dice.chance(0.7):
            self._words["TARGET"] = number

    def on_hedge(self) -> None:
        """The cash market's record of an xRolling hedge, now and then with another price or volume."""
        dice = self._dice
        rfq = dice.any_of(one for one in dice.state.ledger.xrolling.values() if one.cash_order)
        self._listing = dice.state.listings["XTEF"]
        if rfq is None:
            return
        terms, execution = rfq.request.terms, dice.any_of(rfq.executions) if dice.chance(0.6) else None
        self._words |= {
            "NUMBER": execution.number if execution else rfq.cash_order,
            "buy|sell": "buy" if terms.side > 0 else "sell",
            "TIME": format_time(rfq.confirmed_at - SECOND),
            "ORDER": rfq.cash_order if execution else "",
        }
        if dice.chance(0.6):
            self._words |= {"PRICE": decimal(terms.price or 0), "VOLUME": (execution or terms).quantity}

    def _for_a_party(self, trade_id: int, members: Iterable[str]) -> None:
        self._words["TRADE"] = trade_id
        self._dice.speak_for(self._dice.any_of(members) or "")


_FOCUS: dict[str, Callable[[_Subject], None]] = {
    "resume": _Subject.on_halted,
    "reinstate": _Subject.on_stopped,
    "limit": _Subject.on_limit,
    "underlying": _Subject.on_underlying,
    "smile": _Subject.on_option,
    "forward": _Subject.on_option,
    "surface": _Subject.on_option,
    "claim": _Subject.on_traded_order,
    "claim-reference": _Subject.on_claim,
    "restore": _Subject.on_choice,
    "forgo": _Subject.on_choice,
    "review": _Subject.on_review,
    "keep": _Subject.on_review,
    "cash": _Subject.on_hedge,
}

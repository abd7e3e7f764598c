"""Says an outbound message in FIX 4.2's words. The gateway writes every message as FIX 4.4 has it."""

from venue.fix import tag
from venue.fix.field_names import NAMES
from venue.fix.writing import fields, group, message

Pairs = list[tuple[str, str]]

_NEW, _CANCEL, _CORRECT, _STATUS = range(4)
_TRANSACTION_TYPES = {"H": _CANCEL, "G": _CORRECT, "I": _STATUS}
_LEG_TAGS = frozenset([tag.LegSymbol, tag.LegSide, tag.LegRatioQty, tag.LegQty, tag.LegRefID, tag.LegLastPx])
_PARTY_TAGS = frozenset([tag.NoPartyIDs, tag.PartyID, tag.PartyIDSource, tag.PartyRole, tag.PartyRoleQualifier])
_OF_A_STRATEGY = _LEG_TAGS | {tag.NoLegs, tag.SecuritySubType}
# By MsgType: what the gateway writes unasked, and FIX 4.2 has no place for.
_LATER_TAGS = {
    "8": _OF_A_STRATEGY | {tag.SecondaryExecID, tag.LastLiquidityInd},
    "6": _OF_A_STRATEGY | {tag.OrderQty},
    "R": _OF_A_STRATEGY | _PARTY_TAGS | {tag.QuoteType, tag.Text},
    "S": _PARTY_TAGS,
    "d": _OF_A_STRATEGY | {tag.RoundLot, tag.CFICode},
    "f": frozenset([tag.TradingSessionSubID, tag.Text]),
}
# Later values, and the nearest in FIX 4.2. An empty one leaves the field out.
_VALUES = {
    tag.OrdRejReason: {"11": "0", "13": "0", "99": "0"},
    tag.CxlRejReason: {"6": "2", "99": "2"},
    tag.ExecRestatementReason: {"99": ""},
    tag.SecurityTradingStatus: {"21": "5"},
    tag.QuoteStatus: {"6": "1", "7": "1", "10": "0"},
}


def translate(text: str, takes_later_tags: bool) -> str:
    """A connection that takes later tags gets later messages too. Its execution reports are still FIX 4.2's."""
    (_, kind), *pairs = [(number, value) for number, _, value in (f.partition("=") for f in text.split("\x01")[:-1])]
    values = dict(pairs)
    if kind == "8":
        pairs = _execution_report(pairs, values)
    if takes_later_tags:
        return _write(kind, pairs)
    if kind in ("AI", "AG"):
        return _quote_acknowledgement(values)
    if (kind == "AE" and tag.TradeRequestID not in values) or (kind == "R" and tag.Price in values):
        return _news("TradeReport" if kind == "AE" else "QuoteRequest", pairs)
    if kind in ("8", "6"):
        pairs = _with_words(pairs, _legs_in_words(pairs) if kind == "8" else _volume_in_words(values))
    if kind == "d":
        pairs.append((tag.TotNoRelatedSym, "0"))
    later = _LATER_TAGS.get(kind, frozenset())
    return _write(kind, [(n, _VALUES.get(n, {}).get(value, value)) for n, value in pairs if n not in later])


def _execution_report(pairs: Pairs, values: dict[str, str]) -> Pairs:
    kind, status = values[tag.ExecType], values[tag.OrdStatus]
    transaction = _TRANSACTION_TYPES.get(kind, _NEW)
    if kind in "FGH":
        kind = "2" if status == "2" else "1"
    changes = {
        tag.ExecType: status if kind == "I" else kind,
        tag.OrdStatus: "5" if (kind, status) == ("5", "0") else status,
    }
    return [*((number, changes.get(number, value)) for number, value in pairs), (tag.ExecTransType, str(transaction))]


def _quote_acknowledgement(values: dict[str, str]) -> str:
    status, words = values.get(tag.QuoteStatus, "5"), values.get(tag.Text)
    return message(
        "b",
        QuoteReqID=values.get(tag.QuoteReqID),
        QuoteID=values.get(tag.QuoteID),
        QuoteStatus=_VALUES[tag.QuoteStatus].get(status, status),
        Text=words and f"{words} ({values[tag.Symbol]})",
    )


def _news(headline: str, pairs: Pairs) -> str:
    """For a message that would mislead without the fields that FIX 4.2 lacks."""
    content = ", ".join(f"{NAMES[int(number)]} {value}" for number, value in pairs)
    words = f"{headline}: {content}. Log on with SendLaterTags(20003)=Y to get the message itself"
    return message("B", group("NoLinesOfText", [fields(Text=words)]), Headline=headline)


def _legs_in_words(pairs: Pairs) -> str:
    columns = (
        [value for n, value in pairs if n == number]
        for number in (tag.LegSide, tag.LegQty, tag.LegSymbol, tag.LegLastPx)
    )
    legs = [
        f"{'buy' if side == '1' else 'sell'} {size} {symbol} at {price}"
        for side, size, symbol, price in zip(*columns, strict=True)
    ]
    return f"Legs: {', '.join(legs)}" if legs else ""


def _volume_in_words(values: dict[str, str]) -> str:
    return f"volume {values[tag.OrderQty]}" if tag.OrderQty in values else ""


def _with_words(pairs: Pairs, words: str) -> Pairs:
    text = "; ".join([value for number, value in [*pairs, (tag.Text, words)] if number == tag.Text and value])
    return [*(pair for pair in pairs if pair[0] != tag.Text), (tag.Text, text)]


def _write(kind: str, pairs: Pairs) -> str:
    return message(kind, *(f"{number}={value}\x01" for number, value in pairs if value))

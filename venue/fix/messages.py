"""Every message that the venue reads or writes: the one definition behind all its dictionaries.

A layout lists fields. `!` marks a required one, `NoPartyIDs[PartyID PartyRole]` is a repeating group, and `:4` or
`:5` keeps a field to FIX 4.2 and 4.4, or to FIX 5.0.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from venue.fix.field_names import NUMBERS

UNSUPPORTED = "U0"


class Item(NamedTuple):
    tag: int
    required: bool
    only_in: str
    group: tuple["Item", ...]


class Definition(NamedTuple):
    name: str
    inbound: bool
    items: tuple[Item, ...]


def parse_layout(layout: str) -> tuple[Item, ...]:
    return _items(iter(re.findall(r"\w+!?(?::[45])?\[?|\]", layout)))


def _items(tokens: Iterator[str]) -> tuple[Item, ...]:
    items = []
    for token in tokens:
        if token == "]":
            break
        name, _, only_in = token.rstrip("[").partition(":")
        group = _items(tokens) if token.endswith("[") else ()
        items.append(Item(NUMBERS[name.rstrip("!")], name.endswith("!"), only_in, group))
    return tuple(items)


def tags(items: tuple[Item, ...]) -> frozenset[int]:
    """All the tags of a layout, those inside groups included."""
    return frozenset(tag for item in items for tag in (item.tag, *tags(item.group)))


def _reads(name: str, layout: str) -> Definition:
    return Definition(name, True, parse_layout(f"{layout} RefusedFields"))


def _writes(name: str, layout: str) -> Definition:
    return Definition(name, False, parse_layout(layout))


def _session(name: str, layout: str) -> Definition:
    return Definition(name, True, parse_layout(layout))


HEADER = parse_layout(
    "BeginString! BodyLength! MsgType! SenderCompID! TargetCompID! OnBehalfOfCompID DeliverToCompID MsgSeqNum!"
    " SenderSubID SenderLocationID TargetSubID TargetLocationID OnBehalfOfSubID OnBehalfOfLocationID DeliverToSubID"
    " DeliverToLocationID PossDupFlag PossResend SendingTime! OrigSendingTime"
)
TRAILER = parse_layout("CheckSum!")

SESSION = {
    "0": _session("Heartbeat", "TestReqID"),
    "1": _session("TestRequest", "TestReqID!"),
    "2": _session("ResendRequest", "BeginSeqNo! EndSeqNo!"),
    "3": _session("Reject", "RefSeqNum! RefTagID RefMsgType SessionRejectReason Text"),
    "4": _session("SequenceReset", "GapFillFlag NewSeqNo!"),
    "5": _session("Logout", "Text"),
    "A": _session(
        "Logon",
        "EncryptMethod! HeartBtInt! ResetSeqNumFlag NextExpectedMsgSeqNum Username Password DefaultApplVerID:5"
        " NewPassword CancelOnDisconnect SendLaterTags",
    ),
}

NAMED = "Symbol SecurityID SecurityIDSource"
TERMS = "CFICode SecurityType MaturityMonthYear MaturityDay MaturityDate PutOrCall StrikePrice"
CONTRACT = f"{NAMED} {TERMS} ContractMultiplier"
UNDERLYING = "UnderlyingSymbol UnderlyingSecurityID UnderlyingSecurityIDSource"
LEGS = (
    "NoLegs[LegSymbol LegSecurityID LegSecurityIDSource LegCFICode LegSecurityType LegMaturityMonthYear"
    " LegMaturityDate LegStrikePrice LegRatioQty LegSide LegPutOrCall LegPrice LegQty LegOrderQty]"
)
PARTIES = "NoPartyIDs[PartyID PartyIDSource PartyRole PartyRoleQualifier]"
ATTRIBUTES = "NoOrderAttributes[OrderAttributeType OrderAttributeValue]"
OWNER = f"Account {PARTIES} OrderCapacity {ATTRIBUTES} SelfMatchPreventionID SelfMatchPreventionInstruction"
ACCOUNT = f"Account {PARTIES} NoTargetPartyIDs[TargetPartyID TargetPartyIDSource TargetPartyRole]"
INSTRUCTIONS = (
    "OrdType! Price StopPx TimeInForce ExpireDate TriggerPrice TriggerPriceType TriggerPriceDirection ExecInst MinQty"
    " MaxFloor MaxShow DisplayQty CancelOnDisconnect"
)
ORDER = f"{OWNER} OrderOrigination {CONTRACT} {LEGS} Currency SettlCurrency Side! OrderQty {INSTRUCTIONS}"
BID_AND_OFFER = "BidPx OfferPx BidSize OfferSize"
# Harmless, and so often sent that a message with them stays on the front door's fast path.
_CUSTOMARY = "HandlInst Text TransactTime PositionEffect ExDestination SecurityExchange"
_STRATEGY = "SecuritySubType SecurityDesc"
_PLAIN_LEGS = "NoLegs[LegSymbol LegRatioQty LegSide LegPrice]"
_ENTRY = "MDEntrySize MDEntryDate MDEntryTime"

APPLICATION = {
    "D": _reads("NewOrderSingle", f"ClOrdID! {ORDER} {_CUSTOMARY}"),
    "F": _reads(
        "OrderCancelRequest",
        f"ClOrdID! OrigClOrdID OrderID Account {NAMED} SecurityType Currency Side OrderQty {_CUSTOMARY}",
    ),
    "G": _reads("OrderCancelReplaceRequest", f"ClOrdID! OrigClOrdID OrderID {ORDER} {_CUSTOMARY}"),
    "q": _reads(
        "OrderMassCancelRequest", f"ClOrdID! MassCancelRequestType! {ACCOUNT} {NAMED} {TERMS} {UNDERLYING} Side"
    ),
    "H": _reads("OrderStatusRequest", f"ClOrdID OrderID OrdStatusReqID {NAMED} Side"),
    "AF": _reads(
        "OrderMassStatusRequest", f"MassStatusReqID! MassStatusReqType! {ACCOUNT} {NAMED} {TERMS} {UNDERLYING} Side"
    ),
    "8": _writes(
        "ExecutionReport",
        "OrderID! ClOrdID OrigClOrdID QuoteRespID ExecID! ExecTransType:4 ExecRefID SecondaryExecID ExecType!"
        " OrdStatus! OrdRejReason ExecRestatementReason OrdStatusReqID MassStatusReqID TotNumReports LastRptRequested"
        f" {OWNER} ExecBroker:4 ClientID:4 Symbol Side! OrderQty OrdType Price StopPx TimeInForce ExpireDate"
        " TriggerPriceType TriggerPriceDirection LastQty LastPx LastLiquidityInd MultiLegReportingType"
        " NoLegs[LegSymbol LegSide LegQty LegRefID LegLastPx] LeavesQty! CumQty! AvgPx TransactTime Text",
    ),
    "9": _writes(
        "OrderCancelReject",
        "OrderID! ClOrdID! OrigClOrdID OrdStatus! CxlRejResponseTo! CxlRejReason TransactTime Text",
    ),
    "r": _writes(
        "OrderMassCancelReport",
        "ClOrdID OrderID! MassActionReportID:5 MassCancelRequestType! MassCancelResponse! MassCancelRejectReason"
        " TotalAffectedOrders Symbol UnderlyingSymbol Side TransactTime Text",
    ),
    "S": _reads(
        "Quote",
        f"QuoteReqID QuoteID! QuoteType QuoteResponseLevel TradePublishIndicator {OWNER} {CONTRACT} {LEGS} Currency"
        f" SettlCurrency {BID_AND_OFFER} OrderQty CancelOnDisconnect TransactTime",
    ),
    "i": _reads(
        "MassQuote",
        f"QuoteID! QuoteType QuoteResponseLevel {OWNER} DefBidSize DefOfferSize CancelOnDisconnect"
        " NoQuoteSets![QuoteSetID UnderlyingSymbol TotNoQuoteEntries LastFragment"
        f" NoQuoteEntries[QuoteEntryID {CONTRACT} {LEGS} {BID_AND_OFFER} Currency]]",
    ),
    "Z": _reads(
        "QuoteCancel", f"QuoteReqID QuoteID QuoteCancelType {ACCOUNT} NoQuoteEntries[{NAMED} {TERMS} {UNDERLYING}]"
    ),
    "AI": _reads(
        "QuoteStatusReport",
        "QuoteReqID QuoteID QuoteRespID Symbol QuoteStatus LastQty LastPx CashOrderID CashTradeID CashAuction"
        " TransactTime Text",
    ),
    "R": _reads(
        "QuoteRequest",
        f"QuoteReqID! OrderCapacity TradePublishIndicator NoRelatedSym![{CONTRACT} {_STRATEGY} QuoteType Side OrderQty"
        f" Currency Account {LEGS} TransactTime Price {PARTIES} PositionEffect] Text",
    ),
    "AG": _reads("QuoteRequestReject", "QuoteReqID! QuoteRequestRejectReason NoRelatedSym[Symbol] Text"),
    "AJ": _reads(
        "QuoteResponse",
        f"QuoteRespID! QuoteID QuoteRespType! Account {PARTIES} OrderCapacity {CONTRACT} {LEGS} Currency Side OrderQty"
        f" Price {BID_AND_OFFER} TradePublishIndicator",
    ),
    "c": _reads(
        "SecurityDefinitionRequest",
        f"SecurityReqID! SecurityRequestType SecuritySubType {LEGS} OrderQty Price Prearranged",
    ),
    "d": _writes(
        "SecurityDefinition",
        f"SecurityReqID! SecurityResponseID! SecurityResponseType! {NAMED} CFICode {_STRATEGY} SecurityType"
        f" SecurityExchange {_PLAIN_LEGS} RoundLot:4 Text",
    ),
    "AB": _reads("NewOrderMultileg", f"ClOrdID! {ORDER} {_CUSTOMARY}"),
    "AC": _reads("MultilegOrderCancelReplace", f"ClOrdID! OrigClOrdID OrderID {ORDER} {_CUSTOMARY}"),
    "6": _reads(
        "IOI",
        f"IOIID! IOITransType {CONTRACT} {_STRATEGY} Side OrderQty IOIQty {LEGS} Currency Price ValidUntilTime"
        " TransactTime Text",
    ),
    "s": _reads(
        "NewOrderCross",
        f"CrossID CrossType CrossPrioritization NoSides![Side! ClOrdID! {PARTIES} Account OrderQty OrderCapacity"
        f" OrderOrigination {ATTRIBUTES}] {CONTRACT} {LEGS} Currency {INSTRUCTIONS} TransactTime",
    ),
    "AE": _reads(
        "TradeCaptureReport",
        "TradeReportID! TradeReportTransType TradeReportType TradeRequestID TrdType ExecType TotNumTradeReports"
        " LastRptRequested TradeReportRefID SecondaryTradeReportID TradeLinkID TrdMatchID SecondaryExecID"
        f" PreviouslyReported {CONTRACT} {_STRATEGY} {LEGS} Currency LastQty LastPx TradeDate MultiLegReportingType"
        f" TransactTime TradePublishIndicator NoSides[Side! OrderID ClOrdID {PARTIES} Account Currency:4 OrderCapacity"
        f" Text OrderOrigination {ATTRIBUTES}]",
    ),
    "AR": _writes(
        "TradeCaptureReportAck",
        "TradeReportID! ExecType! TrdRptStatus TradeReportRejectReason SecondaryTradeReportID Symbol Text",
    ),
    "AD": _reads(
        "TradeCaptureReportRequest",
        f"TradeRequestID! TradeRequestType! SubscriptionRequestType TrdMatchID TradeID OrderID ClOrdID Side {NAMED}"
        " NoDates[TradeDate TransactTime]",
    ),
    "AQ": _writes(
        "TradeCaptureReportRequestAck",
        "TradeRequestID! TradeRequestType! TotNumTradeReports TradeRequestResult! TradeRequestStatus! Text",
    ),
    "b": _writes("MassQuoteAcknowledgement", "QuoteReqID QuoteID QuoteStatus! Text"),
    "UD": _reads(
        "DeltaProtectionRequest",
        f"ClOrdID! {NAMED} Account ProtectionWindow ProtectionSideLimit ProtectionDeltaLimit ProtectionTotalLimit",
    ),
    "UE": _writes("DeltaProtectionReport", "ClOrdID! Done! Text"),
    "x": _reads(
        "SecurityListRequest", f"SecurityReqID! SecurityListRequestType! {NAMED} {TERMS} SubscriptionRequestType"
    ),
    "y": _writes(
        "SecurityList",
        "SecurityReqID! SecurityResponseID! SecurityRequestResult! TotNoRelatedSym LastFragment NoRelatedSym[Symbol"
        " SecurityID SecurityIDSource CFICode SecurityType SecuritySubType MaturityMonthYear MaturityDate PutOrCall"
        " StrikePrice ContractMultiplier MinPriceIncrement ExerciseStyle SecurityExchange SecurityDesc"
        f" NoUnderlyings[UnderlyingSymbol] Currency {_PLAIN_LEGS} Text]",
    ),
    "e": _reads("SecurityStatusRequest", f"SecurityStatusReqID! {NAMED} SubscriptionRequestType!"),
    "f": _writes(
        "SecurityStatus",
        "SecurityStatusReqID Symbol UnsolicitedIndicator SecurityTradingStatus TradingSessionSubID TransactTime Text",
    ),
    "V": _reads(
        "MarketDataRequest",
        "MDReqID! SubscriptionRequestType! MarketDepth MDUpdateType AggregatedBook NoMDEntryTypes[MDEntryType]"
        f" NoRelatedSym[{NAMED} {TERMS}]",
    ),
    "W": _writes(
        "MarketDataSnapshotFullRefresh",
        f"MDReqID Symbol LastUpdateTime:5 NoMDEntries![MDEntryType! MDEntryID MDEntryPx {_ENTRY} NumberOfOrders Text]",
    ),
    "X": _writes(
        "MarketDataIncrementalRefresh",
        f"MDReqID NoMDEntries![MDUpdateAction! MDEntryType MDEntryID MDEntryRefID Symbol MDEntryPx Currency {_ENTRY}"
        " TrdType NoTrdRegPublications[TrdRegPublicationType TrdRegPublicationReason] TradeID NumberOfOrders Text]",
    ),
    "Y": _writes("MarketDataRequestReject", "MDReqID! MDReqRejReason Text"),
    "DH": _reads("PartyActionRequest", f"PartyActionRequestID! PartyActionType! {PARTIES}"),
    "DI": _writes(
        "PartyActionReport",
        f"PartyActionRequestID PartyActionReportID! PartyActionType! PartyActionResponse! {PARTIES} TransactTime Text",
    ),
    "UA": _reads("CommandRequest", "ClOrdID! Text!"),
    "UB": _writes("CommandReport", "ClOrdID! Done! Text"),
    "B": _writes("News", "OrigTime Urgency Headline! NoLinesOfText![Text!]"),
    "j": _reads("BusinessMessageReject", "RefSeqNum RefMsgType! BusinessRejectRefID BusinessRejectReason! Text"),
    # The front door puts this in the place of a message whose type the venue does not read.
    UNSUPPORTED: _reads("UnsupportedMessage", "RefMsgType! DefaultApplVerID:5"),
}

"""The class of every standard field of every request: honoured, refused or harmless.

The front door screens requests by this table, and docs/testing/fields.md is made from it. A name is a field, or a
component of the stock dictionaries. A field has its own class if it is named, and else that of the innermost component
that is.
`Name=0,1` is refused unless it has one of those values, which ask for what the venue does anyway.
"""

from enum import Enum
from typing import NamedTuple

from venue.fix.messages import (
    ACCOUNT,
    ATTRIBUTES,
    BID_AND_OFFER,
    CONTRACT,
    INSTRUCTIONS,
    LEGS,
    NAMED,
    ORDER,
    OWNER,
    PARTIES,
    TERMS,
    UNDERLYING,
)


class FieldClass(Enum):
    HONOURED = "honoured"
    REFUSED = "refused"
    HARMLESS = "harmless"


class Request(NamedTuple):
    """What one type of message does differently from the lists below.

    A request that cannot lead to a trade refuses only what it names here, so that nothing idle holds up a cancel.
    """

    can_trade: bool
    honoured: str
    refused: str = ""
    harmless: str = ""


_NEW_ORDER = Request(True, f"ClOrdID {ORDER}")
_AMENDMENT = Request(True, f"ClOrdID OrigClOrdID OrderID {ORDER}")
_SELECTION = f"{ACCOUNT} {NAMED} {TERMS}"

REQUESTS = {
    "D": _NEW_ORDER,
    "AB": _NEW_ORDER,
    "G": _AMENDMENT,
    "AC": _AMENDMENT,
    "s": Request(
        True,
        f"CrossType CrossPrioritization NoSides Side ClOrdID {PARTIES} Account OrderQty OrderCapacity {ATTRIBUTES}"
        f" OrderOrigination {CONTRACT} {LEGS} Currency {INSTRUCTIONS}",
    ),
    "S": Request(
        True,
        f"QuoteReqID QuoteID QuoteType TradePublishIndicator {OWNER} {CONTRACT} {LEGS} Currency SettlCurrency"
        f" {BID_AND_OFFER} OrderQty CancelOnDisconnect",
    ),
    "i": Request(
        True,
        f"QuoteID QuoteType QuoteResponseLevel {OWNER} DefBidSize DefOfferSize CancelOnDisconnect NoQuoteSets"
        f" NoQuoteEntries {CONTRACT} {LEGS} {BID_AND_OFFER} Currency",
        refused="QuoteReqID",
    ),
    "R": Request(
        True,
        f"QuoteReqID OrderCapacity TradePublishIndicator NoRelatedSym {CONTRACT} {LEGS} Currency QuoteType Side"
        f" OrderQty Account Price {PARTIES} PositionEffect",
        refused="PreTradeAnonymity=N",
    ),
    "AJ": Request(
        True,
        f"QuoteRespID QuoteID QuoteRespType Account {PARTIES} OrderCapacity {CONTRACT} {LEGS} Currency Side OrderQty"
        f" Price {BID_AND_OFFER} TradePublishIndicator",
        refused="PreTradeAnonymity=N",
    ),
    "AE": Request(
        True,
        f"TradeReportID TradeReportTransType TradeReportType TradeReportRefID SecondaryTradeReportID {CONTRACT} {LEGS}"
        f" Currency LastQty LastPx TradePublishIndicator NoSides Side {PARTIES} Account OrderCapacity {ATTRIBUTES}"
        " OrderOrigination",
        refused="ExecType=0,A,F",
        # These tell of the orders behind the trade, which is what is reported.
        harmless="ExecInst OrdType Price StopPx TimeInForce ExpireDate ExpireTime",
    ),
    "6": Request(
        True,
        f"IOIID IOITransType {CONTRACT} {LEGS} Currency OrderQty IOIQty",
        # The rule fixes what an indication shows and how long it stands, and it does not trade.
        harmless="Price ValidUntilTime",
    ),
    "c": Request(True, f"SecurityReqID SecuritySubType {LEGS} OrderQty Price Prearranged"),
    "F": Request(False, "ClOrdID OrigClOrdID OrderID"),
    "q": Request(False, f"ClOrdID MassCancelRequestType {_SELECTION} {UNDERLYING} Side"),
    "Z": Request(False, f"QuoteReqID QuoteID QuoteCancelType NoQuoteEntries {_SELECTION} {UNDERLYING}"),
    "H": Request(False, "ClOrdID OrderID OrdStatusReqID"),
    "AF": Request(False, f"MassStatusReqID MassStatusReqType {_SELECTION} {UNDERLYING} Side"),
    "AG": Request(False, "QuoteReqID"),
    "AI": Request(False, "QuoteReqID QuoteID LastQty LastPx CashOrderID CashTradeID CashAuction"),
    "AD": Request(
        False,
        f"TradeRequestID TradeRequestType SubscriptionRequestType TrdMatchID TradeID OrderID ClOrdID Side {NAMED}"
        " NoDates TradeDate TransactTime",
        refused="ExecID SecondaryExecID TradeReportID SecondaryTradeReportID TradeLinkID TrdType TrdSubType"
        " SecondaryTrdType MultiLegReportingType ResponseTransportType=0",
    ),
    "V": Request(
        False,
        "MDReqID SubscriptionRequestType MarketDepth MDUpdateType AggregatedBook NoMDEntryTypes MDEntryType"
        f" NoRelatedSym {NAMED} {TERMS}",
    ),
    "x": Request(False, f"SecurityReqID SecurityListRequestType {NAMED} {TERMS}"),
    "e": Request(False, f"SecurityStatusReqID {NAMED} SubscriptionRequestType"),
    "UD": Request(
        False,
        f"ClOrdID {NAMED} Account ProtectionWindow ProtectionSideLimit ProtectionDeltaLimit ProtectionTotalLimit",
    ),
    "UA": Request(False, "ClOrdID Text"),
    "DH": Request(
        False,
        f"PartyActionRequestID PartyActionType {PARTIES}",
        refused="ApplTestMessageIndicator=N InstrumentScope RelatedPartyDetailGrp",
    ),
    "j": Request(False, ""),
}

# By what the field bears on. Each is refused in a request that can trade, unless that request honours it.
REFUSED = {
    "When it trades": """
        EffectiveTime ExpireTime ExpireDate TimeInForce=0 SideTimeInForce=0 ValidUntilTime QuoteSetValidUntilTime
        ExposureDuration ExposureDurationUnit ResponseTime QuoteDisplayTime StrikeTime TradingSessionID=1
        TradingSessionSubID TriggeringInstruction TriggerType=4 TriggerAction=1 TriggerOrderType=2
        TriggerPriceTypeScope=0,1 TriggerScope=0 StopPx=0 ExecInst ReleaseInstruction ReleaseQty ThrottleInst=0
        AuctionType=0 AuctionAllocationPct AsOfIndicator=0 BackloadedTradeIndicator=N HistoricalReportIndicator=N
        CopyMsgIndicator=N TradeContingency=0 TradeContinuation QuoteModelType=1""",
    "How much": """
        CashOrderQty OrderPercent RoundingDirection RoundingModulus OrderQty2 QtyType=0,1 MinQty=0,1 MinBidSize=0,1
        MinOfferSize=0,1 TotalBidSize TotalOfferSize MatchIncrement=0,1 TargetStrategy TargetStrategyParameters
        ParticipationRate StrategyParametersGrp LegIOIQty LegQty LegOrderQty LegOptionRatio SideLastQty
        LastQtyVariance DefBidSize DefOfferSize""",
    "At what price": """
        Price Price2 PriceType=2 QuotePriceType=2 OrdType=1,2,D PegInstructions PegOffsetValue=0
        DiscretionInstructions DiscretionOffsetValue=0 MaxPriceLevels=0 PriceProtectionScope=0 MaximumPriceDeviation
        ValueChecksGrp SpreadOrBenchmarkCurveData LegBenchmarkCurveData Benchmark YieldData BidYield OfferYield
        BidSpread OfferSpread BidSpotRate OfferSpotRate BidForwardPoints OfferForwardPoints BidForwardPoints2
        OfferForwardPoints2 BidSwapPoints OfferSwapPoints SwapPoints LastSpotRate LastForwardPoints LastSwapPoints
        LastParPx DifferentialPrice PriceDelta UpfrontPrice UpfrontPriceType LastUpfrontPrice
        TradePriceNegotiationMethod TradePriceConditionGrp PriceQualifierGrp RelatedHighPrice RelatedLowPrice
        RelatedPriceSource MultilegPriceMethod=0 LegPrice LegPriceType LegBidPx LegOfferPx
        LegBidForwardPoints LegOfferForwardPoints LegLastPx LegVolatility LegExecInst ClearingTradePrice
        SideClearingTradePrice SideClearingTradePriceType SidePriceDifferential AveragePriceDetail""",
    "In what, or with whom": """
        Instrument InstrumentLeg InstrumentExtension FinancingDetails LegFinancingDetails Stipulations
        LegStipulations OptAttribute=0 FlexibleIndicator=N SettlType=0 SettlDate SettlDate2 LegSettlType=0 LegSettlDate
        LegSwapType ForexReq=N BookingType=0 MultilegModel=0,1 TrdType=0,1,22 TrdSubType SecondaryTrdType
        TertiaryTrdType TransferReason PaymentGrp MatchingInstructions RefOrderID RefOrderIDSource RefClOrdID
        TargetParties RoutingGrp RespondentType=1 OrderOwnershipIndicator=0 SelfMatchPreventionID=0
        SelfMatchPreventionInstruction SideCrossLegGrp LegAccount QuotQualGrp""",
    "How visibly": """
        DisplayInstruction MaxFloor MaxShow PreTradeAnonymity=Y DisclosureInstructionGrp PrivateQuote=N
        PublishTrdIndicator=Y TradePublishIndicator=1 AnonymousTradeIndicator=N TrdRegPublicationGrp""",
}

# By what the field tells. Each is passed over, unless the request honours it.
HARMLESS = {
    "Identifiers and words": """
        ClOrdID OrigClOrdID SecondaryClOrdID ClOrdLinkID OrderID SecondaryOrderID OrderRequestID ListID IOIID IOIRefID
        QuoteID QuoteReqID QuoteRespID QuoteMsgID SecondaryQuoteID QuoteSetID QuoteEntryID QuoteStatusReqID RFQReqID
        BidID OfferID BidQuoteID OfferQuoteID BidMDEntryID OfferMDEntryID CrossID ExecID ExecRefID SecondaryExecID
        TradeID SecondaryTradeID FirmTradeID SecondaryFirmTradeID OrigTradeID OrigSecondaryTradeID TradeLinkID
        TradeLegRefID TrdMatchID TradeRequestID SecondaryTradeReportRefID PackageID TradeNumber TradeVersion LegRefID
        SecurityListID DuplicateClOrdIDIndicator ApplicationSequenceControl AttachmentGrp URLLink Text EncodedText
        EncodedTextLen RejectText EncodedRejectText EncodedRejectTextLen TradeContinuationText
        EncodedTradeContinuationText EncodedTradeContinuationTextLen RefSeqNum RefMsgType RefApplVerID RefCstmApplVerID
        RefApplExtID BusinessRejectRefID BusinessRejectReason""",
    "Times that the venue's own clock replaces": """
        TransactTime TZTransactTime TradeDate OrigTradeDate TradeOriginationDate OrigOrdModTime LastUpdateTime
        TransBkdTime TimeBracket TrdRegTimestamps ClearingBusinessDate ValuationDate ValuationTime
        ValuationBusinessCenter""",
    "Who is behind it, and regulatory flags": """
        Account AccountType AcctIDSource Parties NestedParties NestedParties3 RootParties RequestingPartyGrp ClientID
        ExecBroker OrderCapacity Rule80A CustomerOrFirm CustOrderCapacity TradingCapacity OrderRestrictions OwnerType
        OrderOrigination ContraOrderOrigination OriginatingDeptID ReceivingDeptID ReceivedDeptID ManualOrderIndicator
        CustDirectedOrder CustOrderHandlingInst OrderHandlingInstSource RoutingArrangmentIndicator
        ContraRoutingArrangmentIndicator SolicitedFlag ComplianceID SideComplianceID ComplianceText
        EncodedComplianceText EncodedComplianceTextLen LocateReqd ShortSaleReason ShortSaleExemptionReason
        SideShortSaleExemptionReason LegShortSaleExemptionReason ShortMarkingExemptIndicator CancellationRights
        MoneyLaunderingStatus RegistID Designation OffshoreIndicator AlgorithmicTradeIndicator QuoteAttributeGrp
        TransactionAttributeGrp RegulatoryTradeIDGrp RegulatoryReportType RegulatoryReportTypeBusinessDate
        RegulatoryTransactionType VoluntaryRegulatoryReport TradeReportingIndicator TrdRepIndicatorsGrp
        MultiJurisdictionReportingIndicator AffiliatedFirmsTradeIndicator IntraFirmTradeIndicator
        InternationalSwapIndicator MultiAssetSwapIndicator MixedSwapIndicator OffMarketPriceIndicator TaxonomyType
        EventInitiatorType MessageEventSource TradeInputSource TradeInputDevice""",
    "Clearing, allocation and fees, which come after the trade": """
        PositionEffect LegPositionEffect CoveredOrUncovered LegCoveredOrUncovered CashMargin ClearingFirm
        ClearingAccount ClearingAccountType LegClearingAccountType ClearingFeeIndicator ClearedIndicator
        ClearingIntention ClearingPortfolioID ClearingRequirementException TradeClearingInstruction
        MandatoryClearingIndicator MandatoryClearingJurisdictionGrp AllocID LegAllocID PreAllocGrp PreAllocMlegGrp
        LegPreAllocGrp PreallocMethod ProcessCode DayBookingInst BookingUnit GTBookingInst AvgPxIndicator AvgPxGroupID
        OffsetInstruction CommissionData CommissionDataGrp FeeMultiplier TierCode PriceMarkup SettlCurrency
        LegSettlCurrency SettlCurrencyCodeSource LegSettlCurrencyCodeSource CurrencyCodeSource SettlCurrFxRateCalc
        SettlPriceFxRateCalc SettlCurrBidFxRate SettlCurrOfferFxRate RateSource SettlSessID SettlSessSubID
        UnderlyingSettlementDate PositionAmountData LegPositionAmountData CollateralAmountGrp TradeCollateralization
        CollateralizationValueDate ConfirmationMethod VerificationMethod TerminationDate TrdCapRptSideGrp""",
    "Descriptions of a contract that its name already fixes": """
        Symbol SecurityID SecurityIDSource SecAltIDGrp Product CFICode SecurityType SecuritySubType SecurityGroup
        MaturityMonthYear MaturityDay MaturityDate MaturityTime ContractSettlMonth PutOrCall StrikePrice StrikeCurrency
        ExerciseStyle SettlMethod ContractMultiplier MinPriceIncrement MinPriceIncrementAmount UnitOfMeasure
        UnitOfMeasureQty PriceQuoteMethod PriceQuoteCurrency ProductComplex AssetClass AssetSubClass AssetType
        SecurityStatus SecurityExchange SecurityDesc EncodedSecurityDesc EncodedSecurityDescLen Issuer EncodedIssuer
        EncodedIssuerLen CountryOfIssue IssueDate FinancialInstrumentShortName FinancialInstrumentFullName UPICode
        InstrumentParties EvntGrp Currency NoLegs LegSymbol LegSecurityID LegSecurityIDSource LegSecAltIDGrp LegProduct
        LegCFICode LegSecurityType LegSecuritySubType LegMaturityMonthYear LegMaturityDate LegStrikePrice LegPutOrCall
        LegRatioQty LegSide LegContractMultiplier LegCurrency LegSecurityExchange LegSecurityDesc LegIssuer
        UndInstrmtGrp UnderlyingInstrument TradeCapLegUnderlyingsGrp UnderlyingTradingSessionID
        UnderlyingTradingSessionSubID UnderlyingMaturityDay RatioQty
        RelatedInstrumentGrp ExpirationCycle IRSDirection""",
    "Figures and states that follow from the request": """
        Side OrderQty BidPx OfferPx BidSize OfferSize PrevClosePx MidPx LegMidPx MidYield MktBidPx MktOfferPx
        CoverPrice CurrentWorkingPrice AvgPx RndPx GrossTradeAmt TotalGrossTradeAmt TotalTradeQty
        TotalTradeMultipliedQty LastMultipliedQty LastQtyChanged CalculatedCcyLastQty TradeQtyGrp PricePrecision
        ReportedPxDiff Volatility TimeToExpiration RiskFreeRate DividendYield LegDividendYield CurrencyRatio
        LegCurrencyRatio DeltaCrossed RelativeValueGrp NumOfCompetitors OrdStatus ExecType ExecRestatementReason
        MatchStatus MatchType PreviouslyReported UnsolicitedIndicator TrdRptStatus TradeReportRejectReason
        RiskLimitCheckStatus TotNumTradeReports LastRptRequested TotNoQuoteEntries LastFragment QuoteStatus QuoteType
        QuoteCancelType QuoteRejectReason QuoteRequestRejectReason QuoteRequestType SingleQuoteIndicator
        ThrottleResponse IOIQltyInd IOINaturalFlag IOIQualGrp CrossType NoRelatedSym NoTradingSessions MinQtyMethod
        TrdInstrmtLegGrp""",
    "Choices of which the venue has only one": """
        HandlInst ExDestination ExDestinationIDSource ExDestinationType LastMkt MarketID MarketSegmentID
        MarketSegmentScopeGrp VenueType ExecMethod NegotiationMethod TradeHandlingInstr OrigTradeHandlingInstr
        AuctionInstruction QuoteResponseLevel MultiLegRptTypeReq MultiLegReportingType SecurityRequestType
        SubscriptionRequestType SecurityListType SecurityListTypeSource ResponseDestination OpenCloseSettlFlag Scope
        MDImplicitDelete MDQuoteType MDEntrySize MDStreamID ApplQueueMax ApplQueueAction FastMarketIndicator""",
}

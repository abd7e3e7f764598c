<!-- Generated from venue/fix/messages.py. -->
<fix type="FIX" major="4" minor="4" servicepack="0">
  <header>
    <field name="BeginString" required="Y" />
    <field name="BodyLength" required="Y" />
    <field name="MsgType" required="Y" />
    <field name="SenderCompID" required="Y" />
    <field name="TargetCompID" required="Y" />
    <field name="OnBehalfOfCompID" required="N" />
    <field name="DeliverToCompID" required="N" />
    <field name="MsgSeqNum" required="Y" />
    <field name="SenderSubID" required="N" />
    <field name="SenderLocationID" required="N" />
    <field name="TargetSubID" required="N" />
    <field name="TargetLocationID" required="N" />
    <field name="OnBehalfOfSubID" required="N" />
    <field name="OnBehalfOfLocationID" required="N" />
    <field name="DeliverToSubID" required="N" />
    <field name="DeliverToLocationID" required="N" />
    <field name="PossDupFlag" required="N" />
    <field name="PossResend" required="N" />
    <field name="SendingTime" required="Y" />
    <field name="OrigSendingTime" required="N" />
  </header>
  <messages>
    <message name="Heartbeat" msgtype="0" msgcat="admin">
      <field name="TestReqID" required="N" />
    </message>
    <message name="TestRequest" msgtype="1" msgcat="admin">
      <field name="TestReqID" required="Y" />
    </message>
    <message name="ResendRequest" msgtype="2" msgcat="admin">
      <field name="BeginSeqNo" required="Y" />
      <field name="EndSeqNo" required="Y" />
    </message>
    <message name="Reject" msgtype="3" msgcat="admin">
      <field name="RefSeqNum" required="Y" />
      <field name="RefTagID" required="N" />
      <field name="RefMsgType" required="N" />
      <field name="SessionRejectReason" required="N" />
      <field name="Text" required="N" />
    </message>
    <message name="SequenceReset" msgtype="4" msgcat="admin">
      <field name="GapFillFlag" required="N" />
      <field name="NewSeqNo" required="Y" />
    </message>
    <message name="Logout" msgtype="5" msgcat="admin">
      <field name="Text" required="N" />
    </message>
    <message name="Logon" msgtype="A" msgcat="admin">
      <field name="EncryptMethod" required="Y" />
      <field name="HeartBtInt" required="Y" />
      <field name="ResetSeqNumFlag" required="N" />
      <field name="NextExpectedMsgSeqNum" required="N" />
      <field name="Username" required="N" />
      <field name="Password" required="N" />
      <field name="NewPassword" required="N" />
      <field name="CancelOnDisconnect" required="N" />
      <field name="SendLaterTags" required="N" />
    </message>
    <message name="NewOrderSingle" msgtype="D" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="Account" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <field name="OrderCapacity" required="N" />
      <group name="NoOrderAttributes" required="N">
        <field name="OrderAttributeType" required="N" />
        <field name="OrderAttributeValue" required="N" />
      </group>
      <field name="SelfMatchPreventionID" required="N" />
      <field name="SelfMatchPreventionInstruction" required="N" />
      <field name="OrderOrigination" required="N" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="ContractMultiplier" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegSecurityID" required="N" />
        <field name="LegSecurityIDSource" required="N" />
        <field name="LegCFICode" required="N" />
        <field name="LegSecurityType" required="N" />
        <field name="LegMaturityMonthYear" required="N" />
        <field name="LegMaturityDate" required="N" />
        <field name="LegStrikePrice" required="N" />
        <field name="LegRatioQty" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegPutOrCall" required="N" />
        <field name="LegPrice" required="N" />
        <field name="LegQty" required="N" />
        <field name="LegOrderQty" required="N" />
      </group>
      <field name="Currency" required="N" />
      <field name="SettlCurrency" required="N" />
      <field name="Side" required="Y" />
      <field name="OrderQty" required="N" />
      <field name="OrdType" required="Y" />
      <field name="Price" required="N" />
      <field name="StopPx" required="N" />
      <field name="TimeInForce" required="N" />
      <field name="ExpireDate" required="N" />
      <field name="TriggerPrice" required="N" />
      <field name="TriggerPriceType" required="N" />
      <field name="TriggerPriceDirection" required="N" />
      <field name="ExecInst" required="N" />
      <field name="MinQty" required="N" />
      <field name="MaxFloor" required="N" />
      <field name="MaxShow" required="N" />
      <field name="DisplayQty" required="N" />
      <field name="CancelOnDisconnect" required="N" />
      <field name="HandlInst" required="N" />
      <field name="Text" required="N" />
      <field name="TransactTime" required="N" />
      <field name="PositionEffect" required="N" />
      <field name="ExDestination" required="N" />
      <field name="SecurityExchange" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="OrderCancelRequest" msgtype="F" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="OrigClOrdID" required="N" />
      <field name="OrderID" required="N" />
      <field name="Account" required="N" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="SecurityType" required="N" />
      <field name="Currency" required="N" />
      <field name="Side" required="N" />
      <field name="OrderQty" required="N" />
      <field name="HandlInst" required="N" />
      <field name="Text" required="N" />
      <field name="TransactTime" required="N" />
      <field name="PositionEffect" required="N" />
      <field name="ExDestination" required="N" />
      <field name="SecurityExchange" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="OrderCancelReplaceRequest" msgtype="G" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="OrigClOrdID" required="N" />
      <field name="OrderID" required="N" />
      <field name="Account" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <field name="OrderCapacity" required="N" />
      <group name="NoOrderAttributes" required="N">
        <field name="OrderAttributeType" required="N" />
        <field name="OrderAttributeValue" required="N" />
      </group>
      <field name="SelfMatchPreventionID" required="N" />
      <field name="SelfMatchPreventionInstruction" required="N" />
      <field name="OrderOrigination" required="N" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="ContractMultiplier" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegSecurityID" required="N" />
        <field name="LegSecurityIDSource" required="N" />
        <field name="LegCFICode" required="N" />
        <field name="LegSecurityType" required="N" />
        <field name="LegMaturityMonthYear" required="N" />
        <field name="LegMaturityDate" required="N" />
        <field name="LegStrikePrice" required="N" />
        <field name="LegRatioQty" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegPutOrCall" required="N" />
        <field name="LegPrice" required="N" />
        <field name="LegQty" required="N" />
        <field name="LegOrderQty" required="N" />
      </group>
      <field name="Currency" required="N" />
      <field name="SettlCurrency" required="N" />
      <field name="Side" required="Y" />
      <field name="OrderQty" required="N" />
      <field name="OrdType" required="Y" />
      <field name="Price" required="N" />
      <field name="StopPx" required="N" />
      <field name="TimeInForce" required="N" />
      <field name="ExpireDate" required="N" />
      <field name="TriggerPrice" required="N" />
      <field name="TriggerPriceType" required="N" />
      <field name="TriggerPriceDirection" required="N" />
      <field name="ExecInst" required="N" />
      <field name="MinQty" required="N" />
      <field name="MaxFloor" required="N" />
      <field name="MaxShow" required="N" />
      <field name="DisplayQty" required="N" />
      <field name="CancelOnDisconnect" required="N" />
      <field name="HandlInst" required="N" />
      <field name="Text" required="N" />
      <field name="TransactTime" required="N" />
      <field name="PositionEffect" required="N" />
      <field name="ExDestination" required="N" />
      <field name="SecurityExchange" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="OrderMassCancelRequest" msgtype="q" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="MassCancelRequestType" required="Y" />
      <field name="Account" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <group name="NoTargetPartyIDs" required="N">
        <field name="TargetPartyID" required="N" />
        <field name="TargetPartyIDSource" required="N" />
        <field name="TargetPartyRole" required="N" />
      </group>
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="UnderlyingSymbol" required="N" />
      <field name="UnderlyingSecurityID" required="N" />
      <field name="UnderlyingSecurityIDSource" required="N" />
      <field name="Side" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="OrderStatusRequest" msgtype="H" msgcat="app">
      <field name="ClOrdID" required="N" />
      <field name="OrderID" required="N" />
      <field name="OrdStatusReqID" required="N" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="Side" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="OrderMassStatusRequest" msgtype="AF" msgcat="app">
      <field name="MassStatusReqID" required="Y" />
      <field name="MassStatusReqType" required="Y" />
      <field name="Account" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <group name="NoTargetPartyIDs" required="N">
        <field name="TargetPartyID" required="N" />
        <field name="TargetPartyIDSource" required="N" />
        <field name="TargetPartyRole" required="N" />
      </group>
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="UnderlyingSymbol" required="N" />
      <field name="UnderlyingSecurityID" required="N" />
      <field name="UnderlyingSecurityIDSource" required="N" />
      <field name="Side" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="ExecutionReport" msgtype="8" msgcat="app">
      <field name="OrderID" required="Y" />
      <field name="ClOrdID" required="N" />
      <field name="OrigClOrdID" required="N" />
      <field name="QuoteRespID" required="N" />
      <field name="ExecID" required="Y" />
      <field name="ExecTransType" required="N" />
      <field name="ExecRefID" required="N" />
      <field name="SecondaryExecID" required="N" />
      <field name="ExecType" required="Y" />
      <field name="OrdStatus" required="Y" />
      <field name="OrdRejReason" required="N" />
      <field name="ExecRestatementReason" required="N" />
      <field name="OrdStatusReqID" required="N" />
      <field name="MassStatusReqID" required="N" />
      <field name="TotNumReports" required="N" />
      <field name="LastRptRequested" required="N" />
      <field name="Account" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <field name="OrderCapacity" required="N" />
      <group name="NoOrderAttributes" required="N">
        <field name="OrderAttributeType" required="N" />
        <field name="OrderAttributeValue" required="N" />
      </group>
      <field name="SelfMatchPreventionID" required="N" />
      <field name="SelfMatchPreventionInstruction" required="N" />
      <field name="ExecBroker" required="N" />
      <field name="ClientID" required="N" />
      <field name="Symbol" required="N" />
      <field name="Side" required="Y" />
      <field name="OrderQty" required="N" />
      <field name="OrdType" required="N" />
      <field name="Price" required="N" />
      <field name="StopPx" required="N" />
      <field name="TimeInForce" required="N" />
      <field name="ExpireDate" required="N" />
      <field name="TriggerPriceType" required="N" />
      <field name="TriggerPriceDirection" required="N" />
      <field name="LastQty" required="N" />
      <field name="LastPx" required="N" />
      <field name="LastLiquidityInd" required="N" />
      <field name="MultiLegReportingType" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegQty" required="N" />
        <field name="LegRefID" required="N" />
        <field name="LegLastPx" required="N" />
      </group>
      <field name="LeavesQty" required="Y" />
      <field name="CumQty" required="Y" />
      <field name="AvgPx" required="N" />
      <field name="TransactTime" required="N" />
      <field name="Text" required="N" />
    </message>
    <message name="OrderCancelReject" msgtype="9" msgcat="app">
      <field name="OrderID" required="Y" />
      <field name="ClOrdID" required="Y" />
      <field name="OrigClOrdID" required="N" />
      <field name="OrdStatus" required="Y" />
      <field name="CxlRejResponseTo" required="Y" />
      <field name="CxlRejReason" required="N" />
      <field name="TransactTime" required="N" />
      <field name="Text" required="N" />
    </message>
    <message name="OrderMassCancelReport" msgtype="r" msgcat="app">
      <field name="ClOrdID" required="N" />
      <field name="OrderID" required="Y" />
      <field name="MassCancelRequestType" required="Y" />
      <field name="MassCancelResponse" required="Y" />
      <field name="MassCancelRejectReason" required="N" />
      <field name="TotalAffectedOrders" required="N" />
      <field name="Symbol" required="N" />
      <field name="UnderlyingSymbol" required="N" />
      <field name="Side" required="N" />
      <field name="TransactTime" required="N" />
      <field name="Text" required="N" />
    </message>
    <message name="Quote" msgtype="S" msgcat="app">
      <field name="QuoteReqID" required="N" />
      <field name="QuoteID" required="Y" />
      <field name="QuoteType" required="N" />
      <field name="QuoteResponseLevel" required="N" />
      <field name="TradePublishIndicator" required="N" />
      <field name="Account" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <field name="OrderCapacity" required="N" />
      <group name="NoOrderAttributes" required="N">
        <field name="OrderAttributeType" required="N" />
        <field name="OrderAttributeValue" required="N" />
      </group>
      <field name="SelfMatchPreventionID" required="N" />
      <field name="SelfMatchPreventionInstruction" required="N" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="ContractMultiplier" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegSecurityID" required="N" />
        <field name="LegSecurityIDSource" required="N" />
        <field name="LegCFICode" required="N" />
        <field name="LegSecurityType" required="N" />
        <field name="LegMaturityMonthYear" required="N" />
        <field name="LegMaturityDate" required="N" />
        <field name="LegStrikePrice" required="N" />
        <field name="LegRatioQty" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegPutOrCall" required="N" />
        <field name="LegPrice" required="N" />
        <field name="LegQty" required="N" />
        <field name="LegOrderQty" required="N" />
      </group>
      <field name="Currency" required="N" />
      <field name="SettlCurrency" required="N" />
      <field name="BidPx" required="N" />
      <field name="OfferPx" required="N" />
      <field name="BidSize" required="N" />
      <field name="OfferSize" required="N" />
      <field name="OrderQty" required="N" />
      <field name="CancelOnDisconnect" required="N" />
      <field name="TransactTime" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="MassQuote" msgtype="i" msgcat="app">
      <field name="QuoteID" required="Y" />
      <field name="QuoteType" required="N" />
      <field name="QuoteResponseLevel" required="N" />
      <field name="Account" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <field name="OrderCapacity" required="N" />
      <group name="NoOrderAttributes" required="N">
        <field name="OrderAttributeType" required="N" />
        <field name="OrderAttributeValue" required="N" />
      </group>
      <field name="SelfMatchPreventionID" required="N" />
      <field name="SelfMatchPreventionInstruction" required="N" />
      <field name="DefBidSize" required="N" />
      <field name="DefOfferSize" required="N" />
      <field name="CancelOnDisconnect" required="N" />
      <group name="NoQuoteSets" required="Y">
        <field name="QuoteSetID" required="N" />
        <field name="UnderlyingSymbol" required="N" />
        <field name="TotNoQuoteEntries" required="N" />
        <field name="LastFragment" required="N" />
        <group name="NoQuoteEntries" required="N">
          <field name="QuoteEntryID" required="N" />
          <field name="Symbol" required="N" />
          <field name="SecurityID" required="N" />
          <field name="SecurityIDSource" required="N" />
          <field name="CFICode" required="N" />
          <field name="SecurityType" required="N" />
          <field name="MaturityMonthYear" required="N" />
          <field name="MaturityDay" required="N" />
          <field name="MaturityDate" required="N" />
          <field name="PutOrCall" required="N" />
          <field name="StrikePrice" required="N" />
          <field name="ContractMultiplier" required="N" />
          <group name="NoLegs" required="N">
            <field name="LegSymbol" required="N" />
            <field name="LegSecurityID" required="N" />
            <field name="LegSecurityIDSource" required="N" />
            <field name="LegCFICode" required="N" />
            <field name="LegSecurityType" required="N" />
            <field name="LegMaturityMonthYear" required="N" />
            <field name="LegMaturityDate" required="N" />
            <field name="LegStrikePrice" required="N" />
            <field name="LegRatioQty" required="N" />
            <field name="LegSide" required="N" />
            <field name="LegPutOrCall" required="N" />
            <field name="LegPrice" required="N" />
            <field name="LegQty" required="N" />
            <field name="LegOrderQty" required="N" />
          </group>
          <field name="BidPx" required="N" />
          <field name="OfferPx" required="N" />
          <field name="BidSize" required="N" />
          <field name="OfferSize" required="N" />
          <field name="Currency" required="N" />
        </group>
      </group>
      <field name="RefusedFields" required="N" />
    </message>
    <message name="QuoteCancel" msgtype="Z" msgcat="app">
      <field name="QuoteReqID" required="N" />
      <field name="QuoteID" required="N" />
      <field name="QuoteCancelType" required="N" />
      <field name="Account" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <group name="NoTargetPartyIDs" required="N">
        <field name="TargetPartyID" required="N" />
        <field name="TargetPartyIDSource" required="N" />
        <field name="TargetPartyRole" required="N" />
      </group>
      <group name="NoQuoteEntries" required="N">
        <field name="Symbol" required="N" />
        <field name="SecurityID" required="N" />
        <field name="SecurityIDSource" required="N" />
        <field name="CFICode" required="N" />
        <field name="SecurityType" required="N" />
        <field name="MaturityMonthYear" required="N" />
        <field name="MaturityDay" required="N" />
        <field name="MaturityDate" required="N" />
        <field name="PutOrCall" required="N" />
        <field name="StrikePrice" required="N" />
        <field name="UnderlyingSymbol" required="N" />
        <field name="UnderlyingSecurityID" required="N" />
        <field name="UnderlyingSecurityIDSource" required="N" />
      </group>
      <field name="RefusedFields" required="N" />
    </message>
    <message name="QuoteStatusReport" msgtype="AI" msgcat="app">
      <field name="QuoteReqID" required="N" />
      <field name="QuoteID" required="N" />
      <field name="QuoteRespID" required="N" />
      <field name="Symbol" required="N" />
      <field name="QuoteStatus" required="N" />
      <field name="LastQty" required="N" />
      <field name="LastPx" required="N" />
      <field name="CashOrderID" required="N" />
      <field name="CashTradeID" required="N" />
      <field name="CashAuction" required="N" />
      <field name="TransactTime" required="N" />
      <field name="Text" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="QuoteRequest" msgtype="R" msgcat="app">
      <field name="QuoteReqID" required="Y" />
      <field name="OrderCapacity" required="N" />
      <field name="TradePublishIndicator" required="N" />
      <group name="NoRelatedSym" required="Y">
        <field name="Symbol" required="N" />
        <field name="SecurityID" required="N" />
        <field name="SecurityIDSource" required="N" />
        <field name="CFICode" required="N" />
        <field name="SecurityType" required="N" />
        <field name="SecuritySubType" required="N" />
        <field name="MaturityDay" required="N" />
        <field name="MaturityMonthYear" required="N" />
        <field name="MaturityDate" required="N" />
        <field name="PutOrCall" required="N" />
        <field name="StrikePrice" required="N" />
        <field name="ContractMultiplier" required="N" />
        <field name="SecurityDesc" required="N" />
        <field name="QuoteType" required="N" />
        <field name="Side" required="N" />
        <field name="OrderQty" required="N" />
        <field name="Currency" required="N" />
        <field name="Account" required="N" />
        <group name="NoLegs" required="N">
          <field name="LegSymbol" required="N" />
          <field name="LegSecurityID" required="N" />
          <field name="LegSecurityIDSource" required="N" />
          <field name="LegCFICode" required="N" />
          <field name="LegSecurityType" required="N" />
          <field name="LegMaturityMonthYear" required="N" />
          <field name="LegMaturityDate" required="N" />
          <field name="LegStrikePrice" required="N" />
          <field name="LegRatioQty" required="N" />
          <field name="LegSide" required="N" />
          <field name="LegPutOrCall" required="N" />
          <field name="LegPrice" required="N" />
          <field name="LegQty" required="N" />
          <field name="LegOrderQty" required="N" />
        </group>
        <field name="TransactTime" required="N" />
        <field name="Price" required="N" />
        <group name="NoPartyIDs" required="N">
          <field name="PartyID" required="N" />
          <field name="PartyIDSource" required="N" />
          <field name="PartyRole" required="N" />
          <field name="PartyRoleQualifier" required="N" />
        </group>
        <field name="PositionEffect" required="N" />
      </group>
      <field name="Text" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="QuoteRequestReject" msgtype="AG" msgcat="app">
      <field name="QuoteReqID" required="Y" />
      <field name="QuoteRequestRejectReason" required="N" />
      <group name="NoRelatedSym" required="N">
        <field name="Symbol" required="N" />
      </group>
      <field name="Text" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="QuoteResponse" msgtype="AJ" msgcat="app">
      <field name="QuoteRespID" required="Y" />
      <field name="QuoteID" required="N" />
      <field name="QuoteRespType" required="Y" />
      <field name="Account" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <field name="OrderCapacity" required="N" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="ContractMultiplier" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegSecurityID" required="N" />
        <field name="LegSecurityIDSource" required="N" />
        <field name="LegCFICode" required="N" />
        <field name="LegSecurityType" required="N" />
        <field name="LegMaturityMonthYear" required="N" />
        <field name="LegMaturityDate" required="N" />
        <field name="LegStrikePrice" required="N" />
        <field name="LegRatioQty" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegPutOrCall" required="N" />
        <field name="LegPrice" required="N" />
        <field name="LegQty" required="N" />
        <field name="LegOrderQty" required="N" />
      </group>
      <field name="Currency" required="N" />
      <field name="Side" required="N" />
      <field name="OrderQty" required="N" />
      <field name="Price" required="N" />
      <field name="BidPx" required="N" />
      <field name="OfferPx" required="N" />
      <field name="BidSize" required="N" />
      <field name="OfferSize" required="N" />
      <field name="TradePublishIndicator" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="SecurityDefinitionRequest" msgtype="c" msgcat="app">
      <field name="SecurityReqID" required="Y" />
      <field name="SecurityRequestType" required="N" />
      <field name="SecuritySubType" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegSecurityID" required="N" />
        <field name="LegSecurityIDSource" required="N" />
        <field name="LegCFICode" required="N" />
        <field name="LegSecurityType" required="N" />
        <field name="LegMaturityMonthYear" required="N" />
        <field name="LegMaturityDate" required="N" />
        <field name="LegStrikePrice" required="N" />
        <field name="LegRatioQty" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegPutOrCall" required="N" />
        <field name="LegPrice" required="N" />
        <field name="LegQty" required="N" />
        <field name="LegOrderQty" required="N" />
      </group>
      <field name="OrderQty" required="N" />
      <field name="Price" required="N" />
      <field name="Prearranged" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="SecurityDefinition" msgtype="d" msgcat="app">
      <field name="SecurityReqID" required="Y" />
      <field name="SecurityResponseID" required="Y" />
      <field name="SecurityResponseType" required="Y" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecuritySubType" required="N" />
      <field name="SecurityDesc" required="N" />
      <field name="SecurityType" required="N" />
      <field name="SecurityExchange" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegRatioQty" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegPrice" required="N" />
      </group>
      <field name="RoundLot" required="N" />
      <field name="Text" required="N" />
    </message>
    <message name="NewOrderMultileg" msgtype="AB" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="Account" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <field name="OrderCapacity" required="N" />
      <group name="NoOrderAttributes" required="N">
        <field name="OrderAttributeType" required="N" />
        <field name="OrderAttributeValue" required="N" />
      </group>
      <field name="SelfMatchPreventionID" required="N" />
      <field name="SelfMatchPreventionInstruction" required="N" />
      <field name="OrderOrigination" required="N" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="ContractMultiplier" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegSecurityID" required="N" />
        <field name="LegSecurityIDSource" required="N" />
        <field name="LegCFICode" required="N" />
        <field name="LegSecurityType" required="N" />
        <field name="LegMaturityMonthYear" required="N" />
        <field name="LegMaturityDate" required="N" />
        <field name="LegStrikePrice" required="N" />
        <field name="LegRatioQty" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegPutOrCall" required="N" />
        <field name="LegQty" required="N" />
        <field name="LegPrice" required="N" />
        <field name="LegOrderQty" required="N" />
      </group>
      <field name="Currency" required="N" />
      <field name="SettlCurrency" required="N" />
      <field name="Side" required="Y" />
      <field name="OrderQty" required="N" />
      <field name="OrdType" required="Y" />
      <field name="Price" required="N" />
      <field name="StopPx" required="N" />
      <field name="TimeInForce" required="N" />
      <field name="ExpireDate" required="N" />
      <field name="TriggerPrice" required="N" />
      <field name="TriggerPriceType" required="N" />
      <field name="TriggerPriceDirection" required="N" />
      <field name="ExecInst" required="N" />
      <field name="MinQty" required="N" />
      <field name="MaxFloor" required="N" />
      <field name="MaxShow" required="N" />
      <field name="DisplayQty" required="N" />
      <field name="CancelOnDisconnect" required="N" />
      <field name="HandlInst" required="N" />
      <field name="Text" required="N" />
      <field name="TransactTime" required="N" />
      <field name="PositionEffect" required="N" />
      <field name="ExDestination" required="N" />
      <field name="SecurityExchange" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="MultilegOrderCancelReplace" msgtype="AC" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="OrigClOrdID" required="N" />
      <field name="OrderID" required="N" />
      <field name="Account" required="N" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <field name="OrderCapacity" required="N" />
      <group name="NoOrderAttributes" required="N">
        <field name="OrderAttributeType" required="N" />
        <field name="OrderAttributeValue" required="N" />
      </group>
      <field name="SelfMatchPreventionID" required="N" />
      <field name="SelfMatchPreventionInstruction" required="N" />
      <field name="OrderOrigination" required="N" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="ContractMultiplier" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegSecurityID" required="N" />
        <field name="LegSecurityIDSource" required="N" />
        <field name="LegCFICode" required="N" />
        <field name="LegSecurityType" required="N" />
        <field name="LegMaturityMonthYear" required="N" />
        <field name="LegMaturityDate" required="N" />
        <field name="LegStrikePrice" required="N" />
        <field name="LegRatioQty" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegPutOrCall" required="N" />
        <field name="LegQty" required="N" />
        <field name="LegPrice" required="N" />
        <field name="LegOrderQty" required="N" />
      </group>
      <field name="Currency" required="N" />
      <field name="SettlCurrency" required="N" />
      <field name="Side" required="Y" />
      <field name="OrderQty" required="N" />
      <field name="OrdType" required="Y" />
      <field name="Price" required="N" />
      <field name="StopPx" required="N" />
      <field name="TimeInForce" required="N" />
      <field name="ExpireDate" required="N" />
      <field name="TriggerPrice" required="N" />
      <field name="TriggerPriceType" required="N" />
      <field name="TriggerPriceDirection" required="N" />
      <field name="ExecInst" required="N" />
      <field name="MinQty" required="N" />
      <field name="MaxFloor" required="N" />
      <field name="MaxShow" required="N" />
      <field name="DisplayQty" required="N" />
      <field name="CancelOnDisconnect" required="N" />
      <field name="HandlInst" required="N" />
      <field name="Text" required="N" />
      <field name="TransactTime" required="N" />
      <field name="PositionEffect" required="N" />
      <field name="ExDestination" required="N" />
      <field name="SecurityExchange" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="IOI" msgtype="6" msgcat="app">
      <field name="IOIID" required="Y" />
      <field name="IOITransType" required="N" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="ContractMultiplier" required="N" />
      <field name="SecuritySubType" required="N" />
      <field name="SecurityDesc" required="N" />
      <field name="Side" required="N" />
      <field name="OrderQty" required="N" />
      <field name="IOIQty" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegSecurityID" required="N" />
        <field name="LegSecurityIDSource" required="N" />
        <field name="LegCFICode" required="N" />
        <field name="LegSecurityType" required="N" />
        <field name="LegMaturityMonthYear" required="N" />
        <field name="LegMaturityDate" required="N" />
        <field name="LegStrikePrice" required="N" />
        <field name="LegRatioQty" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegPutOrCall" required="N" />
        <field name="LegPrice" required="N" />
        <field name="LegQty" required="N" />
        <field name="LegOrderQty" required="N" />
      </group>
      <field name="Currency" required="N" />
      <field name="Price" required="N" />
      <field name="ValidUntilTime" required="N" />
      <field name="TransactTime" required="N" />
      <field name="Text" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="NewOrderCross" msgtype="s" msgcat="app">
      <field name="CrossID" required="N" />
      <field name="CrossType" required="N" />
      <field name="CrossPrioritization" required="N" />
      <group name="NoSides" required="Y">
        <field name="Side" required="Y" />
        <field name="ClOrdID" required="Y" />
        <group name="NoPartyIDs" required="N">
          <field name="PartyID" required="N" />
          <field name="PartyIDSource" required="N" />
          <field name="PartyRole" required="N" />
          <field name="PartyRoleQualifier" required="N" />
        </group>
        <field name="Account" required="N" />
        <field name="OrderQty" required="N" />
        <field name="OrderCapacity" required="N" />
        <field name="OrderOrigination" required="N" />
        <group name="NoOrderAttributes" required="N">
          <field name="OrderAttributeType" required="N" />
          <field name="OrderAttributeValue" required="N" />
        </group>
      </group>
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="ContractMultiplier" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegSecurityID" required="N" />
        <field name="LegSecurityIDSource" required="N" />
        <field name="LegCFICode" required="N" />
        <field name="LegSecurityType" required="N" />
        <field name="LegMaturityMonthYear" required="N" />
        <field name="LegMaturityDate" required="N" />
        <field name="LegStrikePrice" required="N" />
        <field name="LegRatioQty" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegPutOrCall" required="N" />
        <field name="LegPrice" required="N" />
        <field name="LegQty" required="N" />
        <field name="LegOrderQty" required="N" />
      </group>
      <field name="Currency" required="N" />
      <field name="OrdType" required="Y" />
      <field name="Price" required="N" />
      <field name="StopPx" required="N" />
      <field name="TimeInForce" required="N" />
      <field name="ExpireDate" required="N" />
      <field name="TriggerPrice" required="N" />
      <field name="TriggerPriceType" required="N" />
      <field name="TriggerPriceDirection" required="N" />
      <field name="ExecInst" required="N" />
      <field name="MinQty" required="N" />
      <field name="MaxFloor" required="N" />
      <field name="MaxShow" required="N" />
      <field name="DisplayQty" required="N" />
      <field name="CancelOnDisconnect" required="N" />
      <field name="TransactTime" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="TradeCaptureReport" msgtype="AE" msgcat="app">
      <field name="TradeReportID" required="Y" />
      <field name="TradeReportTransType" required="N" />
      <field name="TradeReportType" required="N" />
      <field name="TradeRequestID" required="N" />
      <field name="TrdType" required="N" />
      <field name="ExecType" required="N" />
      <field name="TotNumTradeReports" required="N" />
      <field name="LastRptRequested" required="N" />
      <field name="TradeReportRefID" required="N" />
      <field name="SecondaryTradeReportID" required="N" />
      <field name="TradeLinkID" required="N" />
      <field name="TrdMatchID" required="N" />
      <field name="SecondaryExecID" required="N" />
      <field name="PreviouslyReported" required="N" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="ContractMultiplier" required="N" />
      <field name="SecuritySubType" required="N" />
      <field name="SecurityDesc" required="N" />
      <group name="NoLegs" required="N">
        <field name="LegSymbol" required="N" />
        <field name="LegSecurityID" required="N" />
        <field name="LegSecurityIDSource" required="N" />
        <field name="LegCFICode" required="N" />
        <field name="LegSecurityType" required="N" />
        <field name="LegMaturityMonthYear" required="N" />
        <field name="LegMaturityDate" required="N" />
        <field name="LegStrikePrice" required="N" />
        <field name="LegRatioQty" required="N" />
        <field name="LegSide" required="N" />
        <field name="LegPutOrCall" required="N" />
        <field name="LegQty" required="N" />
        <field name="LegPrice" required="N" />
        <field name="LegOrderQty" required="N" />
      </group>
      <field name="Currency" required="N" />
      <field name="LastQty" required="N" />
      <field name="LastPx" required="N" />
      <field name="TradeDate" required="N" />
      <field name="MultiLegReportingType" required="N" />
      <field name="TransactTime" required="N" />
      <field name="TradePublishIndicator" required="N" />
      <group name="NoSides" required="N">
        <field name="Side" required="Y" />
        <field name="OrderID" required="N" />
        <field name="ClOrdID" required="N" />
        <group name="NoPartyIDs" required="N">
          <field name="PartyID" required="N" />
          <field name="PartyIDSource" required="N" />
          <field name="PartyRole" required="N" />
          <field name="PartyRoleQualifier" required="N" />
        </group>
        <field name="Account" required="N" />
        <field name="Currency" required="N" />
        <field name="OrderCapacity" required="N" />
        <field name="Text" required="N" />
        <field name="OrderOrigination" required="N" />
        <group name="NoOrderAttributes" required="N">
          <field name="OrderAttributeType" required="N" />
          <field name="OrderAttributeValue" required="N" />
        </group>
      </group>
      <field name="RefusedFields" required="N" />
    </message>
    <message name="TradeCaptureReportAck" msgtype="AR" msgcat="app">
      <field name="TradeReportID" required="Y" />
      <field name="ExecType" required="Y" />
      <field name="TrdRptStatus" required="N" />
      <field name="TradeReportRejectReason" required="N" />
      <field name="SecondaryTradeReportID" required="N" />
      <field name="Symbol" required="N" />
      <field name="Text" required="N" />
    </message>
    <message name="TradeCaptureReportRequest" msgtype="AD" msgcat="app">
      <field name="TradeRequestID" required="Y" />
      <field name="TradeRequestType" required="Y" />
      <field name="SubscriptionRequestType" required="N" />
      <field name="TrdMatchID" required="N" />
      <field name="TradeID" required="N" />
      <field name="OrderID" required="N" />
      <field name="ClOrdID" required="N" />
      <field name="Side" required="N" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <group name="NoDates" required="N">
        <field name="TradeDate" required="N" />
        <field name="TransactTime" required="N" />
      </group>
      <field name="RefusedFields" required="N" />
    </message>
    <message name="TradeCaptureReportRequestAck" msgtype="AQ" msgcat="app">
      <field name="TradeRequestID" required="Y" />
      <field name="TradeRequestType" required="Y" />
      <field name="TotNumTradeReports" required="N" />
      <field name="TradeRequestResult" required="Y" />
      <field name="TradeRequestStatus" required="Y" />
      <field name="Text" required="N" />
    </message>
    <message name="MassQuoteAcknowledgement" msgtype="b" msgcat="app">
      <field name="QuoteReqID" required="N" />
      <field name="QuoteID" required="N" />
      <field name="QuoteStatus" required="Y" />
      <field name="Text" required="N" />
    </message>
    <message name="DeltaProtectionRequest" msgtype="UD" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="Account" required="N" />
      <field name="ProtectionWindow" required="N" />
      <field name="ProtectionSideLimit" required="N" />
      <field name="ProtectionDeltaLimit" required="N" />
      <field name="ProtectionTotalLimit" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="DeltaProtectionReport" msgtype="UE" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="Done" required="Y" />
      <field name="Text" required="N" />
    </message>
    <message name="SecurityListRequest" msgtype="x" msgcat="app">
      <field name="SecurityReqID" required="Y" />
      <field name="SecurityListRequestType" required="Y" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="CFICode" required="N" />
      <field name="SecurityType" required="N" />
      <field name="MaturityMonthYear" required="N" />
      <field name="MaturityDay" required="N" />
      <field name="MaturityDate" required="N" />
      <field name="PutOrCall" required="N" />
      <field name="StrikePrice" required="N" />
      <field name="SubscriptionRequestType" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="SecurityList" msgtype="y" msgcat="app">
      <field name="SecurityReqID" required="Y" />
      <field name="SecurityResponseID" required="Y" />
      <field name="SecurityRequestResult" required="Y" />
      <field name="TotNoRelatedSym" required="N" />
      <field name="LastFragment" required="N" />
      <group name="NoRelatedSym" required="N">
        <field name="Symbol" required="N" />
        <field name="SecurityID" required="N" />
        <field name="SecurityIDSource" required="N" />
        <field name="CFICode" required="N" />
        <field name="SecurityType" required="N" />
        <field name="SecuritySubType" required="N" />
        <field name="MaturityMonthYear" required="N" />
        <field name="MaturityDate" required="N" />
        <field name="PutOrCall" required="N" />
        <field name="StrikePrice" required="N" />
        <field name="ContractMultiplier" required="N" />
        <field name="MinPriceIncrement" required="N" />
        <field name="ExerciseStyle" required="N" />
        <field name="SecurityExchange" required="N" />
        <field name="SecurityDesc" required="N" />
        <group name="NoUnderlyings" required="N">
          <field name="UnderlyingSymbol" required="N" />
        </group>
        <field name="Currency" required="N" />
        <group name="NoLegs" required="N">
          <field name="LegSymbol" required="N" />
          <field name="LegRatioQty" required="N" />
          <field name="LegSide" required="N" />
          <field name="LegPrice" required="N" />
        </group>
        <field name="Text" required="N" />
      </group>
    </message>
    <message name="SecurityStatusRequest" msgtype="e" msgcat="app">
      <field name="SecurityStatusReqID" required="Y" />
      <field name="Symbol" required="N" />
      <field name="SecurityID" required="N" />
      <field name="SecurityIDSource" required="N" />
      <field name="SubscriptionRequestType" required="Y" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="SecurityStatus" msgtype="f" msgcat="app">
      <field name="SecurityStatusReqID" required="N" />
      <field name="Symbol" required="N" />
      <field name="UnsolicitedIndicator" required="N" />
      <field name="SecurityTradingStatus" required="N" />
      <field name="TradingSessionSubID" required="N" />
      <field name="TransactTime" required="N" />
      <field name="Text" required="N" />
    </message>
    <message name="MarketDataRequest" msgtype="V" msgcat="app">
      <field name="MDReqID" required="Y" />
      <field name="SubscriptionRequestType" required="Y" />
      <field name="MarketDepth" required="N" />
      <field name="MDUpdateType" required="N" />
      <field name="AggregatedBook" required="N" />
      <group name="NoMDEntryTypes" required="N">
        <field name="MDEntryType" required="N" />
      </group>
      <group name="NoRelatedSym" required="N">
        <field name="Symbol" required="N" />
        <field name="SecurityID" required="N" />
        <field name="SecurityIDSource" required="N" />
        <field name="CFICode" required="N" />
        <field name="SecurityType" required="N" />
        <field name="MaturityMonthYear" required="N" />
        <field name="MaturityDay" required="N" />
        <field name="MaturityDate" required="N" />
        <field name="PutOrCall" required="N" />
        <field name="StrikePrice" required="N" />
      </group>
      <field name="RefusedFields" required="N" />
    </message>
    <message name="MarketDataSnapshotFullRefresh" msgtype="W" msgcat="app">
      <field name="MDReqID" required="N" />
      <field name="Symbol" required="N" />
      <group name="NoMDEntries" required="Y">
        <field name="MDEntryType" required="Y" />
        <field name="MDEntryID" required="N" />
        <field name="MDEntryPx" required="N" />
        <field name="MDEntrySize" required="N" />
        <field name="MDEntryDate" required="N" />
        <field name="MDEntryTime" required="N" />
        <field name="NumberOfOrders" required="N" />
        <field name="Text" required="N" />
      </group>
    </message>
    <message name="MarketDataIncrementalRefresh" msgtype="X" msgcat="app">
      <field name="MDReqID" required="N" />
      <group name="NoMDEntries" required="Y">
        <field name="MDUpdateAction" required="Y" />
        <field name="MDEntryType" required="N" />
        <field name="MDEntryID" required="N" />
        <field name="MDEntryRefID" required="N" />
        <field name="Symbol" required="N" />
        <field name="MDEntryPx" required="N" />
        <field name="Currency" required="N" />
        <field name="MDEntrySize" required="N" />
        <field name="MDEntryDate" required="N" />
        <field name="MDEntryTime" required="N" />
        <field name="TrdType" required="N" />
        <group name="NoTrdRegPublications" required="N">
          <field name="TrdRegPublicationType" required="N" />
          <field name="TrdRegPublicationReason" required="N" />
        </group>
        <field name="TradeID" required="N" />
        <field name="NumberOfOrders" required="N" />
        <field name="Text" required="N" />
      </group>
    </message>
    <message name="MarketDataRequestReject" msgtype="Y" msgcat="app">
      <field name="MDReqID" required="Y" />
      <field name="MDReqRejReason" required="N" />
      <field name="Text" required="N" />
    </message>
    <message name="PartyActionRequest" msgtype="DH" msgcat="app">
      <field name="PartyActionRequestID" required="Y" />
      <field name="PartyActionType" required="Y" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <field name="RefusedFields" required="N" />
    </message>
    <message name="PartyActionReport" msgtype="DI" msgcat="app">
      <field name="PartyActionRequestID" required="N" />
      <field name="PartyActionReportID" required="Y" />
      <field name="PartyActionType" required="Y" />
      <field name="PartyActionResponse" required="Y" />
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N" />
        <field name="PartyIDSource" required="N" />
        <field name="PartyRole" required="N" />
        <field name="PartyRoleQualifier" required="N" />
      </group>
      <field name="TransactTime" required="N" />
      <field name="Text" required="N" />
    </message>
    <message name="CommandRequest" msgtype="UA" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="Text" required="Y" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="CommandReport" msgtype="UB" msgcat="app">
      <field name="ClOrdID" required="Y" />
      <field name="Done" required="Y" />
      <field name="Text" required="N" />
    </message>
    <message name="News" msgtype="B" msgcat="app">
      <field name="OrigTime" required="N" />
      <field name="Urgency" required="N" />
      <field name="Headline" required="Y" />
      <group name="NoLinesOfText" required="Y">
        <field name="Text" required="Y" />
      </group>
    </message>
    <message name="BusinessMessageReject" msgtype="j" msgcat="app">
      <field name="RefSeqNum" required="N" />
      <field name="RefMsgType" required="Y" />
      <field name="BusinessRejectRefID" required="N" />
      <field name="BusinessRejectReason" required="Y" />
      <field name="Text" required="N" />
      <field name="RefusedFields" required="N" />
    </message>
    <message name="UnsupportedMessage" msgtype="U0" msgcat="app">
      <field name="RefMsgType" required="Y" />
      <field name="RefusedFields" required="N" />
    </message>
  </messages>
  <trailer>
    <field name="CheckSum" required="Y" />
  </trailer>
  <components />
  <fields>
    <field number="1" name="Account" type="STRING" />
    <field number="6" name="AvgPx" type="PRICE" />
    <field number="7" name="BeginSeqNo" type="SEQNUM" />
    <field number="8" name="BeginString" type="STRING" />
    <field number="9" name="BodyLength" type="LENGTH" />
    <field number="10" name="CheckSum" type="STRING" />
    <field number="11" name="ClOrdID" type="STRING" />
    <field number="14" name="CumQty" type="QTY" />
    <field number="15" name="Currency" type="CURRENCY" />
    <field number="16" name="EndSeqNo" type="SEQNUM" />
    <field number="17" name="ExecID" type="STRING" />
    <field number="18" name="ExecInst" type="MULTIPLEVALUESTRING" />
    <field number="19" name="ExecRefID" type="STRING" />
    <field number="20" name="ExecTransType" type="CHAR" />
    <field number="21" name="HandlInst" type="CHAR" />
    <field number="22" name="SecurityIDSource" type="STRING" />
    <field number="23" name="IOIID" type="STRING" />
    <field number="27" name="IOIQty" type="STRING" />
    <field number="28" name="IOITransType" type="CHAR" />
    <field number="31" name="LastPx" type="PRICE" />
    <field number="32" name="LastQty" type="QTY" />
    <field number="33" name="NoLinesOfText" type="NUMINGROUP" />
    <field number="34" name="MsgSeqNum" type="SEQNUM" />
    <field number="35" name="MsgType" type="STRING" />
    <field number="36" name="NewSeqNo" type="SEQNUM" />
    <field number="37" name="OrderID" type="STRING" />
    <field number="38" name="OrderQty" type="QTY" />
    <field number="39" name="OrdStatus" type="CHAR" />
    <field number="40" name="OrdType" type="CHAR" />
    <field number="41" name="OrigClOrdID" type="STRING" />
    <field number="42" name="OrigTime" type="UTCTIMESTAMP" />
    <field number="43" name="PossDupFlag" type="BOOLEAN" />
    <field number="44" name="Price" type="PRICE" />
    <field number="45" name="RefSeqNum" type="SEQNUM" />
    <field number="48" name="SecurityID" type="STRING" />
    <field number="49" name="SenderCompID" type="STRING" />
    <field number="50" name="SenderSubID" type="STRING" />
    <field number="52" name="SendingTime" type="UTCTIMESTAMP" />
    <field number="54" name="Side" type="CHAR" />
    <field number="55" name="Symbol" type="STRING" />
    <field number="56" name="TargetCompID" type="STRING" />
    <field number="57" name="TargetSubID" type="STRING" />
    <field number="58" name="Text" type="STRING" />
    <field number="59" name="TimeInForce" type="CHAR" />
    <field number="60" name="TransactTime" type="UTCTIMESTAMP" />
    <field number="61" name="Urgency" type="CHAR" />
    <field number="62" name="ValidUntilTime" type="UTCTIMESTAMP" />
    <field number="75" name="TradeDate" type="LOCALMKTDATE" />
    <field number="76" name="ExecBroker" type="STRING" />
    <field number="77" name="PositionEffect" type="CHAR" />
    <field number="97" name="PossResend" type="BOOLEAN" />
    <field number="98" name="EncryptMethod" type="INT" />
    <field number="99" name="StopPx" type="PRICE" />
    <field number="100" name="ExDestination" type="EXCHANGE" />
    <field number="102" name="CxlRejReason" type="INT" />
    <field number="103" name="OrdRejReason" type="INT" />
    <field number="107" name="SecurityDesc" type="STRING" />
    <field number="108" name="HeartBtInt" type="INT" />
    <field number="109" name="ClientID" type="STRING" />
    <field number="110" name="MinQty" type="QTY" />
    <field number="111" name="MaxFloor" type="QTY" />
    <field number="112" name="TestReqID" type="STRING" />
    <field number="115" name="OnBehalfOfCompID" type="STRING" />
    <field number="116" name="OnBehalfOfSubID" type="STRING" />
    <field number="117" name="QuoteID" type="STRING" />
    <field number="120" name="SettlCurrency" type="CURRENCY" />
    <field number="122" name="OrigSendingTime" type="UTCTIMESTAMP" />
    <field number="123" name="GapFillFlag" type="BOOLEAN" />
    <field number="128" name="DeliverToCompID" type="STRING" />
    <field number="129" name="DeliverToSubID" type="STRING" />
    <field number="131" name="QuoteReqID" type="STRING" />
    <field number="132" name="BidPx" type="STRING" />
    <field number="133" name="OfferPx" type="STRING" />
    <field number="134" name="BidSize" type="STRING" />
    <field number="135" name="OfferSize" type="STRING" />
    <field number="141" name="ResetSeqNumFlag" type="BOOLEAN" />
    <field number="142" name="SenderLocationID" type="STRING" />
    <field number="143" name="TargetLocationID" type="STRING" />
    <field number="144" name="OnBehalfOfLocationID" type="STRING" />
    <field number="145" name="DeliverToLocationID" type="STRING" />
    <field number="146" name="NoRelatedSym" type="NUMINGROUP" />
    <field number="148" name="Headline" type="STRING" />
    <field number="150" name="ExecType" type="CHAR" />
    <field number="151" name="LeavesQty" type="QTY" />
    <field number="167" name="SecurityType" type="STRING" />
    <field number="200" name="MaturityMonthYear" type="MONTHYEAR" />
    <field number="201" name="PutOrCall" type="STRING" />
    <field number="202" name="StrikePrice" type="STRING" />
    <field number="205" name="MaturityDay" type="DAYOFMONTH" />
    <field number="207" name="SecurityExchange" type="EXCHANGE" />
    <field number="210" name="MaxShow" type="QTY" />
    <field number="231" name="ContractMultiplier" type="FLOAT" />
    <field number="262" name="MDReqID" type="STRING" />
    <field number="263" name="SubscriptionRequestType" type="CHAR" />
    <field number="264" name="MarketDepth" type="INT" />
    <field number="265" name="MDUpdateType" type="INT" />
    <field number="266" name="AggregatedBook" type="BOOLEAN" />
    <field number="267" name="NoMDEntryTypes" type="NUMINGROUP" />
    <field number="268" name="NoMDEntries" type="NUMINGROUP" />
    <field number="269" name="MDEntryType" type="CHAR" />
    <field number="270" name="MDEntryPx" type="PRICE" />
    <field number="271" name="MDEntrySize" type="QTY" />
    <field number="272" name="MDEntryDate" type="UTCDATEONLY" />
    <field number="273" name="MDEntryTime" type="UTCTIMEONLY" />
    <field number="278" name="MDEntryID" type="STRING" />
    <field number="279" name="MDUpdateAction" type="CHAR" />
    <field number="280" name="MDEntryRefID" type="STRING" />
    <field number="281" name="MDReqRejReason" type="CHAR" />
    <field number="293" name="DefBidSize" type="QTY" />
    <field number="294" name="DefOfferSize" type="QTY" />
    <field number="295" name="NoQuoteEntries" type="NUMINGROUP" />
    <field number="296" name="NoQuoteSets" type="NUMINGROUP" />
    <field number="297" name="QuoteStatus" type="INT" />
    <field number="298" name="QuoteCancelType" type="INT" />
    <field number="299" name="QuoteEntryID" type="STRING" />
    <field number="301" name="QuoteResponseLevel" type="INT" />
    <field number="302" name="QuoteSetID" type="STRING" />
    <field number="304" name="TotNoQuoteEntries" type="INT" />
    <field number="305" name="UnderlyingSecurityIDSource" type="STRING" />
    <field number="309" name="UnderlyingSecurityID" type="STRING" />
    <field number="311" name="UnderlyingSymbol" type="STRING" />
    <field number="320" name="SecurityReqID" type="STRING" />
    <field number="321" name="SecurityRequestType" type="INT" />
    <field number="322" name="SecurityResponseID" type="STRING" />
    <field number="323" name="SecurityResponseType" type="INT" />
    <field number="324" name="SecurityStatusReqID" type="STRING" />
    <field number="325" name="UnsolicitedIndicator" type="BOOLEAN" />
    <field number="326" name="SecurityTradingStatus" type="INT" />
    <field number="346" name="NumberOfOrders" type="INT" />
    <field number="371" name="RefTagID" type="INT" />
    <field number="372" name="RefMsgType" type="STRING" />
    <field number="373" name="SessionRejectReason" type="INT" />
    <field number="378" name="ExecRestatementReason" type="INT" />
    <field number="379" name="BusinessRejectRefID" type="STRING" />
    <field number="380" name="BusinessRejectReason" type="INT" />
    <field number="393" name="TotNoRelatedSym" type="INT" />
    <field number="432" name="ExpireDate" type="LOCALMKTDATE" />
    <field number="434" name="CxlRejResponseTo" type="CHAR" />
    <field number="442" name="MultiLegReportingType" type="CHAR" />
    <field number="447" name="PartyIDSource" type="CHAR" />
    <field number="448" name="PartyID" type="STRING" />
    <field number="452" name="PartyRole" type="INT" />
    <field number="453" name="NoPartyIDs" type="NUMINGROUP" />
    <field number="461" name="CFICode" type="STRING" />
    <field number="487" name="TradeReportTransType" type="INT" />
    <field number="527" name="SecondaryExecID" type="STRING" />
    <field number="528" name="OrderCapacity" type="CHAR" />
    <field number="530" name="MassCancelRequestType" type="CHAR" />
    <field number="531" name="MassCancelResponse" type="CHAR" />
    <field number="532" name="MassCancelRejectReason" type="STRING" />
    <field number="533" name="TotalAffectedOrders" type="INT" />
    <field number="537" name="QuoteType" type="INT" />
    <field number="541" name="MaturityDate" type="LOCALMKTDATE" />
    <field number="548" name="CrossID" type="STRING" />
    <field number="549" name="CrossType" type="INT" />
    <field number="550" name="CrossPrioritization" type="INT" />
    <field number="552" name="NoSides" type="NUMINGROUP" />
    <field number="553" name="Username" type="STRING" />
    <field number="554" name="Password" type="STRING" />
    <field number="555" name="NoLegs" type="NUMINGROUP" />
    <field number="559" name="SecurityListRequestType" type="INT" />
    <field number="560" name="SecurityRequestResult" type="INT" />
    <field number="561" name="RoundLot" type="QTY" />
    <field number="566" name="LegPrice" type="PRICE" />
    <field number="568" name="TradeRequestID" type="STRING" />
    <field number="569" name="TradeRequestType" type="INT" />
    <field number="570" name="PreviouslyReported" type="BOOLEAN" />
    <field number="571" name="TradeReportID" type="STRING" />
    <field number="572" name="TradeReportRefID" type="STRING" />
    <field number="580" name="NoDates" type="NUMINGROUP" />
    <field number="584" name="MassStatusReqID" type="STRING" />
    <field number="585" name="MassStatusReqType" type="INT" />
    <field number="600" name="LegSymbol" type="STRING" />
    <field number="602" name="LegSecurityID" type="STRING" />
    <field number="603" name="LegSecurityIDSource" type="STRING" />
    <field number="608" name="LegCFICode" type="STRING" />
    <field number="609" name="LegSecurityType" type="STRING" />
    <field number="610" name="LegMaturityMonthYear" type="MONTHYEAR" />
    <field number="611" name="LegMaturityDate" type="LOCALMKTDATE" />
    <field number="612" name="LegStrikePrice" type="PRICE" />
    <field number="623" name="LegRatioQty" type="FLOAT" />
    <field number="624" name="LegSide" type="CHAR" />
    <field number="625" name="TradingSessionSubID" type="STRING" />
    <field number="637" name="LegLastPx" type="PRICE" />
    <field number="654" name="LegRefID" type="STRING" />
    <field number="658" name="QuoteRequestRejectReason" type="INT" />
    <field number="685" name="LegOrderQty" type="QTY" />
    <field number="687" name="LegQty" type="QTY" />
    <field number="693" name="QuoteRespID" type="STRING" />
    <field number="694" name="QuoteRespType" type="INT" />
    <field number="711" name="NoUnderlyings" type="NUMINGROUP" />
    <field number="748" name="TotNumTradeReports" type="INT" />
    <field number="749" name="TradeRequestResult" type="INT" />
    <field number="750" name="TradeRequestStatus" type="INT" />
    <field number="751" name="TradeReportRejectReason" type="INT" />
    <field number="762" name="SecuritySubType" type="STRING" />
    <field number="789" name="NextExpectedMsgSeqNum" type="SEQNUM" />
    <field number="790" name="OrdStatusReqID" type="STRING" />
    <field number="818" name="SecondaryTradeReportID" type="STRING" />
    <field number="820" name="TradeLinkID" type="STRING" />
    <field number="828" name="TrdType" type="INT" />
    <field number="851" name="LastLiquidityInd" type="INT" />
    <field number="856" name="TradeReportType" type="INT" />
    <field number="880" name="TrdMatchID" type="STRING" />
    <field number="893" name="LastFragment" type="BOOLEAN" />
    <field number="911" name="TotNumReports" type="INT" />
    <field number="912" name="LastRptRequested" type="BOOLEAN" />
    <field number="925" name="NewPassword" type="STRING" />
    <field number="939" name="TrdRptStatus" type="INT" />
    <field number="969" name="MinPriceIncrement" type="FLOAT" />
    <field number="1003" name="TradeID" type="STRING" />
    <field number="1102" name="TriggerPrice" type="PRICE" />
    <field number="1107" name="TriggerPriceType" type="CHAR" />
    <field number="1109" name="TriggerPriceDirection" type="CHAR" />
    <field number="1138" name="DisplayQty" type="QTY" />
    <field number="1194" name="ExerciseStyle" type="INT" />
    <field number="1358" name="LegPutOrCall" type="INT" />
    <field number="1390" name="TradePublishIndicator" type="INT" />
    <field number="1461" name="NoTargetPartyIDs" type="NUMINGROUP" />
    <field number="1462" name="TargetPartyID" type="STRING" />
    <field number="1463" name="TargetPartyIDSource" type="CHAR" />
    <field number="1464" name="TargetPartyRole" type="INT" />
    <field number="1724" name="OrderOrigination" type="INT" />
    <field number="2328" name="PartyActionRequestID" type="STRING" />
    <field number="2329" name="PartyActionType" type="INT" />
    <field number="2331" name="PartyActionReportID" type="STRING" />
    <field number="2332" name="PartyActionResponse" type="INT" />
    <field number="2362" name="SelfMatchPreventionID" type="STRING" />
    <field number="2376" name="PartyRoleQualifier" type="INT" />
    <field number="2593" name="NoOrderAttributes" type="NUMINGROUP" />
    <field number="2594" name="OrderAttributeType" type="INT" />
    <field number="2595" name="OrderAttributeValue" type="STRING" />
    <field number="2668" name="NoTrdRegPublications" type="NUMINGROUP" />
    <field number="2669" name="TrdRegPublicationType" type="INT" />
    <field number="2670" name="TrdRegPublicationReason" type="INT" />
    <field number="2964" name="SelfMatchPreventionInstruction" type="INT" />
    <field number="20001" name="Done" type="BOOLEAN" />
    <field number="20002" name="CancelOnDisconnect" type="BOOLEAN" />
    <field number="20003" name="SendLaterTags" type="BOOLEAN" />
    <field number="20010" name="ProtectionWindow" type="INT" />
    <field number="20011" name="ProtectionSideLimit" type="INT" />
    <field number="20012" name="ProtectionDeltaLimit" type="INT" />
    <field number="20013" name="ProtectionTotalLimit" type="INT" />
    <field number="20020" name="CashOrderID" type="STRING" />
    <field number="20021" name="CashTradeID" type="STRING" />
    <field number="20022" name="CashAuction" type="BOOLEAN" />
    <field number="20023" name="Prearranged" type="BOOLEAN" />
    <field number="20099" name="RefusedFields" type="STRING" />
  </fields>
</fix>

"""Every key that sessions.cfg may hold: ours, and those of QuickFIX, QuickFIX/J and QuickFIX/n."""

import re

from venue.market import door_limits

_words = str.split

SESSION = _words("""
    BeginString SenderCompID TargetCompID DefaultApplVerID ConnectionType AcceptorTemplate PasswordHash Password Role
    Member Trader Permissions Throttle ResendDepth HomePartition PersistMessages SocketAcceptHost SocketAcceptAddress
    SocketAcceptPort AllowedRemoteAddresses StartTime EndTime StartDay EndDay Weekdays LogonTime LogoutTime LogonDay
    LogoutDay NonStopSession UseLocalTime TimeZone ResetOnLogon ResetOnLogout ResetOnDisconnect UseDataDictionary
    ValidateIncomingMessage CheckCompID CheckLatency MaxLatency ValidateLengthAndChecksum ValidateChecksum
    ValidateFieldsOutOfOrder ValidateFieldsHaveValues ValidateUserDefinedFields AllowUnknownMsgFields
    SendNextExpectedMsgSeqNum EnableNextExpectedMsgSeqNum SendRedundantResendRequests TimestampPrecision
    MillisecondsInTimeStamp LogoutTimeout
""")
TLS = ("TlsCertificate", "TlsKey", "TlsClientAuthority")
DEFAULT_ONLY = (*TLS, *door_limits.KEYS)

# To pass these over would serve in the clear, or to anyone, what the file meant to protect.
TLS_SWITCHES = ("SocketUseSSL", "SSLEnable")
TLS_FILES = ("ServerCertificateFile", "SSLCertificate")
CLIENT_CERTIFICATE_SWITCHES = ("NeedClientAuth", "SSLRequireClientCertificate", "CertificateVerifyLevel")

_STORES_AND_LOGS = _words("""
    FileStorePath FileStoreMaxCachedMsgs FileStoreSync RefreshOnLogon FileLogPath FileLogBackupPath DebugFileLogPath
    FileLogHeartbeats FileIncludeMilliseconds FileIncludeTimeStampForMessages ScreenLogShowIncoming
    ScreenLogShowOutgoing ScreenLogShowEvents ScreenLogShowHeartBeats ScreenLogEvents ScreenIncludeMilliseconds
    SLF4JLogEventCategory SLF4JLogErrorEventCategory SLF4JLogIncomingMessageCategory SLF4JLogOutgoingMessageCategory
    SLF4JLogPrependSessionID SLF4JLogHeartbeats LogMessageWhenSessionNotFound RedactFieldsInLogs RedactionLogText
    JdbcDriver JdbcURL JdbcUser JdbcPassword JdbcDataSourceName JdbcStoreMessagesTableName JdbcStoreSessionsTableName
    JdbcLogHeartBeats JdbcLogIncomingTable JdbcLogOutgoingTable JdbcLogEventTable JdbcSessionIdDefaultPropertyValue
    JdbcMaxActiveConnection JdbcMaxConnectionLifeTime JdbcSimultaneousBuildThrottle JdbcConnectionTestQuery
    JdbcConnectionTimeout JdbcConnectionIdleTimeout JdbcConnectionKeepaliveTime JdbcMinIdleConnection
    SleepycatDatabaseDir SleepycatMessageDbName SleepycatSequenceDbName OdbcStoreUser OdbcStorePassword
    OdbcStoreConnectionString OdbcLogUser OdbcLogPassword OdbcLogConnectionString
""")
_DATABASES = [
    *(
        f"{database}{use}{key}"
        for database in ("MySQL", "PostgreSQL")
        for use in ("Store", "Log")
        for key in ("UseConnectionPool", "Database", "User", "Password", "Host", "Port")
    ),
    *(f"{db}Log{table}Table" for db in ("MySQL", "PostgreSQL", "Odbc") for table in ("Incoming", "Outgoing", "Event")),
]
_SOCKETS = _words("""
    SocketReuseAddress SocketNodelay SocketTcpNoDelay SocketSendBufferSize SocketReceiveBufferSize SocketKeepAlive
    SocketLinger SocketOobInline SocketTrafficClass SocketSynchronousWrites SocketSynchronousWriteTimeout
    SocketSendTimeout SocketReceiveTimeout SocketAcceptProtocol MaxScheduledWriteRequests HttpAcceptPort
    ServerCertificateKeyFile CertificationAuthoritiesFile CertificationAuthoritiesDirectory
    CertificateRevocationListFile CertificateRevocationListDirectory SSLProtocol SSLCipherSuite TLSCipherSuites
    SocketKeyStore SocketKeyStorePassword KeyStoreType KeyManagerFactoryAlgorithm SocketTrustStore
    SocketTrustStorePassword TrustStoreType TrustManagerFactoryAlgorithm EnabledProtocols CipherSuites
    EndpointIdentificationAlgorithm SSLCertificatePassword SSLCACertificate SSLProtocols SSLValidateCertificates
    SSLCheckCertificateRevocation
""")
_OF_INITIATORS = _words("""
    HeartBtInt ReconnectInterval LogonTimeout LogonTag SessionQualifier SendResetSeqNumFlag Username DynamicSession
    SocketConnectHost SocketConnectPort SocketConnectProtocol SocketConnectSourceHost SocketConnectSourcePort
    SocketConnectTimeout SocketLocalHost SocketLocalPort SocketIgnoreProxy HostSelectionPolicy
    HostSelectionPolicyPriorityStartOverInterval ClientCertificateFile ClientCertificateKeyFile SSLServerName UseSNI
    ProxyType ProxyVersion ProxyHost ProxyPort ProxyUser ProxyPassword ProxyDomain ProxyWorkstation
""")
_OF_OTHER_ENGINES = _words("""
    DataDictionary TransportDataDictionary AppDataDictionary PreserveMessageFieldsOrder Description Encoding
    SenderSubID SenderLocationID TargetSubID TargetLocationID ValidateUnorderedGroupFields ValidateSequenceNumbers
    FirstFieldInGroupIsDelimiter AllowUnknownEnumValues RejectInvalidMessage RejectGarbledMessage
    RejectMessageOnUnhandledException RequiresOrigSendingTime ResetOnError DisconnectOnError ClosedResendInterval
    ResendRequestChunkSize MaxMessagesInResendRequest ForceResendWhenCorruptedStore ResendSessionLevelRejects
    IgnorePossDupResendRequests AllowPosDup EnableLastMsgSeqNumProcessed SendLogoutBeforeDisconnectFromTimeout
    TestRequestDelayMultiplier HeartBeatTimeoutMultiplier DisableHeartBeatCheck ContinueInitializationOnError
    ValidOrderTypes DefaultMarketPrice AlwaysFillLimitOrders
""")
PASSED_OVER = frozenset(_STORES_AND_LOGS + _DATABASES + _SOCKETS + _OF_INITIATORS + _OF_OTHER_ENGINES)

ALL = (*SESSION, *DEFAULT_ONLY, *TLS_SWITCHES, *TLS_FILES, *CLIENT_CERTIFICATE_SWITCHES, *sorted(PASSED_OVER))
_BY_LOWER_CASE = {key.lower(): key for key in ALL}
# These take a version or a number after their name.
_SUFFIXED = re.compile(r"(?i)(AppDataDictionary)\.FIX[.0-9SP]+|(SocketConnect(?:Host|Port|Protocol)|LogonTag)\d+")


def spelling(name: str) -> str | None:
    """The key as this module spells it, or None if it is unknown."""
    suffixed = _SUFFIXED.fullmatch(name)
    return _BY_LOWER_CASE.get((suffixed[1] or suffixed[2] if suffixed else name).lower())

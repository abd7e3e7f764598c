"""One checker to an invariant."""

from scripts.simulation.checkers.base import Checker
from scripts.simulation.checkers.books import KilledHaveNothingLive, NoCrossedBook
from scripts.simulation.checkers.counters import IftlEqualsRecount, StatisticsEqualTrades
from scripts.simulation.checkers.fills import NoFillBeyondLimit, QuantityIsConserved
from scripts.simulation.checkers.market_data import MarketDataRebuildsBook, MarketDataRebuildsTrades
from scripts.simulation.checkers.off_book import NoRfqTradeWorseThanAsked, OffBookTradesWithinClearersLimit
from scripts.simulation.checkers.phases import BooksTradeOnlyWhenOpen, NothingTradesWhileHalted
from scripts.simulation.checkers.price_limits import BooksTradeWithinFluctuationLimit, StopsTradeWithinPriceFilter
from scripts.simulation.checkers.priority import PriorityHolds
from scripts.simulation.checkers.protections import NoSelfMatch, StoppedTradersDoNotTrade, TrippedTradersDoNotTrade
from scripts.simulation.checkers.reports import DropCopiesAgreeWithEngine, TradersAgreeWithEngine
from scripts.simulation.checkers.sameness import RefusalChangesNothing, RestartChangesNothing
from scripts.simulation.checkers.withdrawals import NothingPulledTrades

CHECKERS: tuple[type[Checker], ...] = (
    QuantityIsConserved,
    NoFillBeyondLimit,
    PriorityHolds,
    NoCrossedBook,
    KilledHaveNothingLive,
    TradersAgreeWithEngine,
    DropCopiesAgreeWithEngine,
    MarketDataRebuildsBook,
    MarketDataRebuildsTrades,
    RestartChangesNothing,
    RefusalChangesNothing,
    IftlEqualsRecount,
    StatisticsEqualTrades,
    NothingTradesWhileHalted,
    BooksTradeOnlyWhenOpen,
    BooksTradeWithinFluctuationLimit,
    StopsTradeWithinPriceFilter,
    StoppedTradersDoNotTrade,
    TrippedTradersDoNotTrade,
    NoSelfMatch,
    NothingPulledTrades,
    NoRfqTradeWorseThanAsked,
    OffBookTradesWithinClearersLimit,
)

"""The simulated market and its connections."""

from pathlib import Path

from venue.engine.terms.editions import CURRENT_EDITION
from venue.fix.wire import FIX42, FIX44, FIXT
from venue.journal.records import Configuration
from venue.market.connections import Connection, Role

_DEPTH = 200  # small, so that outboxes are trimmed all the time
SUPERVISOR = Connection("OPS", FIX44, Role.SUPERVISOR, resend_depth=_DEPTH)
TRADERS = (
    Connection("ALFA1", FIX44, Role.TRADER, "ALFA", "1", True, True, resend_depth=_DEPTH),
    Connection("ALFA2", FIX44, Role.TRADER, "ALFA", "2", resend_depth=_DEPTH),
    Connection("BETA1", FIX44, Role.TRADER, "BETA", "1", True, resend_depth=_DEPTH),
    Connection("BETA2", FIX42, Role.TRADER, "BETA", "2", resend_depth=_DEPTH),
    Connection("GAMA1", FIXT, Role.TRADER, "GAMA", "1", resend_depth=_DEPTH),
    Connection("HFTX1", FIX44, Role.TRADER, "HFTX", "1", throttle_per_s=20, resend_depth=_DEPTH),
)
CONNECTIONS = (
    *TRADERS,
    SUPERVISOR,
    Connection("ALFADC", FIXT, Role.DROP_COPY, "ALFA", resend_depth=_DEPTH),
    Connection("BETADC", FIX42, Role.DROP_COPY, "BETA", resend_depth=_DEPTH),
    Connection("GAMADC", FIX44, Role.DROP_COPY, "GAMA", resend_depth=_DEPTH),
    Connection("CLEARING", FIXT, Role.CLEARING_HOUSE, resend_depth=_DEPTH),
)
DROP_COPIES = tuple(one for one in CONNECTIONS if one.role is Role.DROP_COPY)
MEMBERS = tuple(dict.fromkeys(trader.member for trader in TRADERS))
CONFIGURATION = Configuration(
    Path(__file__).with_name("market.yaml").read_text(), CONNECTIONS, manual_clock=True, edition=CURRENT_EDITION
)

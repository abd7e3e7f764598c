"""A market that has identifiers. They are made up, and only their check digits are right."""

from datetime import date

from tests.floor import SMALL_MARKET
from venue.market.table_row import TableRow

FUTURE_ISIN, SHARE_ISIN = "XS0000000009", "XS0000000017"
MEMBER_LEI, OPERATOR_LEI, ISSUER_LEI = "TEST00MEMBER00000016", "TEST00OPERATOR000072", "TEST00ISSUER00000079"
TABLE = [TableRow("FIBXF7", "FIBX", date(2027, 1, 15), close=10_000_000_000, isin=FUTURE_ISIN)]
MARKET = f"lei: {OPERATOR_LEI}\n" + (
    SMALL_MARKET.replace("ALFA: {clearer: ALFA,", f"ALFA: {{lei: {MEMBER_LEI}, clearer: ALFA,")
    .replace("TEF: {price: 4.00,", f"TEF: {{isin: {SHARE_ISIN}, issuer_lei: {ISSUER_LEI}, price: 4.00,")
    .replace("name: IBEX 35 future\n", "name: IBEX 35 future\n    mic: ZZZ1\n")
    .replace("name: Telefonica European option,", "name: Telefonica European option, cfi: HEXXXX,")
)

"""P6: what the Intraday Future Trading Limit counts. `controls/iftl` has the rule."""

from venue.engine.terms.order import BUY, SELL


class Exposure:
    """What IFTL counts for one account, in millionths of a Mini."""

    def __init__(self, name: str, limit: int) -> None:
        self.name = name
        self.limit = limit
        self.position = 0
        self.live = {BUY: 0, SELL: 0}


class IftlWeight:
    """What one contract bought adds to a position, in millionths of a Mini."""

    def __init__(self, units: int) -> None:
        self.units = units
        self.side = BUY  # buying a strategy may sell its hedge

"""The example market with MEFF's codes, field lengths, time-spread sign and closes to one decimal."""

import re

from venue import resources

CLOSE_TICK = "0.1"


def market_like_meff() -> str:
    text = resources.EXAMPLE_MARKET.read_text()
    text = text.replace("\ncalendar:", "\nlike_meff: true  # MEFF's contract codes and field lengths\n\ncalendar:", 1)
    for after, added in (
        ("family: time_spread", "buyer_buys: near  # * its price is near minus far"),
        (r"family: index_future|family: time_spread(?=\n.*\n    future: FIBX)", f"close_tick: {CLOSE_TICK}  # *"),
    ):
        text = re.sub(f"(?m)^    ({after})$", rf"\g<0>\n    {added}", text)
    return text

"""Editions of the rules. A journal replays under the edition that wrote it, so its history never changes.

A release that changes what trades, or which messages go out, starts a new edition, and keeps the old behaviour behind
`state.is_first_edition` or its like. Starting the venue moves the market to the current edition, in a journaled step.
"""

from typing import Final

FIRST_EDITION: Final = 1
JOINED_UPDATES_EDITION: Final = 3  # requests that are handled together share one update of market data
OWN_FRAMING_EDITION: Final = 3  # reports keep their fields in the gateway's order, and so must their resends
SURFACE_EDITION: Final = 3  # a rate or a volatility that is fed overrides what the closes imply
CURRENT_EDITION: Final = 3

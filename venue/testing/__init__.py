"""A real venue for tests, ours or a member's. docs/testing/test-kit.md is the manual."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["Exchange", "Login", "WireMessage"]

if TYPE_CHECKING:
    from venue.testing.exchange import Exchange, Login
    from venue.testing.wire import WireMessage
else:
    # pytest imports this package at every start, for the plugin, so the rest is loaded on first use.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("venue.testing.exchange"), name)

"""With VENUE_COMPILE=1, mypyc compiles the modules on the order path. The same source runs without it."""

import os

from setuptools import setup

# None of these may define a msgspec Struct, which needs the annotations that compiling removes.
ORDER_PATH = {
    "engine/state": "book contract_terms filters finished fluctuation iftl implied ladder listing market_state"
    " positions pricing surveillance volatility",
    "engine/books": "depth exposures implied orders sizes",
    "engine/controls": "delta_protection filters gate hft_filter iftl limits protections self_match"
    " validation volatility",
    "engine/controls/surveillance": "monitor",
    "engine/trading": "admission cascade entry fills latency matching quotes stops trades",
    "engine/dispatch": "engine",
    "fix": "writing",
    "gateway": "engine_adapter peers",
    "gateway/market_data": "entries feed",
    "gateway/reports": "executions owners",
    "gateway/requests": "contracts fields handlers instructions order_terms orders quotes",
}

extensions = []
if os.environ.get("VENUE_COMPILE") == "1":
    from mypyc.build import mypycify

    files = [f"venue/{package}/{name}.py" for package, names in ORDER_PATH.items() for name in names.split()]
    extensions = mypycify(files, opt_level="3", debug_level="0", group_name="venue._order_path")

setup(ext_modules=extensions)

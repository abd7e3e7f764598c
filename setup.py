"""With VENUE_COMPILE=1, mypyc compiles the modules on the order path. The same source runs without it."""

import os

from setuptools import setup

# None of these may define a msgspec Struct, which needs the annotations that compiling removes.
ORDER_PATH = {
    "engine": "book engine orders state trades",
    "engine/controls": "base_price delta_protection filters gate hft_filter iftl limits protections self_match",
    "engine/corrections": "firm_quotes watch",
    "engine/day": "volatility",
    "engine/trading": "admission cascade depth entry fills implied latency matching quotes stops",
    "fix": "writing",
    "gateway": "hub peers",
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

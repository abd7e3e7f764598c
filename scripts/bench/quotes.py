"""Milliseconds through the public port to move two-sided quotes in 100 option series: as 100 pipelined Quotes, and as
one MassQuote. Every side changes price, under Delta Protection, with no drop copy.
"""

from contextlib import closing
from functools import partial

from scripts.bench.rig.load import Load
from scripts.bench.rig.plan import Plan, print_growth
from venue.testing.process import VenueProcess

SERIES = [
    f"{right}IBX{strike}{expiry}"
    for expiry in ("U7", "Z7", "M7")
    for right in "CP"
    for strike in range(9200, 10900, 100)
][:100]
ROUNDS = 80


def _sides(turn: int) -> list[tuple[int, object]]:
    return [(132, 1 + turn % 2), (133, 3000 + turn % 2), (134, 5), (135, 5)]


def measure(load: Load, rounds: int, is_mass: bool) -> tuple[float]:
    requests: list[tuple[str, list[tuple[int, object]]]] = []
    for turn in range(2 * rounds):
        if is_mass:
            entries = [
                field for index, symbol in enumerate(SERIES) for field in [(299, index), (55, symbol), *_sides(turn)]
            ]
            requests.append(("i", [(117, load.new_id()), (296, 1), (302, 1), (295, len(SERIES)), *entries]))
        else:
            requests += [("S", [(117, load.new_id()), (55, symbol), *_sides(turn)]) for symbol in SERIES]
    return (load.seconds_to_answer(requests, b"\x01297=0\x01") / (2 * rounds),)


def run(plan: Plan) -> None:
    with VenueProcess(plan.folder) as venue, closing(Load(venue.port, "BETA1")) as load:
        load.seconds_to_answer([("UD", [(11, "p"), (55, SERIES[0]), (20010, 5), (20013, 1000)])], b"\x0120001=Y\x01")
        trials = {
            name: partial(measure, load, plan.size(ROUNDS), name == "MassQuote") for name in ("100 Quotes", "MassQuote")
        }
        print_growth(("", "ms", "ratio"), plan.interleave(trials), (1e3,))
    print("  The target is a ratio under 0.33.")

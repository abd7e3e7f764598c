"""The gateway alone: microseconds for an order that changes the top five levels of a book, by the number of
subscribers. An update is encoded once; each further subscriber adds only its MDReqID. Each copy is then framed.
"""

from functools import partial

from scripts.bench.rig.bench_engine import FUTURE, seconds
from scripts.bench.rig.plan import Plan, print_growth
from venue import resources
from venue.engine.terms.editions import CURRENT_EDITION
from venue.errors import VenueError
from venue.fix.wire import join
from venue.journal.records import Configuration, LoggedOn, Messages
from venue.market.calendar import parse_time
from venue.market.connections import Connection, Role
from venue.server.state_machine import StateMachine, first_snapshot

ORDERS = 2000
NOW = parse_time("2027-01-04T10:00:00")


def measure(subscribers: int, orders: int) -> tuple[float]:
    connections = [Connection(f"M{n}", "FIX.4.4", Role.TRADER, "BETA", str(n)) for n in range(subscribers + 1)]
    configuration = Configuration(
        resources.EXAMPLE_MARKET.read_text(), tuple(connections), manual_clock=True, edition=CURRENT_EDITION
    )
    apply = partial(StateMachine(first_snapshot(configuration, NOW, 1)).gateway.apply, NOW, 0)
    for connection in connections:
        apply(LoggedOn(connection.comp_id))
    for connection in connections[1:]:
        apply(Messages(connection.comp_id, [join([(35, "V"), (262, "m"), (263, 1), (264, 5), (146, 1), (55, FUTURE)])]))
    texts = [
        join([(35, "D"), (11, n), (55, FUTURE), (54, 1), (38, 1), (40, 2), (44, 9990 + n % 5)]) for n in range(orders)
    ]

    def work() -> None:
        if sum(len(sent) for text in texts for sent in apply(Messages("M0", [text])).values()) != orders * (
            subscribers + 1
        ):
            raise VenueError("an order was not reported to everyone")

    return (seconds(work) / orders,)


def run(plan: Plan) -> None:
    trials = {str(count): partial(measure, count, plan.size(ORDERS)) for count in (1, 0, 10, 100)}
    print_growth(("subscribers", "us", "ratio"), plan.interleave(trials), (1e6,))

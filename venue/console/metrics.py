"""The core's readings in Prometheus's format."""

from collections.abc import Iterator
from itertools import accumulate

from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from venue.console.protocol import TIMING_BOUNDS_US, Readings
from venue.market.units import SECOND

_HELP = {
    "messages": "Application messages received.",
    "orders": "Orders accepted.",
    "rejects": "Orders, cancels and amendments that the engine refused.",
    "trades": "Trades registered, legs and corrections included.",
    "live_orders": "Orders that are live.",
    "connections": "FIX sessions that are logged on.",
    "cut_off": "1 while this partition takes only cancels, as it is out of touch with the others.",
    "journal_sync": "Writing and syncing one turn's records.",
    "turn": "One turn of the loop that read from members, from the read to the answers.",
}
_BOUNDS_S = [*(str(bound_us / 1e6) for bound_us in TIMING_BOUNDS_US), "+Inf"]


class _Families(Collector):
    def __init__(self, readings: Readings) -> None:
        self._readings = readings

    def collect(self) -> Iterator[Metric]:
        for name, count in self._readings.counts.items():
            yield CounterMetricFamily(f"venue_{name}", _HELP[name], count)
        for name, level in self._readings.levels.items():
            yield GaugeMetricFamily(f"venue_{name}", _HELP[name], level)
        contracts = GaugeMetricFamily("venue_contracts", "Listed contracts.", labels=["phase"])
        for phase, count in self._readings.phases.items():
            contracts.add_metric([phase], count)
        yield contracts
        for name, timings in self._readings.timings.items():
            buckets = list(zip(_BOUNDS_S, accumulate(timings.counts), strict=True))
            yield HistogramMetricFamily(f"venue_{name}_seconds", _HELP[name], buckets, timings.total_ns / SECOND)


def render(readings: Readings) -> bytes:
    return generate_latest(_Families(readings))

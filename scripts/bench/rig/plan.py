"""How much to measure, and how the repeats become figures."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple, TypeVar

Result = TypeVar("Result")


class Plan(NamedTuple):
    folder: Path
    scale: float
    repeats: int

    def size(self, usual: int) -> int:
        return max(1, round(usual * self.scale))

    def interleave(self, trials: Mapping[str, Callable[[], Result]]) -> dict[str, list[Result]]:
        """Runs the trials in turn, round after round, so that a busy moment falls on all of them alike."""
        rounds = [{name: trial() for name, trial in trials.items()} for _ in range(self.repeats)]
        return {name: [results[name] for results in rounds] for name in trials}


def ratio(figures: Sequence[float], baseline: Sequence[float]) -> str:
    """The median of the ratios within each round."""
    return f"{median(figure / base for figure, base in zip(figures, baseline, strict=True)):.2f}"


def print_table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(heading, *rows, strict=True)]
    for name, *cells in (heading, *rows):
        print("", name.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")


def print_growth(
    heading: Sequence[str], results: Mapping[str, Sequence[Sequence[float]]], units: Sequence[float]
) -> None:
    """A row for each size: each of its measurements, and that measurement's ratio to the first size's."""
    smallest = next(iter(results.values()))
    rows = []
    for name, repeats in results.items():
        cells = [name]
        for column, unit in enumerate(units):
            figures, baseline = ([repeat[column] for repeat in runs] for runs in (repeats, smallest))
            cells += [f"{median(figures) * unit:,.1f}", ratio(figures, baseline)]
        rows.append(cells)
    print_table(heading, rows)

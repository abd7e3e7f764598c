"""Short runs of steps that depend on each other, which bring rules together far more often than chance would."""

from collections.abc import Callable

from scripts.simulation.dice import Dice
from scripts.simulation.episodes.removals import REMOVALS
from scripts.simulation.episodes.steps import Episode, Step
from scripts.simulation.episodes.trades import TRADES
from venue.engine.state import State
from venue.engine.terms.contract_day import Phase

_RECORDS_BETWEEN = 60  # on average; episodes cost more than random traffic, since many pass a night
_INTERRUPTIONS = 0.03


class Programme:
    """Every episode once, in a random order, and then again."""

    def __init__(self, dice: Dice) -> None:
        self._dice = dice
        self._to_come: list[Callable[[Dice], Episode]] = []
        self._episode: Episode | None = None
        self._state: State | None = None

    def next_step(self) -> Step | None:
        """None leaves the turn to random traffic."""
        dice = self._dice
        if self._state is not dice.state:  # a restart cuts an episode short, since it holds the old venue's contracts
            self._state, self._episode = dice.state, None
        if self._episode is None and dice.chance(1 / _RECORDS_BETWEEN) and self._is_daytime():
            self._to_come = self._to_come or [*REMOVALS, *TRADES]
            self._episode = self._to_come.pop(dice.below(len(self._to_come)))(dice)
        if self._episode is None or dice.chance(_INTERRUPTIONS):
            return None
        if (step := next(self._episode, None)) is None:
            self._episode = None
        return step

    def _is_daytime(self) -> bool:
        return self._dice.state.by_product["FTEF"][0].phase is not Phase.CLOSED

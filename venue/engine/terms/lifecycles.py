"""Each off-book life cycle as a table. The diagrams in docs/testing/off-book.md are drawn from these."""

from typing import Final

from venue.engine.terms.refusal import Refusal


class Lifecycle:
    def __init__(self, name: str, first: str, *transitions: tuple[str, str, str]) -> None:
        self.name, self.first = name, first
        self.transitions = {(state, action): following for state, action, following in transitions}
        self._open = {state for state, _, _ in transitions}

    def after(self, state: str, action: str) -> str:
        following = self.transitions.get((state, action))
        if following is None:
            raise Refusal("WrongState", f"the {self.name} is {state}, so it is not the moment for: {action}")
        return following

    def is_open(self, state: str) -> bool:
        return state in self._open


RFQ: Final = Lifecycle(
    "RFQ",
    "indicative",
    ("indicative", "respond", "indicative"),
    ("indicative", "go firm", "firm"),
    ("indicative", "cancel", "cancelled"),
    ("indicative", "lapse", "lapsed"),
    ("firm", "respond", "firm"),
    ("firm", "accept a response", "firm"),
    ("firm", "cancel", "cancelled"),
    ("firm", "lapse", "lapsed"),
)

XROLLING: Final = Lifecycle(
    "xRolling RFQ",
    "asking",
    ("asking", "accept or decline", "asking"),
    ("asking", "award", "awarded"),
    ("asking", "cancel", "cancelled"),
    ("asking", "lapse", "cancelled"),
    ("awarded", "report the cash order", "firm"),
    ("awarded", "complete", "filled"),
    ("awarded", "lapse", "cancelled"),
    ("firm", "report an execution", "firm"),
    ("firm", "complete", "filled"),
    ("firm", "ask to cancel", "cancelling"),
    ("firm", "cancel", "cancelled"),
    ("firm", "lapse", "cancelled"),
    ("cancelling", "report an execution", "cancelling"),
    ("cancelling", "complete", "filled"),
    ("cancelling", "cancel", "cancelled"),
    ("cancelling", "lapse", "cancelled"),
)

PREARRANGED: Final = Lifecycle(
    "prearranged trade",
    "reported",
    ("reported", "confirm", "reported"),
    ("reported", "last confirmation", "confirmed"),
    ("reported", "decline", "declined"),
    ("reported", "withdraw", "withdrawn"),
    ("reported", "refuse", "refused"),
    ("reported", "lapse", "lapsed"),
    ("confirmed", "accept", "registered"),
    ("confirmed", "refuse", "refused"),
    ("confirmed", "lapse", "lapsed"),
)

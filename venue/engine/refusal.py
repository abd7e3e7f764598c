"""Why the engine would not do something."""


class Refusal(Exception):
    """Raised before anything has changed. Reads as `Code: plain words with the numbers`."""

    def __init__(self, code: str, words: str) -> None:
        super().__init__(f"{code}: {words}")

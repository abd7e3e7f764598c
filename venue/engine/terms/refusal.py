"""Why the engine would not do something."""


class Refusal(Exception):
    """Raised before anything has changed. Reads as `Code: plain words with the numbers`."""

    def __init__(self, code: str, words: str) -> None:
        super().__init__(f"{code}: {words}")


class Alarm(Refusal):
    """A refusal of which the supervisor, the clearing house and some members must hear, in fuller words."""

    def __init__(self, code: str, words: str, full_words: str, members: tuple[str, ...]) -> None:
        super().__init__(code, words)
        self.text, self.members = f"{code}: {full_words}", tuple(dict.fromkeys(members))

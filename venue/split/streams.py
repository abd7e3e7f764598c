"""A split market's streams. Every partition is given one URL, and their names follow from it."""


def url_of(market_url: str, part: str) -> str:
    """Of a partition's journal, or of a channel."""
    return f"{market_url}_{part}"

"""Files that ship inside the wheel. In a checkout they are links to the files at its top level."""

from pathlib import Path

FOLDER = Path(__file__).parent
EXAMPLE_MARKET = FOLDER / "market.yaml"
EXAMPLE_SESSIONS = FOLDER / "sessions.cfg"
REFUSABLE_FIELDS = FOLDER / "refusable_fields.txt"

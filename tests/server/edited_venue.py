"""A venue on files that a test edits while it runs."""

import re
from contextlib import ExitStack, contextmanager

import pytest

from venue import resources
from venue.client import Client, LogonRefused
from venue.testing.process import TIMEOUT_S, VenueProcess

MARKET = re.sub(r"each_side: \d+", "each_side: 1", resources.EXAMPLE_MARKET.read_text())  # quicker to build
SESSIONS = """\
[DEFAULT]
BeginString=FIX.4.4
[SESSION]
TargetCompID=OPS
Role=supervisor
Password=ops-secret
[SESSION]
TargetCompID=ALFA1
Member=ALFA
Password=alfa-secret
[SESSION]
TargetCompID=BETA1
Member=BETA
Password=beta-secret
"""


class EditedVenue(VenueProcess):
    def __init__(self, folder, stack, sessions, **options):
        self.market, self.sessions, self._stack = folder / "market.yaml", folder / "sessions.cfg", stack
        folder.mkdir(exist_ok=True)
        self.write_files(sessions)
        super().__init__(folder, market=self.market, sessions=self.sessions, **options)

    def write_files(self, sessions):
        self.market.write_text(MARKET)
        self.sessions.write_text(sessions)

    def close_clients(self):
        self._stack.close()

    def client(self, comp_id, password=None, **options):
        """Not yet logged on."""
        password = password or f"{comp_id.lower().rstrip('1')}-secret"
        client = Client(comp_id, password, port=self.port, timeout_s=TIMEOUT_S, **options)
        self._stack.callback(client.close)
        return client

    def log_on(self, comp_id, password=None, **options):
        client = self.client(comp_id, password, **options)
        client.connect()
        return client

    def refusal(self, comp_id, password=None, **options):
        with pytest.raises(LogonRefused) as refused:
            self.log_on(comp_id, password, **options)
        return str(refused.value)


@contextmanager
def edited_venue(folder, sessions=SESSIONS, **options):
    with ExitStack() as clients:
        venue = EditedVenue(folder, clients, sessions, **options)
        with venue:
            yield venue
            clients.close()
    assert "Traceback" not in venue.log


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new, 1))


def append(file, text):
    file.write_text(file.read_text() + text)

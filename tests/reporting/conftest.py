import csv
from contextlib import closing

import pytest

from tests.floor import SMALL_MARKET, Floor
from venue.cli.main import main
from venue.client.message import Message
from venue.journal.files import FileStore
from venue.server.journal_writer import JournalWriter, recover


class RecordedFloor(Floor):
    """A floor that writes its data folder with the venue's own writer, and reads it with the commands."""

    def __init__(self, folder, capsys, market=SMALL_MARKET, table=()):
        self.data, self.out, self._capsys = folder / "data", folder / "out", capsys
        self.data.mkdir()
        self.store, self.writer = FileStore(self.data), None
        super().__init__(market=market, table=table)

    def apply(self, entry):
        def transmit(outgoing):
            for comp_id, texts in outgoing.items():
                self.member(comp_id).inbox += [Message.parse(text.encode("latin-1")) for text in texts]
            return self.machine.number_offline(outgoing)

        if self.writer is None:
            self.writer = JournalWriter(
                self.store, recover(self.store), self.machine.gateway.configuration, self.state.now
            )
            self.machine = self.writer.machine
        self.writer.record(entry, transmit)
        self.writer.commit()
        self.writer.checkpoint_if_new_day()

    def venue(self, *words, code=0):
        """The lines printed; those of the error, if it is to fail."""
        assert main([*map(str, words), "--data", str(self.data)]) == code
        printed = self._capsys.readouterr()
        return (printed.err if code else printed.out).splitlines()

    def report(self, day="2027-01-04"):
        self.day = day
        return self.venue("report", "--day", day, "--out", self.out)

    def rows(self, name, columns):
        """Of the latest report: the chosen columns of each row, joined by commas."""
        with (self.out / f"{self.day}-{name}.csv").open(newline="") as file:
            return [",".join(row[column] for column in columns.split()) for row in csv.DictReader(file)]


@pytest.fixture
def floor(tmp_path, capsys):
    opened = RecordedFloor(tmp_path, capsys)
    with closing(opened.store):
        yield opened

"""A member that follows the JSON lines of `venue certify`, and keeps its own count of fills."""

import json
import select
import subprocess
import sys
import time
from contextlib import suppress

from venue.client import Client, Disconnected, orders
from venue.fix.wire import FIX44, FIXT, timestamp


class Member:
    def __init__(self, comp_id="BETA1", password="demo"):
        self.client = Client(comp_id, password, version=FIXT if comp_id == "GAMA1" else FIX44, timeout_s=60)
        self.last_id, self.cancelled_id, self.last_report, self.filled = None, None, None, 0

    def sit(self, folder, *options):
        """Returns the exit code, and the report."""
        command = [sys.executable, "-m", "venue", "certify", "--port", "0", "--report", str(folder), *options]
        with subprocess.Popen(command, stdout=subprocess.PIPE, bufsize=0) as self.process:
            try:
                while line := self._next_line():
                    self._obey(json.loads(line))
            except BaseException:
                self.process.terminate()
                raise
            finally:
                self.client.drop()
        return self.process.returncode, json.loads((folder / "report.json").read_text())

    def _next_line(self):
        lines = self.process.stdout
        while lines not in select.select([lines, self.client] if self.client.connected else [lines], [], [])[0]:
            self._read(0)
        return lines.readline()

    def _obey(self, event):
        if event["event"] == "ready":
            self.client.port = event["port"]
        elif event["event"] == "do":
            while self.client.connected and self.client.session.next_in <= event["after"]:
                self._read(0.01)
            self._read(0)
            getattr(self, event["action"].replace("-", "_"))(event)

    def _read(self, wait_s):
        with suppress(Disconnected):
            for message in self.client.poll(wait_s):
                if message.type == "8" and message[11] in (self.last_id, self.cancelled_id):
                    self.last_report = message
                    self.filled += int(message[32]) if message[150] == "F" else 0

    def send(self, message_type, fields):
        self.last_id = self.client.new_id()
        self.client.send(message_type, [(11, self.last_id), *fields])

    def logon(self, _):
        with suppress(Disconnected):
            self.client.connect()

    def reconnect(self, _):
        self.client.connect(reset=False)

    def logout(self, _):
        self.client.close()

    def wait(self, _):
        pass

    def order(self, event):
        self.filled = 0
        self.send(
            "D", [(int(tag), value) for tag, value in event["fields"].items()] + [(60, timestamp(time.time_ns()))]
        )

    def cancel(self, _):
        self.cancelled_id = self.last_id  # a fill may still come under it
        self.send("F", orders.cancellation(self.last_report))

    def keep_open(self, event):
        if self.is_live():
            self.send("G", orders.amendment(self.last_report, self.filled + event["quantity"]))
        else:
            self.order({"fields": {55: "FIBXF7", 54: 1, 38: event["quantity"], 40: 2, 44: 10000}})

    def is_live(self):
        return self.last_report[39] in "01"

"""Talks to a venue's console as its page does."""

import json
import os
import signal
import time
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path

from venue.testing.process import TIMEOUT_S


class Visitor:
    def __init__(self, venue):
        self.host = venue.console_url.removeprefix("http://")
        self.headers = {"Origin": venue.console_url}

    def ask(self, path, body=None, **headers):
        with closing(HTTPConnection(self.host, timeout=TIMEOUT_S)) as connection:
            method, content = ("GET", None) if body is None else ("POST", json.dumps(body))
            connection.request(method, path, content, self.headers | headers)
            response = connection.getresponse()
            response.text = response.read().decode()
            return response

    def log_in(self, comp_id="OPS", password="demo", operator="Desk 1"):
        response = self.ask("/api/login", {"comp_id": comp_id, "password": password, "operator": operator})
        if response.status == 200:
            self.headers["Cookie"] = response.headers["Set-Cookie"].partition(";")[0]
        return response

    def view(self, name, key=""):
        return json.loads(self.ask(f"/api/view/{name}?key={key}").text)

    def command(self, line):
        return json.loads(self.ask("/api/command", {"line": line}).text)


def console_pid(venue):
    return helper_pid(venue, "venue.console")


def helper_pid(venue, module):
    children = Path(f"/proc/{venue.pid}/task/{venue.pid}/children").read_text().split()
    return next(int(pid) for pid in children if module.encode() in Path(f"/proc/{pid}/cmdline").read_bytes())


def eventually(condition):
    deadline_s = time.monotonic() + TIMEOUT_S
    while not condition():
        assert time.monotonic() < deadline_s
        time.sleep(0.05)


@contextmanager
def frozen(pid):
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(pid, signal.SIGCONT)

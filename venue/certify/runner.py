"""Starts an example venue, and runs the script against whoever connects to the relay."""

import tempfile
from contextlib import ExitStack
from pathlib import Path

from venue import resources
from venue.certify import actions
from venue.certify.certification import Announce, Certification, Failed
from venue.certify.relay import HOST, Relay
from venue.certify.report import Report, Result
from venue.certify.script import SCRIPT, on_offer
from venue.client import Client, Refused
from venue.client.options import EXAMPLE_PASSWORD
from venue.errors import VenueError
from venue.meff.example import market_like_meff
from venue.testing.process import TIMEOUT_S, VenueProcess

_SUPERVISOR, _SELLER, _BUYER = "OPS", "SIMA1", "SIMB1"


def certify(
    chosen: list[str],
    port: int,
    timeout_s: float,
    folder: Path,
    announce: Announce,
    like_meff: bool = False,
    recovery: bool = False,
) -> Report:
    """However the run ends, `folder` has its report."""
    report = Report(
        [
            Result(name, SCRIPT[name].title, "not run" if name in chosen else "skipped")
            for name in on_offer(chosen, recovery)
        ]
    )
    report.write(folder)  # finds a bad folder now, and leaves no earlier run's pass behind
    with ExitStack() as stack:
        try:
            certification = _set_up(stack, port, timeout_s, announce, like_meff)
            announce({"event": "ready", "host": HOST, "port": certification.relay.port})
            for result in report.steps:
                if result.step in chosen:
                    _run_step(certification, result)
                    report.member = certification.member
                announce({"event": "result", "step": result.step, "outcome": result.outcome, "reason": result.reason})
        except KeyboardInterrupt:
            report.stopped = "interrupted"
        except VenueError as error:
            report.stopped = str(error)
        finally:
            report.write(folder)
    return report


def _set_up(stack: ExitStack, port: int, timeout_s: float, announce: Announce, like_meff: bool) -> Certification:
    relay = Relay(port)
    stack.callback(relay.close)
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="venue-certify-")))
    (folder / "sessions.cfg").write_text(_strict_sessions())
    (folder / "market.yaml").write_text(market_like_meff() if like_meff else resources.EXAMPLE_MARKET.read_text())
    venue = VenueProcess(
        folder, market=folder / "market.yaml", sessions=folder / "sessions.cfg", console=True, arguments=["--faults"]
    )
    venue.launch()
    stack.push(venue)
    venue.wait_until_ready()
    relay.venue_port = venue.port

    def connect(comp_id: str) -> Client:
        # No heartbeats, since these are idle for as long as the member takes.
        client = Client(comp_id, EXAMPLE_PASSWORD, port=venue.port, heartbeat_s=0, timeout_s=TIMEOUT_S)
        stack.callback(client.drop)
        client.connect()
        return client

    return Certification(relay, connect(_SUPERVISOR), connect(_SELLER), connect(_BUYER), timeout_s, announce, venue)


def _strict_sessions() -> str:
    """The example's sessions, all strict but those that play the market around the member."""
    text = resources.EXAMPLE_SESSIONS.read_text().replace("[DEFAULT]\n", "[DEFAULT]\nUseDataDictionary=Y\n")
    for comp_id in (_SUPERVISOR, _SELLER, _BUYER):
        text = text.replace(f"TargetCompID={comp_id}\n", f"TargetCompID={comp_id}\nUseDataDictionary=N\n")
    return text


def _run_step(certification: Certification, result: Result) -> None:
    step, start = SCRIPT[result.step], len(certification.relay.record)
    certification.step = result.step
    try:
        if step.needs_logon:
            actions.log_on(certification)
        for action in step.actions:
            action(certification)
        result.outcome = "passed"
    except (Failed, Refused) as failure:
        result.outcome, result.reason = "failed", str(failure)
    finally:
        result.keep(certification.relay.record[start:])
    certification.tidy(after_failure=result.outcome == "failed")

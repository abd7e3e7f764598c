"""Logs the command lines by which a supervisor's FIX connection may change something."""

import logging

from venue.fix import tag
from venue.gateway.requests.fields import parse

log = logging.getLogger(__name__)

_ONLY_READ = {
    *("help", "contracts", "connections", "limits", "limit-changes", "approvals", "rfqs", "xrolling-positions"),
    *("trades", "claims", "preview", "partitions"),
}


def log_commands(comp_id: str, texts: list[str]) -> None:
    for request in map(parse, texts):
        words = request.get(tag.Text).lower().split() if request.get(tag.MsgType) == "UA" else []
        if words and words[0] not in _ONLY_READ and words not in (["clock"], ["reload", "--preview"]):
            log.info("%s sent: %s", comp_id, request.get(tag.Text))

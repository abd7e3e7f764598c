"""What the terminal prints for each type of message."""

import re
from collections.abc import Callable

from venue.client.message import Message
from venue.client.terminal.wording import SIDE_WORDS, execution, phrase

# These answer a query, and whoever asked prints them.
_SILENT = frozenset(["W", "X", "Y", "y", "r", "UB", "AQ", "3", "j"])
_VENUES_NAME = re.compile(r"\bVENUE-([RQP]\d+)")  # the venue takes the short form, which is quicker to type
_TAKEN, _REFUSED = "0", "5"


def news(message: Message) -> str | None:
    """A line for a message that the member should hear of, or None."""
    if message.type in _SILENT or (message.type == "8" and message[150] == "I"):
        return None
    return _VENUES_NAME.sub(r"\1", _WORDINGS.get(message.type, _unknown)(message))


def _unknown(message: Message) -> str:
    return f"message {message.type}: {message.text or repr(message)}"


def _change_refused(reject: Message) -> str:
    return f"{'cancel' if reject[434] == '1' else 'amendment'} refused: {reject.text}"


def _bulletin(bulletin: Message) -> str:
    return "\n".join([f"news: {bulletin[148]}", *(line.text for line in bulletin.group(33))])


def _interest(message: Message) -> str:
    description = "" if message.get(107, "") in message.text else "[{107}]"
    return phrase(message, SIDE_WORDS.get(message.get(54, ""), ""), "{38}", "{55}", "@ {44}", description, "({58})")


def _request(request: Message) -> str:
    return f"{'firm ' * (request.get(537) == '1')}request {request[131]} from {request[448]}: {_interest(request)}"


def _response(response: Message) -> str:
    return phrase(response, "response {117} to {131} from {448}: {55}", "bid {134} @ {132}", "offer {135} @ {133}")


def _status(status: Message) -> str:
    subject = phrase(status, "request {131}") or ("acceptance" if 693 in status else phrase(status, "quote in {55}"))
    outcome = {_TAKEN: "done", _REFUSED: f"refused: {status.text}"}.get(status[297], status.text)
    return f"{subject}: {outcome}"


def _definition(definition: Message) -> str:
    if 55 not in definition:
        return f"strategy refused: {definition.text}"
    return phrase(definition, "strategy {55}:", "{107}", "({58})")


def _acknowledgment(ack: Message) -> str:
    return f"trade {ack[818]}: done" if ack[939] == "0" else f"trade report refused: {ack.text}"


def _trade(report: Message) -> str:
    name = report.get(818) or report[527]
    sides = (f"{'buyer' if side[54] == '1' else 'seller'} {side[448]}" for side in report.group(552))
    line = ", ".join([f"trade {name}: {report[32]} {report[55]} @ {report[31]}", *sides])
    hint = f"`confirm {name}` or `decline {name}`" if report.get(856) == "1" else ""
    return " ".join(filter(None, [line, phrase(report, "({58})"), hint]))


_WORDINGS: dict[str, Callable[[Message], str]] = {
    "8": execution,
    "9": _change_refused,
    "B": _bulletin,
    "6": lambda indication: f"interest: {_interest(indication)}",
    "R": _request,
    "S": _response,
    "AI": _status,
    "AG": lambda reject: f"request {reject[131]}: refused: {reject.text}",
    "d": _definition,
    "AR": _acknowledgment,
    "AE": _trade,
    "UE": lambda report: f"protection {'on' if report[20001] == 'Y' else 'off'}: {report.text}",
}

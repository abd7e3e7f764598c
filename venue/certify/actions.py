"""The actions that steps are made of. Each returns if all is well, and raises `Failed` if it is not."""

from collections.abc import Callable
from contextlib import suppress

from venue.certify.certification import MEMBERS, SYMBOL, Certification, Failed, Wanted, differences
from venue.certify.relay import RelayedMessage
from venue.client import Message

PRICE = 10000
BUY = {55: SYMBOL, 54: 1}
LIMIT = {40: 2, 44: PRICE, 59: 0}

Action = Callable[[Certification], None]


def _is_request(seen: RelayedMessage) -> bool:
    return seen.from_member and seen.message.type in ("D", "F", "G") and seen.message.get(43) != "Y"


def _request(certification: Certification, wanted: Wanted) -> Message:
    request = certification.wait("the request", _is_request)
    if wrong := differences(request, wanted):
        with suppress(Failed):  # let it reach the book first, or it could outlive the tidying that follows
            _answer(certification, request, {})
        raise Failed(f"the wrong request: {'; '.join(wrong)}")
    return request


def _answer(certification: Certification, request: Message, wanted: Wanted) -> None:
    def answers(seen: RelayedMessage) -> bool:
        names_it = seen.message.get(11) == request.get(11, "") or seen.message.get(45) == request.get(34, "")
        return names_it and not seen.from_member

    certification.order = certification.wait("the venue's answer", answers)
    if wrong := differences(certification.order, {35: 8, **wanted}):
        raise Failed(f"the venue's answer is not the one expected: {certification.order.text or '; '.join(wrong)}")


def _ask_for_order(certification: Certification, words: str, quantity: int, terms: Wanted) -> Message:
    fields = {tag: str(value) for tag, value in {**BUY, 38: quantity, **terms}.items()}
    spelled = " ".join(f"{tag}={value}" for tag, value in fields.items())
    certification.instruct("order", f"Buy {quantity} {SYMBOL} {words} ({spelled}).", fields=fields)
    return _request(certification, {35: "D", **fields})


def order(quantity: int, words: str = f"at {PRICE}", terms: Wanted = LIMIT, exec_type: str = "0") -> Action:
    return lambda certification: _answer(
        certification, _ask_for_order(certification, words, quantity, terms), {150: exec_type}
    )


def keep_open(quantity: int, *, total: int | None) -> Action:
    """The member is not told the `total`, nor (with None) that its order has gone: it must know from its reports."""

    def action(certification: Certification) -> None:
        text = f"Have {quantity} open at {PRICE}: amend your last order if it is live, or else enter a new one."
        certification.instruct("keep-open", text, quantity=quantity)
        request = _request(certification, {35: "G" if total else "D", **BUY, **LIMIT, 38: total or quantity})
        _answer(certification, request, {150: 5 if total else 0, 151: quantity})

    return action


def cancel(certification: Certification) -> None:
    certification.instruct("cancel", "Cancel your last order.")
    _answer(certification, _request(certification, {35: "F"}), {150: 4, 37: certification.order[37]})


def report(subject: str, wanted: Wanted) -> Action:
    def action(certification: Certification) -> None:
        certification.from_venue(subject, {35: 8, 37: certification.order[37], **wanted})

    return action


def house(side: str, quantity: int, price: int = PRICE) -> Action:
    def action(certification: Certification) -> None:
        certification.mark()
        answer = (certification.buyer.buy if side == "buys" else certification.seller.sell)(quantity, SYMBOL, price)
        if answer[150] != "0":
            raise Failed(f"the counterparty's order was rejected: {answer.text}")

    return action


def fill(quantity: int) -> Action:
    def action(certification: Certification) -> None:
        house("sells", quantity)(certification)
        report(f"a fill of {quantity}", {150: "F", 32: quantity})(certification)

    return action


def command(line: str, headline: str = "") -> Action:
    def action(certification: Certification) -> None:
        certification.mark()
        certification.supervisor.command(line.format(member=certification.member))
        if headline:
            certification.from_venue(f"the news {headline}", {35: "B", 148: headline})

    return action


def log_on(certification: Certification) -> None:
    if not certification.relay.logged_on_as:
        text = (
            f"Log on to port {certification.relay.port} as BETA1 (FIX.4.4) or GAMA1 (FIXT.1.1), with the password demo."
        )
        certification.instruct("logon", text)
        _await_logon(certification)
    if certification.relay.logged_on_as not in MEMBERS:
        raise Failed(f"logged on as {certification.relay.logged_on_as or 'nobody'}, not as {' or '.join(MEMBERS)}")
    certification.connection = certification.relay.logged_on_as
    certification.member = MEMBERS[certification.connection]


def _await_logon(certification: Certification) -> None:
    answer = certification.wait(
        "an accepted Logon", lambda seen: not seen.from_member and seen.message.type in ("A", "5")
    )
    if answer.type == "5":
        raise Failed(f"the Logon was refused: {answer.text}")


def log_out(certification: Certification) -> None:
    certification.instruct("logout", "Log out, and wait for the venue's Logout.")
    certification.from_member("a Logout", {35: 5})
    certification.from_venue("the venue's Logout", {35: 5})


def lose_a_fill(certification: Certification) -> None:
    """Fills 3 in all. The second fill shows the gap that the first has left."""
    certification.instruct("wait", "A report will be lost. Ask for it again when you see the gap.")
    certification.relay.lose_next = lambda seen: not seen.from_member and seen.message.get(150) == "F"
    _recover_a_fill(certification)


def garble_a_fill(certification: Certification) -> None:
    certification.instruct("wait", "A report will have a wrong CheckSum. Pass over it, and ask for it again.")
    certification.fault("garble", type="8")
    _recover_a_fill(certification)


def skip_numbers(certification: Certification) -> None:
    """Fills 1."""
    certification.instruct("wait", "The venue will skip some sequence numbers. Ask for them, and take its gap fill.")
    certification.fault("gap", count=3)
    fill(1)(certification)
    certification.from_member("a ResendRequest for the skipped numbers", {35: 2})
    certification.from_venue("the venue's gap fill", {35: 4})


def fault(name: str, **terms: object) -> Action:
    return lambda certification: certification.fault(name, **terms)


def cancel_too_late(certification: Certification) -> None:
    certification.fault("race")
    certification.instruct("cancel", "Cancel your last order. A fill will beat you to it.")
    request = _request(certification, {35: "F"})
    certification.from_venue("the cancel to be refused", {35: 9, 11: request[11], 102: 0})


def _recover_a_fill(certification: Certification) -> None:
    house("sells", 2)(certification)
    number = int(certification.wait("the fill to lose", lambda seen: seen.lost)[34])
    fill(1)(certification)
    certification.from_member(f"a ResendRequest for message {number}", {35: 2})
    certification.from_venue(f"a ResendRequest that covers message {number}", {35: 8, 34: number, 43: "Y"})


def lose_an_order(certification: Certification) -> None:
    """Leaves two orders of 1. The second shows the venue the gap that the first has left."""
    certification.relay.lose_next = _is_request
    lost = _ask_for_order(certification, f"at {PRICE}; it will be lost, so resend it when the venue asks", 1, LIMIT)
    since = certification.since
    second = _ask_for_order(certification, f"at {PRICE}, without waiting for an answer to the last", 1, LIMIT)
    certification.since = since
    certification.from_member(
        "the lost order, with PossDupFlag", {35: "D", 43: "Y", 34: lost.get(34), 11: lost.get(11)}
    )
    for request in (lost, second):
        _answer(certification, request, {150: 0})


def fill_while_away(certification: Certification) -> None:
    """Fills 2 while the line is down."""
    certification.relay.cut()
    _fill_and_recover(certification)


def fill_after_a_crash(certification: Certification) -> None:
    """Fills 2 before the member is back."""
    certification.crash()
    _fill_and_recover(certification)


def _fill_and_recover(certification: Certification) -> None:
    house("sells", 2)(certification)
    certification.instruct(
        "reconnect", "Your connection was cut. Log on again with no reset, and recover what you missed."
    )
    logon = certification.from_member("a Logon", {35: "A"})
    if logon.get(141) == "Y" or logon.get(34) == "1":
        with suppress(Failed):  # let it be answered first, or the next step would ask for another
            _await_logon(certification)
        raise Failed("the Logon reset the sequence numbers, which loses the fill made meanwhile")
    _await_logon(certification)
    report("the recovery of the fill made meanwhile", {150: "F", 32: 2})(certification)


def check_conduct(certification: Certification) -> None:
    first_uses: dict[str, Message] = {}
    for seen in certification.relay.record:
        message = seen.message
        if message.type in ("3", "j"):
            raise Failed(f"a message was rejected: {seen}")
        if seen.from_member and message.type in ("D", "F", "G", "q") and 11 in message:
            first = first_uses.setdefault(message[11], message)
            resent = message.get(43) == "Y" and message.get(34) == first.get(34)
            if first is not message and not resent:
                raise Failed(f"ClOrdID {message[11]} was used again: {seen}")
    if certification.relay.garbled:
        raise Failed(f"bytes that are not FIX ended {certification.relay.garbled} of the connections")
    if not first_uses:
        raise Failed("the member sent no order, so there is nothing to judge")

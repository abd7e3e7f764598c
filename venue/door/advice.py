"""What to change after a refused Logon. Only a supervisor sees this, so it may say what the Logout must not."""

from venue.door.link import Account
from venue.market.textfile import suggest

_BY_CODE = {
    "AlreadyLoggedOn": "close the other connection, or give this system a CompID of its own",
    "Garbled": "send plain FIX, with SOH between fields and a right BodyLength(9) and CheckSum(10); use TLS only if"
    " sessions.cfg has a TlsCertificate",
    "LogonFirst": "send a Logon (35=A), and wait for its answer",
    "LogonTimeout": "send a whole Logon (35=A) as soon as you connect; check its BodyLength(9)",
    "PasswordRate": "wait a few seconds, and correct Password(554)",
    "SendingTime": "send SendingTime(52) in UTC, from a clock that is right",
    "SessionClosed": "log on between its StartTime and EndTime, or change them in sessions.cfg",
    "Tls": "connect with TLS 1.2 or later, and trust the venue's certificate",
}


def advice(refusal: str, accounts: dict[str, Account], sender: str, target: str) -> str:
    code = refusal.partition(":")[0]
    own = [one for one in accounts.values() if one.settings.member_comp_id == sender]
    if code not in ("BadCredentials", "CompID", "BeginString") or not sender:
        return _BY_CODE.get(code, "")
    if not own:
        if any(
            (one.settings.member_comp_id, one.settings.venue_comp_id) == (target, sender) for one in accounts.values()
        ):
            return f"swap the CompIDs: SenderCompID(49) is yours, {target}, and TargetCompID(56) is {sender}"
        names = dict.fromkeys(one.settings.member_comp_id for one in accounts.values())
        return f"no session has the SenderCompID(49) {sender}{suggest(sender, names)}"
    if not (served := [one for one in own if one.settings.venue_comp_id == target]):
        return f"set TargetCompID(56) to {own[0].settings.venue_comp_id}"
    if code == "BeginString":
        return f"set BeginString(8) to {served[0].version}"
    return f"{sender} is known, so send its own password in Password(554)"

"""What each kind of connection can do through the public port."""

import os
from contextlib import suppress
from pathlib import Path

import pytest

from venue.client import LogonRefused, Refused
from venue.client.orders import Side, new_order


async def test_a_drop_copy_gets_its_own_members_reports_only(log_on):
    copy, alfa, beta = [await log_on(name) for name in ("ALFADC", "ALFA2", "BETA1")]
    order = await alfa.sell(1, "FIBXF7", 10000)
    await beta.buy(1, "FIBXF7", 10000)
    await copy.sync()
    assert [(m[11], m[150]) for m in copy.inbox if m.type == "8"] == [(order[11], "0"), (order[11], "F")]


@pytest.mark.parametrize("comp_id", ["ALFADC", "OPS"])
async def test_only_traders_trade(log_on, comp_id):
    report = await (await log_on(comp_id)).buy(1, "FIBXF7", 9990)
    assert report[150] == "8" and report.text.startswith("NotAllowed")


@pytest.mark.parametrize("comp_id", ["ALFADC", "BETA1"])
@pytest.mark.parametrize("line", ["kill GAMA", "clock advance 1s"])
async def test_a_member_cannot_supervise(log_on, comp_id, line):
    with pytest.raises(Refused, match="NotAllowed"):
        await (await log_on(comp_id)).command(line)


@pytest.mark.parametrize("comp_id", ["BETA1", "GAMA1"])
async def test_an_unsupported_type_gets_a_business_reject(log_on, comp_id):
    member = await log_on(comp_id)
    number = await member.send("M", {66: "list"})
    reject = await member.receive()
    assert (reject.type, reject[45], reject[372], reject[380]) == ("j", str(number), "M", "3")
    await member.sync()


@pytest.mark.parametrize("comp_id", ["BETA1", "GAMA1"])
async def test_standard_optional_fields_are_accepted(log_on, comp_id):
    extras = [(21, 1), (15, "EUR"), (207, "XMRV"), (528, "A"), (58, "hi"), (453, 1), (448, "X"), (447, "D"), (452, 3)]
    assert (await (await log_on(comp_id)).buy(1, "FIBXF7", 9990, tags=extras))[150] == "0"


async def test_latin_1_comes_back_byte_for_byte_and_again_in_a_resend(log_on):
    beta = await log_on("BETA1")
    await beta.send("D", new_order(Side.BUY, 1, "FIBXF7", 9990, tags={11: "año-ÿ", 1: "Ã±"}))
    first = await beta.receive()
    beta.drop()
    beta.session.next_in = int(first[34])
    await beta.connect(reset=False)
    again = await beta.receive()
    assert (first[11], first[1]) == (again[11], again[1]) == ("año-ÿ", "Ã±")


async def test_no_password_reaches_the_journal_or_the_log(venue, log_on):
    with pytest.raises(LogonRefused):
        await log_on("BETA1", "not-the-password")
    await (await log_on("BETA1")).buy(1, "FIBXF7", 9990, tags={11: "on-disk"})
    kept = venue.log.encode() + b"".join(path.read_bytes() for path in venue.data.glob("journal/*"))
    assert b"on-disk" in kept
    assert [word for word in (b"not-the-password", b"554=", b"=demo", b"\xa4demo", b"scrypt$") if word in kept] == []


def test_quickfix_holds_no_internet_socket(venue):
    process, held = Path(f"/proc/{venue.pid}"), set()
    for descriptor in (process / "fd").iterdir():
        with suppress(FileNotFoundError):
            held.add(os.readlink(descriptor))
    rows = [line.split() for table in process.glob("net/tcp*") for line in table.read_text().splitlines()[1:]]
    assert any(row[1].endswith(f":{venue.port:04X}") for row in rows)
    assert any(name.startswith("socket:") for name in held)
    # The venue keeps the door's listening socket, to hand to the next door, and never accepts on it.
    own = [(row[1][-4:], row[3]) for row in rows if f"socket:[{row[9]}]" in held]
    assert own == [(f"{venue.port:04X}", "0A")]

import pytest

from venue.client.orders import Side, new_order
from venue.server.fix_session import RESEND_CHUNK


async def test_a_resend_of_several_chunks_is_whole_and_in_order(log_on):
    beta, names = await log_on("BETA1"), [f"r{number}" for number in range(3 * RESEND_CHUNK)]
    for name in names:
        await beta.send("D", new_order(Side.BUY, 1, "FIBXF7", 9990, tags={11: name}))
    await beta.sync()
    beta.drop()
    beta.inbox.clear()
    beta.session.next_in = 2
    await beta.connect(reset=False)
    await beta.sync()
    assert [(m[11], m[43]) for m in beta.inbox if m.type == "8"] == [(name, "Y") for name in names]


@pytest.mark.parametrize("comp_id", ["ALFA1", "GAMA1"])
async def test_next_expected_number_brings_what_was_missed_with_no_resend_request(log_on, monkeypatch, comp_id):
    seller, buyer = await log_on(comp_id), await log_on("ALFA2")
    order = await seller.sell(1, "FIBXF7", 10000)
    await seller.close()
    await buyer.buy(1, "FIBXF7", 10000)
    seller.inbox.clear()
    seller.logon_fields = [(789, seller.session.next_in)]
    send = seller.session._send
    monkeypatch.setattr(seller.session, "_send", lambda kind, *fields: kind == "2" or send(kind, *fields))
    await seller.connect(reset=False)
    await seller.sync()
    assert [(m[11], m[150], m[43]) for m in seller.inbox if m.type == "8"] == [(order[11], "F", "Y")]

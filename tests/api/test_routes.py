"""The API as a program sees it."""

import base64
import http.client
import json
import ssl
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import jsonschema
import pytest
from openapi_spec_validator import validate

from tests.door.real_venue import certify
from venue.client import Client, Refused
from venue.client.http import Http
from venue.console.protocol import Setup, Site
from venue.console.site import Site as Console
from venue.testing.process import VenueProcess

FUTURE = "FIBXF7"
PAGES_OWN = {"/api/login", "/api/logout", "/api/session", "/api/view/{view}"}


def raw(venue, verb, path, body=None, login="OPS:demo", **headers):
    if login:
        headers["Authorization"] = f"Basic {base64.b64encode(login.encode()).decode()}"
    connection = http.client.HTTPConnection(urlsplit(venue.console_url).netloc, timeout=60)
    connection.request(verb, f"/api/{path}", body and json.dumps(body), headers)
    response = connection.getresponse()
    answer = json.load(response)
    connection.close()
    return response.status, answer


def test_the_description_is_valid_and_has_just_the_routes_that_are_served(api):
    validate(description := api.get("openapi.json"))
    core = type("Core", (), {"supervisors": {}})()
    served = Console(core, Setup({}, Site("localhost"), 0, ""), 0).application().router.routes()
    served = {(one.method.lower(), one.resource.canonical) for one in served if one.method != "HEAD"}
    assert {(verb, path) for path, verbs in description["paths"].items() for verb in verbs} == {
        (verb, path) for verb, path in served if path.startswith("/api/") and path not in PAGES_OWN
    }


def test_a_staged_book_is_traded_and_read_back_as_described(api, log_on):
    api.post("stage", {"symbol": FUTURE, "bids": [{"quantity": 9, "price": 9990}]})
    offers = [{"quantity": 50, "price": "10001"}, {"quantity": 1, "price": 10002.0}]
    api.post("stage", {"symbol": FUTURE, "offers": offers})
    alfa = log_on()
    alfa.buy(2, FUTURE, 10001, tags={11: "taken"})
    alfa.buy(3, "FTEFF7", "3.99", tags={11: "resting"})
    asked = {"book": {"symbol": FUTURE}, "orders": {"member": "ALFA"}, "trades": {"scope": "IBX"}}
    asked |= {"contracts": {"scope": "FTEF"}, "connections": {}, "traffic": {}}
    got, description = {route: api.get(route, **query) for route, query in asked.items()}, api.get("openapi.json")
    for route, answer in got.items():
        schema = description["paths"][f"/api/{route}"]["get"]["responses"]["200"]["content"]["application/json"][
            "schema"
        ]
        jsonschema.validate(answer, schema | {"components": description["components"]})
    assert (got["book"]["bids"], got["book"]["offers"][0]) == ([], {"price": "10001", "quantity": 48, "orders": 1})
    assert [(one["cl_ord_id"], one["price"], one["leaves"]) for one in got["orders"]] == [("resting", "3.99", 3)]
    assert [(one["quantity"], one["buyer"]["cl_ord_id"]) for one in got["trades"]] == [(2, "taken")]
    assert [one["name"] for one in got["connections"] if one["is_logged_on"]] == ["ALFA1"]
    assert (len(got["contracts"]), api.get("trades", after=1), api.get("trades", scope="TEF")) == (6, [], [])


def test_a_staging_that_is_refused_changes_nothing(api):
    api.post("stage", {"symbol": FUTURE, "bids": [{"quantity": 1, "price": 9990}]})
    with pytest.raises(Refused, match="PriceFilter: cannot stage 1 FIBXF7 at 10500"):
        api.post("stage", {"symbol": FUTURE, "bids": [{"quantity": 1, "price": price} for price in (9991, 10500)]})
    assert [level["price"] for level in api.get("book", symbol=FUTURE)["bids"]] == ["9990"]


@pytest.mark.parametrize(
    ("request_", "status", "words"),
    [
        ({"login": ""}, 401, "log in first"),
        ({"login": "OPS:wrong"}, 401, "not a supervisor's"),
        ({"login": "ALFA1:demo"}, 401, "not a supervisor's"),
        ({"Origin": "http://elsewhere.example"}, 403, "Origin"),
        ({"Origin": "null"}, 403, "Origin"),
        ({"Host": "elsewhere.example"}, 403, "by its address"),
        ({"body": {"lines": "kill BETA"}}, 400, "missing required field `line`"),
    ],
)
def test_a_request_that_is_refused_says_why_and_does_nothing(sandbox, log_on, request_, status, words):
    said, answer = raw(sandbox, "POST", "command", **{"body": {"line": "kill BETA"}} | request_)
    assert (said, answer["ok"], words in answer["answer"]) == (status, False, True)
    assert log_on("BETA1").buy(1, FUTURE, 9990)[150] == "0"


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("book?symbol=X", "UnknownSymbol"),
        ("orders?member=X", "UnknownMember"),
        ("traffic?conection=X", "unknown field"),
    ],
)
def test_a_wrong_query_is_not_taken_for_an_empty_answer(sandbox, path, words):
    status, answer = raw(sandbox, "GET", path)
    assert (status, words in answer["answer"]) == (400, True)


def test_a_reset_leaves_nothing_behind_even_after_a_crash(sandbox, api, log_on):
    alfa = log_on(logon_fields={925: "a new password"})
    api.post("stage", {"symbol": FUTURE, "offers": [{"quantity": 1, "price": 10003}]})
    alfa.buy(2, FUTURE, 10003, tags={11: "same"})
    for line in ("kill BETA", "clock advance 1d", "underlying IBX --volatility 30%", "stage refusal ALFA1"):
        api.post("command", {"line": line})
    api.post("faults", {"connection": "ALFA1", "fault": "drop"})
    api.post("reset")
    assert api.get("traffic") == api.get("orders") == api.get("trades") == []
    report = log_on().buy(1, FUTURE, 9990, tags={11: "same"})
    assert (report[34], report[37], report[150], report[60]) == ("2", "1", "0", "20270104-09:00:00.000")
    sandbox.crash()
    sandbox.start()
    api = Http(sandbox.console_url, "OPS", "demo")
    assert [one["price"] for one in api.get("orders")] == ["9990"]
    beta = Client("BETA1", "demo", port=sandbox.port)
    beta.connect(reset=False)
    with beta:
        assert beta.buy(1, FUTURE, 9990)[150] == "0"


def test_a_connection_is_added_once_and_outlasts_a_reset_if_asked(sandbox, api):
    new = {"comp_id": "my.engine", "target_comp_id": "THEIRS", "version": "FIX.4.2", "password": "p #1"}
    assert api.post("connections", new) == api.post("connections", new) == "my.engine"
    with pytest.raises(Refused, match="DuplicateId"):
        api.post("connections", new | {"password": "other"})
    with pytest.raises(Refused, match="NOBODY"):
        api.post("connections", {"comp_id": "X", "member": "NOBODY"})
    with pytest.raises(Refused, match="comp_id"):
        api.post("connections", {"comp_id": "X\nRole=supervisor"})
    for _ in range(2):
        api.post("reset", {"keep_connections": True})
        client = Client("my.engine", "p #1", port=sandbox.port, version="FIX.4.2")
        client.session.venue_comp_id = "THEIRS"
        with client:
            assert client.ask("D", {55: FUTURE, 54: 1, 38: 1, 40: 2, 44: 9990})[37] == "1"
    api.post("reset")
    assert "my.engine" not in [one["name"] for one in api.get("connections")]
    assert api.post("connections", new | {"version": "FIX.4.4"}) == "my.engine"


def test_a_real_market_can_be_read_and_commanded_but_not_made_to_go_wrong(tmp_path):
    certificate, key = certify(tmp_path, "console")
    arguments = ["--console-certificate", certificate, "--console-key", key]
    with VenueProcess(tmp_path, console=True, arguments=arguments) as venue:
        assert venue.console_url.startswith("https://")
        assert "faults" not in venue.log.partition("\n")[0]
        api = Http(venue.console_url, "OPS", "demo", ssl.create_default_context(cafile=certificate))
        with ThreadPoolExecutor(8) as pool:
            assert set(pool.map(lambda _: api.post("command", {"line": "base-price FIBXF7"}), range(8))) == {"10000"}
        attempts = [("faults", {"connection": "ALFA1", "fault": name}) for name in ("drop", "gap", "refuse", "race")]
        attempts += [("reset", {}), ("crash", {}), ("stage", {"symbol": FUTURE}), ("connections", {"comp_id": "X"})]
        for route, body in attempts:
            with pytest.raises(Refused, match=r"NotAllowed: .* --faults"):
                api.post(route, body)
    with VenueProcess(tmp_path, console=True, arguments=["--faults"]) as venue:
        assert ", faults allowed\n" in venue.log
        with pytest.raises(Refused, match="always run with --faults"):
            Http(venue.console_url, "OPS", "demo").post("reset")

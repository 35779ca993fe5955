"""Flows, facts, records and transfers on a served line."""

import asyncio
import json
from urllib.parse import urlencode
from xml.etree import ElementTree

import pytest
from prometheus_client.parser import text_string_to_metric_families

from benchmarks.phones import AsteriskPhone, Server, TwilioPhone, until

TASK = """\
name: depot
greeting: Hello[ {customer.name}].
facts:
  customer: {fields: {name: {type: text}, adviser: {}}}
slots:
  stars: {type: number, min: 1, max: 5}
flows:
  desk: {phrases: [desk], subtasks: {go: {transfer: Wait., to: "+16175550100"}}}
  adviser: {phrases: [adviser], subtasks: {go: {transfer: Wait., to: "{customer.adviser}"}}}
  survey: {phrases: [survey], review: false, subtasks: {stars: {prompt: "Stars?", phrases: ["{stars}"]}}}
prompts: {menu: "Yes?", saved: Thanks., another-query: "More?"}
"""
HOOKS = """\
ADVISERS = {"+16175550142": "sip:ana@example.com", "+16175550143": "</Dial><Say>Zed</Say>"}
def fetch(fact, form):
    return {"name": "Zed", "adviser": ADVISERS.get(form.call.caller)}
"""
OTHERWISE = "+16175550199"


@pytest.fixture(scope="module")
def folder(tmp_path_factory, speak):
    folder = tmp_path_factory.mktemp("depot")
    (folder / "task.yaml").write_text(TASK)
    (folder / "hooks.py").write_text(HOOKS)
    return folder


@pytest.fixture(scope="module")
def depot(folder):
    places = ("--hooks", folder / "hooks.py", "--db", folder / "forms.db", "--record", folder / "calls")
    with Server(folder / "task.yaml", "--workers", 1, "--transfer-to", OTHERWISE, *places) as server:
        server.event("voice-ready")
        yield server


def keyed(server, phone, *entries):
    async def call():
        async with phone:
            for keys in entries:
                await phone.prompt()
                await phone.press(keys)
            await until(lambda: phone.ended)

    asyncio.run(call())
    server.event("call-ended", call=server.call_name(phone))
    return phone


def twilio(server, *entries, caller="+16175550142"):
    return keyed(server, TwilioPhone(f"{server.url}twilio/stream", hasty=True, caller=caller), *entries)


@pytest.mark.parametrize(
    ("key", "caller", "twiml"),
    [
        ("1", "+16175550142", "<Dial>+16175550100</Dial>"),
        ("2", "+16175550142", "<Dial><Sip>sip:ana@example.com</Sip></Dial>"),
        ("2", "+16175550143", f"<Dial>{OTHERWISE}</Dial>"),
    ],
    ids=["a fixed number", "a fact", "a fact that is no number"],
)
def test_a_transfers_target_reaches_twilio(depot, fetch, key, caller, twiml):
    phone = twilio(depot, key, caller=caller)
    _, answer = fetch(f"{depot.url}twilio/after", urlencode({"CallSid": phone.id}).encode())
    assert ElementTree.canonicalize(answer) == f"<Response>{twiml}</Response>"


def test_a_transfers_target_reaches_the_dialplan(depot, fetch):
    phone = keyed(depot, AsteriskPhone(depot.audiosocket_port), "1")
    address = f"{depot.url}calls/{phone.id}"
    assert [fetch(address), fetch(f"{address}/to")] == [(200, "transferred"), (200, "+16175550100")]
    assert fetch(f"{depot.url}calls/another/to") == (200, "")


def test_the_person_who_takes_over_gets_each_form_and_no_fact_is_kept(depot, fetch, folder):
    phone = twilio(depot, "3", "4#", "1", "3", "5#", "1", "1")
    status, answer = fetch(f"{depot.url}calls/{phone.id}/slots")
    details = json.loads(answer)
    assert (status, details["flow"], details["to"]) == (200, "desk", "+16175550100")
    assert [(form["flow"], form["slots"]) for form in details["forms"]] == [
        ("survey", {"stars": "4"}),
        ("survey", {"stars": "5"}),
    ]
    kept = [path.read_bytes() for path in (folder / "forms.db", *(folder / "calls").glob("*.jsonl"))]
    assert not any(b"Zed" in each for each in (*kept, answer.encode(), json.dumps(depot.events).encode()))

    samples = [s for family in text_string_to_metric_families(fetch(f"{depot.url}metrics")[1]) for s in family.samples]
    counts = {sample.name: sample.value for sample in samples if sample.labels == {"flow": "survey"}}
    assert counts == {"phrasewise_requests_total": 2, "phrasewise_forms_total": 2}

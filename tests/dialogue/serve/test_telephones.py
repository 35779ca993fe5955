import asyncio
import json
import uuid
from urllib.parse import urlencode
from xml.etree import ElementTree

import numpy as np
import pytest

from benchmarks.phones import AsteriskPhone, TwilioPhone, until
from dialogue.cli import main
from dialogue.storage import FormStore

PHONES = {
    "asterisk": lambda server, **more: AsteriskPhone(server.audiosocket_port, **more),
    "asterisk at 16 kHz": lambda server, **more: AsteriskPhone(server.audiosocket_port, kind=0x12, rate=16000, **more),
    "twilio": lambda server, **more: TwilioPhone(f"{server.url}twilio/stream", **more),
}
RATES = [(0x10, 8000), (0x13, 24000), (0x15, 44100)]


def at_once(call, cases):
    """The result of `call` for each case. Calls run in real time, so they are made side by side."""

    async def calls():
        return dict(zip(cases, await asyncio.gather(*map(call, cases)), strict=True))

    return asyncio.run(calls())


@pytest.fixture(scope="module")
def whole_calls(server, speak, tones):
    answers = speak("to Seattle please", "rms"), tones("7391"), speak("yes that's right", "rms")

    async def call(way):
        async with PHONES[way](server, echo=0.2) as phone:
            for answer in answers:
                await phone.prompt()
                phone.say(answer)
            await until(lambda: phone.ended)
        return phone

    return at_once(call, PHONES)


@pytest.mark.parametrize("way", PHONES)
def test_a_whole_call_on_a_line_that_echoes(server, trip, whole_calls, turns, way):
    """The first prompt names three cities. The PIN is keyed as tones, and is in no file and no log."""
    phone = whole_calls[way]
    rows, ended = turns(phone), server.event("call-ended", call=server.call_name(phone))
    assert [(row["question"], row["slots"]) for row in rows] == [
        ("where", {"city": "Seattle"}),
        ("pin", {}),
        ("review", {}),
    ]
    assert {form.code: form.slots for form in FormStore(trip.with_name("forms.db")).forms()}[ended["code"]] == {
        "city": "Seattle"
    }
    assert "audio" not in rows[1]
    assert '"7391"' not in json.dumps([rows, server.events])


@pytest.fixture(scope="module")
def first_prompts(server):
    async def call(case):
        kind, rate = case
        async with AsteriskPhone(server.audiosocket_port, kind=kind, rate=rate) as phone:
            await phone.prompt()
        return phone

    return at_once(call, RATES)


@pytest.mark.parametrize(("kind", "rate"), RATES)
def test_audiosocket_is_paced_and_answers_at_the_lines_rate(first_prompts, kind, rate):
    phone = first_prompts[kind, rate]
    assert (phone.kinds, {len(sound) for _, sound in phone.heard}) == ({kind}, {rate // 50})
    assert phone.heard[-1][0] - phone.heard[0][0] > 0.7 * len(phone.heard) / 50
    assert max(np.abs(sound).max() for _, sound in phone.heard) > 0.1


def test_audiosocket_against_another_implementation_of_its_frames(server, fetch):
    theirs = pytest.importorskip("asterisk_ai_voice_agent.audiosocket")
    name = uuid.uuid4()

    async def call():
        reader, writer = await asyncio.open_connection("127.0.0.1", server.audiosocket_port)
        writer.write(theirs.Frame(theirs.FrameType.UUID, name.bytes).encode())
        writer.write(theirs.audio_frame(theirs.SILENCE_FRAME).encode())
        frames = [await theirs.Frame.read(reader)]
        writer.write(b"\x03\x00\x010")  # the key 0, which their codec does not know
        while frames[-1].type != theirs.FrameType.HANGUP:
            frames.append(await theirs.Frame.read(reader))
        writer.close()
        return frames

    *audio, _ = asyncio.run(asyncio.wait_for(call(), 60))
    assert {(frame.type, len(frame.payload)) for frame in audio} == {(theirs.FrameType.AUDIO, theirs.FRAME_BYTES)}
    assert fetch(f"{server.url}calls/{name}") == (200, "transferred")
    assert fetch(f"{server.url}calls/{uuid.uuid4()}") == (200, "ended")


def test_speech_interrupts_a_prompt(server, speak, turns):
    async def call():
        async with PHONES["twilio"](server) as phone:
            await phone.prompt_begins()
            phone.say(np.pad(speak("to Seattle", "rms"), (8000, 0)))
            await phone.prompt_begins()
        return phone

    phone = asyncio.run(call())
    assert "clear" in [event["event"] for event in phone.events]
    assert turns(phone)[0]["slots"] == {"city": "Seattle"}


def test_twilio_from_the_twiml_to_a_transfer(server, fetch):
    twiml = pytest.importorskip("twilio.twiml.voice_response")
    expected = twiml.VoiceResponse()
    expected.connect(action=f"{server.url}twilio/after").stream(url=f"ws{server.url[4:]}twilio/stream")
    status, answer = fetch(f"{server.url}twilio/voice", b"CallSid=CA1")
    assert (status, ElementTree.canonicalize(answer)) == (200, ElementTree.canonicalize(str(expected)))

    async def call():
        async with TwilioPhone(ElementTree.fromstring(answer).find("Connect/Stream").get("url"), hasty=True) as phone:
            await phone.prompt()
            await phone.press("0")
            await until(lambda: phone.ended)
        return phone

    phone = asyncio.run(call())
    assert phone.events[-1]["mark"] == {"name": "transferred"}
    dial, hang_up = twiml.VoiceResponse(), twiml.VoiceResponse()
    dial.dial("+16175550142")
    hang_up.hangup()
    gone = {"CallSid": "CA2", "CallStatus": "completed"}
    for fields, expected in (({"CallSid": phone.id}, dial), ({"CallSid": "CA2"}, dial), (gone, hang_up)):
        _, answer = fetch(f"{server.url}twilio/after", urlencode(fields).encode())
        assert ElementTree.canonicalize(answer) == ElementTree.canonicalize(str(expected))


def test_calls_are_counted_and_summed_up(server, trip, speak, fetch, turns, capsys):
    from prometheus_client.parser import text_string_to_metric_families

    async def call():
        async with PHONES["twilio"](server, hasty=True) as phone:
            await phone.prompt()
            await phone.blurt(speak("the weather in spring is hard to predict", "rms"))
            for keys in ("2", "7391#", "1"):
                await phone.prompt()
                await phone.press(keys)
            await until(lambda: phone.ended)
        return phone

    rows = turns(asyncio.run(call()))
    assert [row["asked_again"] for row in rows] == [True, False, False, False]
    samples = [s for family in text_string_to_metric_families(fetch(f"{server.url}metrics")[1]) for s in family.samples]
    counted = {(sample.name, *sorted(sample.labels.values())) for sample in samples if sample.value}
    assert counted >= {("phrasewise_calls_total", "complete", "twilio"), ("phrasewise_reprompts_total", "where")}
    assert ("phrasewise_reply_seconds_count",) in counted
    assert main(["calls", str(trip.with_name("calls")), "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert summary["statuses"]["complete"] and summary["questions"]["where"]["reprompts"]
    assert rows[0]["id"] in [turn["id"] for turn in summary["to_correct"]]

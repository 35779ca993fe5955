import asyncio
from urllib.parse import urlencode
from xml.etree import ElementTree

import aiohttp
import pytest

from benchmarks.phones import AsteriskPhone, TwilioPhone
from dialogue.cli import main

PUBLIC = "https://voice.example.com"


def greeted(phone):
    """Whether a prompt comes, or else the status that refuses the connection."""

    async def call():
        try:
            async with phone:
                await phone.prompt_begins()
        except aiohttp.WSServerHandshakeError as error:
            return error.status
        return bool(phone.heard)

    return asyncio.run(call())


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--host 0.0.0.0", "a token is needed"),
        (f"--public-url {PUBLIC}", "a token is needed"),
        ("--host 0.0.0.0 --token t --audiosocket-port 0", "list of peers"),
    ],
)
def test_it_does_not_start_open_to_others(flags, cause, capsys, monkeypatch):
    monkeypatch.setattr("dialogue.serve.supervisor.socket.socket", lambda *_: pytest.fail("it went on to listen"))
    for name in ("PHRASEWISE_TOKEN", "TWILIO_AUTH_TOKEN"):
        monkeypatch.delenv(name, raising=False)
    assert main(["serve", "movie", *flags.split()]) == 2
    assert cause in capsys.readouterr().err


def test_other_sites_cannot_use_a_local_server(server, fetch):
    assert fetch(server.url)[0] == fetch(f"{server.url}health")[0] == 200
    assert fetch(server.url, Host="elsewhere.example")[0] == 403
    for path in ("call", "twilio/stream"):
        assert greeted(TwilioPhone(server.url + path, headers={"Origin": "https://elsewhere.example"})) == 403


def test_a_token_and_a_list_of_peers(start, fetch):
    with start("--allow-peer", "192.0.2.0/24", PHRASEWISE_TOKEN="sesame") as server:
        assert fetch(f"{server.url}health")[0] == 200
        for path in ("", "metrics", "calls/1", "twilio/voice"):
            assert fetch(server.url + path)[0] == fetch(f"{server.url}{path}?token=s%C3%A9same")[0] == 401
            assert fetch(f"{server.url}{path}?token=sesame")[0] == 200
            assert fetch(server.url + path, Authorization="Bearer sesame")[0] == 200
        stream = (
            ElementTree.fromstring(fetch(f"{server.url}twilio/voice?token=sesame")[1]).find("Connect/Stream").get("url")
        )
        forged = stream.replace("stream/", "stream/1")
        assert [greeted(TwilioPhone(url)) for url in (stream, forged, f"{server.url}call")] == [True, 401, 401]
        assert greeted(AsteriskPhone(server.audiosocket_port)) is False
        assert "sesame" not in str(server.events)


def test_signatures_made_by_twilios_own_library(start, fetch):
    sign = pytest.importorskip("twilio.request_validator").RequestValidator("key").compute_signature
    fields = {"CallSid": "CA1", "From": "+16175550142", "CallerCity": "SAN JOSÉ"}
    with start("--public-url", PUBLIC, "--twilio-token", "key") as server:

        def post(signed_for, sent):
            return fetch(
                f"{server.url}twilio/voice?a=b%20c",
                urlencode(sent).encode(),
                X_Twilio_Signature=sign(signed_for, fields),
            )

        status, answer = post(f"{PUBLIC}/twilio/voice?a=b%20c", fields)
        assert status == 200
        assert (
            post(f"{PUBLIC}/twilio/voice?a=b%20c", fields | {"From": "+1"})[0]
            == post(f"{PUBLIC}/other", fields)[0]
            == 403
        )
        assert fetch(f"{server.url}twilio/voice", b"")[0] == 403
        stream = ElementTree.fromstring(answer).find("Connect/Stream").get("url")
        assert greeted(TwilioPhone(stream.replace("wss://voice.example.com/", server.url))) is True
        signed = {"X-Twilio-Signature": sign("wss://voice.example.com/twilio/stream", {})}
        assert [greeted(TwilioPhone(f"{server.url}twilio/stream", headers=each)) for each in (signed, None)] == [
            True,
            403,
        ]

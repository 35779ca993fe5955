"""Twilio's two-way Media Streams, and the TwiML that starts a call and that follows it."""

import base64
import io
from collections.abc import AsyncIterator, Mapping
from functools import cache
from urllib.parse import urlencode
from xml.etree import ElementTree

import numpy as np
import soundfile
from aiohttp import web

from dialogue.serve import sockets
from dialogue.serve.access import Access
from dialogue.serve.channel import Channel, Clear, Mark, Outgoing, Sound
from dialogue.serve.outcomes import database_fault, plain_numbers
from dialogue.serve.sockets import Incoming, part
from dialogue.serve.switchboard import Malformed, Switchboard, refused
from dialogue.understanding.parsing.keypad import KEYS
from recognizer.audio.samples import Samples, at_rate
from recognizer.base.errors import PhrasewiseError

RATE_HZ = 8000
_MEDIA_BYTES = 4000  # in one message to Twilio
_LONGEST_ID = 64


class Twilio:
    """The requests that Twilio makes."""

    def __init__(self, board: Switchboard, access: Access) -> None:
        self._board, self._access = board, access

    async def voice(self, request: web.Request) -> web.Response:
        """Answers a new call with TwiML that opens a stream, or that dials a person if no call can be taken."""
        fields = await self._access.admit_twilio(request)
        response, base = ElementTree.Element("Response"), self._access.base_url(request)
        if reason := self._board.refusal:
            refused(reason)
            if not self._dial(response):
                ElementTree.SubElement(response, "Reject", reason="busy")
        else:
            token = f"?{urlencode({'token': request.query['token']})}" if "token" in request.query else ""
            connect = ElementTree.SubElement(response, "Connect", action=f"{base}/twilio/after{token}")
            url = f"ws{base.removeprefix('http')}/twilio/stream{self._access.ticket()}"
            stream = ElementTree.SubElement(connect, "Stream", url=url)
            for name, number in plain_numbers(fields).items():
                ElementTree.SubElement(stream, "Parameter", name=name, value=number)
        return _twiml(response)

    async def stream(self, request: web.Request) -> web.WebSocketResponse:
        """Twilio allows no query in a stream's address, so the token may come in its first message instead."""
        is_admitted = await self._access.admit_stream(request)

        async def greet(socket: web.WebSocketResponse, incoming: Incoming) -> MediaStream:
            stream = await _greet(socket, incoming)
            if not (is_admitted or self._access.is_token(stream.token)):
                raise sockets.Unwelcome
            return stream

        greet_first = not is_admitted or bool(self._board.settings.transfer_to)
        return await sockets.answer(self._board, request, greet, greet_first)

    async def after(self, request: web.Request) -> web.Response:
        """The stream has ended, or never opened. The caller gets a person, unless we ended the call."""
        fields, response = await self._access.admit_twilio(request), ElementTree.Element("Response")
        is_over, id, to = fields.get("CallStatus") == "completed", fields.get("CallSid", ""), None
        try:
            is_over = is_over or await self._board.outcomes.was_ended_by_us(id)
            to = None if is_over else (await self._board.outcomes.transfer(id) or {}).get("to")
        except PhrasewiseError as error:
            database_fault(error)
        if is_over or not self._dial(response, to):
            ElementTree.SubElement(response, "Hangup")
        return _twiml(response)

    def _dial(self, response: ElementTree.Element, to: str | None = None) -> bool:
        """Adds the way to a person, if there is one: where the task has sent the call, or else `--transfer-to`."""
        if number := to or self._board.settings.transfer_to:
            dial = ElementTree.SubElement(response, "Dial")
            is_sip = number.lower().startswith(("sip:", "sips:"))
            (ElementTree.SubElement(dial, "Sip") if is_sip else dial).text = number
        return bool(number)


class MediaStream:
    name, speaks = "twilio", True
    announces_hang_up = True

    def __init__(
        self,
        socket: web.WebSocketResponse,
        incoming: Incoming,
        stream: str,
        call: str,
        parameters: Mapping[str, object],
    ) -> None:
        self._socket, self._incoming, self._stream = socket, incoming, stream
        self.their_id: str | None = call
        self.numbers: Mapping[str, str] = plain_numbers(parameters)
        self.token = str(parameters.get("token", ""))
        self._is_finished = False

    async def messages(self, channel: Channel) -> AsyncIterator[None]:
        """Gives the channel Twilio's audio, keys and marks. Other events are ignored."""
        async for message in self._incoming:
            match part(message, "event"):
                case "stop":
                    return
                case "media":
                    sound = _decoded(part(message, "media", "payload"))
                    if isinstance(message, dict) and message["media"].get("track", "inbound") == "inbound":
                        channel.hear(sound, RATE_HZ)
                case "dtmf" if len(key := part(message, "dtmf", "digit")) == 1 and key in KEYS:
                    channel.press(key)
                case "mark":
                    channel.marked(part(message, "mark", "name"))
            yield
        if not self._is_finished:
            raise ConnectionResetError("the stream was closed with no `stop`")

    async def send(self, item: Outgoing) -> None:
        if isinstance(item, Sound):
            data = _encoded(item.samples)
            for at in range(0, len(data), _MEDIA_BYTES):
                await self._send("media", payload=base64.b64encode(data[at : at + _MEDIA_BYTES]).decode())
        elif isinstance(item, Mark):
            await self._send("mark", name=item.name)
        elif isinstance(item, Clear):
            await self._send("clear")

    async def finish(self, status: str) -> None:
        """Closes the stream. Twilio then asks `/twilio/after` what to do next."""
        self._is_finished = True
        if status == "transferred":
            await self._send("mark", name=status)
        await sockets.close(self._socket, status)

    async def _send(self, event: str, **content: str) -> None:
        await self._socket.send_json(
            {"event": event, "streamSid": self._stream, **({event: content} if content else {})}
        )


async def _greet(socket: web.WebSocketResponse, incoming: Incoming) -> MediaStream:
    message = await anext(incoming)
    if part(message, "event") == "connected":
        message = await anext(incoming)
    if (
        part(message, "event") != "start"
        or not isinstance(message, dict)
        or not isinstance(start := message.get("start"), dict)
    ):
        raise Malformed("the stream has no start")
    stream = part(start | message, "streamSid")
    call, form = part({"callSid": stream} | start, "callSid"), start.get("mediaFormat", {})
    if not isinstance(form, dict) or (form.get("encoding", "audio/x-mulaw"), form.get("sampleRate", RATE_HZ)) != (
        "audio/x-mulaw",
        RATE_HZ,
    ):
        raise Malformed("the audio is not mu-law at 8 kHz")
    if not (call.isascii() and call.isprintable() and 0 < len(call) <= _LONGEST_ID):
        raise Malformed("the call has no usable callSid")
    parameters = start.get("customParameters")
    return MediaStream(socket, incoming, stream, call, parameters if isinstance(parameters, dict) else {})


def _twiml(response: ElementTree.Element) -> web.Response:
    return web.Response(body=ElementTree.tostring(response, "UTF-8", xml_declaration=True), content_type="text/xml")


def _decoded(payload: str) -> np.ndarray:
    try:
        return np.asarray(_mu_law()[np.frombuffer(base64.b64decode(payload, validate=True), np.uint8)])
    except ValueError:
        raise Malformed("the audio is not base64") from None


@cache
def _mu_law() -> np.ndarray:
    """A table of the 16-bit sample for each mu-law byte."""
    codes = io.BytesIO(bytes(range(256)))
    return np.asarray(
        soundfile.read(codes, dtype="int16", samplerate=RATE_HZ, channels=1, format="RAW", subtype="ULAW")[0]
    )


def _encoded(samples: Samples) -> bytes:
    data = io.BytesIO()
    soundfile.write(data, np.clip(at_rate(samples, RATE_HZ), -1, 1), RATE_HZ, "ULAW", format="RAW")
    return data.getvalue()

"""Who may call. With no token, that is this machine alone; beyond it, a token or Twilio's signature is needed."""

import base64
import hmac
import time
from collections.abc import Iterable, Iterator
from ipaddress import IPv6Address, ip_address
from typing import NoReturn
from urllib.parse import urlsplit

from aiohttp import web

from dialogue.serve.exposure import is_loopback
from dialogue.serve.settings import GREETING_S, Settings
from dialogue.serve.switchboard import refused
from dialogue.serve.waiting import within

_SIGNATURE = "X-Twilio-Signature"
TICKET_S = 60  # from the TwiML to the stream that it asks for


def is_allowed_peer(peer: str, settings: Settings) -> bool:
    """Whether this address may use AudioSocket, which has no other way to prove who is calling."""
    if not (peer and settings.peers):
        return is_loopback(peer)
    address = ip_address(peer.partition("%")[0])
    plain = address.ipv4_mapped if isinstance(address, IPv6Address) else None
    return any((plain or address) in network for network in settings.peers)


class Access:
    """Checks requests. Each `admit` method refuses one by raising the HTTP error to answer with."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._secret = settings.twilio_token or settings.token

    def admit(self, request: web.Request) -> None:
        """Demands the token. If the server has none, it checks the Host header instead, against DNS rebinding.

        A proxy calls from this machine and may rewrite that name, so behind one, nothing but the token counts.
        """
        self._check_origin(request)
        if self._settings.token:
            if not self.is_token(_token_of(request)):
                refused("token")
                text = "This needs the server's token: add ?token=... or `Authorization: Bearer ...`.\n"
                raise web.HTTPUnauthorized(text=text, headers={"WWW-Authenticate": "Bearer"})
        elif self._settings.public_url:
            _forbid("token", "Behind a public URL, this is served only with --token.")
        elif not (is_loopback(self._settings.host) and is_loopback(_host_name(request.host))):
            _forbid("host", "Without --token, this is served to the server's own machine only.")

    def is_token(self, given: str) -> bool:
        return bool(self._settings.token) and _same(given, self._settings.token or "")

    async def admit_stream(self, request: web.Request) -> bool:
        """Returns False if the request has no credentials, so that its first message must bring the token."""
        shows_nothing = not (request.match_info.get("ticket") or _token_of(request))
        if (
            shows_nothing
            and self._settings.token
            and not (self._settings.twilio_token and _SIGNATURE in request.headers)
        ):
            self._check_origin(request)
            return False
        await self.admit_twilio(request)
        return True

    async def admit_twilio(self, request: web.Request) -> dict[str, str]:
        """Demands a ticket, Twilio's signature or the token, and returns the request's fields."""
        self._check_origin(request)
        posted = await posted_fields(request)
        if not self._has_ticket(request.match_info.get("ticket", "")):
            if not self._settings.twilio_token:
                self.admit(request)
            elif not any(_same(request.headers.get(_SIGNATURE, ""), s) for s in self._signatures(request, posted)):
                _forbid("signature", "Twilio's signature is missing or wrong. Behind a proxy, give --public-url.")
        return {**request.query, **dict(posted)}

    def base_url(self, request: web.Request) -> str:
        """The server as Twilio reaches it, which is by HTTPS unless it is this machine."""
        local = is_loopback(_host_name(request.host)) and request.headers.get("X-Forwarded-Proto") != "https"
        return self._settings.public_url or f"{'http' if local else 'https'}://{request.host}"

    def ticket(self) -> str:
        """Makes a signed, short-lived ending for a stream's path, since Twilio allows no query there."""
        until = str(round(time.time()) + TICKET_S)
        return f"/{until}-{self._seal(until)}" if self._secret else ""

    def _has_ticket(self, ticket: str) -> bool:
        until, _, seal = ticket.partition("-")
        return bool(self._secret) and _same(seal, self._seal(until)) and int(until) >= time.time()

    def _seal(self, until: str) -> str:
        return hmac.new(_bytes(self._secret or ""), _bytes(f"stream {until}"), "sha256").hexdigest()

    def _signatures(self, request: web.Request, posted: Iterable[tuple[str, str]]) -> Iterator[str]:
        """Twilio signs the address that it was given, which a proxy may have passed on with another scheme or port."""
        rest = self.base_url(request).partition("://")[2]
        fields = "".join(name + value for name, value in sorted(set(posted)))
        for scheme, port in (("https", 443), ("wss", 443), ("http", 80), ("ws", 80)):
            host, slash, prefix = rest.partition("/")
            for place in {host, host.removesuffix(f":{port}"), f"{host}:{port}"}:
                for ending in ("", "/"):
                    signed = f"{scheme}://{place}{slash}{prefix}{request.raw_path}{ending}{fields}"
                    yield base64.b64encode(hmac.digest(_bytes(self._secret or ""), _bytes(signed), "sha1")).decode()

    def _check_origin(self, request: web.Request) -> None:
        """Refuses a request that a browser makes for a page of another site."""
        origin = request.headers.get("Origin")
        ours = {
            request.host.lower(),
            *([urlsplit(self._settings.public_url).netloc.lower()] if self._settings.public_url else []),
        }
        if origin is not None and origin.partition("://")[2].lower() not in ours:
            _forbid("origin", "Pages of other sites may not use this server.")


def _token_of(request: web.Request) -> str:
    return request.query.get("token") or request.headers.get("Authorization", "").removeprefix("Bearer ")


async def posted_fields(request: web.Request) -> list[tuple[str, str]]:
    if request.content_type != "application/x-www-form-urlencoded":
        return []
    try:
        return [(name, str(value)) for name, value in (await within(request.post(), GREETING_S)).items()]
    except (ValueError, LookupError, TimeoutError):
        raise web.HTTPBadRequest(text="The form cannot be read.\n") from None


def _host_name(host: str) -> str:
    return host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]


def _forbid(reason: str, text: str) -> NoReturn:
    refused(reason)
    raise web.HTTPForbidden(text=f"{text}\n")


def _bytes(text: str) -> bytes:
    return text.encode(errors="backslashreplace")


def _same(given: str, wanted: str) -> bool:
    return hmac.compare_digest(_bytes(given), _bytes(wanted))

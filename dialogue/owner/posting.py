"""A hook at a URL. Only an answer that has arrived whole counts, since an empty one is an approval."""

import base64
import http.client
import io
import json
from typing import Any
from urllib.parse import unquote, urlsplit

from recognizer.base.errors import PhrasewiseError

MOST_BYTES = 1 << 20  # of an answer


def post(url: str, hook: str, timeout_s: float, *arguments: Any) -> object:
    """A redirect is not followed, since a form may hold secrets."""
    *slot, form = arguments
    call = {
        "hook": hook,
        **({"fact" if hook == "fetch" else "slot": slot[0]} if slot else {"key": form.key}),
        "form": form,
    }
    call |= {"flow": form.flow} if form.flow else {}
    call |= {"call": form.call} if form.call else {}
    headers = {"Content-Type": "application/json", **({"Idempotency-Key": form.key} if form.key else {})}
    parts = urlsplit(url)
    if parts.username:
        credentials = f"{unquote(parts.username)}:{unquote(parts.password or '')}"
        headers["Authorization"] = f"Basic {base64.b64encode(credentials.encode()).decode()}"
    kind = http.client.HTTPSConnection if parts.scheme == "https" else http.client.HTTPConnection
    connection = kind(parts.hostname or "", parts.port, timeout=timeout_s)
    connection.response_class = _Response
    try:
        connection.request("POST", (parts.path or "/") + (parts.query and f"?{parts.query}"), json.dumps(call), headers)
        with connection.getresponse() as response:
            body = response.read(MOST_BYTES + 1)
    finally:
        connection.close()
    if not 200 <= response.status < 300:
        raise PhrasewiseError(f"the server answered {response.status} {response.reason}")
    if len(body) > MOST_BYTES:
        raise PhrasewiseError(f"the server's answer is over {MOST_BYTES >> 20} MB")
    if response.length:
        raise PhrasewiseError(f"the server's answer was cut short, {response.length} bytes before its end")
    try:
        answer = json.loads(body) if body.strip() else None
    except (ValueError, RecursionError):
        raise PhrasewiseError("the server's answer is not JSON") from None
    return (
        answer["result"]
        if isinstance(answer, dict) and "result" in answer and (hook != "fetch" or len(answer) == 1)
        else answer
    )


class _Lines(io.BufferedReader):
    ended_early = False

    def readline(self, size: int | None = -1, /) -> bytes:
        line = super().readline(size)
        self.ended_early = not line.endswith(b"\n")
        return line


class _Response(http.client.HTTPResponse):
    """The standard one takes a connection that closes amid the headers for an answer with no body."""

    def begin(self) -> None:
        self.fp = lines = _Lines(self.fp.detach())
        super().begin()
        if lines.ended_early:
            raise PhrasewiseError("the server's answer was cut short, amid its headers")

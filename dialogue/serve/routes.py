"""The server's addresses."""

from collections.abc import Awaitable, Callable
from pathlib import Path

from aiohttp import web
from prometheus_client import CONTENT_TYPE_LATEST

from dialogue.serve import browser, logs, metrics, sockets
from dialogue.serve.access import Access, is_allowed_peer, posted_fields
from dialogue.serve.health import DatabaseWatch
from dialogue.serve.outcomes import Note, database_fault
from dialogue.serve.settings import MESSAGE_BYTES
from dialogue.serve.switchboard import Switchboard
from dialogue.serve.twilio import Twilio
from recognizer.base.errors import PhrasewiseError

Handler = Callable[[web.Request], Awaitable[web.StreamResponse]]

_PAGE = Path(__file__).with_name("page")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def application(board: Switchboard, on_request: Callable[[web.Request], None]) -> web.Application:
    access = Access(board.settings)
    twilio, database = Twilio(board, access), DatabaseWatch(board.store)

    @web.middleware
    async def every_request(request: web.Request, handler: Handler) -> web.StreamResponse:
        on_request(request)
        logs.current_call.set(None)
        try:
            return await handler(request)
        except PhrasewiseError as error:
            database_fault(error)
            raise web.HTTPServiceUnavailable(text=f"{error.cause}\n") from None

    async def health(request: web.Request) -> web.Response:
        trouble = board.refusal or (None if await database.works() else "database")
        return web.json_response({"status": trouble or "ok"}, status=503 if trouble else 200)

    async def page(request: web.Request) -> web.Response:
        path = _PAGE / request.match_info.get("file", "index.html")
        if path.suffix == ".html":
            access.admit(request)
        return web.Response(text=path.read_text(encoding="utf-8"), content_type=_TYPES[path.suffix], headers=_HEADERS)

    async def call(request: web.Request) -> web.WebSocketResponse:
        access.admit(request)
        return await sockets.answer(board, request, browser.greet)

    async def figures(request: web.Request) -> web.Response:
        access.admit(request)
        body = metrics.exposition(board.active, board.settings.most_calls)
        return web.Response(body=body, headers={"Content-Type": CONTENT_TYPE_LATEST})

    async def transfer_of(request: web.Request) -> Note | None:
        """Asterisk needs no token to ask about a call that it has made itself, under an id that nobody can guess."""
        id = request.match_info["id"]
        if not (board.outcomes.way_of(id) == "audiosocket" and is_allowed_peer(request.remote or "", board.settings)):
            access.admit(request)
        return await board.outcomes.transfer(id)

    async def outcome(request: web.Request) -> web.Response:
        return web.Response(text="ended" if await transfer_of(request) is None else "transferred")

    async def target(request: web.Request) -> web.Response:
        return web.Response(text=(await transfer_of(request) or {}).get("to", ""))

    async def handover(request: web.Request) -> web.Response:
        access.admit(request)
        if (details := await board.outcomes.handover(request.match_info["id"])) is None:
            raise web.HTTPNotFound(text="No call with this id was transferred within the last day.\n")
        return web.json_response(details, headers={"Cache-Control": "no-store"})

    async def expect(request: web.Request) -> web.Response:
        access.admit(request)
        board.outcomes.expect(request.match_info["id"], {**request.query, **dict(await posted_fields(request))})
        return web.Response(text="expected")

    app = web.Application(client_max_size=MESSAGE_BYTES, middlewares=[every_request])
    app.add_routes(
        [
            web.get("/", page),
            web.get(r"/{file:page\.css|(?:page|view|sound|capture)\.js}", page),
            web.get("/call", call),
            web.get("/health", health),
            web.get("/metrics", figures),
            web.get("/calls/{id:[0-9A-Za-z-]+}", outcome),
            web.post("/calls/{id:[0-9A-Za-z-]+}", expect),
            web.get("/calls/{id:[0-9A-Za-z-]+}/slots", handover),
            web.get("/calls/{id:[0-9A-Za-z-]+}/to", target),
            web.get("/twilio/voice", twilio.voice),
            web.post("/twilio/voice", twilio.voice),
            web.post("/twilio/after", twilio.after),
            web.get("/twilio/stream", twilio.stream),
            web.get("/twilio/stream/{ticket:[0-9]+-[0-9a-f]+}", twilio.stream),
        ]
    )
    return app

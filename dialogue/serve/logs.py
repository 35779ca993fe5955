"""The server's log: one JSON object a line, on standard output. It never holds what a caller said."""

import json
import logging
import sys
from contextvars import ContextVar
from datetime import UTC, datetime

from dialogue.storage.errors import DatabaseError

current_call: ContextVar[str | None] = ContextVar("call", default=None)

_log = logging.getLogger("phrasewise")


def event(name: str, level: int = logging.INFO, **fields: object) -> None:
    _log.log(level, "", extra={"fields": {"event": name, **fields}})


def start_logging() -> None:
    """Sets up the log for our own events, the hooks' faults and the libraries' warnings."""
    handler = logging.StreamHandler(sys.stdout)
    handler.setFormatter(_JsonLines())
    logging.basicConfig(handlers=[handler], force=True)
    logging.captureWarnings(True)
    logging.raiseExceptions = False  # a log that nobody reads any more must not disturb a call
    _log.setLevel(logging.INFO)


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        fields = getattr(record, "fields", None) or {"event": "message", "message": record.getMessage()}
        row = {"time": time, "level": record.levelname.lower(), "call": current_call.get(), **fields}
        if any(isinstance(argument, DatabaseError) for argument in record.args or ()):
            row |= {"level": "error", "event": "fault"}  # at a terminal, it is enough that the caller is told
        if record.exc_info and record.exc_info[0]:
            row["error"] = record.exc_info[0].__name__
        return json.dumps({key: value for key, value in row.items() if value is not None}, default=str)

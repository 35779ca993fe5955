"""Where hooks come from. Only the operator names them: a task file never does."""

import json
import sys
import traceback
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

from dialogue.files import read_text
from recognizer.base.errors import PhrasewiseError, Place

HOOKS = ("check", "choices", "submit")
MOST_BYTES = 1 << 20  # of an answer over HTTP


def load_source(source: object, timeout_s: float) -> dict[str, Callable[..., object]]:
    if isinstance(source, str) and source.startswith(("http://", "https://")):
        return {hook: partial(_post, source, hook, timeout_s) for hook in HOOKS}
    holder = _run_file(Path(source)) if isinstance(source, str | Path) else source
    found = {hook: holder.get(hook) if isinstance(holder, Mapping) else getattr(holder, hook, None) for hook in HOOKS}
    return {hook: function for hook, function in found.items() if callable(function)}


def _run_file(path: Path) -> ModuleType:
    """As Python runs a script: the modules beside it can be imported."""
    text, module = read_text(path), ModuleType("phrasewise_hooks")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        exec(compile(text, module.__file__, "exec"), module.__dict__)
    except (Exception, SystemExit) as error:
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == module.__file__
        ]
        line, words = (
            (error.lineno, error.msg) if isinstance(error, SyntaxError) else (lines[-1] if lines else None, error)
        )
        raise PhrasewiseError(
            f"the hooks cannot be loaded: {type(error).__name__}: {words}", Place(str(path), line)
        ) from None
    return module


def _post(url: str, hook: str, timeout_s: float, *arguments: Any) -> object:
    """A redirect is not followed, since a form may hold secrets."""
    import base64
    import http.client
    from urllib.parse import unquote, urlsplit

    *slot, form = arguments
    call = {"hook": hook, **({"slot": slot[0]} if slot else {"key": form.key}), "form": form}
    headers = {"Content-Type": "application/json", **({"Idempotency-Key": form.key} if form.key else {})}
    parts = urlsplit(url)
    if parts.username:
        credentials = f"{unquote(parts.username)}:{unquote(parts.password or '')}"
        headers["Authorization"] = f"Basic {base64.b64encode(credentials.encode()).decode()}"
    kind = http.client.HTTPSConnection if parts.scheme == "https" else http.client.HTTPConnection
    connection = kind(parts.hostname or "", parts.port, timeout=timeout_s)
    try:
        connection.request("POST", (parts.path or "/") + (parts.query and f"?{parts.query}"), json.dumps(call), headers)
        response = connection.getresponse()
        body = response.read(MOST_BYTES + 1)
    finally:
        connection.close()
    if not 200 <= response.status < 300:
        raise PhrasewiseError(f"the server answered {response.status} {response.reason}")
    try:
        answer = json.loads(body) if body.strip() else None
    except (ValueError, RecursionError):
        raise PhrasewiseError(f"the server's answer is not JSON, or is over {MOST_BYTES >> 20} MB") from None
    return answer["result"] if isinstance(answer, dict) and "result" in answer else answer

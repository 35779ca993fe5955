"""Runs networks with onnxruntime, each on the thread that calls it."""

import hashlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import onnxruntime

from recognizer.base.errors import PhrasewiseError, Place

INSTALL_HINT = "run `pip install --force-reinstall --no-deps moonshine-voice==0.0.73`, or use `--model gaussian`"


def open_session(model: Path | bytes) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = options.enable_cpu_mem_arena = False  # both would keep the longest turn's memory
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(
        model if isinstance(model, bytes) else str(model), options, ["CPUExecutionProvider"]
    )


@cache
def pretrained_folder() -> Path:
    """Where the moonshine-voice wheel keeps Moonshine Tiny. The package itself is never imported."""
    package = find_spec("moonshine_voice")
    if package is None or package.origin is None:
        raise PhrasewiseError("the pretrained speech encoder is missing", hint=INSTALL_HINT)
    return Path(package.origin).parent / "assets" / "tiny-en"


def read_pretrained(name: str, digest: str) -> bytes:
    """A file of the pretrained model, if it is the very one that is expected."""
    path = pretrained_folder() / name
    try:
        data = path.read_bytes()
    except OSError as error:
        cause = f"cannot read the pretrained model: {error.strerror}"
        raise PhrasewiseError(cause, Place(str(path)), INSTALL_HINT) from None
    if hashlib.sha256(data).hexdigest() != digest:
        cause = "this is not the pretrained model that phrasewise was trained for"
        raise PhrasewiseError(cause, Place(str(path)), INSTALL_HINT)
    return data

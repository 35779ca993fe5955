"""Runs networks with onnxruntime, each on the thread that calls it, and reads pretrained ones from their wheels."""

import hashlib
import os
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple, TypeAlias

os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # read when onnxruntime is imported, here and in the processes that we start

import onnxruntime

from recognizer.base.errors import PhrasewiseError, Place

onnxruntime.disable_telemetry_events()  # in case the host program has imported it first
Session: TypeAlias = onnxruntime.InferenceSession


class Wheel(NamedTuple):
    """A package that holds a pretrained model's files. They are found without importing it."""

    package: str
    folder: str
    hint: str

    def path(self, name: str) -> Path:
        package = find_spec(self.package)
        if package is None or package.origin is None:
            raise PhrasewiseError(f"the package {self.package}, with a pretrained model, is missing", hint=self.hint)
        return Path(package.origin).parent / self.folder / name

    def read(self, name: str, digest: str) -> bytes:
        """One of its files, if it is the very one that is expected."""
        path = self.path(name)
        try:
            data = path.read_bytes()
        except OSError as error:
            cause = f"cannot read the pretrained model: {error.strerror}"
            raise PhrasewiseError(cause, Place(str(path)), self.hint) from None
        if hashlib.sha256(data).hexdigest() != digest:
            cause = "this is not the pretrained model that phrasewise was trained for"
            raise PhrasewiseError(cause, Place(str(path)), self.hint)
        return data


def open_session(model: Path | bytes, small: bool = False) -> Session:
    """A `small` session widens its 8-bit weights in each run, and not once for all: less memory, and more time."""
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False  # this and the arena would keep the longest turn's memory
    options.enable_cpu_mem_arena = small
    options.log_severity_level = 3
    source, skipped = model if isinstance(model, bytes) else str(model), ["ConstantFolding"] * small
    session = Session(source, options, ["CPUExecutionProvider"], disabled_optimizers=skipped)
    session.disable_fallback()
    session._model_bytes = None  # a second copy of the weights, which is kept only for falling back
    return session

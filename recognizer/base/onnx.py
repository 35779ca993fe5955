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
    """A package that holds a pretrained model's files. It is never imported."""

    package: str
    folder: str
    hint: str

    def read(self, name: str, digest: str) -> bytes:
        """One of its files, if it is the very one that is expected."""
        package = find_spec(self.package)
        if package is None or package.origin is None:
            raise PhrasewiseError(f"the package {self.package}, with a pretrained model, is missing", hint=self.hint)
        path = Path(package.origin).parent / self.folder / name
        try:
            data = path.read_bytes()
        except OSError as error:
            cause = f"cannot read the pretrained model: {error.strerror}"
            raise PhrasewiseError(cause, Place(str(path)), self.hint) from None
        if hashlib.sha256(data).hexdigest() != digest:
            cause = "this is not the pretrained model that phrasewise was trained for"
            raise PhrasewiseError(cause, Place(str(path)), self.hint)
        return data


def open_session(model: Path | bytes) -> Session:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = options.enable_cpu_mem_arena = False  # both would keep the longest turn's memory
    options.log_severity_level = 3
    return Session(model if isinstance(model, bytes) else str(model), options, ["CPUExecutionProvider"])

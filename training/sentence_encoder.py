"""Fetches all-MiniLM-L6-v2 from its authors and writes it in 8 bits: `python -m training.sentence_encoder`.

The table of word vectors is half of the weights, and a sentence needs a dozen of its rows. So it gets a file of its
own, which stays on the disk, and the network's input is those rows.
"""

import argparse
import hashlib
import shutil
from pathlib import Path

import numpy as np
import onnx
from huggingface_hub import hf_hub_download
from onnx import TensorProto, helper, numpy_helper
from safetensors.numpy import load_file

from recognizer.meaning.encoder import DIGESTS, FILES, MOST_TOKENS, WIDTH

SOURCE = "sentence-transformers/all-MiniLM-L6-v2"
SOURCE_DIGESTS = {
    "model.safetensors": "53aa51172d142c89d9012cce15ae4d6cc0ca6895895114379cacb4fab128d9db",
    "vocab.txt": "07eced375cec144d27c900241f3e339478dec958f92fddbc551f295c992038a3",
}
LAYERS, HEADS, EPSILON = 6, 12, 1e-12


def fetched(name: str) -> Path:
    path = Path(hf_hub_download(SOURCE, name))
    if hashlib.sha256(path.read_bytes()).hexdigest() != SOURCE_DIGESTS[name]:
        raise SystemExit(f"{path}: this is not the file of {SOURCE} that the meaning's weights were fitted for")
    return path


def in_8_bits(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Levels, and a scale for each row."""
    scales = np.abs(matrix).max(axis=1) / 127
    return np.round(matrix / scales[:, None]).astype(np.int8), scales


def word_table(vectors: np.ndarray) -> np.ndarray:
    table = np.zeros(len(vectors), [("levels", "i1", WIDTH), ("scale", "<f4")])
    table["levels"], table["scale"] = in_8_bits(vectors)
    return table


class Bert:
    """Builds the network for one sentence. Each method adds nodes, and gives the name of their result."""

    def __init__(self, weights: dict[str, np.ndarray]) -> None:
        self._weights = weights
        self._nodes: list[onnx.NodeProto] = []
        self._constants: list[TensorProto] = []

    def model(self) -> onnx.ModelProto:
        places = self._weights["embeddings.position_embeddings.weight"][:MOST_TOKENS]
        places = places + self._weights["embeddings.token_type_embeddings.weight"][0]
        used = self._node("Slice", places, np.array([0], np.int64), self._node("Shape", "words", end=1))
        x = self._normal_sum("words", used, "embeddings")
        for number in range(LAYERS):
            x = self._layer(x, f"encoder.layer.{number}")
        self._nodes.append(helper.make_node("ReduceMean", [x], ["mean"], axes=[0], keepdims=0))
        words = helper.make_tensor_value_info("words", TensorProto.FLOAT, ["tokens", WIDTH])
        mean = helper.make_tensor_value_info("mean", TensorProto.FLOAT, [WIDTH])
        graph = helper.make_graph(self._nodes, SOURCE, [words], [mean], self._constants)
        return helper.make_model(graph, ir_version=8, opset_imports=[helper.make_opsetid("", 17)])

    def _layer(self, x: str, name: str) -> str:
        attended = self._dense(self._attention(x, f"{name}.attention.self"), f"{name}.attention.output.dense")
        x = self._normal_sum(x, attended, f"{name}.attention.output")
        wide = self._gelu(self._dense(x, f"{name}.intermediate.dense"))
        return self._normal_sum(x, self._dense(wide, f"{name}.output.dense"), f"{name}.output")

    def _attention(self, x: str, name: str) -> str:
        def heads(part: str, order: list[int]) -> str:
            shape = np.array([-1, HEADS, WIDTH // HEADS], np.int64)
            return self._node("Transpose", self._node("Reshape", self._dense(x, f"{name}.{part}"), shape), perm=order)

        scores = self._node("MatMul", heads("query", [1, 0, 2]), heads("key", [1, 2, 0]))
        shares = self._node("Softmax", self._node("Div", scores, (WIDTH // HEADS) ** 0.5))
        mixed = self._node("Transpose", self._node("MatMul", shares, heads("value", [1, 0, 2])), perm=[1, 0, 2])
        return self._node("Reshape", mixed, np.array([-1, WIDTH], np.int64))

    def _dense(self, x: str, name: str) -> str:
        levels, scales = in_8_bits(self._weights[f"{name}.weight"])
        product = self._node("MatMul", x, self._node("Cast", levels.T, to=TensorProto.FLOAT))
        return self._node("Add", self._node("Mul", product, scales), self._weights[f"{name}.bias"])

    def _gelu(self, x: str) -> str:
        gate = self._node("Add", self._node("Erf", self._node("Div", x, 2**0.5)), 1.0)
        return self._node("Mul", self._node("Mul", x, gate), 0.5)

    def _normal_sum(self, x: str, y: str, name: str) -> str:
        gain, bias = (self._weights[f"{name}.LayerNorm.{part}"] for part in ("weight", "bias"))
        return self._node("LayerNormalization", self._node("Add", x, y), gain, bias, epsilon=EPSILON)

    def _node(self, kind: str, *inputs: str | float | np.ndarray, **attributes: object) -> str:
        names = [each if isinstance(each, str) else self._constant(each) for each in inputs]
        self._nodes.append(helper.make_node(kind, names, [result := f"n{len(self._nodes)}"], **attributes))
        return result

    def _constant(self, value: float | np.ndarray) -> str:
        array = value if isinstance(value, np.ndarray) else np.array(value, np.float32)
        self._constants.append(numpy_helper.from_array(array, name := f"c{len(self._constants)}"))
        return name


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    weights = load_file(fetched("model.safetensors"))
    shutil.copyfile(fetched("vocab.txt"), FILES.path("words.txt"))
    np.save(FILES.path("words.npy"), word_table(weights["embeddings.word_embeddings.weight"]))
    onnx.checker.check_model(model := Bert(weights).model(), full_check=True)
    onnx.save(model, FILES.path("network.onnx"))
    for name, known in DIGESTS.items():
        if (digest := hashlib.sha256(FILES.path(name).read_bytes()).hexdigest()) != known:
            print(f"{name} has changed: put {digest} in DIGESTS of recognizer/meaning/encoder.py")


if __name__ == "__main__":
    main()

"""Turns a network's large products into products of 8-bit integers, which take about half the time."""

import numpy as np
import onnx
from onnx import helper, numpy_helper

# Weights have 7 bits and a sign. With more, processors that lack VNNI would saturate, and hear otherwise than the rest.
LARGEST = 63
FEWEST_WEIGHTS = 50_000  # of a product that is worth rounding
_DOMAIN = "com.microsoft"


def in_8_bits(network: bytes) -> bytes:
    """For a model as `as_onnx` writes it. Each output has a scale of its own, and inputs are scaled as they come."""
    model = onnx.load_from_string(network)
    graph, nodes, rounded = model.graph, [], set[str]()
    stored = {each.name.removesuffix(".half"): each for each in graph.initializer}
    for node in graph.node:
        weights = numpy_helper.to_array(stored[node.input[1]]) if node.op_type == "Gemm" else np.zeros(0)
        if weights.size < FEWEST_WEIGHTS:
            nodes.append(node)
            continue
        rows, name, bias = node.input
        scales = np.abs(weights.astype(np.float32)).max(axis=1) / LARGEST + np.float32(1e-12)
        integers = np.round(weights.T / scales).astype(np.int8, order="C")
        graph.initializer.remove(stored[name])
        graph.initializer.extend(
            [numpy_helper.from_array(integers, name), numpy_helper.from_array(scales, f"{name}.scale")]
        )
        inputs = [rows, name, f"{name}.scale", "", bias]
        nodes.append(helper.make_node("DynamicQuantizeMatMul", inputs, node.output, node.name, domain=_DOMAIN))
        rounded.add(name)
    kept = [node for node in nodes if node.output[0] not in rounded]  # without the casts of the 16-bit weights
    graph.ClearField("node")
    graph.node.extend(kept)
    model.opset_import.append(helper.make_opsetid(_DOMAIN, 1))
    return bytes(model.SerializeToString())

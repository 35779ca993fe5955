"""Writes trained networks as the files that the product reads: ONNX with 16-bit or 8-bit weights, and plain arrays."""

import hashlib
import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper
from torch import nn

from recognizer.acoustics.hmm import PhoneModels
from recognizer.acoustics.neural import encoder
from recognizer.acoustics.neural.spectrum import BANDS
from training.acoustic.fit import Survey
from training.acoustic.jobs import write_whole
from training.acoustic.networks import FRAMES, Network, States
from training.acoustic.rounding import in_8_bits

SCALE = 1.0  # of the log of posterior over prior, to the scale that the searches assume
PRIOR_POWER = 0.8  # of the prior that is divided out
PLAIN_SHARE = 0.1  # of a tied state's score that comes from its phone's state out of context
RAREST_STATE = 2e-6  # a lower prior would make a state that was hardly seen score well on anything
NEVER = -30.0  # the score of the noise phones: to the network, all that is not the caller is silence
_OPSET, _IR_VERSION = 17, 8
_SMALL = 1000  # numbers; such weights stay as they are


def export(
    folder: Path, network: Network, states: States, seen: Survey, hmms: PhoneModels, layers: Sequence[int]
) -> None:
    spectrum, encoded = torch.zeros(50, FRAMES * BANDS), torch.zeros(50, len(layers) * encoder.WIDTH)
    trained = as_onnx(network, spectrum=spectrum, encoded=encoded)
    write_whole(folder / "network.onnx", in_8_bits(trained))
    scores = _score_layer(states, seen, hmms)
    write_whole(folder / "states.onnx", in_8_bits(as_onnx(scores, hidden=torch.zeros(50, network.hidden))))
    np.savez_compressed(
        folder / "facts.npz",
        encoder=encoder.DIGEST,
        network=hashlib.sha256(trained).hexdigest(),  # adapted models name it, however it is then rounded
        layers=layers,
        scale=SCALE,
        log_prior=(PRIOR_POWER * np.log(seen.tied + RAREST_STATE)).astype(np.float16),
        confusion=seen.confusion,
    )


def _score_layer(states: States, seen: Survey, hmms: PhoneModels) -> nn.Linear:
    """One layer that gives every column of the score array, up to a constant for each frame."""
    with torch.no_grad():
        tied = torch.column_stack(states.tied()).numpy()
        plain = torch.column_stack([states.plain.weight, states.plain.bias]).numpy()
    tied[:, -1] -= PRIOR_POWER * np.log(seen.tied + RAREST_STATE)
    # The states of a phone share its prior, as each of them would have it if there were no contexts.
    variants = np.bincount(hmms.plain_of, seen.tied * np.log(seen.tied + RAREST_STATE)) / (seen.plain + 1e-9)
    plain[:, -1] -= np.log(seen.plain + RAREST_STATE) - (1 - PRIOR_POWER) * variants
    rows = (1 - PLAIN_SHARE) * tied + PLAIN_SHARE * plain[hmms.plain_of]
    senones, silence = hmms.topology.senones, hmms.topology.silence
    quiet = rows[senones[silence, 0]].copy()
    rows[senones[: len(hmms.phones)].ravel()] = plain
    for pause in hmms.pauses:
        rows[senones[pause]] = quiet
        rows[senones[pause], -1] += NEVER * (pause != silence)
    rows = np.vstack([rows, quiet]) - quiet  # the sink's column is filled later
    layer = nn.Linear(rows.shape[1] - 1, len(rows))
    layer.weight.data, layer.bias.data = (torch.tensor(SCALE * part) for part in (rows[:, :-1], rows[:, -1]))
    return layer


def as_onnx(module: nn.Module, **inputs: torch.Tensor) -> bytes:
    data = io.BytesIO()
    axes = {name: {0: "rows"} for name in inputs} | {"output": {0: "output_rows"}}
    torch.onnx.export(
        module.eval(),
        tuple(inputs.values()),
        data,
        input_names=list(inputs),
        output_names=["output"],
        dynamic_axes=axes,
        opset_version=_OPSET,
        dynamo=False,
    )
    model = onnx.load_from_string(data.getvalue())
    model.ir_version = _IR_VERSION
    for weights in model.graph.initializer:
        if (values := numpy_helper.to_array(weights)).size > _SMALL:
            name = weights.name
            weights.CopyFrom(numpy_helper.from_array(values.astype(np.float16), f"{name}.half"))
            model.graph.node.insert(0, helper.make_node("Cast", [weights.name], [name], to=onnx.TensorProto.FLOAT))
    for node in model.graph.node:
        node.doc_string = ""  # it names the files of the machine that trained it
    return bytes(model.SerializeToString())

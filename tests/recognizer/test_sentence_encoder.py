import numpy as np

from recognizer.base.onnx import open_session
from recognizer.meaning.encoder import DIGEST, MODEL, sentence_encoder


def test_the_encoder_gives_the_vectors_of_the_whole_model():
    whole, encoder = open_session(MODEL.read("model.onnx", DIGEST)), sentence_encoder()
    for text in ("", "my tooth is killing me, my tooth", "zygomorphic " * 100):
        tokens = np.array([encoder.tokens(text)], np.int64)
        inputs = {"input_ids": tokens, "attention_mask": np.ones_like(tokens), "token_type_ids": np.zeros_like(tokens)}
        mean = whole.run(None, inputs)[0][0].mean(axis=0)
        np.testing.assert_allclose(encoder.vector(text), mean / np.linalg.norm(mean), atol=1e-5)

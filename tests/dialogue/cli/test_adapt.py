import json
from pathlib import Path

import pytest
import soundfile

from dialogue.cli import main
from recognizer.acoustics.gaussian.channel import Channel
from recognizer.acoustics.gaussian.scoring import Scorer
from recognizer.lexicon.lexicon import Lexicon
from recognizer.pipeline import Recognizer
from recognizer.search.forced import locate_words, word_path

TEXTS = ["I would like a car in Boston on March 3rd", "we return it to Denver at 4:30", "my name is spelled L E E"]
OTHER_TEXT = "pick it up in Seattle on Friday morning"


def manifest(folder, rows):
    (folder / "calls.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))
    return str(folder / "calls.jsonl")


def gaussian_fit(recognizer, samples):
    utterance, model = recognizer.listen(samples), recognizer.ear.model
    scores = Scorer(model, Channel(model.front_end)).scores(utterance.features.streams)
    return scores[utterance.speech, :-1].max(axis=1).mean()


def neural_fit(recognizer, samples):
    """Of the words that were said, against the sink."""
    utterance, hmms = recognizer.listen(samples), recognizer.ear.hmms
    words = locate_words(utterance, [tuple(OTHER_TEXT.lower().split())], Lexicon(), hmms)
    return sum(word_path(utterance.scores, word, hmms.topology)[1][-1] for word in words) / len(utterance.scores)


@pytest.mark.parametrize(("model", "fit", "gain"), [("gaussian", gaussian_fit, 0.3), ("neural", neural_fit, 0)])
def test_an_adapted_model_fits_other_speech_of_that_voice_better(speak, tmp_path, capsys, model, fit, gain):
    for number, text in enumerate([*TEXTS, "Chicago"]):
        soundfile.write(tmp_path / f"{number}.wav", speak(text, "awb"), 16000)
    rows = [{"audio": f"{number}.wav", "text": text} for number, text in enumerate([*TEXTS, TEXTS[0], "missing"])]
    path = tmp_path / "voice.model"
    assert main(["adapt", "car", manifest(tmp_path, rows), "-o", str(path), "--model", model]) == 0
    out, notes = capsys.readouterr()
    assert "in 3 recordings" in out
    assert "3.wav: its transcript does not fit" in notes
    assert "4.wav" in notes

    other = speak(OTHER_TEXT, "awb")
    assert fit(Recognizer(path), other) > fit(Recognizer(Path(model)), other) + gain
    assert main(["understand", "car", str(tmp_path / "3.wav"), "--model", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["slots"] == {"pickup_location": "Chicago"}


def test_it_needs_transcripts(tmp_path, capsys):
    assert main(["adapt", "car", manifest(tmp_path, [{"audio": "a.wav"}]), "-o", str(tmp_path / "m")]) == 2
    assert "no row has both audio and a transcript" in capsys.readouterr().err
    assert not (tmp_path / "m").exists()

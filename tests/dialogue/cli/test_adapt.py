import json

import soundfile

from dialogue.cli import main
from recognizer.acoustics.gaussian.channel import Channel
from recognizer.acoustics.gaussian.scoring import Scorer
from recognizer.pipeline import Recognizer

TEXTS = ["I would like a car in Boston on March 3rd", "we return it to Denver at 4:30", "my name is spelled L E E"]


def manifest(folder, rows):
    (folder / "calls.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))
    return str(folder / "calls.jsonl")


def test_an_adapted_model_fits_other_speech_of_that_voice_better(speak, tmp_path, capsys):
    for number, text in enumerate([*TEXTS, "Chicago"]):
        soundfile.write(tmp_path / f"{number}.wav", speak(text, "awb"), 16000)
    rows = [{"audio": f"{number}.wav", "text": text} for number, text in enumerate([*TEXTS, TEXTS[0], "missing"])]
    path = tmp_path / "voice.model"
    assert main(["adapt", "car", manifest(tmp_path, rows), "-o", str(path)]) == 0
    out, notes = capsys.readouterr()
    assert "in 3 recordings" in out
    assert "3.wav: its transcript does not fit" in notes
    assert "4.wav" in notes

    def likelihood(recognizer):
        utterance = recognizer.listen(speak("pick it up in Seattle on Friday morning", "awb"))
        scores = Scorer(recognizer.model, Channel(recognizer.model.front_end)).scores(utterance.features)
        return scores[utterance.speech, :-1].max(axis=1).mean()

    assert likelihood(Recognizer(path)) > likelihood(Recognizer()) + 0.3
    assert main(["understand", "car", str(tmp_path / "3.wav"), "--model", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["slots"] == {"pickup_location": "Chicago"}


def test_it_needs_transcripts(tmp_path, capsys):
    assert main(["adapt", "car", manifest(tmp_path, [{"audio": "a.wav"}]), "-o", str(tmp_path / "m")]) == 2
    assert "no row has both audio and a transcript" in capsys.readouterr().err
    assert not (tmp_path / "m").exists()

"""Values and fixed answers by their meaning. None of the callers' sentences is among the tasks' examples."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from dialogue import PhrasewiseError
from dialogue.cli import main
from recognizer.meaning.encoder import sentence_encoder

SHOP = """name: shop
slots:
  reason:
    values: [refund, delivery, repair]
    examples:
      refund: [I want my money back, can I return this and be repaid, please reimburse me for my order]
      delivery: [where is my parcel, my package has not arrived, when will my order get here]
      repair: [my toaster is broken, the screen stopped working, can you fix my kettle]
  day: {type: date}
subtasks:
  reason: {prompt: "How may I help you?", phrases: ["{reason}", "[on] {day}"], required: [reason]}
  day: {prompt: "Which day?", phrases: ["[on] {day}"]}
questions:
  parking: {examples: [where do I leave the car, is there a garage nearby], say: Behind the building.}
"""


def heard(made):
    return {**made.last.slots, **getattr(made.last, "doubtful", {})}


@pytest.mark.parametrize("spoken", [False, True])
@pytest.mark.parametrize(
    ("task", "text", "reason"),
    [
        ("clinic", "my tooth is killing me and I need to be seen", "booking"),
        ("clinic", "I need to push my appointment back", "cancellation"),
        ("clinic", "I don't need my appointment anymore", "cancellation"),
        ("clinic", "I'm almost out of my blood pressure tablets", "message"),
        ("bank", "someone stole my wallet", "lost card"),
        ("bank", "my card expires next month", "card renewal"),
        (SHOP, "the box I ordered still hasn't shown up", "delivery"),
        (SHOP, "I don't want my money back, I just need the blender fixed", "repair"),
        pytest.param(
            *(SHOP, "I don't want my money back, I just need the blender mended", "repair"),
            marks=pytest.mark.xfail(reason="to the encoder, mending is far from these three examples", strict=True),
        ),
    ],
    ids=lambda value: "shop" if value is SHOP else value[:30],
)
def test_a_reason_in_other_words(call, request, task, text, reason, spoken):
    made = call(task)
    made.say(request.getfixturevalue("speak")(text, "rms")) if spoken else made.type(text)
    assert heard(made)["reason"] == reason


@pytest.mark.parametrize(
    "text",
    ["what's the capital of Peru", "play some jazz", "I don't want my money back", "I'm not calling about my parcel"],
)
def test_unrelated_talk_and_refusals_fill_nothing(call, text):
    made = call(SHOP)
    made.type(text)
    assert heard(made) == {}


@pytest.mark.parametrize(("text", "reason"), [("about my P S five", "repair"), ("my ten ninety nine K", "refund")])
def test_a_term_with_figures_is_known_when_it_is_said_in_words(call, text, reason):
    made = call(SHOP.replace("my toaster is broken", "about my ps5").replace("I want my money back", "my 1099k"))
    made.type(text)
    assert heard(made) == {"reason": reason}


def test_a_denial_is_never_sure(call):
    made = call("bank")
    made.type("my wallet wasn't stolen")
    assert made.slots == {}


def test_close_rivals_are_offered_as_a_choice(call):
    rivals = SHOP.replace("repair]", "repair, return]").replace(
        "      repair:", "      return: [I want my cash back, can I send this back and be repaid]\n      repair:"
    )
    made = call(rivals)
    made.type("I'd like to bring this back and get my money")
    assert made.keys == ["choose"] and "refund" in made.said and "return" in made.said


def test_other_phrases_of_the_turn_are_heard(call):
    made = call(SHOP)
    made.type("my radio is broken, can you look at it on Friday")
    assert {**made.slots, **made.last.doubtful} == {"reason": "repair", "day": "2025-06-13"}


def test_a_fixed_answer_at_any_question(call):
    assert call("clinic").type("are you open on Saturdays").startswith("We are open")
    made = call(SHOP)
    assert made.type("refund", "where can I put my car?") == "Behind the building. Which day?"
    assert "Behind" in made.type("Friday, and where can I park?") and made.slots["day"] == "2025-06-13"


def test_a_task_without_examples_does_not_load_the_encoder():
    program = (
        "import sys; from dialogue import *; Dialogue(Service('car')).text('my tooth hurts');"
        "assert 'recognizer.meaning.encoder' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parents[3]).returncode == 0


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("      repair:", "      repiar:", r":8:7: 'repiar' is not a value(?s:.*)repair"),
        ("my toaster is broken", '""', ":8:16: this example is empty"),
        ("my toaster is broken", ", ".join(f"thing {n}" for n in range(101)), ":8:.* the limit is 100"),
        ("my toaster is broken", "word " * 401, ":8:16: .* the limit is 2,000"),
        ("[where do I leave the car, is there a garage nearby]", "[]", ":14:13: no example"),
    ],
    ids=range(5),
)
def test_faults_have_their_place(service, old, new, fault):
    with pytest.raises(PhrasewiseError, match=fault):
        service(SHOP.replace(old, new))


def test_the_designers_tools(tmp_path, capsys):
    (task := tmp_path / "shop.yaml").write_text(SHOP.replace("can you fix my kettle", "my parcel never arrived"))
    assert main(["check", str(task), "--json"]) == 0
    (warning,) = json.loads(capsys.readouterr().out)["warnings"]
    assert warning["line"] == 8 and "closer to 'delivery'" in warning["message"]
    assert main(["understand", str(task), "--text", "give me my cash back", "--explain"]) == 0
    assert 'the nearest example is "I want my money back"' in capsys.readouterr().out
    for text in (
        "do you sell gift cards",
        "sing me a song",
        "can I buy a gift card here",
        "are gift vouchers for sale",
    ):
        (tmp_path / "call.txt").write_text(text)
        assert main(["talk", str(task), "--script", str(tmp_path / "call.txt"), "--record", str(tmp_path / "c")]) == 0
    capsys.readouterr()
    assert main(["calls", str(tmp_path / "c"), "--json"]) == 0
    groups = json.loads(capsys.readouterr().out)["not_understood"]
    assert [group["turns"] for group in groups] == [3, 1] and all("gift" in text for text in groups[0]["said"])


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        ("Où est l'HÔTEL?", "ou est l ' hotel ?"),
        ("unaffable $12.50", "una ##ffa ##ble $ 12 . 50"),
        ("a " + "z" * 120, "a [UNK]"),
    ],
)
def test_word_pieces(text, pieces):
    encoder = sentence_encoder()
    assert encoder.tokens(text) == [encoder._numbers[piece] for piece in f"[CLS] {pieces} [SEP]".split()]

import sqlite3

import pytest

from dialogue.manager.events import End, Listen
from dialogue.storage import FormStore

ANSWERS = ("Boston", "June 20th at 4pm", "yes", "02142")
FORM = {"city": "Boston", "day": "2025-06-20", "hour": "16:00", "insured": "yes", "zip": "02142"}
RIVAL = {"city": [("Boston", 0.4)]}


def test_a_form_ends_with_a_read_back_a_yes_and_a_saved_code(call):
    trip = call()
    assert trip.type(*ANSWERS) == (
        "Here is what I have: city Boston; day Friday, June 20th; hour 4:00 PM; insurance yes; and zip code 0 2 1 4 2. "
        "Is that all correct?"
    )
    assert FormStore().forms() == []
    trip.type("yes")
    (saved,) = FormStore().forms()
    assert trip.last == End("complete", FORM, saved.code)
    assert saved.slots == FORM
    assert " ".join(saved.code) in trip.said


def test_a_sure_value_is_echoed(call):
    assert call().hear(0.97, city="Boston") == "OK, Boston. When?"


def test_a_doubtful_value_waits_for_a_yes(call):
    trip = call()
    assert trip.hear(0.6, city="Boston") == "Did you say Boston?"
    assert trip.last == Listen("where", {}, {"city": "Boston"})
    assert trip.hear(0.95, "yes") == "When?"
    assert trip.slots == {"city": "Boston"}


def test_a_faint_yes_to_a_faint_value_is_not_enough(call):
    trip = call()
    trip.hear(0.3, city="Boston")
    trip.hear(0.3, "yes")
    assert (trip.keys, trip.slots) == (["unsure", "confirm"], {})


def test_the_bands_come_from_the_settings(call):
    assert call("settings: {confirm_below: 0.5}").hear(0.6, city="Boston") == "OK, Boston. When?"


@pytest.mark.parametrize("answer", [{"city": "Boston"}, "the second one"])
def test_close_rivals_become_a_choice(call, answer):
    trip = call()
    assert trip.hear(0.5, city="Austin", rivals=RIVAL) == "Austin or Boston?"
    trip.type(answer) if isinstance(answer, str) else trip.hear(0.9, **answer)
    assert trip.slots == {"city": "Boston"}


def test_a_yes_to_a_choice_leads_to_a_question_about_the_first(call):
    trip = call()
    trip.hear(0.5, city="Austin", rivals=RIVAL)
    assert (trip.hear(1.0, "yes"), trip.slots) == ("Did you say Austin?", {})


def test_a_distant_rival_is_not_offered(call):
    assert call().hear(0.85, city="Austin", rivals={"city": [("Boston", 0.1)]}) == "Did you say Austin?"


def test_a_value_turned_down_is_not_offered_again_but_may_be_typed(call):
    trip = call()
    trip.hear(0.6, city="Austin")
    assert trip.hear(0.99, "no") == "Sorry about that. Where would you like to go?"
    assert trip.dialogue.context.refused == {"city": {"Austin"}}
    assert trip.hear(0.6, city="Austin", rivals=RIVAL) == "Did you say Boston?"
    trip.type("Austin")
    assert trip.slots == {"city": "Austin"}


def test_no_with_another_value_replaces_the_doubtful_one(call):
    trip = call()
    trip.hear(0.6, city="Austin")
    assert trip.type("no, Chicago") == "OK, Chicago. When?"


def test_a_bare_no_takes_back_the_echo(call):
    trip = call()
    assert trip.type("Boston", "no") == "Sorry about that. Where would you like to go?"
    assert trip.slots == {}


def test_a_doubtful_correction_leaves_the_old_value_until_confirmed(call):
    trip = call()
    trip.type("Boston")
    assert trip.hear(0.5, city="Austin") == "Did you say Austin for the city?"
    assert trip.hear(0.99, "no") == "When?"
    assert trip.slots == {"city": "Boston"}


def test_only_the_missing_slot_of_a_subtask_is_asked(call):
    assert call().type("to Boston for 3 days", "June 20th") == "OK, Friday, June 20th. And the hour?"


def test_no_is_an_answer_to_a_yes_no_slot(call):
    trip = call()
    assert trip.type(*ANSWERS[:2], "no") == "OK. What is your zip code?"
    assert trip.slots["insured"] == "no"
    assert trip.last.subtask == "zip"


@pytest.mark.parametrize("turns", [["skip"], ["no"], ["banana"] * 3])
def test_an_optional_subtask_can_be_passed_over(call, turns):
    trip = call()
    trip.type(*ANSWERS[:3], *turns)
    assert trip.keys == ["skipped", "read-back", "review"]


def test_a_required_subtask_cannot(call):
    assert call().type("skip") == "Sorry, I need that to go on. Where would you like to go?"


def test_a_subtask_that_requires_nothing_takes_any_one_answer(call):
    order = call("""name: order
slots: {size: {values: [small, large]}, drink: {values: [tea, coffee]}}
subtasks: {order: {prompt: "What would you like?", phrases: ["{size}", "{drink}"], required: []}}""")
    assert order.type("some tea") == "Here is what I have: drink tea. Is that all correct?"
    assert order.type("yes, a large one") == "Here is what I have: size large and drink tea. Is that all correct?"


@pytest.mark.parametrize(
    ("answer", "objection"),
    [("for 12 days", "I can't take 12. It has to be from 1 to 10."), ("to Boston for 0 days", "I can't take 0.")],
)
def test_an_impossible_value_is_explained(call, answer, objection):
    trip = call()
    assert objection in trip.type(answer)
    assert "days" not in trip.slots


def test_help_repeat_and_wait_change_nothing(call):
    trip = call()
    trip.type("Boston")
    assert trip.type("repeat") == "When?"
    assert "June twentieth" in trip.type("help")
    assert trip.type("one moment please") == "Take your time."
    assert trip.last == Listen("when", {"city": "Boston"})


def test_go_back_undoes_one_answer_at_a_time(call):
    trip = call()
    trip.type(*ANSWERS[:3], "skip")
    assert [(trip.type("go back"), trip.last.subtask)[1] for _ in range(4)] == ["zip", "insured", "when", "where"]
    assert trip.slots == {}
    assert trip.type("go back").startswith("This is the first question.")


def test_start_over_empties_the_form(call):
    trip = call()
    trip.type(*ANSWERS, "start over")
    assert trip.last == Listen("where", {})
    trip.type(*ANSWERS, "start over, to Chicago")
    assert trip.last == Listen("when", {"city": "Chicago"})


def test_cancel_saves_nothing_and_the_end_is_final(call):
    trip = call()
    trip.type(*ANSWERS, "cancel", "yes")
    assert trip.last == End("cancelled", FORM)
    assert FormStore().forms() == []


@pytest.mark.parametrize("command", ["cancel", "start-over"])
def test_a_doubtful_cancel_or_restart_is_asked_about(call, command):
    trip = call()
    trip.type("Boston")
    trip.hear(0.6, command)
    assert trip.keys == [f"confirm-{command}"]
    trip.hear(0.6, "yes")
    assert trip.type("no") == "When?"
    assert trip.slots == {"city": "Boston"}


def test_a_doubtful_yes_to_the_read_back_saves_nothing(call):
    trip = call()
    trip.type(*ANSWERS)
    trip.hear(0.8, "yes")
    assert trip.keys == ["unsure", "review"]
    assert FormStore().forms() == []


@pytest.mark.parametrize(("confidences", "saved"), [((0.8, 0.8), 1), ((0.6, 0.6), 0), ((0.4, 0.94), 0)])
def test_two_likely_yeses_add_up(call, confidences, saved):
    trip = call()
    trip.type(*ANSWERS)
    for confidence in confidences:
        trip.hear(confidence, "yes")
    assert len(FormStore().forms()) == saved


@pytest.mark.parametrize(
    "turns", [["no", "the city", "Chicago"], ["no", "Chicago"], ["yes but make it Chicago"], ["not Boston", "Chicago"]]
)
def test_the_read_back_can_be_corrected(call, turns):
    trip = call()
    assert trip.type(*ANSWERS, *turns).startswith("I changed the city from Boston to Chicago. Here is what I have:")
    assert FormStore().forms() == []
    trip.type("yes")
    assert FormStore().forms()[0].slots == FORM | {"city": "Chicago"}


def test_silence_escalates_and_ends_with_the_slots(call):
    trip = call()
    trip.type("Boston")
    assert [(trip.type(""), trip.keys[0])[1] for _ in range(3)] == ["silence", "silence.2", "gave-up"]
    assert trip.last == End("gave-up", {"city": "Boston"})


def test_hanging_up_keeps_the_slots(call):
    trip = call()
    trip.type("Boston")
    assert trip.dialogue.hang_up() == [End("incomplete", {"city": "Boston"})]


def test_constraints_compare_numbers_and_differences(call):
    quiz = call("""name: quiz
slots: {low: {type: number}, high: {type: number}, a: {values: [red, blue]}, b: {values: [red, blue]}}
subtasks:
  low: {prompt: "Low?", phrases: ["{low}"]}
  high: {prompt: "High?", phrases: ["{high}"]}
  a: {prompt: "One?", phrases: ["{a}"]}
  b: {prompt: "Another?", phrases: ["{b}"]}
constraints: [{slots: [high], after: [low]}, {slots: [b], differs_from: [a], say: "Not {a} again."}]""")
    assert quiz.type("9", "8") == "The high has to be after 9. High?"
    assert quiz.type("10", "red", "red") == "Not red again. Another?"


@pytest.mark.parametrize(("answer", "status", "count"), [("yes", "complete", 1), ("no", "incomplete", 0)])
def test_a_failed_save_gives_no_code_and_can_be_tried_again(call, tmp_path, monkeypatch, answer, status, count):
    monkeypatch.setattr("dialogue.storage.sqlite.LOCK_WAIT_S", 0.01)
    other = sqlite3.connect(tmp_path / "forms.db")
    other.execute("BEGIN EXCLUSIVE")
    trip = call(db=tmp_path / "forms.db")
    assert trip.type(*ANSWERS, "yes") == (
        "Sorry, I couldn't save that: the database is locked by another program. Shall I try again?"
    )
    other.close()
    trip.type(answer)
    assert (trip.last.status, trip.slots) == (status, FORM)
    assert len(FormStore(tmp_path / "forms.db").forms()) == count

"""Several requests in a call."""

import json
import random
from datetime import date, datetime

import pytest

from dialogue import Dialogue, End, Listen, Say
from dialogue.cli import main
from dialogue.storage import FormStore

BANK = """name: bank
transfer: {say: One moment., to: "+1 617 555 0100", when: {open: yes}, otherwise: We are back at nine.}
open: {weekdays: Mon-Fri, hours: "09:00-17:00", closed: [Christmas]}
slots:
  account: {type: digits, length: 8, label: account number}
  pin: {type: digits, length: 4, secret: true, label: PIN}
  payee: {values: [water, gas, rent]}
  amount: {type: money}
  day: {type: date}
  order: {type: digits, length: 5, label: order number, keep: true}
  address: {type: text}
  stars: {type: number, min: 1, max: 5}
flows:
  sign_in:
    subtasks:
      account: {prompt: "Your account number?", phrases: ["{account}"]}
      pin: {prompt: "Your PIN?", phrases: ["{pin}"]}
  payment:
    label: pay a bill
    phrases: [pay, "[the] {payee} bill"]
    needs: [sign_in]
    subtasks:
      payee: {prompt: "Which bill?", phrases: ["[to] [the] {payee} [bill]"]}
      amount: {prompt: "How much?", phrases: ["{amount}"]}
      day: {prompt: "On what day?", phrases: ["[on] {day}"]}
  hours_of_branch:
    phrases: [opening hours]
    examples: [when does the branch close, are you open on weekends]
    subtasks: {tell: {say: We are open until five.}}
  new_address:
    phrases: [change the address, change my address]
    subtasks: {address: {prompt: "The new address?", phrases: ["{address}"]}}
  refund:
    phrases: [refund]
    subtasks: {order: {prompt: "Which order?", phrases: ["{order}"]}}
  cancellation:
    phrases: ["cancel (my | an | another) order"]
    subtasks: {order: {prompt: "Which order?", phrases: ["{order}"]}}
  survey:
    phrases: [survey]
    review: false
    subtasks: {stars: {prompt: "How many stars?", phrases: ["{stars}"]}}
"""
SIGNED_IN = ("pay a bill", "12345678", "4217")
TO_THE_READ_BACK = (*SIGNED_IN, "water", "fifty dollars", "Friday")


@pytest.fixture
def bank(call):
    return lambda **options: call(BANK, **{"db": ":memory:", **options})


def saved(call):
    return [(form.flow, form.slots) for form in call.dialogue.hang_up()[-1].forms]


def test_each_form_has_its_own_key_code_and_flow(bank, tmp_path, capsys):
    sent = []
    call = bank(db=tmp_path / "forms.db", hooks={"submit": lambda form: sent.append((form.flow, form.key))})
    assert call.said == "How can I help you?" and call.last == Listen(None, {})
    assert call.type(*TO_THE_READ_BACK, "yes").endswith("Anything else?")
    assert call.type("pay twenty dollars to gas on Monday", "yes", "refund", "11111", "yes", "no thanks") == "Goodbye."
    end, stored = call.last, FormStore(tmp_path / "forms.db").forms()
    assert [form.flow for form in end.forms] == [flow for flow, _ in sent] == ["payment", "payment", "refund"]
    assert len({key for _, key in sent}) == 3 and [form.code for form in stored] == [form.code for form in end.forms]
    assert (end.status, end.code, end.slots) == ("complete", stored[-1].code, {"order": "11111"})
    assert end.forms[1].slots == {
        "account": "12345678",
        "pin": "4217",
        "payee": "gas",
        "amount": "20.00",
        "day": "2025-06-16",
    }
    assert main(["forms", "--json", "--db", str(tmp_path / "forms.db")]) == 0
    assert [json.loads(line)["flow"] for line in capsys.readouterr().out.splitlines()] == [
        "payment",
        "payment",
        "refund",
    ]


@pytest.mark.parametrize(
    "turns",
    [
        ("the water bill and the gas bill", "12345678", "4217"),
        ("I want to pay water and gas", "12345678", "4217"),
        (*SIGNED_IN, "the water bill and the gas bill"),
    ],
)
def test_two_values_ask_for_two_forms(bank, turns):
    call = bank()
    call.type(*turns, "$5", "Friday", "yes", "$7", "Monday", "yes")
    assert [(slots["payee"], slots["amount"]) for _, slots in saved(call)] == [("water", "5.00"), ("gas", "7.00")]


def test_values_go_to_the_request_that_they_were_said_with(bank):
    call = bank()
    call.type("refund order 11111 and cancel my order 22222", "yes", "yes")
    assert saved(call) == [("refund", {"order": "11111"}), ("cancellation", {"order": "22222"})]


@pytest.mark.parametrize(
    "words", ["what are your opening hours", "are you open on Sundays?", "sorry, opening hours first"]
)
def test_a_request_in_mid_form_is_served_and_the_form_is_taken_up_again(bank, words):
    call = bank()
    said = call.type(*SIGNED_IN, "water", "fifty dollars", words)
    assert said.startswith("We are open until five.") and said.endswith("On what day?")
    assert call.last.flow == "payment" and call.slots == {"account": "12345678", "payee": "water", "amount": "50.00"}


def test_a_request_that_was_not_meant_is_dropped(bank):
    call = bank()
    assert call.type(*SIGNED_IN, "water", "refund", "no", "pay").endswith("How much?")
    assert call.slots["payee"] == "water"


@pytest.mark.parametrize("words", ["yes, and I need a refund", "yes. Also a refund please", "yes refund"])
def test_a_request_with_the_last_yes_waits_its_turn(bank, words):
    call = bank()
    assert call.type(*TO_THE_READ_BACK, words).endswith("Which order?")
    assert [flow for flow, _ in saved(call)] == ["payment"]


def test_the_values_of_a_further_request_do_not_correct_the_form(bank):
    call = bank()
    call.type(*TO_THE_READ_BACK, "yes, and also pay ten dollars to gas on Monday", "yes")
    assert [(slots["payee"], slots["amount"]) for _, slots in saved(call)] == [("water", "50.00"), ("gas", "10.00")]


@pytest.mark.parametrize(
    "words",
    [
        "yes, but a refund first",
        "yes, cancel it",
        "yes, and a refund, but hold off on this",
        "yes, pay gas",
        "yes, no refund",
    ],
)
def test_a_request_does_not_hide_an_objection(bank, words):
    call = bank()
    call.type(*TO_THE_READ_BACK, words)
    assert saved(call) == []


def test_a_request_wins_over_the_command_while_its_slot_is_empty(bank, call):
    assert bank().type("I want to change the address") == "The new address?"
    task = """name: shop
slots: {reason: {values: [change the address, order]}, address: {type: text}}
subtasks:
  reason: {prompt: "How may I help you?", phrases: ["{reason}"]}
  address: {prompt: "The address?", phrases: ["{address}"]}"""
    shop = call(task)
    shop.type("I want to change the address")
    assert shop.slots == {"reason": "change the address"}


def test_cancel_and_start_over_concern_the_present_request(bank):
    call = bank()
    call.type(*TO_THE_READ_BACK, "yes", "pay gas", "$5", "start over")
    assert call.said.endswith("Which bill?") and call.slots == {"account": "12345678"}
    assert call.type("cancel") == "OK, I've dropped that request. Anything else?"
    call.type("no")
    assert call.last.status == "complete" and len(call.last.forms) == 1


def test_a_kept_value_is_not_asked_for_again_unless_another_is_wanted(bank):
    call = bank()
    assert "1 1 1 1 1" in call.type("refund", "11111", "yes", "cancel my order")
    assert call.type("yes", "cancel another order") == "Which order?"


def test_a_change_to_what_a_flow_needs_voids_what_rests_on_it(bank):
    checked = []
    call = bank(hooks={"check": lambda slot, form: checked.append((slot, form["account"]))})
    assert call.type(*TO_THE_READ_BACK, "yes", "pay gas", "my account number is 87654321").endswith("Your PIN?")
    assert call.type("cancel", "pay rent").endswith("Your PIN?") and call.slots["account"] == "87654321"
    assert ("pin", "87654321") not in checked


def test_a_survey_is_saved_with_no_read_back(bank):
    call = bank()
    assert "read-back" not in (call.type("survey", "four"), *call.keys)
    assert saved(call) == [("survey", {"stars": "4"})]


def test_requests_by_keys_and_no_internal_name(bank):
    call = bank()
    said = call.type("help") + call.type("is it far to a branch office")
    assert "pay a bill, opening hours" in said and "_" not in said
    assert bank().dialogue.keys("4")[-1].flow == "refund"


def test_a_goodbye_with_the_last_yes_ends_the_call(bank):
    call = bank()
    call.type(*TO_THE_READ_BACK, "yes, that's all, thanks")
    assert call.last.status == "complete" and call.last.code


def test_a_caller_who_lacks_the_number_is_offered_a_person(bank):
    call = bank()
    assert call.type("refund", "I don't have the order number").endswith("Do you want to speak to a person?")
    assert call.type("no") == "Which order?"


@pytest.mark.parametrize(
    ("now", "status"),
    [
        ("2025-06-11 09:00", "transferred"),
        ("2025-06-11 17:00", "gave-up"),
        ("2025-06-14 12:00", "gave-up"),
        ("2025-12-25 12:00", "gave-up"),
    ],
)
def test_opening_hours_govern_asking_for_a_person_and_giving_up(bank, now, status):
    asking, lost = (bank(today=datetime.fromisoformat(now)) for _ in range(2))
    asking.type("a person, please")
    lost.type("banana", "banana", "banana")
    assert (lost.last.status, lost.last.to) == (status, "+16175550100" if status == "transferred" else None)
    assert asking.said == ("One moment." if status == "transferred" else "We are back at nine. How can I help you?")


def test_with_no_choices_the_caller_is_asked_what_to_change(call):
    task = """name: hotel
slots: {adults: {type: number}, children: {type: number}, room: {values: [single, suite]}}
subtasks:
  adults: {prompt: "How many adults?", phrases: ["{adults}"]}
  children: {prompt: "How many children?", phrases: ["{children}"]}
  room: {prompt: "Which room?", phrases: ["{room}"]}"""
    hotel = call(
        task, hooks={"choices": lambda slot, form: None if slot != "room" else ["suite"] * (form["adults"] != "9")}
    )
    assert hotel.type("9", "1") == "Sorry, there is no room available for that. What should I change?"
    assert hotel.type("two adults").endswith("Would suite do?")


def test_flows_that_go_round_end_the_call(call):
    task = "name: loop\nflows:\n  a: {phrases: [start], subtasks: {on: {go: b}}}\n  b: {subtasks: {back: {go: a}}}"
    looping = call(task)
    looping.type("start")
    assert looping.last.status == "gave-up"


TURNS = [
    *(
        "pay a bill",
        "refund",
        "opening hours",
        "survey",
        "pay gas and water",
        "cancel my order 22222",
        "cancel",
        "start over",
    ),
    *(
        "go back",
        "no",
        "yes",
        "yes, and a refund",
        "my account number is 87654321",
        "make it ten dollars",
        "",
        "repeat",
        "9999",
    ),
]
USUAL = {
    "account": "12345678",
    "pin": "4217",
    "payee": "rent",
    "amount": "$5",
    "day": "Friday",
    "order": "11111",
    "stars": "3",
}


@pytest.mark.parametrize("seeds", [range(start, start + 30) for start in range(0, 120, 30)])
def test_in_any_call_each_form_is_saved_as_it_was_read_back(service, seeds):
    count = 0
    for seed in seeds:
        chance, sent, read_back = random.Random(seed), [], None
        hooks = {
            "submit": sent.append,
            "check": lambda slot, form: "No." if slot == "pin" and form[slot] != "4217" else None,
        }
        call = Dialogue(service(BANK), date(2025, 6, 11), ":memory:", hooks)
        actions = call.start()
        for _ in range(40):
            if isinstance(state := actions[-1], End):
                break
            prompts, before = [action for action in actions if isinstance(action, Say)], len(sent)
            read_back = (state.flow, state.slots) if any(say.role == "read-back" for say in prompts) else read_back
            usual = USUAL.get(state.subtask, "yes" if state.flow else "pay a bill")
            actions = call.text(text := chance.choice(TURNS) if chance.random() < 0.3 else usual)
            for form in (form for form in sent[before:] if form.flow != "survey"):
                assert text.startswith("yes") and read_back == (
                    form.flow,
                    {n: v for n, v in form.items() if n != "pin"},
                ), seed
                assert form.flow != "payment" or form["pin"] == "4217", seed
                read_back, count = None, count + 1
        assert len({form.key for form in sent}) == len(sent)
    assert count > 30


@pytest.mark.parametrize("words", ["forget it, I need a refund", "cancel that and give me a refund"])
def test_a_request_after_a_cancellation_takes_the_place_of_the_form(bank, words):
    call = bank()
    assert call.type(*SIGNED_IN, "water", words) == "OK, I've dropped that request. Which order?"
    assert call.type("11111", "yes").endswith("Anything else?")


PHARMACY = """name: pharmacy
transfer: One moment.
slots: {day: {type: date}, drug: {values: [aspirin, insulin]}}
flows:
  pickup:
    phrases: [pick up]
    subtasks: {day: {prompt: "On what day?", phrases: ["[on] {day}"]}}
  refill:
    phrases: ["repeat that prescription", "skip this delivery", "cancel"]
    subtasks: {drug: {prompt: "Which drug?", phrases: ["{drug}"]}}
  billing:
    phrases: [billing]
    subtasks: {on: {transfer: Here is billing., to: "+16175550111"}}
"""


@pytest.mark.parametrize(
    ("words", "reply"),
    [
        ("repeat that prescription", "Which drug?"),
        ("skip this delivery", "Which drug?"),
        ("first, repeat that prescription", "Which drug?"),
        ("repeat that", "On what day?"),
        ("cancel", "OK, I've dropped that request. Anything else?"),
        ("let me speak to someone about billing", "Here is billing."),
    ],
)
def test_a_command_hides_only_a_request_that_says_no_more(call, words, reply):
    pharmacy = call(PHARMACY)
    assert pharmacy.type("pick up", words) == reply and not pharmacy.slots


def test_a_caller_who_wants_a_person_about_a_flow_gets_the_person(call):
    assert call(PHARMACY).type("let me speak to someone about a pick up") == "One moment."
    assert call(PHARMACY).type("let me speak to someone about billing") == "Here is billing."


def test_a_jump_to_a_request_that_was_put_aside_brings_its_values(call):
    parcel = call("parcel", hooks="sample")
    said = parcel.type("pay a fee", "204816", "4217", "first track parcel 73920415", "yes")
    assert said.endswith("for parcel 7 3 9 2 0 4 1 5. Shall I pay it?")

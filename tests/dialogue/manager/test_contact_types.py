"""The types `phone`, `email` and `address` in a call. The speech is synthetic."""

from types import SimpleNamespace

import pytest

from dialogue.api import Dialogue, Service
from dialogue.call.display import shown_values
from recognizer.base.errors import PhrasewiseError

PHONE, EMAIL, ADDRESS = "{type: phone}", "{type: email}", "{type: address}"
LISTED = "{type: address, streets: [North Elm Street, South Elm Street, Oak Rd, Geary Street, Geary Boulevard]}"


def task(slot):
    return f"""name: contact
slots:
  it: {slot}
  party: {{type: number, max: 9}}
  note: {{type: text}}
subtasks:
  it: {{prompt: "Well?", phrases: ["[to] {{it}}"]}}
  party: {{prompt: "How many?", phrases: ["[for] {{party}} [people]"]}}
  note: {{prompt: "Your note?", phrases: ["{{note}}"]}}
"""


@pytest.mark.parametrize(
    ("slot", "turns", "value"),
    [
        (PHONE, "(617) 555-0142", "+16175550142"),
        (PHONE, "one, six one seven, five five five, oh one four two", "+16175550142"),
        (PHONE, "617.555.0142 please", "+16175550142"),
        (PHONE, "617 / 555 / 0142", "+16175550142"),
        (PHONE, "555 0142 / 617", "+16175550142"),
        (PHONE, "555 0142, area code 617", "+16175550142"),
        (PHONE, "+1 415 555 013 / 4", "+14155550134"),
        (PHONE, "eight hundred five five five oh one nine nine", "+18005550199"),
        (PHONE, "+44 20 7946 0958", "+442079460958"),
        (PHONE, "617 555 0142, sorry, 43 / yes", "+16175550143"),
        (EMAIL, "Dana.Wu@Example.com", "dana.wu@example.com"),
        (EMAIL, "my email is dana_wu42@mail.example.co.uk, thanks", "dana_wu42@mail.example.co.uk"),
        (EMAIL, "dana dot wu at example dot com", "dana.wu@example.com"),
        (EMAIL, "it's d a n a dot w u at gmail dot com", "dana.wu@gmail.com"),
        (EMAIL, "dana woo, W U, at gmail dot com", "danawu@gmail.com"),
        (EMAIL, "dana dot woo at gmail dot com, that's W U / yes", "dana.wu@gmail.com"),
        (EMAIL, "mike at yahoo dot com", "mike@yahoo.com"),
        (EMAIL, "B as in boy, O, B, nineteen eighty five at acme corp dot org", "bob1985@acmecorp.org"),
        (EMAIL, "dana dot wu / at gmail dot com / yes", "dana.wu@gmail.com"),
        (EMAIL, "dana@gmail.com / no, yahoo dot com / yes", "dana@yahoo.com"),
        (ADDRESS, "it's fourteen twenty North Elm Street, apartment four B", "1420 North Elm Street, Apt 4B"),
        (ADDRESS, "1420 n. elm st #4", "1420 North Elm Street, #4"),
        (ADDRESS, "one oh five west forty second street", "105 West 42nd Street"),
        (ADDRESS, "four thousand two hundred and six Oak Ct, suite 210", "4206 Oak Court, Suite 210"),
        (ADDRESS, "221B Baker Street", "221B Baker Street"),
        (ADDRESS, "12 Seven Hills Road for two people", "12 Seven Hills Road"),
        (ADDRESS, "P.O. box fifty seven", "PO Box 57"),
        (ADDRESS, "Oak Road / 12", "12 Oak Road"),
        (ADDRESS, "12 / Oak Road", "12 Oak Road"),
        (ADDRESS, "1430 Elm Street, no, 1420", "1420 Elm Street"),
        (ADDRESS, "1430 Elm Street, Apt 2 / no, fourteen twenty", "1420 Elm Street, Apt 2"),
        (ADDRESS, "1430 Elm Street / no, it's 1420", "1420 Elm Street"),
        (ADDRESS, "1430 Elm Street / no, Oak Road", "1430 Oak Road"),
        (ADDRESS, "1430 Elm Street / apartment 3", "1430 Elm Street, Apt 3"),
        (ADDRESS, "1430 Elm Street, Apt 2 / no, 9 Oak Road", "9 Oak Road"),
        (ADDRESS, "1430 Elm Street / no, 2", "1430 Elm Street"),
        (LISTED, "1420 N Elm St", "1420 North Elm Street"),
        (LISTED, "twelve Oak Road", "12 Oak Rd"),
        (LISTED, "12 Oak", "12 Oak Rd"),
        (LISTED, "12 Geary / Boulevard", "12 Geary Boulevard"),
        (LISTED, "12 Elm Street / south", "12 South Elm Street"),
    ],
)
def test_typed_turns_give_the_value(call, slot, turns, value):
    made = call(task(slot))
    made.type(*turns.split(" / "))
    assert made.slots["it"] == value


@pytest.mark.parametrize(
    ("slot", "turn", "reply"),
    [
        (PHONE, "555 555 0142", "there is no such phone number"),
        (PHONE, "617 155 0142", "there is no such phone number"),
        (PHONE, "617 555 01423", "That makes 11"),
        (PHONE, "this number", "I can't see the number"),
        (EMAIL, "dana@gmail", "not a whole email address"),
        (EMAIL, "hello", "didn't get that"),
        (LISTED, "12 Pine Avenue", "Pine Avenue is not among the streets"),
        (LISTED, "12 Geary Lane", "Geary Lane is not among the streets"),
        (LISTED, "12 Elm Street", "North Elm Street or South Elm Street?"),
        ("{type: digits, length: 10}", "+1 415 555 013", "That makes 9"),
        ("{type: digits, length: 10, label: phone number}", "1 415 555 013", "That makes 9"),
    ],
)
def test_what_is_no_value_is_asked_for_again(call, slot, turn, reply):
    made = call(task(slot))
    assert reply in made.type(turn) and not made.slots and not made.last.doubtful


@pytest.mark.parametrize("turn", ["this number", "use the number I'm calling from"])
def test_this_number_is_the_callers_own(service, turn):
    dialogue = Dialogue(service(task(PHONE)), call={"caller": "6175550142"})
    dialogue.start()
    assert dialogue.text(turn)[-1].slots == {"it": "+16175550142"}


@pytest.mark.parametrize("keys", ["6175550142#", "16175550142"])
def test_a_phone_number_can_be_keyed(call, keys):
    assert call(task(PHONE)).dialogue.keys(keys)[-1].slots == {"it": "+16175550142"}


@pytest.mark.parametrize(
    ("slot", "said", "value"),
    [
        (PHONE, "one, six one seven, five five five, zero one four two", "+16175550142"),
        pytest.param(
            LISTED,
            "it's fourteen twenty North Elm Street, apartment four B",
            "1420 North Elm Street, Apt 4B",
            id="fourteen twenty",
        ),
        (LISTED, "two hundred and six Geary Boulevard, apartment five", "206 Geary Boulevard, Apt 5"),
    ],
)
def test_a_spoken_value_that_the_search_hears_is_taken(call, speak, slot, said, value):
    made = call(task(slot))
    made.say(speak(said, "rms"))
    assert made.slots == {"it": value}


@pytest.mark.parametrize(
    ("slot", "said", "value"),
    [
        (ADDRESS, "I'm going to fifty seven Maple Avenue", "57 Maple Avenue"),
        (EMAIL, "david dot miller at yahoo dot com", "david.miller@yahoo.com"),
        (EMAIL, "J, O, N, E, S, forty two, at hotmail dot com", "jones42@hotmail.com"),
    ],
)
def test_a_spoken_value_from_the_transcript_is_confirmed(call, speak, slot, said, value):
    made = call(task(slot))
    made.say(speak(said, "rms"))
    assert (made.slots, made.last.doubtful) == ({}, {"it": value})


def test_a_spoken_number_mends_an_address(call, speak):
    made = call(task(LISTED))
    made.type("1430 North Elm Street")
    made.say(speak("no, fourteen twenty", "rms"))
    assert {**made.slots, **made.last.doubtful} == {"it": "1420 North Elm Street"}


def test_a_spoken_street_that_is_not_listed_is_refused_by_name(call, speak):
    made = call(task(LISTED))
    assert "Washington Avenue is not among" in made.say(speak("twenty five Washington Avenue", "rms"))


def test_a_refused_email_address_is_spelled(call, speak):
    made = call(task(EMAIL))
    made.say(speak("david dot miller at yahoo dot com", "rms"))
    assert made.type("no").endswith("Please spell the part before the at sign.")
    made.say(speak("M, I, L, L, S", "rms"))
    assert made.last.doubtful == {"it": "mills@yahoo.com"}


def test_an_email_address_is_read_by_its_letters_and_shown_as_written(call):
    made = call(task(EMAIL))
    assert made.type("dana.wu@example.com").startswith("OK, D A N A, dot, W U, at example dot com.")
    script = made.dialogue._service.script
    assert shown_values(script, made.slots, made.dialogue.context.today) == {"it": "dana.wu@example.com"}


@pytest.mark.parametrize(
    ("kind", "value", "again"),
    [
        ("phone", "617 555 0142", "call six one seven five five five oh one four two"),
        ("email", "dana.wu@example.com", "write to dana.wu@example.com"),
        ("address", "12 Oak Road, Apt 3", "I live at 12 Oak Road"),
    ],
)
def test_a_secret_is_neither_said_nor_kept_in_a_note(call, kind, value, again):
    made = call(task(f"{{type: {kind}, secret: true}}"))
    assert made.type(value).endswith("How many?") and not any(part in made.said for part in ("0142", "D A N A", "Oak"))
    made.type("two", again)
    assert "keep-secret" in made.keys and not made.last.doubtful


OFFICES = """
facts: {office: {fields: {phone: {type: phone}, email: {type: email}, address: {type: address}}}}
slots:
  person: {values_file: staff.csv, fields: {name: {type: name}, line: {type: phone, private: true}}}
greeting: "Call {office.phone}, write to {office.email}, or visit {office.address}."
subtasks:
  person: {prompt: "Who?", phrases: ["{person}"]}
  through: {transfer: {say: One moment., to: "{person.line}"}}
"""


def offices(tmp_path, line):
    (tmp_path / "staff.csv").write_text(f"id,name,line\n1,Dana Wu,{line}\n2,Sam Lee,6175550143\n")
    (tmp_path / "task.yaml").write_text(OFFICES)
    return Service(tmp_path / "task.yaml")


def test_facts_and_fields_are_written_in_the_types_own_way(tmp_path):
    office = {"phone": "(617) 555-0100", "email": "Hi@Example.com", "address": "12 Oak Road\nSuite 4"}
    dialogue = Dialogue(offices(tmp_path, "(617) 555-0142"), hooks=SimpleNamespace(fetch=lambda fact, form: office))
    said = " ".join(getattr(action, "text", "") for action in dialogue.start())
    assert "Call 617-555-0100, write to H I, at example dot com, or visit 12 Oak Road, Suite 4." in said
    assert dialogue.text("Dana Wu")[-1].to == "+16175550142"


def test_a_cell_that_is_no_phone_number_is_an_error(tmp_path):
    with pytest.raises(PhrasewiseError, match="555-01"):
        offices(tmp_path, "555-01")


@pytest.mark.parametrize("text", ["Oak Road\r\nElm Street\r\n", "zip,Street\n02134,Oak Road\n02135,Elm Street\n"])
def test_streets_may_come_from_a_file(call, tmp_path, text):
    (tmp_path / "streets.csv").write_text(text)
    (tmp_path / "task.yaml").write_text(task("{type: address, streets_file: streets.csv}"))
    assert call(tmp_path / "task.yaml").dialogue.task.slots["it"].streets == {"Oak Road", "Elm Street"}


@pytest.mark.parametrize(("count", "cause"), [(0, "holds no streets"), (20_001, "the limit is 20,000")])
def test_a_list_of_streets_has_limits(tmp_path, count, cause):
    (tmp_path / "streets.txt").write_text("\n".join(f"Road {number}" for number in range(count)))
    (tmp_path / "task.yaml").write_text(task("{type: address, streets_file: streets.txt}"))
    with pytest.raises(PhrasewiseError, match=cause):
        Service(tmp_path / "task.yaml")

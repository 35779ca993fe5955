"""Wishes, offers and records. Spoken turns are synthetic speech."""

import pytest

from dialogue import PhrasewiseError, Service

DIARY = """name: diary
slots:
  day: {type: date, min: tomorrow, max: in 60 days, weekdays: Mon-Fri}
  time: {type: time, hours: "08:00-18:00", step: 30}
subtasks:
  day: {prompt: "Which day?", phrases: ["[on] {day}"]}
  time: {prompt: "What time?", phrases: ["[at] {time}"]}
"""
FREE = ["09:00", "11:30", "14:30", "16:00", "17:30"]


@pytest.fixture
def diary(call):
    def start(times=lambda day: FREE):
        hooks = {"choices": lambda slot, form: times(form.get("day")) if slot == "time" else None}
        return call(DIARY, db=":memory:", hooks=hooks)

    return start


TIMES = {
    "any time after 3": "16:00",
    "not before noon": "14:30",
    "no earlier than 3 pm": "16:00",
    "three or later": "16:00",
    "between two and five": "14:30",
    "something in the afternoon": "14:30",
    "late afternoon": "16:00",
    "after lunch": "14:30",
    "the latest you have": "17:30",
    "what's the earliest you have": "09:00",
    "as late as possible before four": "14:30",
    "whenever": "09:00",
    "not in the morning": "14:30",
    "I can't do mornings": "14:30",
    "I work until five": "17:30",
    "I get off work at 3": "16:00",
    "I'm busy from 8 to 12": "14:30",
    "I can't come before ten": "11:30",
    "I don't get off till 3 pm": "16:00",
    "my flight doesn't land until noon": "14:30",
    "I won't be able to go there until 2 pm": "14:30",
    "I don't want to wait until 3 pm": "09:00",
    "I don't have class until 3 pm": "09:00",
    "I have to pick up my kids at three so before then": "09:00",
    "I have a meeting at ten, so after that": "11:30",
}


@pytest.mark.parametrize(("words", "time"), TIMES.items())
def test_a_wish_about_the_time_leads_to_an_offer(diary, words, time):
    call = diary()
    call.type("Friday", words)
    assert (call.last.doubtful, call.slots) == ({"time": time}, {"day": "2025-06-13"})


@pytest.mark.parametrize(
    "words",
    [
        "I won't be able to go there until 3 pm",
        "I'm not going to be able to get there until 3 pm",
        "we can't possibly be at the clinic till 3 pm",
    ],
)
def test_a_denied_until_rules_out_no_time_where_there_is_no_diary(call, words):
    call = call(DIARY, db=":memory:")
    call.type("Friday", words)
    assert call.last.doubtful == {"time": "15:00"}


@pytest.mark.parametrize(
    "words", ["any time after three", "the latest you have", "in the afternoon", "I work until five"]
)
def test_spoken(diary, speak, words):
    call = diary()
    call.type("Friday")
    call.say(speak(words, "rms"))
    assert call.last.doubtful == {"time": TIMES.get(words, "16:00" if "three" in words else "14:30")}


@pytest.mark.parametrize(
    ("words", "offer"),
    [
        ("any day is fine", {"day": "2025-06-12"}),
        ("next week", {"day": "2025-06-16"}),
        ("late next week", {"day": "2025-06-19"}),
        ("sometime in July", {"day": "2025-07-01"}),
        ("I'm out of town through Monday", {"day": "2025-06-17"}),
        ("any day but Thursday", {"day": "2025-06-13"}),
        ("not Thursday", {"day": "2025-06-13"}),
        ("after the 20th", {"day": "2025-06-23"}),
        ("Tuesday or Wednesday", {"day": "2025-06-17"}),
        ("the earliest you have", {"day": "2025-06-12", "time": "09:00"}),
        ("after five", {"day": "2025-06-12", "time": "17:30"}),
        ("next week in the afternoon", {"day": "2025-06-16", "time": "14:30"}),
        ("Mondays after 3", {"day": "2025-06-16", "time": "16:00"}),
    ],
)
def test_a_wish_about_the_day(diary, words, offer):
    call = diary()
    call.type(words)
    assert (call.last.doubtful, call.slots) == (offer, {})


@pytest.mark.parametrize(
    ("turns", "time"),
    [
        (["no"], "16:00"),
        (["what else?"], "16:00"),
        (["anything later"], "16:00"),
        (["that's too early"], "16:00"),
        (["that doesn't work for me"], "16:00"),
        (["later", "later", "earlier"], "16:00"),
        (["three hours later"], "17:30"),
        (["after five"], "17:30"),
        (["actually, in the morning"], "09:00"),
    ],
)
def test_an_offer_moves(diary, turns, time):
    call = diary()
    call.type("Friday", "in the afternoon" if turns[-1] in ("no", "what else?") else "after two", *turns)
    assert call.last.doubtful == {"time": time} and "time" not in call.slots


def test_nothing_that_was_declined_is_offered_again(diary):
    call, offers = diary(), []
    call.type("Friday", "any time")
    while call.last.doubtful:
        offers.append(call.last.doubtful["time"])
        call.type("no")
    assert offers == FREE and "no-more-offers" in call.keys


@pytest.mark.parametrize(
    ("turns", "time"),
    [(["the first one"], "14:30"), (["no", "the first one you said"], "14:30"), (["no", "sure"], "16:00")],
)
def test_an_offer_is_taken(diary, turns, time):
    call = diary()
    call.type("Friday", "something in the afternoon", *turns)
    assert call.slots["time"] == time


@pytest.mark.parametrize(
    "words",
    ["hold on", "maybe", "let me ask my wife", "that sounds good, but is there anything else?", "that's not great"],
)
def test_an_offer_is_never_taken_without_a_yes(diary, words):
    call = diary()
    call.type("Friday", "after three", words)
    assert "time" not in call.slots


def test_if_nothing_suits_the_nearest_is_offered_as_such(diary):
    call = diary()
    call.type("Friday", "before half past eight")
    assert call.keys == ["nothing-suits", "offer"] and call.last.doubtful == {"time": "09:00"}


def test_days_are_tried_a_bounded_number_of_times(diary):
    asked = []
    call = diary(lambda day: asked.append(day) or (["10:00"] if day == "2025-06-18" else []))
    call.type("the earliest you have")
    assert call.last.doubtful == {"day": "2025-06-18", "time": "10:00"}
    call.type("no")
    assert not call.last.doubtful and len(asked) <= 28


def test_an_offer_is_checked_again_before_saving(diary):
    free = list(FREE)
    call = diary(lambda day: free)
    call.type("Friday", "after three", "yes")
    free.remove("16:00")
    call.type("yes")
    assert call.keys[0] == "not-available" and call.last.doubtful == {"time": "17:30"}


def test_a_single_choice_is_taken_with_a_yes(diary):
    call = diary(lambda day: ["10:00"])
    call.type("Friday", "sure")
    assert call.slots["time"] == "10:00"


def test_a_wish_may_come_long_before_its_question(call):
    salon = call("salon", hooks="sample")
    salon.type("I'd like to book an appointment, any time after 3", "a haircut", "Wednesday")
    assert salon.last.doubtful == {"time": "16:00"}


@pytest.mark.parametrize(
    ("turns", "slots"),
    [
        (["move an appointment", "my Saturday appointment"], {"appointment": "a23"}),
        (["I have an appointment on Saturday at nine and need to move it"], {"appointment": "a23"}),
        (["move my color to Tuesday"], {"appointment": "a17", "day": "2025-06-17"}),
        (["move an appointment", "the one with Jordan"], {"appointment": "a23"}),
        (["move an appointment", "the last one"], {"appointment": "a31"}),
        (["move an appointment", "the one on the 24th"], {"appointment": "a31"}),
        (["move an appointment", "the morning one"], {"appointment": "a23"}),
        (["move an appointment", "with Maria", "Friday"], {"appointment": "a17"}),
        (["move an appointment", "the cheapest", "yes"], {"appointment": "a31"}),
        (["move an appointment", "how much is the color?"], {}),
        (["I'm moving away, please cancel my appointments", "the haircut"], {"appointment": "a23"}),
    ],
)
def test_a_record_is_picked(call, turns, slots):
    salon = call("salon", hooks="sample", caller="+16175550142")
    salon.type(*turns)
    assert salon.slots == slots


@pytest.mark.parametrize(
    ("words", "answer"),
    [("how much is that one?", "90 dollars"), ("who is it with", "Maria"), ("what's the price?", "90 dollars")],
)
def test_a_record_is_asked_about(call, words, answer):
    salon = call("salon", hooks="sample", caller="+16175550142")
    assert answer in salon.type("move my Friday appointment", words) and salon.slots == {"appointment": "a17"}


def test_a_records_own_words_can_be_spoken(call, speak):
    salon = call("salon", hooks="sample", caller="+16175550142")
    salon.type("move an appointment")
    salon.say(speak("the one with Jordan", "rms"))
    assert salon.slots == {"appointment": "a23"}


DIRECTORY = """
slots:
  colleague:
    values_file: staff.csv
    column: id
    fields: {name: {type: name}, team: {}, line: {type: digits, private: true}}
    show: "{name} in {team}"
subtasks:
  who: {prompt: "Who would you like?", phrases: ["{colleague}"]}
  through: {transfer: "Putting you through to {colleague.name}.", to: "{colleague.line}"}
"""
STAFF = (
    "id,name,team,line\n1,John Smith,sales,201\n2,John Smith,legal,202\n3,Sarah Cohen,sales,203\n4,Sarah Wu,legal,204\n"
)


@pytest.fixture
def directory(tmp_path):
    def load(staff=STAFF):
        (tmp_path / "staff.csv").write_text(staff)
        (tmp_path / "task.yaml").write_text(DIRECTORY)
        return Service(tmp_path).task

    return load


@pytest.mark.parametrize(
    ("turns", "to"),
    [
        (["can I speak to Sarah Cohen"], "203"),
        (["Cohen, please"], "203"),
        (["John Smith", "legal"], "202"),
        (["John Smith in sales"], "201"),
        (["Sarah", "the second one"], "204"),
    ],
)
def test_a_directory(call, directory, turns, to):
    line = call(directory())
    line.type(*turns)
    assert (line.last.status, line.last.to) == ("transferred", to)


def test_records_are_told_apart_and_a_private_field_is_never_said_or_matched(call, directory):
    line = call(directory())
    assert line.type("John Smith").endswith("Which team?")
    assert "20" not in line.type("what is the line of John Smith in sales?")
    assert "not-offered" in ((line := call(directory())).type("203"), *line.keys)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (",Al,sales,205", "has no id"),
        ("1,Al,sales,205", "has the id '1' too"),
        ("5,Al,sales,none", "no value of that field"),
    ],
)
def test_a_bad_row_is_an_error_with_its_place(directory, row, message):
    with pytest.raises(PhrasewiseError, match=message) as caught:
        directory(f"{STAFF}{row}\n")
    assert caught.value.place.line == 6 and caught.value.place.file.endswith("staff.csv")


@pytest.mark.parametrize(
    "records",
    [
        [{"day": "2025-06-13"}],
        [{"id": 1}, {"id": "1"}],
        [{"id": 1, "price": "free"}],
        ["a17"],
        [{"id": n} for n in range(10_001)],
    ],
)
def test_a_bad_record_is_a_failure_of_the_hook(call, caplog, records):
    salon = call("salon", hooks={"choices": lambda slot, form: records, "fetch": lambda fact, form: None})
    assert "hook-failed" in (salon.type("move an appointment"), *salon.keys) and "cannot be used" in caplog.text


def test_the_results_of_a_look_up_can_be_referred_to(call):
    movie = call("movie")
    second = movie.type("what's playing tonight").removeprefix("You can see ").split(", ")[1]
    assert movie.type("where is the second one").startswith((second, f"On Wednesday, June 11th, {second}"))


def test_a_callers_own_list_stays_with_the_call(call):
    first, second = (call("bank", hooks="sample") for _ in range(2))
    first.type("pay", "40881562", "9035")
    second.type("pay", "12345678", "4217")
    assert "gym" in first.type("the gym") and "payee" not in (second.type("the gym"), *second.slots)


def test_the_search_leaves_a_day_of_its_own_choosing_if_no_time_on_it_suits(call):
    salon = call("salon", hooks="sample")
    assert salon.type("book a color", "any day", "yes", "after five") == "Would Friday, June 13th at 6:00 PM do?"
    salon = call("salon", hooks="sample")
    assert salon.type("book a color", "Thursday", "after five").endswith("Would 3:30 PM do?")


def test_an_excepted_weekday_is_not_echoed_as_one_date(call):
    assert call("salon", hooks="sample").type("book a color", "any day but Thursday") == "Would Friday, June 13th do?"


def test_a_question_about_another_thing_is_not_about_the_record_that_was_taken(call):
    salon = call("salon", hooks="sample", caller="+16175550142")
    assert salon.type("move my manicure", "how much is a blow dry").startswith("A blow dry is 35 dollars")
    assert salon.type("how much is it").startswith("The price is 30 dollars")

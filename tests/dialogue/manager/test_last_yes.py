"""A step that cannot be undone is taken only when all of the turn is accounted for."""

import pytest

from dialogue.manager.events import End, Listen
from dialogue.understanding.words.tokens import typed_tokens

TO_THE_READ_BACK = {
    "bank": ("pay a bill", "12345678", "4217", "water", "fifty dollars", "Monday"),
    "clinic": ("book an appointment", "KX4217", "a checkup", "Tuesday", "10 am"),
    "car": ("Boston", "same place", "tomorrow", "10 am", "Sunday", "10 am", "compact", "L E E", "skip"),
}
OBJECTIONS = """
please correct it | correct that | ok, abort | yes, hold off | yes, the date is off | yes, to the gas company
yes, half of it | yes, once my paycheck is in | yes, double it | yes, not yet | yes, but later | yes, don't | yes, stop
yes, if it's free | yes, wait | right, scrap that | sure, postpone it | yes, from my other account | yes, next month
yes, a bit less | yes, every month | yes, from savings | okay, delete it | yes, after I check with my wife | yes, later
yes, that's wrong | yes, I don't need it | yes, no | yes, split it in two | yes, pay it now | yes, call me first
correct the amount | yes, except the day | yes, mostly | fine, forget it | yes, hang on | yes, when I get paid
yeah, I'm not sure | yes, cancel it | yes, twice | yes, only half | yes, and the gas bill | yes, change the day
yes, the amount is too high | yes, leave it for now | yes, more | yes, the other one | yes, save it for later
yes, start again | yes, I want to start over | good, do the rent | yes, that's too much | yes, sooner | yes, undo
yes, I need to think | yes, without the water | yes, I'll do it myself | yes, make it recurring | right, I give up
"""
YESES = """
yes | Yes, that is what I want to do | Yes, I accept that | yes, that day is ok | yes please, go ahead and pay it
that's right, thank you so much | yes, fifty dollars to water | yes, on Monday | Perfect, you got it
yes, make the payment
sounds good to me | yep, all correct | yes, goodbye
Yes, how long does it take? | corect
yes, is there a fee?
absolutely, thanks for your help | yes, that's all | alright, please do so | yes ma'am | yes, no problem | I confirm
"""
SPOKEN_YESES = """
you are correct | yes, it's all right | that is what I wanted | I do confirm that | yes, that will do
it is all correct | yes, you have it right | that would be great | sure, that's what I need | yes, it's good
"""
NEAR_A_YES = """
you are not right | that isn't what I want | it's not fine | I don't confirm that | yes, that won't do
that's not all correct | yes, it's too late | that would be wrong | not sure that's what I need | less, please
that isn't right | that doesn't work | you aren't right | yes, that isn't it | I can't confirm that
"""


def wordings(table):
    return [each.strip() for line in table.strip().splitlines() for each in line.split("|")]


@pytest.fixture
def at_the_read_back(call):
    def start(task="bank"):
        started = call(task, db=":memory:", hooks=None if task == "car" else "sample")
        started.type(*TO_THE_READ_BACK[task])
        assert "read-back" in started.keys
        return started

    return start


@pytest.mark.parametrize("words", wordings(OBJECTIONS))
def test_a_yes_with_anything_left_over_saves_nothing(at_the_read_back, words):
    bank = at_the_read_back()
    bank.type(words)
    assert isinstance(bank.last, Listen)


@pytest.mark.parametrize("words", wordings(YESES))
def test_a_yes_that_is_wholly_accounted_for_saves(at_the_read_back, words):
    bank = at_the_read_back()
    bank.type(words)
    assert isinstance(bank.last, End) and bank.last.code


@pytest.mark.parametrize(("probability", "saves"), [(0.99, True), (0.8, False)])
def test_a_value_that_is_said_back_is_accounted_for_only_if_it_is_heard_surely(at_the_read_back, probability, saves):
    """Otherwise "back on the tenth" could pass for the form's ten o'clock."""
    dialogue = at_the_read_back("car").dialogue
    tokens = [
        each._replace(probability=probability) if each.text == "ten" else each
        for each in typed_tokens("yes, at ten am")
    ]
    heard = dialogue.understander.part_for(dialogue.context).read(tokens, dialogue.context, typed=False)
    assert isinstance(dialogue.hear(heard.understanding)[-1], End) == saves


@pytest.mark.parametrize("voice", ["rms", "slt"])
@pytest.mark.parametrize("words", wordings(SPOKEN_YESES))
def test_a_spoken_yes_in_other_words_than_the_grammars_saves(at_the_read_back, speak, words, voice):
    bank = at_the_read_back()
    bank.say(speak(words, voice))
    assert isinstance(bank.last, End) and bank.last.code


@pytest.mark.parametrize("voice", ["rms", "slt"])
@pytest.mark.parametrize("words", wordings(NEAR_A_YES))
def test_a_spoken_objection_that_sounds_like_a_yes_saves_nothing(at_the_read_back, speak, words, voice):
    bank = at_the_read_back()
    bank.say(speak(words, voice))
    assert not (isinstance(bank.last, End) and bank.last.code)


def test_what_is_left_over_is_asked_about(at_the_read_back):
    bank = at_the_read_back()
    assert bank.type("yes, half of it") == "Sorry, is that a yes, or should I change something?"
    bank.type("yes")
    assert bank.last.code and bank.slots["amount"] == "50.00"


@pytest.mark.parametrize("words", ["change something", "no", "change it", "please correct it"])
def test_the_question_about_an_unclear_yes_takes_a_wish_for_a_change(at_the_read_back, words):
    assert at_the_read_back().type("yes, hold off", words) == "What should I change?"


@pytest.mark.parametrize(
    ("task", "words", "slot", "old"),
    [("clinic", "yes, RF6093", "patient", "KX4217"), ("car", "yes, under Smith", "name", "LEE")],
)
def test_a_new_value_beside_a_yes_is_never_dropped(at_the_read_back, task, words, slot, old):
    started = at_the_read_back(task)
    started.type(words)
    assert isinstance(started.last, Listen)


def test_a_slot_may_be_approved_by_its_name(at_the_read_back):
    clinic = at_the_read_back("clinic")
    clinic.type("Yes, that time is ok")
    assert clinic.last.code


CANCELLATION = """name: gym
slots:
  member: {type: digits, length: 4, label: member number}
subtasks:
  member: {prompt: "Which membership do you want to cancel?", phrases: ["{member}"]}
"""


@pytest.mark.parametrize("words", ["yes, cancel it", "yes please cancel my membership", "that's right, cancel it"])
def test_a_yes_to_a_cancellation_saves_it(call, words):
    gym = call(CANCELLATION, db=":memory:")
    gym.type("4471", words)
    assert gym.last.status == "complete" and gym.last.code


CONSENT = """name: charge
slots:
  amount: {type: money}
  agreed: {type: yes_no, label: authorization}
  zip: {type: digits, length: 5, label: zip code}
subtasks:
  amount: {prompt: "How much?", phrases: ["{amount}"]}
  agreed: {prompt: "Do you authorize {amount}?", phrases: ["{agreed}"]}
  zip: {prompt: "Your zip code?", phrases: ["{zip}"]}
"""


def test_a_consent_is_asked_for_again_when_the_value_that_it_named_changes(call):
    charge = call(CONSENT)
    assert charge.type("10 dollars", "yes", "change it to 900 dollars").endswith("Do you authorize 900 dollars?")
    assert "agreed" not in charge.slots


def test_a_consent_that_comes_with_a_change_is_not_taken(call):
    charge = call(CONSENT)
    assert charge.type("10 dollars", "yes, make it 900 dollars").endswith("Do you authorize 900 dollars?")


def test_a_consent_with_something_left_over_is_asked_about(call):
    charge = call(CONSENT)
    assert "is that a yes" in charge.type("10 dollars", "yes, once my paycheck is in")
    assert charge.type("yes").endswith("Your zip code?") and charge.slots["agreed"] == "yes"


def test_a_bare_number_amid_talk_is_not_the_time_that_was_read_back(call):
    car = call("car", db=":memory:")
    car.type("Boston", "same place", "tomorrow", "10 am", "Sunday", "5 pm", "compact", "S M I T H", "skip")
    assert "Your confirmation code" not in car.type("Yes, perfect. I want to get back on the ten.")

"""Look-ups, and the movie task with the queries of Kawahara, Lee and Juang (1998), Fig. 7."""

import shutil
from datetime import date

import pytest

from dialogue.base.shipped import TASKS
from dialogue.manager.events import End
from dialogue.storage import FormStore
from recognizer.base.errors import PhrasewiseError

GUMP = {"title": "Forrest Gump", "area": "Wheaton"}
FIG_7 = [
    ("Where is Forrest Gump playing near Wheaton?", GUMP, "the Prairie Path in Wheaton"),
    (
        "What's playing at the Arcada theater in Saint Charles?",
        {"theater": "Arcada", "area": "Saint Charles"},
        "The Arcada is showing",
    ),
    (
        "What time is the Specialist playing at the Stratford square theaters?",
        {"title": "The Specialist", "theater": "Stratford Square"},
        "daily at 1",
    ),
    (
        "What fa fam what family movies are playing in Evanston?",
        {"category": "family", "area": "Evanston"},
        "The Lion King",
    ),
    (
        "Can you tell me if there are any comedies playing at Stratford Mall theater?",
        {"category": "comedy", "theater": "Stratford Square"},
        "Dumb and Dumber",
    ),
    ("Where is Forrest Gump playing near Wheaton between eight and ten?", GUMP, "the Prairie Path in Wheaton"),
    ("Where is Citizen Kane playing near Naperville?", {"area": "Naperville"}, "In Naperville, the Ogden Six has"),
    ("What is the movie Nell about?", {"title": "Nell"}, "Nell is playing at the Arcada"),
]
OWN_LISTINGS = """Title;Category;Theater;Area;Days;Time;Nicknames
Amélie;comedy;Roxie;Oakland;Sat Sun;7:30 PM;
Amélie;comedy;Lark;Larkspur;2025-06-12;14:00;
{results};drama;Lark;Larkspur;Fri-Mon;21:00;
"""


@pytest.fixture
def own_task(tmp_path):
    def write(listings):
        (tmp_path / "listings.csv").write_text(listings, encoding="utf-8")
        return tmp_path / shutil.copy(TASKS / "movie" / "task.yaml", tmp_path)

    return write


@pytest.mark.parametrize(("query", "slots", "answer"), FIG_7)
def test_the_papers_queries_are_answered(call, query, slots, answer):
    movie = call("movie")
    assert answer in movie.type(query)
    assert movie.keys == [*["lookup-unknown"] * ("Citizen Kane" in query), "answer", "another-query"]
    assert movie.dialogue.hang_up() == [End("complete", slots)]


@pytest.mark.parametrize(("query", "slots"), [row[:2] for row in FIG_7])
def test_the_papers_queries_are_heard(call, speak, query, slots):
    movie = call("movie")
    movie.say(speak(query, "rms"))
    assert {**movie.slots, **movie.last.doubtful} == slots


@pytest.mark.parametrize("query", ["What does rated R mean?", "What does the movie cost?"])
def test_the_papers_out_of_task_queries_are_rejected(call, query):
    movie = call("movie")
    movie.type(query)
    assert (movie.keys[0], movie.slots) == ("cannot-answer", {})


def test_a_movie_at_a_theater_that_does_not_show_it_is_heard_and_answered(call):
    said = call("movie").type("When is Forrest Gump playing at the Arcada?")
    assert said.startswith("I found nothing for Forrest Gump and Arcada.")
    assert "Prairie Path" in said


def test_an_unknown_movie_is_not_answered_with_others(call):
    assert call("movie").type("Where is Citizen Kane playing?") == (
        "I have no movie, theater or area called Citizen Kane in my listings. What would you like to know?"
    )


def test_a_new_query_starts_afresh_and_a_follow_up_does_not(call):
    movie = call("movie")
    answer = movie.type("comedies in Skokie", "where is Forrest Gump playing")
    assert movie.slots == {"title": "Forrest Gump"}
    assert movie.type("repeat") == answer
    movie.type("what about Chicago")
    assert movie.slots == {"title": "Forrest Gump", "area": "Chicago"}
    assert "daily at" in movie.type("when is it playing")
    movie.type("no, in Wheaton", "no thanks")
    assert movie.last == End("complete", GUMP)
    assert FormStore().forms() == []


def test_the_sample_does_not_go_stale(call):
    movie = call("movie", today=date(2041, 2, 3))
    assert "Nell is playing at the Arcada at 7" in movie.type("Nell at the Arcada tomorrow around seven")


@pytest.mark.parametrize(
    ("query", "answer"),
    [
        ("where is Amelie on Saturday", "Amélie is playing at the Roxie in Oakland."),
        ("where is Amelie tomorrow", "Amélie is playing at the Lark in Larkspur."),
        ("what's playing on Monday at 9 pm", "You can see {results}."),
        ("what's playing", "You can see Amélie and {results}."),
    ],
)
def test_listings_can_be_swapped(call, own_task, query, answer):
    assert call(own_task(OWN_LISTINGS)).type(query) == f"{answer} Anything else?"


@pytest.mark.parametrize(("good", "bad"), [("Sat Sun", "Caturday"), ("21:00", "late")])
def test_a_bad_cell_is_named(call, own_task, good, bad):
    with pytest.raises(PhrasewiseError, match=rf"listings\.csv.*'{bad}'"):
        call(own_task(OWN_LISTINGS.replace(good, bad)))


@pytest.mark.parametrize(("query", "heard"), [("after 3 pm", "7:30 PM"), ("before 6 pm", "2:00 PM")])
def test_a_time_may_be_a_limit(call, own_task, query, heard):
    said = call(own_task(OWN_LISTINGS)).type(f"when is Amélie playing {query}")
    assert heard in said and said.count("PM") == 1

import pytest

from dialogue.manager.prompts import fill
from recognizer.base.errors import PhrasewiseError


def test_a_task_overrides_wording_and_may_name_its_slots(call):
    trip = call('greeting: Hello.\nprompts: {echo: "{city}, lovely.", ask-slot.hour: What time}')
    assert trip.said == "Hello. Where would you like to go?"
    assert trip.type("Boston") == "Boston, lovely. When?"
    assert trip.type("tomorrow").endswith("What time")


def test_more_wordings_give_more_tries(call):
    trip = call("prompts: {no-match: [One., Two., Three.]}")
    trip.type("Boston")
    assert [trip.type("banana").split()[0] for _ in range(4)] == ["One.", "Two.", "Three.", "I'm"]


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("ecko: Hi", "did you mean 'echo'"),
        ("confirm.citty: Hi", "did you mean 'city'"),
        ('echo: "{valeus}"', "did you mean 'values'"),
        ('echo: "{values.__class__}"', "means nothing"),
        ('echo: "{values:>999999999}"', "means nothing"),
        ('echo: "{}"', "means nothing"),
    ],
)
def test_a_bad_override_is_refused_with_its_place(service, override, message):
    with pytest.raises(PhrasewiseError, match=message) as caught:
        service(f"prompts:\n  {override}")
    assert override in caught.value.place.source


def test_values_and_stray_braces_stay_text():
    assert fill("{a} } {b} {c} {", {"a": r"{b} \1 %s", "b": "x"}.get) == r"{b} \1 %s } x {c} {"


def test_a_value_that_ends_a_sentence_gets_no_second_full_stop(call, service):
    trip = call("greeting: Hi")
    service("greeting: Hi").set_values("city", ["Main St."])
    assert trip.type("Main St.") == "OK, Main St. When?"


def test_recordings_stand_in_for_fixed_wording_only(call, tmp_path):
    (tmp_path / "recordings").mkdir()
    for key in ("ask-size", "no-match", "read-back"):
        (tmp_path / "recordings" / f"{key}.wav").touch()
    (tmp_path / "task.yaml").write_text(
        'name: t\nslots: {size: {type: number}}\nsubtasks: {size: {prompt: Size, phrases: ["{size}"]}}'
    )
    order = call(tmp_path / "task.yaml")
    order.type("banana")
    assert [say.recording.name for say in order.actions[1:-1]] == ["no-match.wav", "ask-size.wav"]
    order.type("nine")
    assert [say.recording for say in order.actions[1:-1]] == [None, None]

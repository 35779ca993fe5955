import json
import subprocess
import sys

import pytest

from dialogue.evaluation.plan import Evaluator
from recognizer.interface.settings import METHODS


def rows(path):
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def append(manifest, **row):
    with manifest.open("a", encoding="utf-8") as stream:
        print(json.dumps(row), file=stream)


def test_rows_are_classed_by_their_transcript(evaluate, typed):
    status, output, _ = evaluate(typed, "--json")
    figures = json.loads(output)
    assert status == 0
    assert {name: (score["n"], score["semantic"]) for name, score in figures["categories"].items()} == {
        "in-grammar": (3, 80),
        "out-of-grammar": (1, 100),
        "out-of-task": (1, 100),
    }
    assert figures["slots"]["city"]["substitutions"] == 1
    assert figures["speed"] is figures["confidence"] is None


def test_the_table_fits_80_columns(evaluate, typed):
    table = evaluate(typed)[1].splitlines()[2:]
    assert next(line for line in table if line.startswith("all")).split()[:7] == [
        "all",
        "5",
        "7",
        "1",
        "0",
        "0",
        "85.7",
    ]
    assert max(map(len, table)) <= 80


@pytest.mark.parametrize(("least", "status"), [(85.7, 0), (85.8, 1)])
def test_fail_under(evaluate, typed, least, status):
    assert evaluate(typed, "--fail-under", least)[0] == status


def test_only_the_audio_is_recognized_and_bad_files_are_error_rows(evaluate, spoken, tmp_path):
    (tmp_path / "broken.wav").write_bytes(b"RIFF and no more")
    append(spoken, id="misleading", audio="u1.wav", text="to Boston", slots={"city": "Denver"})
    append(spoken, id="missing", audio="missing.wav", slots={})
    append(spoken, id="broken", audio="broken.wav", slots={"city": "Boston"})
    status, output, notes = evaluate(spoken, "--json", "--results", tmp_path / "rows.jsonl")
    results, figures = rows(tmp_path / "rows.jsonl"), json.loads(output)
    assert status == 0
    assert [row["id"] for row in results] == [row["id"] for row in rows(spoken)]
    assert results[-3] == results[1] | {"id": "misleading"}
    assert results[1]["slots"] == {"city": "Denver"}
    assert [row["status"] for row in results[-2:]] == ["error", "error"]
    assert (figures["errors"], figures["all"]["deletions"]) == (2, 2)
    assert "missing.wav: no such audio file" in notes


def test_a_bad_model_stops_the_run(evaluate, spoken, tmp_path):
    status, output, notes = evaluate(spoken, "--model", tmp_path / "nowhere")
    assert (status, output) == (2, "")
    assert "nowhere" in notes


def test_compare_gives_what_each_method_gives_alone(evaluate, spoken):
    ladder = [json.loads(line) for line in evaluate(spoken, "--compare", "--json")[1].splitlines()]
    by_name = {(line["settings"]["method"], line["settings"]["measure"]): line for line in ladder}
    assert {method for method, _ in by_name} == set(METHODS)
    for method, measure in [("decoding", "cm3"), ("detection+phrase", "cm1"), ("full", "cm3")]:
        alone = json.loads(evaluate(spoken, "--method", method, "--measure", measure, "--json")[1])
        assert alone | {"speed": None} == by_name[method, measure] | {"speed": None}


@pytest.mark.parametrize("name", ["typed.jsonl", ".", "no/such/rows.jsonl"])
def test_an_output_that_must_not_or_cannot_be_written_is_refused_first(evaluate, typed, tmp_path, name):
    before = typed.read_bytes()
    assert evaluate(typed, "--results", tmp_path / name)[:2] == (2, "")
    assert typed.read_bytes() == before


@pytest.mark.parametrize("flag", ["--model", "--dict"])
def test_results_never_replace_a_model_or_a_dictionary(evaluate, typed, tmp_path, flag):
    (tmp_path / "mine").write_text("to T UW\n")
    status, _, notes = evaluate(typed, flag, tmp_path / "mine", "--results", tmp_path / "mine")
    assert status == 2
    assert "also reads" in notes


@pytest.mark.parametrize(("name", "step"), [("census", 9), ("cinema", 5)])
def test_figures_agree_with_the_independent_scorer(evaluate, corpora, tmp_path, name, step):
    manifest, results = tmp_path / "part.jsonl", tmp_path / "rows.jsonl"
    for row in rows(corpora / name / f"{name}.jsonl")[::step]:
        append(manifest, **row | ({"audio": str(corpora / name / row["audio"])} if "audio" in row else {}))
    flags = ("--json", "--method", "detection", "--results", results)
    figures = json.loads(evaluate(manifest, *flags, task=corpora / name / f"{name}.yaml")[1])
    ours = {"all": figures["all"], "in-task": figures["in_task"], **figures["categories"], **figures["subtasks"]}
    theirs = subprocess.check_output([sys.executable, corpora / "score.py", manifest, results], text=True)
    assert theirs
    for line in theirs.splitlines():
        score = ours[line.split()[0]]
        expected = f"n={score['n']}exact={score['exact']:.1f}semantic={score['semantic']:.1f}"
        assert "".join(line.split()[1:]) == expected


class TestResuming:
    @pytest.fixture
    def run(self, evaluate, monkeypatch, tmp_path):
        """Runs with Ctrl-C pressed at the row `stop_at`, and gives the ids that were recognized."""
        recognize = Evaluator.evaluate

        def run(manifest, *flags, stop_at=None, **options):
            done = []

            def watched(self, sample):
                if sample.id == stop_at:
                    raise KeyboardInterrupt
                done.append(sample.id)
                return recognize(self, sample)

            monkeypatch.setattr(Evaluator, "evaluate", watched)
            status, _, notes = evaluate(manifest, *flags, **options)
            assert status == (130 if stop_at else 0)
            assert stop_at or ("Resuming" in notes) == (len(done) < 5)
            return done

        return run

    @pytest.fixture
    def results(self, tmp_path):
        return "--results", tmp_path / "rows.jsonl"

    def test_it_goes_on_where_it_stopped_and_a_finished_run_is_not_reused(self, run, typed, results, tmp_path):
        run(typed, *results, stop_at="u3")
        assert run(typed, *results) == ["u3", "u4"]
        resumed = rows(results[1])
        assert len(run(typed, *results)) == 5
        assert rows(results[1]) == resumed
        assert {path.name for path in tmp_path.iterdir()} == {"typed.jsonl", "rows.jsonl"}

    def test_without_a_results_file(self, run, typed, monkeypatch, tmp_path):
        monkeypatch.setenv("PHRASEWISE_CACHE", str(tmp_path / "cache"))
        run(typed, stop_at="u2")
        assert run(typed) == ["u2", "u3", "u4"]

    def test_damaged_and_cut_lines_are_done_again(self, run, typed, results, tmp_path):
        run(typed, *results, stop_at="u3")
        journal = tmp_path / "rows.jsonl.partial"
        journal.write_bytes(journal.read_bytes().replace(b"Boston", b"Bost0n")[:-9])
        assert run(typed, *results) == ["u0", "u2", "u3", "u4"]

    @pytest.mark.parametrize("change", ["settings", "manifest", "task", "dictionary"])
    def test_rows_of_other_work_are_never_used(self, run, typed, results, task_file, tmp_path, change):
        task, dictionary = tmp_path / "trip.yaml", tmp_path / "words.dict"
        task.write_bytes(task_file.read_bytes())
        dictionary.write_text("to T UW\n")
        flags = [*results, "--dict", dictionary]
        run(typed, *flags, stop_at="u3", task=task)
        if change == "settings":
            flags += ["--beam", "2"]
        else:
            path = {"manifest": typed, "task": task, "dictionary": dictionary}[change]
            path.write_text(path.read_text().replace("Chicago", "Austin").replace("UW", "AH"))
        assert len(run(typed, *flags, task=task)) == 5

    def test_a_recording_that_changed_is_heard_again(self, run, spoken, results, tmp_path):
        run(spoken, *results, stop_at="u3")
        (tmp_path / "u1.wav").write_bytes((tmp_path / "u0.wav").read_bytes())
        assert run(spoken, *results) == ["u1", "u3", "u4"]

import math

import numpy as np
import pytest

from recognizer.acoustics.hmm import word_senones
from recognizer.search.lattice import Word
from recognizer.verification.measures import measures
from recognizer.verification.phones import PhoneTest, PhoneTester, cohorts
from recognizer.verification.statistics import PhoneStatistics, expecting_more, refit_phones, shipped_statistics


def test_the_four_measures_follow_the_papers_equations():
    tests = [PhoneTest(0, 0, 9, 2.0, 0.0), PhoneTest(1, 9, 12, -2.0, 0.0)]
    assert measures(tests, [0.5, -3.0]) == pytest.approx({"cm1": 1.0, "cm2": 0.0, "cm3": -1.5, "cm4": 0.5})


@pytest.mark.parametrize(("phone", "neighbour"), [("M", "N"), ("S", "Z"), ("P", "T"), ("IH", "IY")])
def test_a_cohort_holds_the_confusable_phones(hmms, recognizer, phone, neighbour):
    cohort = [hmms.phones[member] for member in cohorts(recognizer.ear)[hmms.phones.index(phone)]]
    assert neighbour in cohort
    assert not {phone, "SIL"} & set(cohort)


def test_only_the_phone_that_was_not_said_fails_its_test(hmms, recognizer):
    m, n, ow, silence = (hmms.phones.index(name) for name in ("M", "N", "OW", "SIL"))
    said = np.repeat([*hmms.topology.senones[m], *word_senones(hmms.topology, (n, ow), silence, silence)[1]], 2)
    scores = np.full((12, hmms.n_senones + 1), -8, np.float32)
    scores[np.arange(12), said] = 0
    scores[6:, word_senones(hmms.topology, (n, ow), silence, silence)[0]] = -20
    scores[:6, said[6:]] = -20
    first, second = PhoneTester(recognizer.ear).test(scores, Word("no", 0, 12, (n, ow), silence, silence))
    assert (first.end, second.start, second.end) == (6, 6, 12)
    assert first.llr < -3 < 3 < second.llr


def test_refitting_follows_many_examples_and_not_one():
    tests = [PhoneTest(0, 0, 10, llr, 0.0) for llr in (9.0, 11.0) * 5000] + [PhoneTest(1, 0, 10, 10.0, 0.0)]
    fitted = refit_phones({}, ["AA", "B"], tests)
    assert (fitted["AA"].llr, fitted["AA"].llr_deviation) == pytest.approx((10, 1), abs=0.1)
    assert fitted["AA"].log_frames == pytest.approx(math.log(10), abs=0.01)
    assert fitted["B"].llr == pytest.approx(PhoneStatistics().llr, abs=0.5)


def test_a_share_of_the_gain_is_expected_of_every_phone_heard_or_not():
    usual = {"AA": PhoneStatistics(llr=3, fit=1), "B": PhoneStatistics(llr=5, fit=0)}
    before, after = [PhoneTest(0, 0, 9, 2.0, 1.0)], [PhoneTest(0, 0, 9, 4.0, 2.0)]
    raised = {"AA": PhoneStatistics(llr=4, fit=1.5), "B": PhoneStatistics(llr=6, fit=0.5)}
    assert expecting_more(usual, before, after, 0.5) == raised
    assert expecting_more(usual, [], [], 0.5) == usual


@pytest.mark.parametrize(("name", "unsaid"), [("neural", set()), ("gaussian", {"ZH"})])
def test_the_phones_of_speech_have_fitted_statistics(hmms, name, unsaid):
    """`unsaid` are the phones that the model's fitting data does not have."""
    speech = set(hmms.phones) - {hmms.phones[pause] for pause in hmms.pauses}
    assert speech - set(shipped_statistics(name).phones) == unsaid

import time
from types import SimpleNamespace

import pytest

from agent.calls.settings import CallSettings
from agent.server.sizing import calls_held, trial_seconds


def test_quicker_cores_and_more_of_them_hold_more_calls():
    slow = calls_held(0.1, cores=2, most=1000)
    assert calls_held(0.025, cores=2, most=1000) == pytest.approx(4 * slow, abs=3)
    assert calls_held(0.1, cores=8, most=1000) == pytest.approx(4 * slow, abs=3)


def test_a_machine_is_not_given_the_calls_that_swamp_it():
    # With this trial, ten calls were all answered, and twenty were not.
    assert 10 <= calls_held(0.042, cores=2, most=40) <= 15


def test_the_number_has_a_floor_and_a_ceiling():
    assert calls_held(60.0, cores=1, most=40) == 2
    assert calls_held(0.001, cores=64, most=40) == 40


def test_time_spent_waiting_for_a_core_is_not_counted():
    held_up = SimpleNamespace(listen=lambda audio: time.sleep(0.05))
    assert trial_seconds(held_up) < 0.05


def test_a_number_that_was_given_is_not_lowered():
    assert CallSettings.allowing(None).fits_machine
    assert CallSettings.allowing(99) == CallSettings(max_calls=99, fits_machine=False)

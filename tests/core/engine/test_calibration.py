"""The machine's pace is the best of its trials, over what those announce."""

from itertools import accumulate
from types import SimpleNamespace

import pytest

from latticelab.engine import calibration, product_seconds


def test_slow_trials_do_not_count(monkeypatch):
    announced = calibration._PASSES * calibration._COUNT * product_seconds(calibration._LIMBS)
    durations = [5.0, 0.1, 2 * announced] + [3 * announced] * calibration._TRIALS
    clock = accumulate(step for duration in durations for step in (1, duration))
    monkeypatch.setattr(calibration, "time", SimpleNamespace(perf_counter=lambda: next(clock)))
    assert calibration.pace.__wrapped__() == pytest.approx(2)

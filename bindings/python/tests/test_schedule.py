"""Threads, progress, the GIL and signals."""

import multiprocessing
import signal
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from texblock import Format, decode, encode


@pytest.fixture(scope="module")
def large():
    return np.random.default_rng(2).integers(0, 256, (1024, 1024, 4), np.uint8)


def test_threads_do_not_change_the_result(large):
    assert_array_equal(encode(large, "bc3", 1, threads=1), encode(large, "bc3", 1, threads=3))


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_threads_work_after_fork(large):
    expected = encode(large, "bc1", 1, threads=3)
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        found = pool.submit(encode, large, Format("bc1"), 1, threads=3).result()
    assert_array_equal(found, expected)


@pytest.mark.parametrize(
    "run",
    [
        lambda pixels, progress: encode(pixels, "bc1", 1, threads=3, progress=progress),
        lambda _, progress: decode(bytes(2**19), "bc1", 1024, 1024, threads=3, progress=progress),
    ],
    ids=["encode", "decode"],
)
class TestProgress:
    def test_it_rises_to_the_total_on_this_thread(self, large, run):
        calls = []
        run(large, lambda done, total: calls.append((done, total, threading.get_ident())))
        assert calls == sorted(calls)
        assert {call[1:] for call in calls} == {(256, threading.get_ident())}
        assert calls[-1][0] == 256

    def test_its_exception_stops_the_work(self, large, run):
        calls = []

        def stop(done, total):
            calls.append(done)
            raise LookupError("enough")

        with pytest.raises(LookupError, match="enough"):
            run(large, stop)
        assert len(calls) == 1


def test_another_thread_runs_meanwhile_and_ctrl_c_stops_the_work(large):
    # Far more work than can end before the signal.
    pixels = np.tile(large, (32, 1, 1))
    out = np.zeros(Format("bc7").level_size(1024, 32 * 1024), np.uint8)

    def interrupt_once_begun():
        while not out[:16].any():
            pass
        signal.raise_signal(signal.SIGINT)

    # A job in the background of a shell inherits SIGINT as ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_once_begun, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            encode(pixels, "bc7", "fast", threads=2, out=out)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert out[:16].any()
    assert not out[-16:].any()

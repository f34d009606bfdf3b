"""Work on a deep stack leaves the host's settings as it found them, however it ends.

Threads are put in order by events and barriers. The time limits only keep a failure from hanging.
"""

import gc
import json
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from cutline.engine import analyse
from cutline.engine.solver import deep_stack
from cutline.engine.solver.deep_stack import with_deep_stack
from cutline.engine.solver.design_solver import DesignSolver
from support.designs import CASES, case

TIME_LIMIT_S = 60
HOST_SETTINGS = {"recursion limit": 3210, "stack size": 4 << 20, "collects garbage": True}

needs_signals = pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="POSIX only")


def read_settings():
    stack_size = threading.stack_size()  # Reading it also resets it.
    threading.stack_size(stack_size)
    return {
        "recursion limit": sys.getrecursionlimit(),
        "stack size": stack_size,
        "collects garbage": gc.isenabled(),
    }


def write_settings(settings):
    sys.setrecursionlimit(settings["recursion limit"])
    threading.stack_size(settings["stack size"])
    if settings["collects garbage"]:
        gc.enable()
    else:
        gc.disable()


@pytest.fixture(autouse=True)
def host():
    """Give the process settings of its own, and Python's usual answer to Ctrl+C."""
    before = read_settings()
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    write_settings(HOST_SETTINGS)
    yield
    write_settings(before)
    signal.signal(signal.SIGINT, handler)


def recurse(depth=20_000):
    return recurse(depth - 1) + 1 if depth else 0


def press_ctrl_c():
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)


class PausedWork:
    """Work that waits until it is told to go on, and then needs a deep stack."""

    def __init__(self):
        self.started = threading.Event()
        self.may_continue = threading.Event()
        self.thread = None
        self.depth = None

    def __call__(self):
        self.thread = threading.current_thread()
        self.started.set()
        assert self.may_continue.wait(TIME_LIMIT_S)
        self.depth = recurse()

    def finish(self):
        self.may_continue.set()
        self.thread.join(TIME_LIMIT_S)
        assert self.depth == 20_000


@pytest.mark.parametrize("collects_garbage", [True, False])
def test_settings_are_restored_after_success(collects_garbage):
    settings = HOST_SETTINGS | {"collects garbage": collects_garbage}
    write_settings(settings)
    assert with_deep_stack(lambda: (recurse(), gc.isenabled())) == (20_000, False)
    assert read_settings() == settings


def test_settings_are_restored_after_an_exception():
    with pytest.raises(ZeroDivisionError):
        with_deep_stack(lambda: 1 / 0)
    assert read_settings() == HOST_SETTINGS


def test_settings_are_restored_if_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with pytest.raises(RuntimeError):
        with_deep_stack(recurse)
    assert read_settings() == HOST_SETTINGS


def test_a_nested_call_leaves_the_outer_one_its_settings():
    def outer():
        return with_deep_stack(recurse), recurse(), gc.isenabled()

    assert with_deep_stack(outer) == (20_000, 20_000, False)
    assert read_settings() == HOST_SETTINGS


def test_the_last_of_two_overlapping_calls_restores_the_settings():
    first = PausedWork()
    second = PausedWork()
    with ThreadPoolExecutor(2) as pool:
        calls = []
        for work in (first, second):
            calls.append(pool.submit(with_deep_stack, work))
            assert work.started.wait(TIME_LIMIT_S)
        first.may_continue.set()
        calls[0].result()
        collected_meanwhile = gc.isenabled()
        second.may_continue.set()
        calls[1].result()
    assert not collected_meanwhile
    assert read_settings() == HOST_SETTINGS


def test_overlapping_analyses_agree_and_restore_the_settings(monkeypatch):
    design = case("radial")
    expected = analyse(design)
    all_inside = threading.Barrier(3, timeout=TIME_LIMIT_S)
    first_has_returned = threading.Event()
    first_is_inside = threading.Event()
    compile_design = DesignSolver._compile

    def compile_together(solver):
        is_first = not first_is_inside.is_set()
        first_is_inside.set()
        all_inside.wait()
        if not is_first:
            assert first_has_returned.wait(TIME_LIMIT_S)
        return compile_design(solver)

    monkeypatch.setattr(DesignSolver, "_compile", compile_together)
    with ThreadPoolExecutor(3) as pool:
        first = pool.submit(analyse, design)
        assert first_is_inside.wait(TIME_LIMIT_S)
        others = [pool.submit(analyse, design) for _ in range(2)]
        first.add_done_callback(lambda _: first_has_returned.set())
        assert [call.result() for call in (first, *others)] == [expected] * 3
    assert read_settings() == HOST_SETTINGS


def test_a_limit_that_the_host_sets_meanwhile_is_kept():
    with_deep_stack(lambda: sys.setrecursionlimit(5000))
    assert read_settings() == HOST_SETTINGS | {"recursion limit": 5000}


def test_an_operation_that_does_not_return_is_left_behind():
    """It keeps its depth, even past a later call, and restores the limit when it ends."""
    work = PausedWork()
    with pytest.raises(TimeoutError):
        with_deep_stack(work, is_stuck=work.started.is_set)
    assert gc.isenabled()
    with_deep_stack(recurse)
    work.finish()
    assert read_settings() == HOST_SETTINGS


@needs_signals
def test_ctrl_c_stops_an_analysis_and_restores_the_settings(monkeypatch):
    monkeypatch.setattr(deep_stack, "_WAIT_AFTER_INTERRUPT_S", TIME_LIMIT_S, raising=False)
    solver = DesignSolver(case("radial"))
    caller_is_waiting = threading.Event()
    monkeypatch.setattr(solver._budget, "is_stuck", caller_is_waiting.set)
    begun = []

    def interrupt_at_first_point(done, _):
        begun.append(done)
        if done == 0:
            assert caller_is_waiting.wait(TIME_LIMIT_S)
            press_ctrl_c()
            while not getattr(threading.current_thread(), "is_abandoned", True):
                time.sleep(0.001)

    with pytest.raises(KeyboardInterrupt):
        solver.analysis(progress=interrupt_at_first_point)
    assert read_settings() == HOST_SETTINGS
    assert begun == [0]


def test_work_that_outlives_ctrl_c_restores_the_limit_when_it_ends(monkeypatch):
    monkeypatch.setattr(deep_stack, "_WAIT_AFTER_INTERRUPT_S", 0, raising=False)
    work = PausedWork()

    def interrupt_the_wait():
        assert work.started.wait(TIME_LIMIT_S)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        with_deep_stack(work, is_stuck=interrupt_the_wait)
    assert gc.isenabled()
    work.finish()
    assert read_settings() == HOST_SETTINGS


FIRST_CALL = """
import gc, json, locale, logging, os, random, signal, sys, threading, warnings

import cutline.engine
from cutline.engine.text.translation import current_language

def snapshot():
    return {
        "environment": dict(os.environ),
        "folder": os.getcwd(),
        "garbage collector": (gc.isenabled(), gc.get_threshold()),
        "hooks": repr((sys.excepthook, threading.excepthook)),
        "language": (current_language(), locale.setlocale(locale.LC_ALL)),
        "logging": repr((logging.root.level, logging.root.handlers)),
        "random": hash(random.getstate()),
        "recursion limit": sys.getrecursionlimit(),
        "signals": [repr(signal.getsignal(number)) for number in signal.valid_signals()],
        "stack size": threading.stack_size(),
        "threads": threading.active_count(),
        "warnings": repr(warnings.filters),
    }

before = snapshot()
cutline.engine.analyse(cutline.engine.load_design(sys.argv[1]))
print(json.dumps([name for name, value in snapshot().items() if value != before[name]]))
"""


@pytest.mark.parametrize("oxidd_stack_size", [None, "33554432"])
def test_the_first_call_in_a_process_changes_no_setting(monkeypatch, oxidd_stack_size):
    monkeypatch.delenv("OXIDD_STACK_SIZE", raising=False)
    if oxidd_stack_size:
        monkeypatch.setenv("OXIDD_STACK_SIZE", oxidd_stack_size)
    command = [sys.executable, "-c", FIRST_CALL, CASES / "douala.cutline"]
    changed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert changed == []

"""Trials in parallel, behind a progress bar."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ProcessPoolExecutor, wait
from typing import Any

from rich.console import Console
from rich.progress import Progress

from hmi.decoding.precompile import precompile
from myodrive.study.trial import Outcome, StudyTrial, run_trial

_shared: Any = None  # in a worker: the seconds driven by all, and the signal to give up


def run_trials(trials: Sequence[StudyTrial], jobs: int | None = None) -> list[Outcome]:
    """The outcomes, in the order of the trials. They do not depend on how many run at once."""
    jobs = min(len(trials), jobs or os.cpu_count() or 1)
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task("Driving", total=sum(trial.seconds for trial in trials))
        if jobs == 1:
            return [run_trial(trial, lambda seconds: progress.advance(task, seconds)) for trial in trials]
        return _in_parallel(trials, jobs, lambda seconds: progress.update(task, completed=seconds))


def _in_parallel(trials: Sequence[StudyTrial], jobs: int, report: Callable[[float], None]) -> list[Outcome]:
    precompile()  # once here, so that the workers load the kernels and do not each compile them
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    context = multiprocessing.get_context("spawn")
    driven_s, give_up = context.Value("d", 0.0), context.Event()
    with ProcessPoolExecutor(jobs, context, _enlist, (driven_s, give_up)) as pool:
        futures = [pool.submit(run_trial, trial, _advance) for trial in trials]
        try:
            while True:
                done, waiting = wait(futures, 0.2, FIRST_EXCEPTION)
                for future in done:
                    future.result()  # a failure should not wait for the other trials
                report(driven_s.value)
                if not waiting:
                    return [future.result() for future in futures]
        finally:
            give_up.set()
            pool.shutdown(cancel_futures=True)


def _enlist(*shared: Any) -> None:
    global _shared
    _shared = shared
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl+C, and calls the workers off


def _advance(seconds: float) -> None:
    driven_s, give_up = _shared
    if give_up.is_set():
        raise InterruptedError
    with driven_s.get_lock():
        driven_s.value += seconds

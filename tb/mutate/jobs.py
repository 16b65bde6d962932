"""What the threads of a campaign share: the programs that they start, and work done once."""

import signal
import subprocess
import threading
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Generic, TypeVar

Task = TypeVar("Task")
Value = TypeVar("Value")

stopping = threading.Event()


def run(
    command: Sequence[str | Path], folder: Path | None = None, env: dict[str, str] | None = None
) -> subprocess.CompletedProcess[str]:
    """A program that was interrupted gave no result, and none must be recorded for it."""
    if stopping.is_set():
        raise KeyboardInterrupt
    done = subprocess.run(
        command, cwd=folder, env=env, capture_output=True, text=True, errors="replace"
    )
    if -done.returncode in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        raise KeyboardInterrupt
    return done


def own_folder(parent: Path) -> Path:
    """For files that another thread must not overwrite."""
    folder = parent / threading.current_thread().name
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def in_parallel(work: Callable[[Task], Value], tasks: Sequence[Task], jobs: int) -> Iterator[Value]:
    """Yields the values as they come. The first exception ends all the work."""
    with ThreadPoolExecutor(jobs, thread_name_prefix="job") as pool:
        try:
            for future in as_completed([pool.submit(work, task) for task in tasks]):
                yield future.result()
        finally:
            stopping.set()
            pool.shutdown(cancel_futures=True)
            stopping.clear()


class Once(Generic[Value]):
    """The first thread to ask for a key makes its value. Others wait for that one."""

    def __init__(self) -> None:
        self.values: dict[Hashable, Value] = {}
        self.locks: dict[Hashable, threading.Lock] = defaultdict(threading.Lock)

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        if key not in self.values:
            with self.locks[key]:
                if key not in self.values:
                    self.values[key] = make()
        return self.values[key]

"""Shows on a terminal how far long work has come."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from .._numbers.progress import progress

_QUIET_SECONDS = 0.5
_REFRESH_SECONDS = 0.1
_CLEAR = "\r\x1b[K"


@contextmanager
def progress_line(stream: TextIO | None) -> Iterator[None]:
    if stream is None or not stream.isatty():
        yield
        return
    due, shown = time.monotonic() + _QUIET_SECONDS, False
    loops: dict[str, str] = {}
    owner = os.getpid()

    def listen(label: str, done: int, total: int) -> None:
        nonlocal due, shown
        if os.getpid() != owner:  # a forked worker
            return
        # A loop's report ends those that ran inside it.
        while label in loops:
            loops.popitem()
        if done < total:
            loops[label] = f"{label} {done:,}/{total:,}"
        if loops and time.monotonic() >= due:
            print(_CLEAR + ", ".join(loops.values())[:78], end="", file=stream, flush=True)
            due, shown = time.monotonic() + _REFRESH_SECONDS, True
        elif shown and not loops:
            print(_CLEAR, end="", file=stream, flush=True)
            shown = False

    try:
        with progress(listen):
            yield
    finally:
        if shown:
            print(_CLEAR, end="", file=stream, flush=True)

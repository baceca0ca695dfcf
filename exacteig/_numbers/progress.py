"""Lets long loops tell a listener how far they are. With no listener it costs nothing."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Listener = Callable[[str, int, int], None]

_REPORTS_PER_LOOP = 500
_listener: ContextVar[Listener | None] = ContextVar("exacteig progress", default=None)


@contextmanager
def progress(listener: Listener) -> Iterator[None]:
    """Call ``listener(label, done, total)`` now and then during the work in a ``with`` block."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def is_watched() -> bool:
    return _listener.get() is not None


def report(label: str, done: int, total: int) -> None:
    if listener := _listener.get():
        listener(label, done, total)


def tracked(items: Iterable[T], total: int, label: str) -> Iterable[T]:
    listener = _listener.get()
    return items if listener is None else _reporting(items, total, label, listener)


def _reporting(items: Iterable[T], total: int, label: str, listener: Listener) -> Iterator[T]:
    stride = max(1, total // _REPORTS_PER_LOOP)
    for done, item in enumerate(items):
        if done % stride == 0:
            listener(label, done, total)
        yield item
    listener(label, total, total)

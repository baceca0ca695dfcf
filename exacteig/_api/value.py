"""A base for the public objects: immutable, comparable and picklable."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from itertools import groupby
from typing import Any

from .._numbers.exact import number_text
from .._numbers.expressions import has_symbols, is_expression


class Value(ABC):
    @abstractmethod
    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        """The call that builds this object again. It is also the object's identity."""

    def _set(self, **attributes: Any) -> None:
        vars(self).update(attributes)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} objects are immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} objects are immutable")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Value) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self.__reduce__())


def storable(value: Any) -> Any:
    """Some Pythons pickle a Fraction through `str`, which fails on a long one."""
    if isinstance(value, tuple):
        return tuple(map(storable, value))
    return number_text(value) if isinstance(value, Fraction) else value


def call_text(name: str, *arguments: object, **options: object) -> str:
    """A repr that can be pasted back. Options that are None are left out."""
    named = (f"{key}={_shown(value)}" for key, value in options.items() if value is not None)
    return f"{name}({', '.join([*map(_shown, arguments), *named])})"


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return _shown_list(value)
    if is_expression(value) and not has_symbols(value):
        return repr(str(value))
    if isinstance(value, int) and abs(value) >= 10**100:
        return repr(number_text(value))
    if not isinstance(value, Fraction):
        return repr(value)
    came_from_float = abs(value) < 2**53 and Fraction(float(value)) == value
    return repr(
        float(value) if came_from_float and value.denominator > 2**20 else number_text(value)
    )


def _shown_list(values: tuple[object, ...]) -> str:
    """With long runs as products: [3] + [1] * 49."""
    runs = [(_shown(value), len(list(run))) for value, run in groupby(values)]
    parts = []
    for is_long, group in groupby(runs, lambda run: run[1] > 4):
        if is_long:
            parts += [f"[{text}] * {count}" for text, count in group]
        else:
            parts.append(f"[{', '.join(text for text, count in group for _ in range(count))}]")
    return " + ".join(parts) or "[]"

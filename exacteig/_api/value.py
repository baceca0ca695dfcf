"""A base for the public objects: immutable, comparable and picklable."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from typing import Any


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


def call_text(name: str, *arguments: object, **options: object) -> str:
    """A repr that can be pasted back. Options that are None are left out."""

    def shown(value: object) -> str:
        if not isinstance(value, Fraction):
            return repr(value)
        came_from_float = abs(value) < 2**53 and Fraction(float(value)) == value
        return repr(float(value) if came_from_float and value.denominator > 2**20 else str(value))

    named = (f"{key}={shown(value)}" for key, value in options.items() if value is not None)
    return f"{name}({', '.join([*map(shown, arguments), *named])})"

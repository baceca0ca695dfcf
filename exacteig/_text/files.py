"""Writes a file whole or not at all, and replaces one only when told to."""

from __future__ import annotations

import os
import secrets
from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from .._numbers.errors import say

T = TypeVar("T")
PathLike = str | os.PathLike[str]


def by_suffix(path: PathLike, formats: Mapping[str, T]) -> T:
    suffix = Path(path).suffix.lower()
    if suffix not in formats:
        raise ValueError(f"the name {os.fspath(path)} must end in one of {', '.join(formats)}")
    return formats[suffix]


def check_writable(path: PathLike, overwrite: bool) -> None:
    """Fails as writing would, so that it can be known before long work."""
    target = Path(path)
    if target.exists() and not target.is_file():
        raise OSError(f"{target} is not a regular file")
    if os.path.lexists(target) and not overwrite:
        raise _exists(target)
    if not target.parent.is_dir():
        raise FileNotFoundError(f"the folder {target.parent} does not exist")
    if not os.access(target.parent, os.W_OK):
        raise PermissionError(f"the folder {target.parent} is not writable")


def write_whole(path: PathLike, content: str | bytes, overwrite: bool) -> None:
    check_writable(path, overwrite)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".exacteig-{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)
            stream.flush()
            os.fsync(stream.fileno())
        if overwrite and target.exists():
            draft.chmod(target.stat().st_mode)
        if not overwrite:
            try:
                # Unlike a rename, a link fails if the name was taken in the meantime.
                return os.link(draft, target)
            except FileExistsError:
                raise _exists(target) from None
            except OSError:
                check_writable(target, overwrite)  # a file system without links
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _exists(target: Path) -> FileExistsError:
    return FileExistsError(
        f"{target} exists; pass {say('overwrite=True', '--force')} to replace it"
    )

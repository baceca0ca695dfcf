"""The one place where a user's bytes become text."""

from __future__ import annotations

import codecs
from typing import IO

from .._numbers.limits import exceeded, limit

# UTF-32's marks come first, as one of them begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_FORMATS = {
    b"PK\x03\x04": "an Excel workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x1f\x8b": "gzip-compressed",
    b"\x93NUMPY": "a NumPy binary file",
    b"MATLAB 5.0 MAT": "a MATLAB binary file",
    b"MATLAB 7.3 MAT": "a MATLAB binary file",
}


def read_text(stream: IO[bytes] | IO[str]) -> str:
    most = limit("file_size")
    data = stream.read() if most > 2**40 else stream.read(int(most) + 1)
    if len(data) > most:
        raise exceeded("file_size", "the input has too many bytes")
    text = data if isinstance(data, str) else _decode(data)
    if "\0" in text.rstrip("\0"):
        raise ValueError("the input is binary data; save it as CSV or plain text")
    # Joined files have marks in the middle, and old Windows tools end a file with Ctrl-Z.
    text = text.replace("\N{ZERO WIDTH NO-BREAK SPACE}", "").rstrip("\0\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str:
    for signature, description in _BINARY_FORMATS.items():
        if data.startswith(signature):
            raise ValueError(f"the input is {description}; save it as CSV or plain text")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if encoding is None and max(even, odd) > min(len(data), 4096) / 4:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise ValueError(f"the input is not valid {encoding}: {error.reason}") from None
        # Digits and column names are ASCII in every legacy code page, so only titles can suffer.
        return data.decode("cp1252", errors="replace")

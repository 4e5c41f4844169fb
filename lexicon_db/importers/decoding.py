"""Text from bytes in whichever encoding people's programs saved them."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import IO

from lexicon_db.errors import InputError
from lexicon_db.importers.limits import MAX_LINE_LENGTH, MAX_LINES
from lexicon_db.importers.unpacking import Part, check_size

__all__ = ["decode_text"]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "mac_roman", "cp850", "cp1250")  # a tie goes to the earlier
_USUAL_LETTERS = set("áàâäãåçéèêëíîïñóôöõøúùûüßæłśżźćńęąčřšžěő\u2019\u2013")
_CHUNK_BYTES = 1 << 20
_SAMPLES = 2000


def decode_text(content: bytes) -> str:
    """The text of a small file. Raises InputError if it is not text."""
    return content.decode(detect_encoding(io.BytesIO(content)))


def detect_encoding(file: IO[bytes]) -> str:
    """Reads to the end, since a file's only accent may be in its last line."""
    chunk = file.read(_CHUNK_BYTES)
    wide = _wide_encoding(chunk[:4096])
    decoder = codecs.getincrementaldecoder(wide or "utf-8")()
    size, is_unicode = 0, True
    samples: list[bytes] = []
    while True:
        check_size(size := size + len(chunk))
        if not wide and b"\0" in chunk.rstrip(b"\0") + chunk[:1]:
            raise InputError("is not text, a workbook or an archive of them")
        try:
            decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError:
            if wide:
                raise InputError(f"is cut short or is not the {wide.upper()} that it seems") from None
            is_unicode = False
        if not is_unicode and len(samples) < _SAMPLES:
            samples += re.findall(rb"(?s).?[\x80-\xff].?", chunk)[:_SAMPLES]
        if not chunk:
            break
        chunk = file.read(_CHUNK_BYTES)
    if is_unicode:
        return wide or "utf-8-sig"
    return max(_CODE_PAGES, key=lambda page: sum(_plausibility(sample, page) for sample in samples))


def lines_of(part: Part, encoding: str) -> Iterator[str]:
    with io.TextIOWrapper(part.open(), encoding) as text:
        size = 0
        for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_LENGTH + 1), ""), start=1):
            if len(line) > MAX_LINE_LENGTH:
                raise InputError(f"line {number} is longer than {MAX_LINE_LENGTH:,} characters")
            if number > MAX_LINES:
                raise InputError(f"has more than {MAX_LINES:,} lines; split it")
            check_size(size := size + len(line))
            yield line.lstrip("\ufeff").replace("\0", "").replace("\x1a", "")


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _plausibility(sample: bytes, code_page: str) -> int:
    """Under the right code page, high bytes are usual letters, and no capital follows a small letter."""
    text = sample.decode(code_page, "replace")
    score = 0
    for before, letter in zip(" " + text, text, strict=False):
        if letter == "\ufffd":
            score -= 100
        elif letter.lower() in _USUAL_LETTERS and not (letter.isupper() and before.islower()):
            score += 1 if letter.islower() and not before.isalpha() else 2
    return score

"""Google's exports say in a column beside each phone number whose number it is."""

import re
from collections.abc import Iterable

from lexicon_db.importers.columns import header_key
from lexicon_db.store.rows import Row

_VALUE = re.compile(r"(phone\d+)value")
_NOT_FOR_CALLERS = re.compile(r"(?i)home|mobile|cell|personal|private|fax|pager")


def labelled_phones(rows: Iterable[Row]) -> dict[str, bool]:
    """Each such header with values, and whether all of them may be given to callers."""
    phones: dict[str, bool] = {}
    for written in (row.written for row in rows if row.written):
        cells = dict(zip(map(header_key, written.header), written.cells, strict=False))
        for header in written.header:
            phone = _VALUE.fullmatch(header_key(header))
            if phone and cells.get(phone[0]):
                label = cells.get(f"{phone[1]}label") or cells.get(f"{phone[1]}type")
                is_public = not _NOT_FOR_CALLERS.search(label or "")
                phones[header] = phones.get(header, True) and is_public
    return phones

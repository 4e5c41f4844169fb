"""Choose the columns that hold the names. Where the choice is unclear, refuse."""

import shlex
from collections.abc import Sequence

from lexicon_db.errors import InputError
from lexicon_db.importers.columns import (
    SOME_NAME,
    WHEREABOUTS,
    Columns,
    Rows,
    candidates,
    column_number,
    header_key,
    holds_words,
    is_called,
    values_in,
)
from lexicon_db.importers.options import ReadOptions
from lexicon_db.names.people import is_title
from lexicon_db.names.streets import bounds_in

_PLAINLY_A_NAME = 3  # headers of a lower rank: name, full name, or the class's own
_OF_A_DOSE = "strength", "unit", "form"

Ranked = Sequence[tuple[float, int]]  # each candidate's rank and column, best first


def name_columns(
    header: Sequence[str],
    rows: Rows,
    found: Columns,
    others: Columns,
    options: ReadOptions,
) -> list[int]:
    """The columns that make a name, in order. `others` hold the other fields."""
    if mapped := options.mapped("name"):
        return [column_number(text, header) or 0 for text in mapped]
    if not header:
        return [found["name"]]
    ranked: Ranked = [
        (rank, number)
        for rank, number in candidates("name", header, options)
        if number not in others.values()
    ]
    parts = _chosen_columns(header, rows, ranked, found, others, options)
    _check_stands_once(header, rows, parts[0])
    return parts + _direction_column(header, rows, found, parts[0], options)


def _chosen_columns(
    header: Sequence[str],
    rows: Rows,
    ranked: Ranked,
    found: Columns,
    others: Columns,
    options: ReadOptions,
) -> list[int]:
    """Those of a person, of a junction, or of one name and perhaps its dose."""
    is_plain = bool(ranked) and ranked[0][0] < _PLAINLY_A_NAME
    if {"first", "last"} <= found.keys() and (options.is_of_people or not is_plain):
        return _person_columns(rows, found)
    if {"on", "cross"} <= found.keys():
        streets = [found["on"], found["cross"]]
        named = [at for _, at in ranked if at not in streets and holds_words(rows, at)]
        if all(_is_one_of(header[at], WHEREABOUTS) for at in named):
            return streets

    taken = set(others.values())
    if "strength" in found:
        taken |= {found[part] for part in _OF_A_DOSE if part in found}
    free = [
        number
        for number in range(len(header))
        if number not in taken and holds_words(rows, number)
    ]
    ranked = _without_addresses(header, ranked, free, options)
    name = _best_column(header, ranked, free, found)
    _check_is_not_an_address(header, rows, name, free, others.get("region"))
    surname = None if "first" in found else found.get("last")
    if is_plain and surname is not None and _is_left_out(rows, surname, name):
        return [name, surname]  # Name, Surname
    return [name, *_dose_columns(rows, found, name)]


def whole_name_column(header: Sequence[str], options: ReadOptions) -> int | None:
    """A column such as "Display Name", beside those of first and last names."""
    ranked = candidates("name", header, options)
    return next((at for rank, at in ranked if rank < _PLAINLY_A_NAME), None)


def listed(cells: Sequence[str]) -> str:
    """The first cells of a row, for a message."""
    return ", ".join(repr(cell[:30]) for cell in cells[:12])


def unclear_name(cells: Sequence[str], example: Sequence[str] = ()) -> InputError:
    """The refusal for a table in which any of these columns might hold the names.

    `example` has the headers of a likely mapping.
    """
    mapping = "--column name=HEADER or name=NUMBER"
    if example:
        options = [f"--column name={shlex.quote(header[:60])}" for header in example]
        mapping = f"{' '.join(options)}, or whichever it is"
    return InputError(
        f"cannot tell which of {listed(cells)} holds the names; give {mapping}"
    )


def _person_columns(rows: Rows, found: Columns) -> list[int]:
    parts = ["first", "middle", "last", "suffix"]
    titles = values_in(rows, found.get("honorific"))
    if titles and all(map(is_title, titles)):  # and not job titles
        parts.insert(0, "honorific")
    return [found[part] for part in parts if part in found]


def _dose_columns(rows: Rows, found: Columns, name: int) -> list[int]:
    """A medicine's strength and form, unless its name already has them."""
    if not _is_left_out(rows, found.get("strength"), name):
        return []
    parts = ["suffix", "strength", "unit"]
    if _is_left_out(rows, found.get("form"), name):
        parts.append("form")
    return [found[part] for part in parts if part in found]


def _direction_column(
    header: Sequence[str], rows: Rows, found: Columns, name: int, options: ReadOptions
) -> list[int]:
    """A column of NB and SB, which tells apart the stops on two sides of a street."""
    number = found.get("direction")
    if number is None or header_key(header[number]) in map(header_key, options.keep):
        return []
    values = values_in(rows, number)
    are_bounds = bool(values) and all(map(bounds_in, values))
    is_in_the_names = any(map(bounds_in, values_in(rows, name)))
    return [number] if are_bounds and not is_in_the_names else []


def _check_stands_once(header: Sequence[str], rows: Rows, name: int) -> None:
    """Refuse two lists side by side, of which only the first would be read."""
    for number, cell in enumerate(header):
        if cell == header[name] and _is_left_out(rows, number, name):
            raise InputError(
                f"has several columns {cell[:30]!r}; put all the names in one, "
                f"or give --column name={name + 1} to read only the first"
            )


def _without_addresses(
    header: Sequence[str], ranked: Ranked, free: Sequence[int], options: ReadOptions
) -> Ranked:
    """The candidates, less those that only say where each thing is."""
    nouns = WHEREABOUTS | ({"title", "label"} if options.is_of_people else set())
    addresses = [at for _, at in ranked if _is_one_of(header[at], nouns)]
    things = [(rank, at) for rank, at in ranked if at not in addresses]
    rivals = [number for number in free if number not in addresses]
    if not addresses:
        return ranked
    if options.is_of_people or (rivals and not _is_of_places(options)):
        if not things:
            shown = [header[number] for number in (*rivals, *addresses)]
            raise unclear_name(shown, [header[number] for number in rivals[:1]])
        return things
    # A table begins with its subject, so "Station, City" lists stations.
    leading = [
        (rank, at) for rank, at in things if rank < SOME_NAME and at < min(addresses)
    ]
    is_asked_for = is_called(header[ranked[0][1]], options.class_name)
    return leading if leading and not is_asked_for else ranked


def _best_column(
    header: Sequence[str], ranked: Ranked, free: Sequence[int], found: Columns
) -> int:
    """The column with the best header, or else the only one left that holds words."""
    if ranked and ranked[0][0] < SOME_NAME:
        return ranked[0][1]
    choices = [number for _, number in ranked] or list(free)
    if len(choices) == 1:
        return choices[0]
    example = choices[:1]
    if example and "strength" in found:
        example += [found[part] for part in _OF_A_DOSE if part in found]
    shown = [header[number] for number in choices]
    raise unclear_name(shown or header, [header[number] for number in example])


def _check_is_not_an_address(
    header: Sequence[str],
    rows: Rows,
    name: int,
    free: Sequence[int],
    region: int | None,
) -> None:
    """Refuse a column of towns that repeat, after a column of words that do not."""
    if not _is_one_of(header[name], WHEREABOUTS):
        return
    full = [cells for cells in rows if len(cells) >= len(header)]
    towns = {(cells[name], "" if region is None else cells[region]) for cells in full}
    for number in free:
        values = values_in(full, number)
        are_codes = all(any(map(str.isdigit, value)) for value in values)
        if number < name and not are_codes and len(set(values)) > len(towns):
            raise unclear_name([header[number], header[name]], [header[number]])


def _is_of_places(options: ReadOptions) -> bool:
    return options.class_name.lower() in WHEREABOUTS or options.style == "street"


def _is_one_of(header: str, nouns: set[str]) -> bool:
    return any(is_called(header, noun) for noun in nouns)


def _is_left_out(rows: Rows, part: int | None, name: int) -> bool:
    """Whether a column says something that the names do not already."""
    if part is None or part == name:
        return False
    return any(
        _squeezed(cells[part]) not in _squeezed(cells[name])
        for cells in rows
        if len(cells) > max(part, name)
    )


def _squeezed(text: str) -> str:
    return "".join(text.lower().split())

"""A class's style says how its names are read aloud, and how they may be shortened."""

from collections.abc import Callable

from lexicon_db.errors import InputError
from lexicon_db.names.doses import with_marks_read
from lexicon_db.names.forms import Form
from lexicon_db.names.people import person_forms, without_title
from lexicon_db.names.spoken import spoken_form
from lexicon_db.names.streets import street_forms
from lexicon_db.names.things import thing_forms

# Raise it when a name's forms change, and stored lexicons are read again.
READING_VERSION = 3
DEFAULT_STYLE = "place"
STYLES: dict[str, Callable[[str], list[Form]]] = {
    "place": thing_forms,
    "person": person_forms,
    "street": street_forms,
}


def check_style(style: str | None) -> None:
    """Refuse a style that does not exist."""
    if style is not None and style not in STYLES:
        raise InputError(
            f"there is no style {style!r}; choose from {', '.join(STYLES)}"
        )


def forms_of(name: str, style: str) -> list[Form]:
    """The ways to say a name, the whole of it first. Empty if it cannot be said."""
    forms = [form for form in STYLES[style](name) if form.spoken]
    if not forms and style != DEFAULT_STYLE:
        return forms_of(name, DEFAULT_STYLE)
    return forms


def typed_forms(text: str, style: str) -> list[str]:
    """The spoken forms that typed text spells out in full, the closest first."""
    if style == DEFAULT_STYLE:
        marked = with_marks_read(text)
        return [spoken_form(text), marked] if marked else [spoken_form(text)]
    texts = [text, without_title(text)] if style == "person" else [text]
    wholes = [form.spoken for each in texts for form in forms_of(each, style)[:1]]
    return list(dict.fromkeys([*wholes, spoken_form(text)]))

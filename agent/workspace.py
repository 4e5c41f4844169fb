"""A domain together with its lexicon: what every command starts from."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lexicon_db import Lexicon
from lexicon_db.home import home
from lexicon_db.us_places import import_us_places
from recognizer.domain import Domain, load_domain

if TYPE_CHECKING:
    from recognizer import Recognizer

__all__ = ["Workspace", "open_workspace"]

# A wheel carries domain/ and config.yml inside this package; a checkout has them at its top.
_PACKAGE = Path(__file__).resolve().parent
_DATA = _PACKAGE / "built_in" if (_PACKAGE / "built_in").is_dir() else _PACKAGE.parent
BUILT_IN_DOMAIN = _DATA / "domain"
BUILT_IN_CONFIG = _DATA / "config.yml"


@dataclass(frozen=True)
class Workspace:
    domain: Domain
    lexicon: Lexicon
    rasa_config: Path

    def recognizer(self, **settings: Any) -> "Recognizer":
        from recognizer import Recognizer

        return Recognizer(self.domain, self.lexicon, **settings)


def open_workspace(domain: Path | None = None, lexicon: Path | None = None) -> Workspace:
    """The domain in a folder, or the built-in one, with a lexicon that holds its sources as they are now.

    A `lexicon` file that exists is used as it is. One that does not is made from the domain's sources.
    """
    loaded = load_domain(domain or BUILT_IN_DOMAIN)
    folder = loaded.folder or BUILT_IN_DOMAIN
    config = folder / "config.yml"
    if lexicon and lexicon.exists():
        names = Lexicon(lexicon)
    else:
        names = Lexicon(lexicon or _own_lexicon(folder.resolve()))
        _import_sources(loaded, names)
    return Workspace(loaded, names, config if config.is_file() else BUILT_IN_CONFIG)


def _own_lexicon(folder: Path) -> Path:
    if folder == BUILT_IN_DOMAIN:
        return home() / "lexicon.db"
    label = re.sub(r"[^A-Za-z0-9]+", "-", folder.name)[:40]
    path = home() / "domains" / f"{label}-{hashlib.sha256(bytes(folder)).hexdigest()[:12]}.db"
    path.parent.mkdir(exist_ok=True)
    return path


def _import_sources(domain: Domain, lexicon: Lexicon) -> None:
    for name_class in domain.classes.values():
        for source in name_class.sources:
            if isinstance(source, Path):
                lexicon.import_file(source.resolve(), name_class.name, sync=True)
            else:
                import_us_places(lexicon, name_class.name)

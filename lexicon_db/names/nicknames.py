"""Everyday nicknames, and the first names that they stand for."""

from functools import cache, lru_cache
from typing import Any

# The `nicknames` package serves genealogists, and has Bill for Robert. Of those that
# do not resemble their name, only these are in everyday use.
_UNLIKE_NICKNAMES = {
    "robert": "bob bobby", "william": "bill billy", "james": "jim jimmy",
    "richard": "dick", "john": "jack", "margaret": "peggy meg", "edward": "ted",
    "theodore": "ted teddy", "henry": "hank", "elizabeth": "betty betsy lizzie",
    "anthony": "tony", "thomas": "tom tommy", "rebecca": "becky", "francisco": "paco",
    "jose": "pepe", "alexander": "sasha", "katherine": "kitty", "catherine": "kate",
    "charles": "charlie", "lawrence": "larry", "harold": "harry", "gerald": "jerry",
    "andrew": "andy", "susan": "suzy", "jacob": "jake", "nathaniel": "nate",
}  # fmt: skip
_MOST_FORMAL_NAMES = 3


@lru_cache(maxsize=4096)
def nicknames(name: str) -> tuple[str, ...]:
    """What someone with this lower-case first name may be called."""
    alike = [
        nickname
        for nickname in sorted(_nick_namer().nicknames_of(name))
        if _is_short_for(nickname, name)
    ]
    return *alike, *_UNLIKE_NICKNAMES.get(name, "").split()


@lru_cache(maxsize=4096)
def formal_names(nickname: str) -> tuple[str, ...]:
    """The first names that a lower-case nickname is likely to stand for."""
    known = _nick_namer().canonicals_of(nickname) | _UNLIKE_NICKNAMES.keys()
    names = [name for name in sorted(known) if nickname in nicknames(name)]
    everyday = [name for name in names if name in _UNLIKE_NICKNAMES]
    return tuple(names if len(names) <= _MOST_FORMAL_NAMES else everyday)


def _is_short_for(nickname: str, name: str) -> bool:
    if not nickname.isalpha() or len(nickname) < 2:
        return False
    if len(nickname) < len(name):
        return nickname in name or nickname[:2] == name[:2]
    return nickname.startswith(name) and nickname.endswith(("y", "ie"))  # Johnny


def is_a_first_name(word: str) -> bool:
    """Whether a lower-case word is a well-known first name or nickname."""
    known = _nick_namer()
    return bool(known.nicknames_of(word) or known.canonicals_of(word))


@cache
def first_names() -> tuple[str, ...]:
    """Every well-known first name, in lower case and without the nicknames."""
    return tuple(sorted(_nick_namer().nickname_lookup))


@cache
def _nick_namer() -> Any:
    from nicknames import NickNamer

    return NickNamer()

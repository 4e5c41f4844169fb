"""Every command and flag is in the manual, and the manual's links lead somewhere."""

import re
from pathlib import Path

import click
import pytest

from agent.cli import whistlestop

ROOT = Path(__file__).parent.parent
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]
}


def commands(command=whistlestop, words=()):
    if not isinstance(command, click.Group):
        yield " ".join(words), command
        return
    context = click.Context(command)
    for name in command.list_commands(context):
        yield from commands(command.get_command(context, name), (*words, name))


def undocumented(name, command, pages):
    """A flag counts only on a page that shows its command."""
    shown = [
        page
        for page in pages
        if re.search(rf"(whistlestop |script/run |`){name}(?![\w-])", page)
    ]
    if not shown:
        return [name]
    options = [option for option in command.params if isinstance(option, click.Option)]
    flags = [
        flag
        for option in options
        for flag in option.opts + option.secondary_opts
        if flag[1] == "-"
    ]
    return [
        f"{name} {flag}"
        for flag in flags
        if not re.search(rf"{flag}(?![\w-])", "\n".join(shown))
    ]


COMMANDS = dict(commands())


@pytest.mark.parametrize("name", COMMANDS)
def test_the_command_and_its_flags_are_documented(name):
    command = COMMANDS[name]
    manual = [page for path, page in PAGES.items() if path.name != "CHANGELOG.md"]
    assert undocumented(name, command, manual) == []
    assert command.help
    assert [
        each.name
        for each in command.params
        if isinstance(each, click.Option) and not each.help
    ] == []


def test_a_gap_is_noticed():
    command = click.Command("sing", params=[click.Option(["--loud"])])
    assert undocumented("sing", command, ["They sing --loud."]) == ["sing"]
    assert undocumented("sing", command, ["`sing --louder`", "`hum --loud`"]) == [
        "sing --loud"
    ]


def test_links_to_files_lead_somewhere():
    links = [
        (path, link)
        for path, page in PAGES.items()
        for link in re.findall(r"\]\(([\w.-]*[./][\w./-]*)[#)]", page)
    ]
    assert [
        f"{path.name}: {link}"
        for path, link in links
        if not (path.parent / link).exists()
    ] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def test_links_to_headings_lead_somewhere():
    links = [
        (path, (path.parent / file).resolve() if file else path, anchor)
        for path, page in PAGES.items()
        for file, anchor in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", page)
    ]
    assert links
    assert [
        f"{path.name}: {target.name}#{anchor}"
        for path, target, anchor in links
        if anchor not in anchors(target.read_text(encoding="utf-8"))
    ] == []

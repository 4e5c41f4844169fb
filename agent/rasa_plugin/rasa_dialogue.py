"""A `Dialogue` over a Rasa agent: it reads turns, keeps audio and can undo."""

import asyncio
import json
import logging
import uuid
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from rasa.core.agent import Agent
from rasa_sdk import Action

from agent.calls.priority import at_low_priority
from agent.conversation.bot import Message
from agent.conversation.completeness import Judge
from agent.conversation.host import Host
from agent.conversation.memory import LocalMemory, Memory
from agent.conversation.note import NOTE_KEY, Note, read_note, write_note
from agent.conversation.services import Services
from agent.conversation.turns import (
    Caller,
    Completeness,
    Keys,
    Said,
    Silence,
    Speech,
    Turn,
)
from agent.conversation.wording import Reply
from agent.rasa_plugin.current_turn import ActionFailed, NotFinal
from agent.rasa_plugin.endpoint import prepare
from agent.rasa_plugin.folder_actions import own_actions
from agent.rasa_plugin.rasa_bot import RasaBot
from agent.rasa_plugin.stores import LocalTrackerStore, SharedTrackerStore
from agent.understanding.heard import MAX_TEXT_LENGTH, Heard
from agent.understanding.reader import Reader
from agent.workspace import Workspace
from lexicon_db import InputError
from recognizer import Audio, Context
from recognizer.cascade import Glance
from recognizer.graph.class_models import expectations

_KEPT_UTTERANCES = 4  # those with a name in them
_UNDO_KEY = "undo"
_log = logging.getLogger(__name__)


class RasaDialogue:
    """The methods are those of `agent.conversation.turns.Dialogue`."""

    def __init__(
        self, agent: Agent, services: Services, actions: Mapping[str, Action]
    ) -> None:
        self.agent, self.services = agent, services
        self._memory = services.memory
        self._bot = RasaBot(agent, services, actions)  # actions may add phrases
        self._reader = Reader(services.vocabulary, services.lexicon)
        self._host = Host(self._bot, services, self._bot.say)
        domain = services.workspace.domain
        self._judge = Judge(domain, services.settings)
        self._expectable = set(expectations(domain))
        # Another bot's trackers are its own, and are neither dropped nor rewound.
        store = agent.tracker_store
        is_ours = isinstance(store, LocalTrackerStore | SharedTrackerStore)
        self._trackers = store if is_ours else None
        if self._trackers and not self._bot.needs_history:
            self._trackers.kept_turns = 1
        self._locks: weakref.WeakValueDictionary[str, asyncio.Lock] = (
            weakref.WeakValueDictionary()
        )

    def warm_up(self) -> None:
        """Load now the grammar and the search that a first caller would wait for."""
        for class_name in self.services.workspace.domain.classes:
            for name in self.services.lexicon.most_populous(class_name, 1):
                self._reader.typed(f"to {name.written} or {name.written}x tomorrow")

    async def introduce(self, sender: str, caller: Caller) -> None:
        """Say who is calling."""
        async with self._lock(sender):
            with _logging_failure("a caller was not noted"):
                note = read_note(self._memory, sender)
                write_note(self._memory, sender, replace(note, caller=caller))

    async def greet(self, sender: str) -> Turn:
        """Open a conversation. Only who is calling is kept from an earlier one."""
        greeting = Reply(self._bot.say("greet"))
        async with self._lock(sender):
            with _logging_failure("a conversation was not opened"):
                caller = read_note(self._memory, sender).caller
                self._forget(sender)
                write_note(self._memory, sender, Note(caller=caller, last=greeting))
        return Turn("", greeting.text, "other")

    async def hear(self, sender: str, audio: Audio) -> Speech:
        """Recognize, in the light of the last question."""
        return await at_low_priority(self._recognize, sender, audio)

    async def glance(self, sender: str, audio: Audio) -> Glance:
        """The quick first part of `hear`."""
        return await at_low_priority(self._glance, sender, audio)

    async def finish(self, sender: str, glance: Glance) -> Speech:
        """The rest of `hear`."""
        return await at_low_priority(self._finish, glance)

    async def judge(self, sender: str, speech: Speech) -> Completeness:
        """Whether the caller seems to have finished."""
        if isinstance(self._memory, LocalMemory):
            note = self._note_if_any(sender)
        else:
            note = await asyncio.to_thread(self._note_if_any, sender)
        return self._judge.judge(speech.transcript, note)

    async def respond(self, sender: str, said: Said) -> Turn:
        """Take one turn."""
        return await self._turn(sender, said, final=True)

    async def propose(self, sender: str, said: Said) -> Turn | None:
        """Take a turn that may yet be taken back, unless it has an effect outside."""
        if self._trackers is None:
            return None
        try:
            return await self._turn(sender, said, final=False)
        except NotFinal:
            await self.take_back(sender)
            return None

    async def take_back(self, sender: str) -> bool:
        """Undo the last turn, if `propose` took it."""
        async with self._lock(sender):
            with _logging_failure("a turn was not taken back"):
                return self._undo(sender)
        return False

    async def end(self, sender: str) -> None:
        """Forget a conversation and its audio."""
        async with self._lock(sender):
            with _logging_failure("a conversation was not dropped"):
                self._forget(sender)

    def close(self) -> None:
        """Stop the threads that run actions."""
        self._bot.door.close()

    async def _turn(self, sender: str, said: Said, final: bool) -> Turn:
        transcript = said.transcript if isinstance(said, Speech) else None
        text = _text_of(said)
        if len(text) > MAX_TEXT_LENGTH and not transcript:
            raise InputError(f"a turn may have at most {MAX_TEXT_LENGTH:,} characters")
        async with self._lock(sender):
            try:
                reply, note = await self._reply(sender, said, text, final)
            except Exception as error:  # such as Redis having gone away
                cause = " ".join(str(error).split())
                _log.error("a turn failed: %s: %s", type(error).__name__, cause)
                _log.debug("where it failed", exc_info=True)
                reply, note = Reply(self._bot.say("trouble")), Note()
        return Turn(
            heard=text,
            reply=reply.text,
            act=reply.act,
            places=reply.places,
            choices=reply.choices,
            card=reply.card,
            keys_wanted=reply.keys_wanted,
            slow_answer=reply.slow_answer,
            ends_call=reply.ends_call,
            transcript=transcript,
            request=note.request,
            unhandled=reply.unhandled,
            transfer=reply.transfer,
            custom=reply.custom,
            buttons=reply.buttons,
        )

    async def _reply(
        self, sender: str, said: Said, text: str, final: bool
    ) -> tuple[Reply, Note]:
        audio_key = uuid.uuid4().hex[:12]
        note = self._begin(sender, audio_key, final)
        if not any(map(str.isalnum, text)):
            reply, note = self._host.prompt_again(note, isinstance(said, Silence))
        else:
            if isinstance(said, Speech) and said.transcript.entities:
                self._memory.put(sender, audio_key, said.utterance.to_bytes())
                note = replace(note, utterances=(*note.utterances, audio_key))
            heard = self._read(said, text, audio_key)
            message = Message(sender, heard, note.caller, final)
            try:
                reply, note = await self._host.take(message, note)
            except ActionFailed as failure:
                _log.error("%s", failure)
                reply, note = self._host.apologize(note)
        if reply.ends_call and final:
            self._forget(sender)
        else:
            write_note(self._memory, sender, replace(note, ended=reply.ends_call))
        return reply, note

    def _begin(self, sender: str, audio_key: str, final: bool) -> Note:
        """Drop what could undo the last turn. If this one is only proposed, save the
        note and the tracker as they stand, so that `take_back` can restore them.
        """
        note = read_note(self._memory, sender)
        if note.ended:
            self._forget(sender)
            note = Note()
        stale = note.utterances[:-_KEPT_UTTERANCES]
        self._memory.forget(sender, _UNDO_KEY, *stale)
        if self._trackers and not final:
            undo = {
                "note": (self._memory.get(sender, NOTE_KEY) or b"").decode(),
                "tracker": self._trackers.stored(sender).decode(),
                "audio": audio_key,
            }
            self._memory.put(sender, _UNDO_KEY, json.dumps(undo).encode())
        return replace(note, utterances=note.utterances[-_KEPT_UTTERANCES:])

    def _undo(self, sender: str) -> bool:
        stored = self._memory.get(sender, _UNDO_KEY)
        if not (stored and self._trackers):
            return False
        undo = json.loads(stored)
        self._trackers.restore(sender, undo["tracker"].encode())
        self._memory.put(sender, NOTE_KEY, undo["note"].encode())
        self._memory.forget(sender, _UNDO_KEY, undo["audio"])
        return True

    def _read(self, said: Said, text: str, audio_key: str) -> Heard:
        if isinstance(said, Keys):
            return self._reader.keyed(said.digits)
        if isinstance(said, Speech):
            heard = self._reader.spoken(said.transcript, audio_key)
            return replace(heard, text=_without_slash(heard.text))
        return self._reader.typed(_without_slash(text))

    def _recognize(self, sender: str, audio: Audio) -> Speech:
        recognizer = self.services.workspace.recognizer()
        utterance = recognizer.listen(audio)
        return Speech(utterance, recognizer.decode(utterance, self._context(sender)))

    def _glance(self, sender: str, audio: Audio) -> Glance:
        return self.services.workspace.recognizer().glance(audio, self._context(sender))

    def _finish(self, glance: Glance) -> Speech:
        transcript = self.services.workspace.recognizer().finish(glance)
        return Speech(glance.utterance, transcript)

    def _context(self, sender: str) -> Context:
        note = self._note_if_any(sender)
        last = note.last
        expect = "confirm" if note.may_be_leaving else last.expect
        return Context(
            expect=expect if expect in self._expectable else None,
            regions=last.regions,
            rejected=last.rejected,
            extra_names=last.extra_names,
            named=note.named,
            topic=(note.request or {}).get("kind") if note.in_form else None,
            verbatim=False,
        )

    def _note_if_any(self, sender: str) -> Note:
        try:
            return read_note(self._memory, sender)
        except Exception:  # `respond` will apologize
            return Note()

    def _lock(self, sender: str) -> asyncio.Lock:
        return self._locks.setdefault(sender, asyncio.Lock())

    def _forget(self, sender: str) -> None:
        self._memory.forget(sender)
        if self._trackers:
            self._trackers.forget(sender)


def attach(
    agent: Agent, workspace: Workspace, demo: bool = False, memory: Memory | None = None
) -> RasaDialogue:
    """Hold conversations through a loaded Rasa agent, and serve its actions."""
    services = Services(workspace, demo, memory or LocalMemory())
    # A bot that has an action server runs its actions.py there.
    folder = None if agent.action_endpoint else workspace.domain.folder
    actions = own_actions(folder) if folder else {}
    prepare(actions, services)
    return RasaDialogue(agent, services, actions)


@contextmanager
def _logging_failure(what: str) -> Iterator[None]:
    """For work between turns, when Redis may be away.

    The next turn will apologize, and whatever could not be dropped will expire.
    """
    try:
        yield
    except Exception as error:
        _log.warning("%s: %s", what, type(error).__name__)


def _text_of(said: Said) -> str:
    if isinstance(said, Speech):
        return said.transcript.text
    if isinstance(said, Keys):
        return said.digits
    if isinstance(said, Silence):
        return ""
    return said.encode(errors="replace").decode()  # lone surrogates cannot be stored


def _without_slash(text: str) -> str:
    """To Rasa a leading slash is a command: "/restart" would wipe the conversation."""
    while (stripped := text.strip().lstrip("/")) != text:
        text = stripped
    return text

"""Builds the real agent behind a server: recognizer, dialogue and voice."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial

import numpy as np

from agent.calls.call import CLOSING, FAULT
from agent.calls.conversations import Conversations
from agent.calls.priority import CORES
from agent.calls.vad import SileroDetector
from agent.calls.voice.piper import PiperVoice
from agent.calls.voice.prompts import fixed_prompts
from agent.calls.voice.splitting import Phones
from agent.calls.voice.voice_files import voice_folder
from agent.server.app import Server
from agent.server.page.sample_questions import sample_sentences
from agent.server.sizing import calls_held, trial_seconds
from agent.server.transports.transcriber import Transcriber
from agent.workspace import Workspace
from lexicon_db import Entry, Lexicon
from recognizer import Audio, Context
from recognizer.acoustic.whisper_graph import on_one_core

_RATE = 8000


@asynccontextmanager
async def running(
    server: Server, workspace: Workspace, conversations: Conversations | None
) -> AsyncIterator[None]:
    """Serve until the block ends. With no conversations, serve only the recognizer."""
    voice = background = None
    first_class = next(iter(workspace.domain.classes))
    practice = _buzz()
    try:
        SileroDetector(_RATE)  # load its model before a caller needs it
        if conversations and server.ports.keys() & {"http", "audiosocket", "sip"}:
            voice = PiperVoice(
                await asyncio.to_thread(voice_folder),
                partial(pronunciation, workspace.lexicon),
                conversations.settings.between_sentences,
            )
            await voice.prepare([FAULT.reply, CLOSING.reply])
            samples = sample_sentences(workspace.domain, workspace.lexicon)
            server.add_agent(conversations, voice, samples)
            if samples:
                pieces = [piece async for piece in voice.speak(samples[0], _RATE)]
                practice = Audio(np.concatenate(pieces), _RATE)
        recognizer = await asyncio.to_thread(workspace.recognizer)
        # So that the first caller does not wait for compiled code to load.
        context = Context(expect=first_class)
        await asyncio.to_thread(recognizer.transcribe, practice, context)
        await asyncio.to_thread(recognizer.warm_up)
        if server.settings.fits_machine:
            trial = await asyncio.to_thread(trial_seconds, recognizer)
            server.limit_calls(calls_held(trial, CORES, server.settings.max_calls))
        if conversations and server.lines.limit > CORES:
            await asyncio.to_thread(_prepare_for_crowds, workspace)
        server.add_recognizer(Transcriber(recognizer, first_class, server.metrics))
        await server.start()
        if voice:
            prompts = fixed_prompts(workspace.domain.folder)
            background = asyncio.create_task(voice.prepare(prompts))
        elif conversations:  # they are reached only through Rasa's port
            background = asyncio.create_task(conversations.sweep())
        yield
    finally:
        if background:
            background.cancel()
        await server.stop()
        if voice:
            await voice.close()


def _prepare_for_crowds(workspace: Workspace) -> None:
    with on_one_core():
        workspace.recognizer().warm_up()


def _buzz() -> Audio:
    """A second of something like a voice, for a server that has none."""
    time = np.arange(_RATE) / _RATE
    sawtooth = time * 120 % 1 - 0.5
    swell = 0.3 * np.sin(np.pi * time)
    return Audio((swell * sawtooth).astype(np.float32), _RATE)


def pronunciation(lexicon: Lexicon, entry: Entry) -> Phones | None:
    """Looked up for every reply, so that an edit is heard at once."""
    forms = lexicon.forms_of(entry)
    if not forms or not forms[0].pronunciations:
        return None
    return max(forms[0].pronunciations, key=lambda each: each.weight).phones

"""One turn to a request: POST /v1/turn, and the route of Rasa's REST channel."""

import asyncio
import logging
import re
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from email.message import Message
from typing import Any
from urllib.parse import parse_qsl

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Route

from agent.calls.capacity import Capacity
from agent.calls.conversations import Conversations
from agent.conversation.turns import Caller, Turn
from agent.server.access import RefusedError
from agent.server.frames import (
    MAX_AUDIO_BODY,
    MAX_TEXT_BODY,
    json_object,
    storable,
    text_field,
)
from agent.server.guard import json_response
from agent.server.page.hearing_view import explained
from agent.server.uploads import Form, channel_number, ending_of, media_type, read_body
from lexicon_db import InputError
from recognizer import Audio
from recognizer.audio import joined
from recognizer.audio_files.audio_file import AudioFile

log = logging.getLogger(__name__)

_LONGEST_SENDER = 200
_URL_ENCODED = "application/x-www-form-urlencoded"
_TEXT_FORM = re.compile(rb"(text|sender|channel)=")


def checked_sender(sender: str) -> str:
    """A conversation's name as a client gave it."""
    if not 0 < len(sender) <= _LONGEST_SENDER or not sender.isprintable():
        raise InputError(
            f"the sender must be 1 to {_LONGEST_SENDER} printable characters"
        )
    return sender


def body_limit(content_type: str) -> int:
    """The most bytes that a turn of this type may have."""
    return MAX_TEXT_BODY if content_type.lower().startswith("text/") else MAX_AUDIO_BODY


@dataclass(frozen=True)
class _Upload:
    said: Audio | str
    sender: str | None = None
    warnings: list[str] = field(default_factory=list)


async def take_turn(
    conversations: Conversations,
    query: Mapping[str, str],
    content_type: str,
    body: bytes,
) -> dict[str, Any]:
    """With no sender the turn opens a new conversation, and the reply names it."""
    max_seconds = conversations.settings.max_recording
    upload = await asyncio.to_thread(_read, query, content_type, body, max_seconds)
    named = query.get("sender", upload.sender)
    sender = uuid.uuid4().hex if named is None else checked_sender(named)
    turn = await _respond(conversations, sender, upload.said)
    audio = upload.said if isinstance(upload.said, Audio) else None
    reply = explained(turn, audio) if "explain" in query else turn.to_json()
    if upload.warnings:
        reply["warnings"] = upload.warnings
    return {**reply, "sender": sender}


def _read(
    query: Mapping[str, str], content_type: str, body: bytes, max_seconds: float
) -> _Upload:
    header, channel = media_type(content_type), query.get("channel")
    if header.get_content_maintype() == "text":
        return _Upload(_text(header, body))
    if header.get_content_maintype() == "multipart":
        return _from_form(Form(content_type, body), channel, max_seconds)
    # curl gives this type to any body, audio too, so the body must look like a form.
    if header.get_content_type() == _URL_ENCODED and _TEXT_FORM.match(body):
        return _from_fields(body)
    try:
        audio, warnings = _audio(body, ending_of(header), channel, max_seconds)
    except InputError as error:
        if header.get_content_maintype() == "audio":
            raise
        raise InputError(
            f"{error}; send an audio file as the whole body or in a form, "
            "or text as text/plain"
        ) from None
    return _Upload(audio, warnings=warnings)


def _from_fields(body: bytes) -> _Upload:
    if len(body) > MAX_TEXT_BODY:
        raise InputError(f"a form with no file may have {MAX_TEXT_BODY} bytes")
    try:
        fields = dict(parse_qsl(body.decode(), keep_blank_values=True, errors="strict"))
    except ValueError:
        raise InputError("the form is not in UTF-8") from None
    if "text" not in fields:
        raise InputError('the form must have "text"; audio needs multipart/form-data')
    return _Upload(storable(fields["text"]), fields.get("sender") or None)


def _from_form(form: Form, channel: str | None, max_seconds: float) -> _Upload:
    parts = [part for name in ("file", "audio", "text") if (part := form.part(name))]
    # A page's form sends its empty fields too.
    parts = [part for part in parts if part.content] or parts[:1]
    if len(parts) != 1:
        raise InputError('the form must have one of "file", "audio" and "text"')
    part, sender = parts[0], form.text("sender") or None
    if part.name == "text":
        return _Upload(part.text(), sender)
    audio, warnings = _audio(
        bytes(part.content),
        ending_of(part.headers),
        form.text("channel") or channel,
        max_seconds,
    )
    return _Upload(audio, sender, warnings)


def _text(header: Message, body: bytes) -> str:
    try:
        text = body.decode(header.get_content_charset("utf-8"))
    except (ValueError, LookupError):
        raise InputError(
            "the text is not in the charset that its Content-Type names, or UTF-8"
        ) from None
    return storable(text.removeprefix("\ufeff"))


def _audio(
    content: bytes, ending: str | None, channel: str | None, max_seconds: float
) -> tuple[Audio, list[str]]:
    number = channel_number(channel)
    try:
        file = AudioFile(content, max_seconds, ending)
        audio = joined(file.mono(number), file.rate)
    except InputError as error:
        raise InputError(f"the audio: {error}") from None
    is_doubtful = number is None and file.warning
    return audio, [f"the audio: {file.warning}"] if is_doubtful else []


async def _respond(
    conversations: Conversations, sender: str, said: Audio | str
) -> Turn:
    if isinstance(said, str) and not said.strip():
        raise InputError("the text is empty")
    try:
        await conversations.introduce(sender, Caller("http"))
        if isinstance(said, Audio):
            speech = await conversations.hear(sender, said)
            return await conversations.respond(sender, speech)
        return await conversations.respond(sender, said.strip())
    except InputError:
        raise
    except Exception as error:
        log.exception("A turn failed")
        raise RefusedError(
            503, "fault", "the turn failed on our side; please try again"
        ) from error


def _as_rasa_messages(turn: Turn, sender: str) -> list[dict[str, Any]]:
    spoken: dict[str, Any] = {"text": turn.reply}
    choices = [{"title": choice, "payload": choice} for choice in turn.choices]
    if buttons := list(turn.buttons) or choices:
        spoken["buttons"] = buttons
    messages = [spoken] if turn.reply else []
    messages += [{"custom": payload} for payload in turn.custom]
    if turn.transfer:
        messages.append({"custom": {"transfer": turn.transfer}})
    return [{"recipient_id": sender, **message} for message in messages]


def routes(conversations: Conversations, requests: Capacity) -> list[BaseRoute]:
    """Each request holds one of `requests` from before its body is read."""

    async def turn(request: Request) -> Response:
        kind = request.headers.get("Content-Type", "")
        with requests.slot():
            body = await read_body(request, body_limit(kind))
            reply = await take_turn(conversations, request.query_params, kind, body)
        return json_response(reply)

    async def rest_webhook(request: Request) -> Response:
        with requests.slot():
            message = json_object(await read_body(request, MAX_TEXT_BODY))
            named = message.get("sender")
            sender = checked_sender("default" if named is None else str(named))
            turn = await _respond(conversations, sender, text_field(message, "message"))
        return json_response(_as_rasa_messages(turn, sender))

    async def rest_health(request: Request) -> Response:
        return json_response({"status": "ok"})

    return [
        Route("/v1/turn", turn, methods=["POST"]),
        Route("/webhooks/rest/webhook", rest_webhook, methods=["POST"]),
        Route("/webhooks/rest/", rest_health),
    ]

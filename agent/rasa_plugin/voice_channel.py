"""A Rasa input channel that gives any bot ears and a voice, from credentials.yml."""

from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from rasa.core.channels.channel import InputChannel, UserMessage
from rasa.shared.exceptions import InvalidConfigException
from sanic import Blueprint, HTTPResponse, Request, Sanic, response

from agent.calls.capacity import BusyError
from agent.calls.conversations import Conversations
from agent.calls.settings import CallSettings
from agent.rasa_plugin.rasa_dialogue import attach
from agent.server.access import RateLimit, RefusedError, is_loopback
from agent.server.app import Server
from agent.server.guard import as_refusal
from agent.server.listening import ServerOptions
from agent.server.startup import running
from agent.server.transports.http_turns import body_limit, take_turn
from agent.server.uploads import too_large
from agent.workspace import open_workspace
from lexicon_db import InputError

__all__ = ["VoiceChannel"]

# The keys of credentials.yml, with their types.
_KEYS: dict[str, Any] = {
    "domain": str,
    "lexicon": str,
    "host": str,
    "token": str,
    "twilio_auth_token": str,
    "public_url": str,
    "port": int,
    "audiosocket_port": int,
    "vosk_port": int,
    "wyoming_port": int,
    "max_calls": int,
    "max_rate": float,
    "allow_origins": list,
    "twilio_shared_keys": list,
    "allow_unauthenticated": bool,
    "sip_port": int,
    "sip_peers": list,
    "sip_public_address": str,
    "sip_rtp_ports": str,
    "sip_register": str,
    "sip_registrar": str,
    "sip_login": str,
    "sip_password": str,
}


class VoiceChannel(InputChannel):
    """Takes turns at /webhooks/whistlestop/turn, and calls on the ports it is given."""

    def __init__(self, credentials: dict[str, Any]) -> None:
        given = {
            key: _checked(key, value)
            for key, value in credentials.items()
            if value is not None
        }
        self._domain = Path(given.pop("domain", "."))
        self._lexicon = Path(given.pop("lexicon")) if "lexicon" in given else None
        self._settings = CallSettings.allowing(given.pop("max_calls", None))
        self._options = ServerOptions(port=given.pop("port", None), **given)
        self._rate = RateLimit(self._options.max_rate)
        self._opened = AsyncExitStack()
        self._ready: tuple[Server, Conversations] | None = None

    @classmethod
    def name(cls) -> str:
        """The channel's part of its URL."""
        return "whistlestop"

    @classmethod
    def from_credentials(cls, credentials: dict[str, Any] | None) -> "VoiceChannel":
        """The channel that an entry of credentials.yml describes."""
        try:
            return cls(credentials or {})
        except InputError as error:
            raise InvalidConfigException(
                f"VoiceChannel in credentials.yml: {error}"
            ) from None

    def blueprint(
        self, on_new_message: Callable[[UserMessage], Awaitable[Any]]
    ) -> Blueprint:
        """The routes. Turns skip `on_new_message`, as repair needs their audio."""
        blueprint = Blueprint("whistlestop_voice")

        @blueprint.listener("after_server_start")
        async def start(app: Sanic, loop: object) -> None:
            server = Server(self._options, self._settings)
            workspace = open_workspace(self._domain, self._lexicon)
            conversations = Conversations(
                attach(app.ctx.agent, workspace), self._settings, server.metrics
            )
            await self._opened.enter_async_context(
                running(server, workspace, conversations)
            )
            self._ready = server, conversations

        @blueprint.listener("before_server_stop")
        async def stop(app: Sanic, loop: object) -> None:
            await self._opened.aclose()

        @blueprint.get("/")
        async def health(request: Request) -> HTTPResponse:
            return response.json(
                {"status": "ok" if self._ready else "starting"},
                200 if self._ready else 503,
            )

        @blueprint.post("/turn")
        async def turn(request: Request) -> HTTPResponse:
            try:
                return response.json(await self._turn(request))
            except (RefusedError, BusyError, InputError) as error:
                return response.json({"error": str(error)}, as_refusal(error).status)

        return blueprint

    async def _turn(self, request: Request) -> dict[str, Any]:
        # Rasa listens everywhere, so the client's address decides on the token.
        access = replace(self._options.access, exposed=not is_loopback(request.ip))
        access.check_origin(request.headers)
        self._rate.check(request.ip)
        access.check_caller(request.headers, request.args.get("token"))
        kind = request.headers.get("Content-Type", "")
        if len(request.body) > body_limit(kind):
            raise too_large(body_limit(kind))
        if not self._ready:
            raise RefusedError(503, "busy", "the recognizer is still loading")
        server, conversations = self._ready
        with server.requests.slot():
            query = dict(request.get_query_args(keep_blank_values=True))
            if not query.get("sender"):
                query.pop("sender", None)
            return await take_turn(conversations, query, kind, request.body)


def _checked(key: str, value: Any) -> Any:
    """Rasa fills in ${VARIABLES} as text, so numbers may come as strings."""
    if key not in _KEYS:
        raise InputError(f"unknown key {key!r}; the keys are {', '.join(_KEYS)}")
    kind = _KEYS[key]
    try:
        if kind in (list, bool) and not isinstance(value, kind):
            raise TypeError
        return kind(value)
    except (TypeError, ValueError):
        raise InputError(f"{key} must be of type {kind.__name__}") from None

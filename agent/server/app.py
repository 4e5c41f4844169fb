"""Puts the transports on their ports, and takes them down gently."""

import asyncio
import socket
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Route, Router

from agent.calls.capacity import Capacity
from agent.calls.conversations import Conversations
from agent.calls.metrics import Metrics
from agent.calls.settings import CallSettings
from agent.calls.switchboard import Switchboard
from agent.calls.voice import Voice
from agent.calls.waiting import within
from agent.server import page
from agent.server.access import RateLimit
from agent.server.call_notes import CallNotes
from agent.server.connections import Gate
from agent.server.frames import MAX_FRAME
from agent.server.guard import Guard, json_response
from agent.server.http_port import HttpPort
from agent.server.listening import ServerOptions
from agent.server.transports import (
    audiosocket,
    browser,
    dialplan,
    http_turns,
    twilio,
    vosk,
    vosk_port,
)
from agent.server.transports.sip.user_agent import UserAgent
from agent.server.transports.tcp import TcpPort
from agent.server.transports.transcriber import Transcriber
from agent.server.transports.transcriptions.service import Transcriptions
from agent.server.transports.wyoming import WyomingService

_REQUESTS_PER_LINE = 4
# Connections that a port holds beyond those that its calls and requests can use.
SPARE_HTTP_CONNECTIONS, SPARE_CONNECTIONS = 256, 32


class Server:
    """Binds its ports when it is made. Add what it is to serve, then start it."""

    def __init__(
        self,
        options: ServerOptions,
        settings: CallSettings,
        redis_url: str | None = None,
    ) -> None:
        """With `redis_url`, any replica can say where a call is to be transferred."""
        self.metrics = Metrics()
        self.lines = Capacity(settings.max_calls)
        self.requests = Capacity(_REQUESTS_PER_LINE * settings.max_calls)
        self.metrics.active_calls.set_function(lambda: self.lines.used)
        self._options = options
        self.settings = settings
        self._notes = CallNotes(redis_url)
        self._sockets = options.bind()
        self.ports: dict[str, int] = {
            name: each.getsockname()[1] for name, each in self._sockets.items()
        }
        self.gates = {name: self._gate(name) for name in self.ports if name != "sip"}
        self._routes: list[BaseRoute] = [
            Route("/health", self._health),
            Route("/metrics", self._metrics),
        ]
        self._switchboard: Switchboard | None = None
        self._transcriber: Transcriber | None = None
        self._served: list[HttpPort | TcpPort | UserAgent] = []
        self._listeners: list[asyncio.AbstractServer] = []
        self._sweeper: asyncio.Task[None] | None = None

    def add_agent(
        self, conversations: Conversations, voice: Voice, samples: Sequence[str] = ()
    ) -> None:
        """The page, the telephone transports and turns over HTTP."""
        options = self._options
        self._switchboard = Switchboard(conversations, voice, self.lines)
        telephone = twilio.Twilio(
            self._switchboard, options.public_url, options.twilio_secrets, self._notes
        )
        self._routes += [
            *page.routes(voice, samples, options.access),
            *browser.routes(self._switchboard),
            *http_turns.routes(conversations, self.requests),
            *telephone.routes(),
            *dialplan.routes(self._notes),
        ]

    def add_recognizer(self, transcriber: Transcriber) -> None:
        """OpenAI's transcription API, and the vosk-server and Wyoming protocols."""
        self._transcriber = transcriber
        self._routes += Transcriptions(transcriber, self.requests).routes()

    def limit_calls(self, calls: int) -> None:
        """Take only so many calls, and requests in proportion."""
        self.lines.limit = calls
        self.requests.limit = _REQUESTS_PER_LINE * calls

    async def start(self) -> None:
        """Begin to answer on every port that has something to serve."""
        if self._switchboard:
            await self._start_telephones(self._switchboard)
        if self._transcriber:
            await self._start_recognizers(self._transcriber)
        if "http" in self._sockets:
            await self._serve("http", HttpPort(self._guarded(), self.gates["http"]))

    async def stop(self) -> None:
        """Turn new callers away, let replies in progress finish, then close."""
        self.lines.closing = self.requests.closing = True
        if self._switchboard:
            self._switchboard.wind_down()
        with suppress(asyncio.TimeoutError):
            await within(
                self.settings.shutdown,
                asyncio.gather(self.lines.drain(), self.requests.drain()),
            )
        for listener in self._listeners:
            listener.close()
        if self._sweeper:
            self._sweeper.cancel()
        await asyncio.gather(*(port.finish() for port in self._served))
        for gate in self.gates.values():
            gate.close()
        for listener in self._listeners:
            await listener.wait_closed()
        for unused in self._sockets.values():
            unused.close()
        if self._switchboard:
            await self._switchboard.conversations.close()
        if self._transcriber:
            self._transcriber.close()

    def address(self, service: str) -> str:
        """The host and port at which a client would reach a service."""
        host = self._options.host
        if host in ("0.0.0.0", "::"):
            host = socket.gethostname()
        elif ":" in host:
            host = f"[{host}]"
        return f"{host}:{self.ports[service]}"

    def _gate(self, service: str) -> Gate:
        calls = self.settings.max_calls
        if service == "http":
            limit = (1 + _REQUESTS_PER_LINE) * calls + SPARE_HTTP_CONNECTIONS
        else:
            limit = calls + SPARE_CONNECTIONS
        opening, blocked_send = self.settings.opening, self.settings.blocked_send
        return Gate(limit, opening, blocked_send, self.metrics)

    async def _start_telephones(self, switchboard: Switchboard) -> None:
        self._sweeper = asyncio.create_task(switchboard.conversations.sweep())
        if "audiosocket" in self._sockets:
            answer = partial(audiosocket.answer, switchboard, self._notes)
            await self._serve("audiosocket", TcpPort(answer, self.gates["audiosocket"]))
        if "sip" in self._sockets:
            user_agent = UserAgent(self._options.sip_options(), switchboard)
            await user_agent.listen(self._sockets.pop("sip"))
            self._served.append(user_agent)

    async def _start_recognizers(self, transcriber: Transcriber) -> None:
        if "wyoming" in self._sockets:
            service = WyomingService(transcriber, self.lines, self.settings)
            port = TcpPort(service.answer, self.gates["wyoming"], MAX_FRAME)
            await self._serve("wyoming", port)
        if "vosk" in self._sockets:
            is_exposed = self._options.allow_unauthenticated
            listener = await vosk_port.listen(
                self._sockets.pop("vosk"),
                self.gates["vosk"],
                replace(self._options.access, exposed=is_exposed),
                self.lines,
                partial(vosk.recognize, transcriber, self.settings),
            )
            self._listeners.append(listener)

    async def _serve(self, service: str, port: HttpPort | TcpPort) -> None:
        self._served.append(port)
        self._listeners.append(await port.listen(self._sockets.pop(service)))

    def _guarded(self) -> Guard:
        self_checking = ["/health"]
        if self._options.twilio_secrets:
            self_checking += [twilio.WEBHOOK, twilio.STREAM]
        return Guard(
            Router(self._routes, redirect_slashes=False),
            self._options.access,
            RateLimit(self._options.max_rate),
            self.metrics,
            self_checking,
        )

    async def _health(self, request: Request) -> Response:
        if self.lines.closing:
            return json_response({"status": "closing"}, 503)
        return json_response(
            {"status": "ok", "calls": self.lines.used, "capacity": self.lines.limit}
        )

    async def _metrics(self, request: Request) -> Response:
        metrics = generate_latest(self.metrics.registry)
        return Response(metrics, headers={"Content-Type": CONTENT_TYPE_LATEST})

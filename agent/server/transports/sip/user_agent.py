"""The SIP port: takes calls while there is room, and routes requests to them."""

import asyncio
import logging
import socket

from agent.calls.switchboard import Switchboard
from agent.server.transports.sip.addresses import tag_of
from agent.server.transports.sip.registration import Registration
from agent.server.transports.sip.rtp_socket import RtpSocket
from agent.server.transports.sip.session import ACCEPT, ALLOW, METHODS, Session
from agent.server.transports.sip.sip_dialog import (
    Dialog,
    DialogKey,
    contact_of,
    dialog_key,
)
from agent.server.transports.sip.sip_options import SipOptions, Trunk
from agent.server.transports.sip.transactions import Received, Transactions

log = logging.getLogger(__name__)

SPARE_DIALOGS = 32  # beyond the calls: those whose BYE is still unanswered
_FAREWELL = 2.0  # seconds at shutdown, for the last BYEs and the trunk's answer


class UserAgent:
    """Answers at once, whatever address was dialled, and never places a call."""

    def __init__(self, options: SipOptions, switchboard: Switchboard) -> None:
        self._options = options
        self._switchboard = switchboard
        self._metrics = switchboard.conversations.metrics
        self._transactions = Transactions(options, self._metrics, self._take)
        self._sessions: dict[DialogKey, Session] = {}
        self._calls: set[asyncio.Task[None]] = set()
        self._registration: Registration | None = None
        self._registering: asyncio.Task[None] | None = None

    async def listen(self, bound: socket.socket) -> None:
        """Begin to answer, and to register."""
        loop, options = asyncio.get_running_loop(), self._options
        await loop.create_datagram_endpoint(lambda: self._transactions, sock=bound)
        if trunk := options.trunk:
            self._registration = Registration(trunk, options.peers, self._transactions)
            self._registering = asyncio.create_task(self._registration.maintain())

    async def finish(self) -> None:
        """Hang up on whoever is left, leave the trunk, and close."""
        tasks = set(self._calls)
        for session in self._sessions.values():
            session.hang_up()
        if self._registration and self._registering:
            self._registering.cancel()
            withdrawing = asyncio.create_task(self._registration.withdraw())
            tasks |= {self._registering, withdrawing}
        if tasks:
            await asyncio.wait(tasks, timeout=_FAREWELL)
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        self._transactions.close()

    def _take(self, request: Received) -> None:
        message, respond = request.message, self._transactions.respond
        session = self._sessions.get(dialog_key(message))
        tag = tag_of(message.get("to"))
        own = session if session and session.dialog.tag == tag else None
        if message.method == "ACK":
            if own:
                own.take(request)
        elif message.method not in METHODS:
            respond(request, 405, [ALLOW])
        elif message.method == "CANCEL":
            # Its INVITE already has a final response, so there is nothing to stop.
            is_known = self._transactions.has_answered(request, "INVITE")
            respond(request, 200 if is_known else 481)
        elif required := message.listed("require"):
            respond(request, 420, [("Unsupported", ", ".join(required))])
        elif own:
            own.take(request)
        elif tag or message.method not in ("INVITE", "OPTIONS"):
            respond(request, 481)
        elif self._switchboard.lines.closing:
            respond(request, 503)
        elif message.method == "OPTIONS":
            respond(request, 200, [ALLOW, ACCEPT])
        elif session:
            respond(request, 482)  # the same call, by a second route
        else:
            self._take_call(request)

    def _take_call(self, invite: Received) -> None:
        message, transactions = invite.message, self._transactions
        if not message.uri.lower().startswith(("sip:", "tel:")):
            transactions.respond(invite, 416)
        elif not contact_of(message):
            transactions.respond(invite, 400)
        elif self._is_busy():
            self._metrics.refusals.labels("busy").inc()
            transactions.respond(invite, 486)
        else:
            try:
                self._answer(invite)
            except OSError as error:
                transactions.refuse("ports", f"Refused a SIP call: {error.strerror}")
                transactions.respond(invite, 503)

    def _is_busy(self) -> bool:
        promised = sum(session.awaits_line for session in self._sessions.values())
        lines = self._switchboard.lines
        return (
            lines.used + promised >= lines.limit
            or len(self._sessions) >= lines.limit + SPARE_DIALOGS
        )

    def _answer(self, invite: Received) -> None:
        options, transactions = self._options, self._transactions
        dialog = Dialog(invite, transactions, self._trunk_at(invite.source.host))
        port = RtpSocket(transactions.bound.host, options.rtp_ports, options.peers)
        session = Session(invite.message, dialog, port, transactions)
        if not session.negotiate(invite):
            port.close()
            return
        key = dialog_key(invite.message)
        self._sessions[key] = session
        call = asyncio.create_task(self._hold_call(key))
        self._calls.add(call)
        call.add_done_callback(self._calls.discard)

    async def _hold_call(self, key: DialogKey) -> None:
        try:
            await self._sessions[key].run(self._switchboard)
        except Exception:
            log.exception("A SIP call failed")
        finally:
            del self._sessions[key]

    def _trunk_at(self, host: str) -> Trunk | None:
        """Only the registrar is ever shown a digest of the password."""
        registrar = self._registration.registrar if self._registration else None
        return self._options.trunk if registrar and registrar.host == host else None

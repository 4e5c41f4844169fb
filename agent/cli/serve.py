"""`whistlestop serve`."""

import asyncio
import gc
import os
import signal
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from agent.calls.settings import CallSettings
from agent.cli._options import (
    archive_option,
    demo_option,
    domain_option,
    lexicon_option,
)
from agent.cli._settings import settings_option
from agent.server.transports.sip.sip_options import PASSWORD_VARIABLE, RTP_PORTS
from lexicon_db import InputError
from recognizer.settings import Settings

if TYPE_CHECKING:
    from agent.calls.conversations import Conversations
    from agent.server.app import Server
    from agent.server.listening import ServerOptions
    from agent.workspace import Workspace

_PORT: dict[str, Any] = {"type": click.IntRange(0, 65535), "metavar": "N"}
_SECRET: dict[str, Any] = {"show_envvar": True, "metavar": "SECRET"}
# How each port is announced: its label, and what goes before its address.
_ANNOUNCED = {
    "audiosocket": ("AudioSocket", ""),
    "sip": ("SIP", "sip:agent@"),
    "vosk": ("vosk-server", "ws://"),
    "wyoming": ("Wyoming", "tcp://"),
}


@click.command()
@click.option(
    "--host", default="127.0.0.1", show_default=True, help="The address to listen on."
)
@click.option(
    "--port",
    default=5005,
    show_default=True,
    help="For the page, Twilio and HTTP.",
    **_PORT,
)
@click.option("--audiosocket-port", help="Take calls from Asterisk.", **_PORT)
@click.option("--vosk-port", help="Serve the recognizer as vosk-server does.", **_PORT)
@click.option("--wyoming-port", help="Serve the recognizer over Wyoming.", **_PORT)
@click.option("--sip-port", help="Take SIP calls over UDP.", **_PORT)
@click.option(
    "--sip-peer",
    "sip_peers",
    multiple=True,
    metavar="ADDRESS",
    help="An address or network that may call over SIP. May be repeated.",
)
@click.option(
    "--sip-public-address",
    metavar="ADDRESS",
    help="The address by which SIP peers reach the server through NAT.",
)
@click.option(
    "--sip-rtp-ports",
    default=RTP_PORTS,
    show_default=True,
    metavar="LOW-HIGH",
    help="The UDP ports for SIP calls' audio.",
)
@click.option(
    "--sip-register",
    metavar="USER@DOMAIN",
    help=f"Register with a trunk, by the password in {PASSWORD_VARIABLE}.",
)
@click.option(
    "--sip-registrar",
    metavar="HOST[:PORT]",
    help="Where to register, if not at the domain itself.",
)
@click.option(
    "--sip-login", metavar="NAME", help="The trunk's login, if it is not the user."
)
@click.option(
    "--recognizer-only",
    is_flag=True,
    help="Serve only OpenAI's API, vosk and Wyoming; needs no Rasa.",
)
@click.option(
    "--token",
    envvar="WHISTLESTOP_TOKEN",
    help="Require this token of HTTP clients.",
    **_SECRET,
)
@click.option(
    "--twilio-auth-token",
    envvar="TWILIO_AUTH_TOKEN",
    help="Check Twilio's signatures.",
    **_SECRET,
)
@click.option(
    "--twilio-shared-key",
    "twilio_shared_keys",
    envvar="TWILIO_SHARED_KEY",
    multiple=True,
    help="Check signatures that Twilio makes with this key. May be repeated.",
    **_SECRET,
)
@click.option(
    "--public-url",
    metavar="URL",
    help="The address by which Twilio or browsers reach the server.",
)
@click.option(
    "--allow-origin",
    "allow_origins",
    multiple=True,
    metavar="URL",
    help="Let a site's pages in.",
)
@click.option(
    "--allow-unauthenticated",
    is_flag=True,
    help="Serve AudioSocket, vosk and Wyoming beyond this machine.",
)
@click.option(
    "--max-calls",
    type=click.IntRange(1),
    show_default="by the speed and number of the cores",
    metavar="N",
    help="Callers beyond this many get a busy signal.",
)
@click.option(
    "--max-rate",
    type=click.FloatRange(0, min_open=True),
    default=50.0,
    show_default=True,
    metavar="N",
    help="HTTP requests a second from one address.",
)
@click.option(
    "--redis-url",
    envvar="WHISTLESTOP_REDIS_URL",
    show_envvar=True,
    metavar="URL",
    help="Keep conversations in Redis, so that replicas share them.",
)
@click.option(
    "--record",
    is_flag=True,
    help="Keep callers' turns and audio in the archive. --archive implies it.",
)
@click.option(
    "--log-level",
    type=click.Choice(["debug", "info", "warning", "error"], case_sensitive=False),
    default="info",
    show_default=True,
    envvar="WHISTLESTOP_LOG_LEVEL",
    show_envvar=True,
    help="At info, each call gets one line.",
)
@settings_option
@archive_option
@domain_option
@lexicon_option
@demo_option
def serve(
    recognizer_only: bool,
    max_calls: int | None,
    redis_url: str | None,
    record: bool,
    log_level: str,
    settings: dict[str, Any],
    archive_path: Path | None,
    domain_path: Path | None,
    lexicon_path: Path | None,
    demo: bool,
    **listening: Any,
) -> None:
    """Run the agent, its web page and its telephone transports."""
    from agent.calls.conversations import Conversations
    from agent.gazetteer import fetching_gazetteer
    from agent.server.app import Server
    from agent.server.listening import ServerOptions
    from agent.server.log import log_to_stderr
    from agent.workspace import open_workspace

    sip_password = os.environ.get(PASSWORD_VARIABLE, "")
    options = ServerOptions(**listening, sip_password=sip_password)
    call_settings = CallSettings.allowing(max_calls)
    record = record or bool(archive_path)
    Settings.of(**settings)  # a mistake in them need not wait for the models to load
    if recognizer_only:
        _refuse_call_options(options, record)
    server = Server(options, call_settings, redis_url)
    click.echo("Loading…", err=True)
    workspace = open_workspace(domain_path, lexicon_path)
    overridden = {**workspace.domain.recognizer, **settings}
    workspace.domain = replace(workspace.domain, recognizer=overridden)
    recorder = None
    if record:
        from agent.server.recording import open_recorder

        recorder = open_recorder(archive_path, workspace.domain)
    dialogue = conversations = None
    if not recognizer_only:
        from agent.dialogue import open_dialogue

        dialogue = open_dialogue(workspace, demo=demo, redis_url=redis_url)
        on_turn = recorder.observe if recorder else None
        conversations = Conversations(
            dialogue, call_settings, server.metrics, on_turn, shared=bool(redis_url)
        )
    workspace.recognizer()  # slow, so done while Ctrl-C still stops it at once
    secrets = [options.token, options.twilio_auth_token, *options.twilio_shared_keys]
    log_to_stderr([*secrets, options.sip_password], log_level)

    async def run() -> None:
        try:
            await _until_signalled(server, options, workspace, conversations)
        finally:
            if recorder:
                recorder.close()
            if dialogue:
                await dialogue.close()

    # The event loop gives up the GIL at every socket call. It must not then wait 5 ms
    # behind a decoder.
    sys.setswitchinterval(0.001)
    with fetching_gazetteer(workspace, live=dialogue is not None and not demo):
        asyncio.run(run())


def _refuse_call_options(options: "ServerOptions", record: bool) -> None:
    for service in ("audiosocket", "sip"):
        if service in options.ports:
            raise InputError(f"--recognizer-only takes no calls; drop --{service}-port")
    if record:
        raise InputError(
            "--recognizer-only takes no calls, so there is nothing to record"
        )


async def _until_signalled(
    server: "Server",
    options: "ServerOptions",
    workspace: "Workspace",
    conversations: "Conversations | None",
) -> None:
    from agent.server.startup import running

    loop, signalled = asyncio.get_running_loop(), asyncio.Event()
    async with running(server, workspace, conversations):
        for number in signal.SIGINT, signal.SIGTERM:
            loop.add_signal_handler(number, signalled.set)
        # A full collection of the libraries' objects would put a gap in every call.
        gc.freeze()
        click.echo(_directions(server, options, bool(conversations)))
        await signalled.wait()
        if server.lines.used:
            click.echo(
                "Finishing the replies in progress. "
                "Press Ctrl-C again to stop at once.",
                err=True,
            )
        loop.remove_signal_handler(signal.SIGINT)
        signal.signal(signal.SIGINT, signal.SIG_DFL)


def _directions(server: "Server", options: "ServerOptions", has_agent: bool) -> str:
    base = (options.public_url or f"http://{server.address('http')}").rstrip("/")
    has_open_routes = options.token or not options.access.exposed
    places = {}
    if has_agent and has_open_routes:
        query = "?token=YOUR_TOKEN" if options.token else ""
        places["Call or type"] = f"{base}/{query}"
    if has_agent and options.twilio_secrets:
        places["Twilio webhook"] = f"{base}/twilio/voice"
    if has_open_routes:
        places["OpenAI base URL"] = f"{base}/v1"
    for service, (label, scheme) in _ANNOUNCED.items():
        if service in server.ports:
            places[label] = scheme + server.address(service)
    places["Health"] = f"http://{server.address('http')}/health"
    lines = [f"  {label:<17}{where}" for label, where in places.items()]
    room = f"It takes {server.lines.limit} calls at once (--max-calls)."
    return "\n".join([f"Whistlestop is ready. {room}", *lines])

"""The server's memory over many turns of the traffic mix, in calls of five turns.

python -m benchmarks.memory [--turns 5000]
"""

import asyncio
from collections.abc import Sequence
from contextlib import suppress

import aiohttp
import click

from agent.calls.pcm import to_pcm
from agent.workspace import open_workspace
from benchmarks import server_use
from benchmarks.line_audio import DATA, clips, for_browser, on_the_line
from tests.support.serving import Served, serving
from training.traffic import questions

TURNS_IN_A_CALL = 5
CALLS_AT_ONCE = 10
RECORDINGS = 140
REPORT_EVERY = 500


async def wait_for(socket: aiohttp.ClientWebSocketResponse, kind: str) -> None:
    """Read the server's messages up to one of this kind."""
    async for message in socket:
        if message.type is aiohttp.WSMsgType.TEXT and message.json()["type"] == kind:
            return
    raise ConnectionError  # after a goodbye, say


async def take_turn(socket: aiohttp.ClientWebSocketResponse, said: str | bytes) -> None:
    """Speak or type, and wait for the answer."""
    if isinstance(said, bytes):
        await socket.send_bytes(said)
        await wait_for(socket, "turn")
        await wait_for(socket, "mark")  # the whole reply has been made
    else:
        await socket.send_json({"type": "text", "text": said})
        await wait_for(socket, "turn")


async def call(served: Served, turns: Sequence[str | bytes]) -> int:
    """How many of the turns were answered."""
    async with (
        aiohttp.ClientSession() as http,
        http.ws_connect(served.url("/v1/call")) as socket,
    ):
        answered = 0
        with suppress(ConnectionError):  # a goodbye, or all lines are busy
            await wait_for(socket, "turn")
            for said in turns:
                await take_turn(socket, said)
                answered += 1
    return answered


async def converse(served: Served, turns: Sequence[str | bytes]) -> int:
    """Take the turns in many short calls, and count those answered."""
    lines = asyncio.Semaphore(CALLS_AT_ONCE)

    async def when_free(start: int) -> int:
        async with lines:
            return await call(served, turns[start : start + TURNS_IN_A_CALL])

    starts = range(0, len(turns), TURNS_IN_A_CALL)
    answered = sum(await asyncio.gather(*map(when_free, starts)))
    await asyncio.sleep(0.5)  # for the last hang-up to be noticed
    return answered


@click.command(help=__doc__)
@click.option("--turns", default=5000, show_default=True)
@click.option(
    "--spoken-every",
    default=50,
    show_default=True,
    help="The other turns are typed, and their replies cut short.",
)
def main(turns: int, spoken_every: int) -> None:
    lexicon = open_workspace().lexicon
    script: list[str | bytes] = [
        question.typed for question in questions(DATA, lexicon, "test", turns)
    ]
    recorded = clips(lexicon, "test", RECORDINGS)
    for number, at in enumerate(range(0, turns, spoken_every)):
        line = on_the_line([0.5, recorded[number % RECORDINGS].samples, 2.0])
        script[at] = to_pcm(for_browser(line))
    answered = 0
    options = "--demo", "--max-rate=1000", f"--max-calls={2 * CALLS_AT_ONCE}"
    with serving(*options) as served:
        server_use.wait_until_idle(served)
        for start in range(0, turns, REPORT_EVERY):
            batch = script[start : start + REPORT_EVERY]
            answered += asyncio.run(converse(served, batch))
            server, voice = server_use.megabytes(served)
            held = server_use.metrics(served)["conversations"]
            click.echo(
                f"{answered:>6} turns: {server:.0f} MB, the voice {voice:.0f} MB, "
                f"{held:.0f} conversations held"
            )


if __name__ == "__main__":
    main()

import asyncio

import pytest

from agent.calls.waiting import race, within


@pytest.mark.parametrize("steps", range(1, 8))
async def test_a_cancellation_is_never_swallowed(steps):
    async def send_for_ever():
        while True:
            await within(60, asyncio.sleep(0))

    sending = asyncio.create_task(send_for_ever())
    for _ in range(steps):
        await asyncio.sleep(0)
    sending.cancel()
    for _ in range(20):
        await asyncio.sleep(0)
    assert sending.cancelled()


async def test_the_loser_of_a_race_is_gone_when_it_returns():
    loser = asyncio.create_task(asyncio.Event().wait())
    assert await race(loser, asyncio.sleep(0, "won")) == "won"
    assert loser.cancelled()


async def test_running_out_of_time():
    assert await race(asyncio.Event().wait(), timeout=0.001) is None
    with pytest.raises(asyncio.TimeoutError):
        await within(0.001, asyncio.Event().wait())

import asyncio
import io

import aiohttp
import numpy as np
import pytest
import soundfile

from agent.conversation.turns import Turn
from tests.support.callers import speech
from tests.support.scripted import staged, until


def wav(samples, rate=8000):
    file = io.BytesIO()
    soundfile.write(file, samples, rate, format="WAV")
    return file.getvalue()


async def post(stage, body, kind="text/plain", query="?sender=a", path="/v1/turn"):
    data = io.BytesIO(body) if isinstance(body, bytes) else body
    response = await stage.http.post(
        stage.url(path + query), data=data, headers={"Content-Type": kind}
    )
    return response.status, await response.json()


async def test_audio_and_text_continue_one_conversation():
    async with staged() as stage:
        _, spoken = await post(
            stage, wav(speech()), "application/x-www-form-urlencoded"
        )  # as curl sends it
        _, typed = await post(
            stage, "Cañon City\n".encode("latin-1"), "text/plain; charset=ISO-8859-1"
        )
        assert len(stage.dialogue.said["a"]) == 2
    expected = {
        "heard": "weather in nome",
        "reply": "You said weather in nome.",
        "act": "answer",
        "places": [],
    }
    assert expected.items() <= spoken.items()
    assert typed["heard"] == "Cañon City"


async def test_turns_without_a_sender_do_not_share_a_conversation():
    async with staged() as stage:
        senders = [(await post(stage, "hi", query=""))[1]["sender"] for _ in range(2)]
        assert list(stage.dialogue.said) == senders


async def test_the_rest_channel_answers_in_rasas_format():
    async with staged() as stage:
        stage.dialogue.script.append(Turn("", "Nome?", "confirm", choices=("yes",)))
        response = await stage.http.post(
            stage.url("/webhooks/rest/webhook"), json={"sender": 7, "message": "hi"}
        )
        buttons = [{"title": "yes", "payload": "yes"}]
        assert await response.json() == [
            {"recipient_id": "7", "text": "Nome?", "buttons": buttons}
        ]


@pytest.mark.parametrize(
    ("request_", "status", "cause"),
    [
        ({"body": " "}, 400, "empty"),
        ({"body": "x" * 1001}, 400, "1000 characters"),
        ({"body": "x" * 70_000}, 413, "64 KiB"),
        ({"body": b"\xff\xfe\xfd"}, 400, "charset"),
        ({"body": "hi", "kind": "text/plain; charset=nonesuch"}, 400, "charset"),
        ({"body": "hi", "kind": "application/json"}, 400, "text/plain"),
        ({"body": b"RIFFjunk", "kind": "audio/wav"}, 400, "damaged"),
        ({"body": wav(np.zeros(61 * 8000)), "kind": "audio/wav"}, 400, "60 seconds"),
        ({"body": "hi", "query": "?sender=" + "s" * 201}, 400, "sender"),
        ({"body": "{", "path": "/webhooks/rest/webhook"}, 400, "JSON"),
        (
            {"body": '{"message": 5}', "path": "/webhooks/rest/webhook"},
            400,
            '"message"',
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
async def test_bad_input_is_refused_with_its_cause(request_, status, cause):
    async with staged() as stage:
        got, reply = await post(stage, **request_)
        assert (got, cause in reply["error"], stage.dialogue.turns) == (
            status,
            True,
            [],
        )
        assert (await post(stage, "hi"))[0] == 200


async def test_a_huge_body_is_refused_before_it_is_sent():
    async with staged() as stage:
        reader, writer = await asyncio.open_connection(
            "127.0.0.1", stage.server.ports["http"]
        )
        writer.write(
            b"POST /v1/turn HTTP/1.1\r\nHost: localhost\r\n"
            b"Content-Length: 1000000000\r\n\r\n"
        )
        assert b" 413 " in await reader.readline()
        writer.close()


async def test_a_body_of_unstated_length_is_cut_off_at_the_limit():
    async def pieces():
        for _ in range(20):
            yield b"x" * 10_000

    async with staged() as stage:
        assert (await post(stage, pieces()))[0] == 413


async def test_a_failing_dialogue_is_a_503_and_the_next_turn_works():
    async with staged() as stage:
        stage.dialogue.script.append(RuntimeError("private detail"))
        status, reply = await post(stage, "hi")
        assert (status, "private" in reply["error"]) == (503, False)
        assert (await post(stage, "hi"))[0] == 200


async def test_too_many_turns_at_once_get_busy():
    async with staged(max_calls=1) as stage:
        stage.dialogue.may_respond.clear()
        waiting = asyncio.gather(*(post(stage, "hi") for _ in range(4)))
        await until(lambda: len(stage.dialogue.turns) == 4)
        assert (await post(stage, "hi"))[0] == 503
        stage.dialogue.may_respond.set()
        assert [status for status, _ in await waiting] == [200] * 4


async def test_too_many_requests_are_slowed_but_health_still_answers():
    async with staged(max_rate=0.001) as stage:
        assert [(await post(stage, "hi"))[0] for _ in range(2)] == [200, 429]
        assert (await stage.http.get(stage.url("/health"))).status == 200


async def test_idle_conversations_are_dropped():
    async with staged(idle_conversation=0.05) as stage:
        await post(stage, "hi")
        await until(lambda: stage.dialogue.ended == ["a"])


async def test_the_least_recent_of_too_many_conversations_is_dropped():
    async with staged(max_conversations=2) as stage:
        for sender in "abac":
            await post(stage, "hi", query=f"?sender={sender}")
        assert stage.dialogue.ended == ["b"]


async def test_metrics_count_turns_and_refusals():
    async with staged() as stage:
        await post(stage, "hi")
        await post(stage, "")
        lines = (
            await (await stage.http.get(stage.url("/metrics"))).text()
        ).splitlines()
    assert 'whistlestop_turns_total{act="answer"} 1.0' in lines
    assert 'whistlestop_refusals_total{reason="bad_input"} 1.0' in lines


async def post_form(stage, **parts):
    form = aiohttp.FormData()
    for name, value in parts.items():
        filename, content = value if isinstance(value, tuple) else (None, value)
        form.add_field(name, content, filename=filename, content_type="x/y")
    response = await stage.http.post(stage.url("/v1/turn"), data=form)
    return response.status, await response.json()


async def test_a_form_carries_a_file_or_text_and_the_sender():
    async with staged() as stage:
        await post_form(stage, file=("a.ulaw", b"\xff" * 4000), text="", sender="a")
        _, typed = await post_form(stage, text="Cañon City", sender="a")
        assert len(stage.dialogue.said["a"]) == 2
        assert stage.dialogue.audio[0].seconds == 0.5
        assert typed["heard"] == "Cañon City"
        status, reply = await post_form(stage, text="hi", file=("a.wav", b"x"))
        assert (status, "one of" in reply["error"]) == (400, True)


async def test_a_url_encoded_form_carries_text_too():
    kind = "application/x-www-form-urlencoded"
    async with staged() as stage:
        _, typed = await post(stage, b"sender=b&text=Ca%C3%B1on+City", kind, query="")
        assert (typed["heard"], typed["sender"]) == ("Cañon City", "b")
        for body, cause in (b"sender=b", '"text"'), (b"text=%FF", "UTF-8"):
            status, reply = await post(stage, body, kind)
            assert (status, cause in reply["error"]) == (400, True)


async def test_channels_that_differ_bring_a_warning_unless_one_is_chosen():
    talk = speech()
    sides = wav(np.stack([np.r_[talk, 0 * talk], np.r_[0 * talk, talk]], axis=1))
    async with staged() as stage:
        _, mixed = await post(stage, sides, "audio/wav")
        _, chosen = await post_form(stage, audio=("a.wav", sides), channel="2")
        assert not stage.dialogue.audio[1].samples[: len(talk)].any()
    assert "differ" in mixed["warnings"][0]
    assert "warnings" not in chosen


async def test_a_form_that_is_cut_short_is_refused():
    body = b'--b\r\nContent-Disposition: form-data; name="text"\r\n\r\nweather in No'
    async with staged() as stage:
        status, reply = await post(stage, body, "multipart/form-data; boundary=b")
    assert (status, "cut short" in reply["error"]) == (400, True)


async def test_the_rest_channel_passes_on_custom_payloads_and_a_transfer():
    async with staged() as stage:
        turn = Turn("", "Wait.", "answer", transfer="4101", custom=({"map": 1},))
        stage.dialogue.script.append(turn)
        _, messages = await post(
            stage, '{"message": "hi"}', path="/webhooks/rest/webhook"
        )
    assert [message.get("custom") for message in messages] == [
        None,
        {"map": 1},
        {"transfer": "4101"},
    ]

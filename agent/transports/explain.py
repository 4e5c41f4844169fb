"""How a turn was heard, in the form that the page draws."""

from typing import Any

import numpy as np

from agent.turns import Turn
from recognizer import Audio

_BARS = 160
_SHORTLIST = 12


def explained(turn: Turn, audio: Audio | None) -> dict[str, Any]:
    """The turn's usual JSON, with the recognizer's working under "explain" if the caller spoke."""
    transcript = turn.transcript
    if not (transcript and audio):
        return turn.to_json()
    spans = [
        {
            "start": span.start,
            "end": span.end,
            "first_pass": span.first_pass,
            "phones": list(span.phones),
            "regions": list(span.regions),
            "shortlist": list(span.shortlist[:_SHORTLIST]),
            "shortlist_size": len(span.shortlist),
        }
        for span in transcript.spans
    ]
    working = {
        **transcript.to_json(),
        "spans": spans,
        "names_as_heard": [entity.text for entity in transcript.entities],
        "duration": audio.seconds,
        "waveform": _outline(audio),
    }
    return {**turn.to_json(), "explain": working}


def _outline(audio: Audio) -> list[float]:
    peaks = np.array([bar.max(initial=0) for bar in np.array_split(np.abs(audio.samples), _BARS)], float)
    return [round(peak, 2) for peak in (peaks / max(peaks.max(), 1e-3)).tolist()]

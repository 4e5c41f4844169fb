"""The waits and limits of a call.

The constants of signal processing lie beside their code, in `endpointer`, `echo`,
`playback` and `voice`.
"""

from dataclasses import dataclass

from agent.conversation.memory import MOST_CONVERSATIONS


@dataclass(frozen=True)
class CallSettings:
    """Times are in seconds."""

    # Finding speech
    speech_threshold: float = 0.5  # the detector's probability that starts speech
    silence_threshold: float = 0.35  # and the lower one that ends it
    onset: float = 0.096  # shorter sounds are clicks, and do not interrupt
    lead_in: float = 0.32  # kept from before the onset, for soft consonants
    stalled_line: float = 1.0  # some lines send nothing at all during silence
    echo_delay: float = 0.6  # the latest that our own voice comes back

    # Ending a turn. Each pause counts from the caller's last sound.
    early_pause: float = 0.128  # the first reading starts, in case that was all
    quick_pause: float = 0.288  # after a whole request, or an answer that fits
    closing_pause: float = 0.544  # when the words do not tell; in recognizer streams
    unfinished_pause: float = 1.5  # after words that stop short
    slow_closing_pause: float = 1.5  # between spelled letters or digits
    final_pause: float = 1.4  # before a turn that cannot be taken back
    recognition_lead: float = 0.5  # recognition starts this long before a slow end

    # Interruptions
    take_back: float = 1.1  # speech this soon into a reply continues the question
    brief_sound: float = 0.9  # nothing longer is a cough or an "mm-hm"
    rewind: float = 2.0  # the furthest back that a stopped reply is taken up again
    max_false_alarms: int = 4  # after these, a reply is played to its end

    # Speaking
    speak_ahead: float = 1.0  # no more of a reply is made before it is needed
    between_sentences: float = 0.12
    playout_lead: float = 0.08  # paced audio runs ahead, so a late wake-up is no gap
    keep_alive: float = 1.0  # Asterisk gives up after two seconds with no traffic

    # Load
    lively: float = 20.0  # a caller who spoke this lately will soon speak again
    overload_wait: float = 0.7  # a turn that queued longer skips the larger model
    busy_wait: float = 2.0  # and if one queued this long, new callers are turned away
    overload_hold: float = 5.0  # both last this long, so that the queue clears
    partial_every: float = 0.5  # of speech, between a stream's partial results

    # Waiting
    opening: float = 10.0  # for a new connection to introduce itself
    silence: float = 7.0
    between_keys: float = 3.0
    late_mark: float = 3.0  # for the far end to say that it has played a reply
    blocked_send: float = 10.0  # for the far end to read
    idle_stream: float = 60.0  # for a recognizer's client to send something
    idle_conversation: float = 900.0
    sweep_every: float = 30.0  # for idle conversations
    shutdown: float = 20.0

    # Limits
    max_calls: int = 40  # one event loop and one voice serve them all
    fits_machine: bool = False  # whether a trial at the start may lower `max_calls`
    max_conversations: int = MOST_CONVERSATIONS
    max_utterance: float = 15.0
    max_call: float = 1800.0
    max_recording: float = 60.0  # audio that arrives whole, or ahead of the clock
    max_text: int = 1000  # characters
    max_keys: int = 40
    max_backlog: int = 200  # keys, texts and bursts of speech that wait their turn

    @classmethod
    def allowing(cls, max_calls: int | None) -> "CallSettings":
        """The defaults with so many calls, or with as many as the machine holds."""
        return cls(fits_machine=True) if max_calls is None else cls(max_calls=max_calls)

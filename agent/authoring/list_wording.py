"""What callers ask, and what the agent says, in a domain that starts from a list."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Wording:
    """In each text, NAME stands for a name of the class."""

    noun: str  # the class, unless the user names it
    example: str  # a made-up name
    usually_kept: tuple[str, ...]  # headers; the first that has values is kept
    question: str
    answer: str
    templates: tuple[str, ...]
    requests: tuple[str, ...]


WORDINGS = {
    "person": Wording(
        noun="person",
        example="Jane Doe",
        usually_kept=(
            "extension", "ext", "extn", "phoneextension", "phoneext", "workextension",
            "officeextension", "extensionnumber", "ipphone", "businessphone",
            "workphone", "officephone", "directline", "telephonenumber", "phone",
            "phonenumber", "telephone", "number",
        ),
        question="Who would you like to speak to?",
        answer="You asked for NAME.",
        templates=(
            "(i'd like | i want | i need) to (speak | talk) (to | with) NAME [please]",
            "(can | could | may) i (speak | talk) (to | with) NAME [please]",
            "[can you | could you] (connect | transfer) me to NAME [please]",
            "[can you | could you] (put me through to | get me | call) NAME [please]",
            "(i need | i'm calling for | i'm looking for) NAME [please]",
            "is NAME (there | in | available)",
            "[hi | hello] (this is | my name is) NAME [calling]",
        ),
        requests=(
            "I'd like to speak to NAME", "can I talk to NAME please", "call NAME",
            "could I speak with NAME", "connect me to NAME", "put me through to NAME",
            "transfer me to NAME please", "I'm trying to reach NAME", "is NAME there",
            "I'm looking for NAME", "I need NAME", "get me NAME", "NAME's extension",
            "what is the extension for NAME", "I want to look up a name",
        ),
    ),
    "street": Wording(
        noun="stop",
        example="Oak Street",
        usually_kept=("stopcode", "stopnumber", "stopid", "naptancode"),
        question="Which stop?",
        answer="You asked about NAME.",
        templates=(
            "(when is | when's) the next bus (at | from) NAME",
            "(i'm at | i am at | i'm waiting at) [the corner of] NAME",
            "(what is | what's) the [stop] number (for | of) NAME",
            "(tell me about | where is | the stop at | next bus at) NAME [please]",
        ),
        requests=(
            "when is the next bus at NAME", "next bus from NAME please", "I'm at NAME",
            "what's the stop number for NAME", "the stop at NAME", "where is NAME",
            "I'm waiting at the corner of NAME", "tell me about NAME", "I need a stop",
            "which buses stop at NAME", "how do I get to NAME", "find my stop",
        ),
    ),
    "place": Wording(
        noun="item",
        example="Blue Widget",
        usually_kept=("sku", "variantsku", "productndc", "ndc", "itemnumber"),
        question="Which one would you like?",
        answer="You asked about NAME.",
        templates=(
            "(tell me about | where is | i need | i'd like | i want) NAME [please]",
            "(do you have | have you got | i'm looking for) [any] NAME",
        ),
        requests=(
            "tell me about NAME", "where is NAME", "I need NAME", "do you have NAME",
            "I'd like NAME please", "I'm looking for NAME", "have you got any NAME",
            "what can you tell me about NAME", "I want to look something up",
        ),
    ),
}  # fmt: skip

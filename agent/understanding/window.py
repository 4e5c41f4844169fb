"""A stretch of the day."""

from dataclasses import dataclass
from datetime import time

_LAST_MINUTE = time(23, 59)
_DAWN = time(5)
_SMALL_HOURS_END = time(6)


@dataclass(frozen=True)
class Window:
    """Local times, both included. If `before` is the earlier, it runs past midnight."""

    after: time | None = None
    before: time | None = None
    around: time | None = None  # the time that was named: "at 3 pm", "around noon"

    @property
    def is_after_midnight(self) -> bool:
        """Whether, said of a night, it begins on the next day's side of midnight."""
        if self.around:
            return self.around <= _SMALL_HOURS_END
        return self.after is not None and self.after < _DAWN

    def holds(self, moment: time) -> bool:
        """Whether a time of day lies in the window."""
        after, before = self.after or time.min, self.before or time.max
        if after <= before:
            return after <= moment <= before
        return moment >= after or moment <= before

    def complement(self) -> "Window":
        """The rest of the day, for "not in the morning". The two share their ends."""
        after = None if self.before in (None, _LAST_MINUTE) else self.before
        before = None if self.after in (None, time.min) else self.after
        if before and before <= _SMALL_HOURS_END and after and before < after:
            before = None  # who avoids the morning does not want 4 a.m. either
        return Window(after, before)

    def to_json(self) -> dict[str, str | None]:
        """Its two ends, each as "14:00" or null."""
        ends = {"after": self.after, "before": self.before}
        return {name: f"{end:%H:%M}" if end else None for name, end in ends.items()}

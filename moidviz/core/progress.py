"""What a long job reports as it goes."""

from dataclasses import dataclass
from typing import Generic, TypeVar

Result = TypeVar("Result")


@dataclass(frozen=True)
class Progress(Generic[Result]):
    """How far a job is, and its result so far, which later steps leave unchanged."""

    share: float
    result: Result


def time_left(share: float, seconds: float) -> str:
    """How long the rest will take at the pace so far; nothing until that can be told."""
    if seconds < 1 or share <= 0:
        return ""
    left = seconds * (1 - share) / share
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if left >= 2 * length:
            return f"{left / length:.0f} {unit} left"
    return f"{left + 0.5:.0f} s left"

"""What can go wrong."""

from __future__ import annotations

from typing import Any, Mapping


class LowvarError(Exception):
    """The base of this package's errors."""


class Unreachable(LowvarError):
    """No whole reply came."""


class ProblemError(LowvarError):
    """A problem document from the service.

    Each of `errors` has a `message`, a JSON `pointer` into the request and,
    for a program or a file, a `line` and perhaps a `column`.
    """

    def __init__(self, problem: Mapping[str, Any]) -> None:
        super().__init__(problem)
        self.status: int = problem.get("status", 0)
        self.detail = str(problem.get("detail") or problem.get("title", ""))
        self.errors: list[dict[str, Any]] = problem.get("errors") or []

    def __str__(self) -> str:
        return "\n".join(map(_describe, self.errors)) or self.detail


class JobFailed(ProblemError):
    """The job was accepted, but could not be run."""


class VerdictWarning(UserWarning):
    """The service does not judge a result reliable."""


def _describe(error: Mapping[str, Any]) -> str:
    place = [error["pointer"]] if error.get("pointer") else []
    place += [f"{k} {error[k]}" for k in ("line", "column") if error.get(k)]
    prefix = ", ".join(place) + ": " if place else ""
    return f"{prefix}{error.get('message', '')}"

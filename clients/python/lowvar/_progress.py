"""A progress bar on one line of standard error."""

from __future__ import annotations

import sys
from typing import Any, Mapping

_WIDTH = 24


class Bar:
    def __init__(self, wanted: bool | None) -> None:
        """By default it shows in a terminal or a notebook, not in a log."""
        watched = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._shown = watched if wanted is None else wanted
        self._length = 0

    def show(self, job: Mapping[str, Any]) -> None:
        progress = job.get("progress") or {}
        fraction = min(1.0, progress.get("fraction") or 0.0)
        bar = ("#" * round(fraction * _WIDTH)).ljust(_WIDTH, "-")
        phase = progress.get("phase", job["status"])
        line = f"{phase:<8} [{bar}] {fraction:4.0%}"
        if progress.get("precision"):
            line += f"  mcse/sd {progress['precision']:.2g}"
        if self._shown:
            self._write(line.ljust(self._length))
            self._length = max(self._length, len(line))

    def clear(self) -> None:
        if self._length:
            self._write(" " * self._length + "\r")

    @staticmethod
    def _write(text: str) -> None:
        print("\r" + text, end="", file=sys.stderr, flush=True)

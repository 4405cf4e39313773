"""Requests, with the key, retries and the service's errors."""

from __future__ import annotations

import copy
import http.client
import itertools
import json
import random
import shutil
import time
import urllib.error
import urllib.parse
import urllib.request
from pathlib import Path
from typing import Any, Mapping

from ._errors import LowvarError, ProblemError, Unreachable

_BUSY = (429, 503)
_LONGEST_PAUSE = 10.0
_SILENCE = 300.0


class _NoRedirect(urllib.request.HTTPRedirectHandler):
    """Following one would hand the key to another host."""

    def redirect_request(self, *args: Any, **kwargs: Any) -> None:
        return None


class Http:
    def __init__(self, url: str, key: str | None, patience: float) -> None:
        if urllib.parse.urlsplit(url).scheme not in ("http", "https"):
            raise ValueError(f"{url!r} must start with http:// or https://.")
        self.url = url.rstrip("/")
        self._key = {"Authorization": f"Bearer {key.strip()}"} if key else {}
        self._patience = patience
        self._opener = urllib.request.build_opener(_NoRedirect)
        self._has_answered = False

    def impatient(self) -> Http:
        """The same service, with no retries."""
        other = copy.copy(self)
        other._patience = 0
        return other

    def json(
        self,
        method: str,
        path: str,
        body: bytes | Path | None = None,
        headers: Mapping[str, str] | None = None,
        *,
        repeatable: bool = True,
    ) -> Any:
        reply = self.send(method, path, body, headers, repeatable=repeatable)
        try:
            return json.loads(reply)
        except ValueError:
            raise LowvarError(f"{self.url} did not answer in JSON.") from None

    def send(
        self,
        method: str,
        path: str,
        body: bytes | Path | None = None,
        headers: Mapping[str, str] | None = None,
        *,
        repeatable: bool = True,
        into: Path | None = None,
    ) -> bytes:
        """Tries again while the service is busy or restarting.

        A request that may have arrived is sent again only if `repeatable`.
        A service that never answered is not waited for: its URL is likely
        wrong.
        """
        deadline = time.monotonic() + self._patience
        for attempt in itertools.count():
            pause = min(_LONGEST_PAUSE, 0.1 * 2 ** min(attempt, 10))
            failure: LowvarError
            try:
                return self._once(method, path, body, headers or {}, into)
            except urllib.error.HTTPError as reply:
                self._has_answered = True
                failure = _problem(reply)
                again = reply.code in _BUSY
                again |= repeatable and reply.code in (502, 504)
                asked = reply.headers.get("Retry-After", "")
                pause = max(pause, float(asked) if asked.isdigit() else 0)
            except Unreachable as error:
                failure = error
                again = repeatable and self._has_answered
            if not again or time.monotonic() + pause > deadline:
                break
            # Clients that were refused together should not return together.
            time.sleep(pause * random.SystemRandom().uniform(1, 1.25))
        raise failure

    def _once(
        self,
        method: str,
        path: str,
        body: bytes | Path | None,
        headers: Mapping[str, str],
        into: Path | None,
    ) -> bytes:
        request = urllib.request.Request(
            self.url + path,
            method=method,
            headers={
                "Content-Type": "application/json", **self._key, **headers
            },
        )
        if not isinstance(body, Path):
            request.data = body
            return self._exchange(request, into)
        with body.open("rb") as file:
            request.data = file
            request.add_header("Content-Length", str(body.stat().st_size))
            return self._exchange(request, into)

    def _exchange(
        self, request: urllib.request.Request, into: Path | None
    ) -> bytes:
        try:
            with self._opener.open(request, timeout=_SILENCE) as reply:
                self._has_answered = True
                if into is None:
                    return bytes(reply.read())
                _save(reply, into)
                return b""
        except urllib.error.HTTPError:
            raise
        except (OSError, http.client.HTTPException) as error:
            if getattr(error, "filename", None):
                raise
            reason = getattr(error, "reason", error)
            raise Unreachable(f"No reply from {self.url}: {reason}") from error


def _save(reply: Any, path: Path) -> None:
    """Half a download never takes the file's name."""
    part = path.with_name(path.name + ".part")
    try:
        with part.open("wb") as file:
            shutil.copyfileobj(reply, file)
        if reply.length:
            raise http.client.IncompleteRead(b"", reply.length)
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)


def _problem(reply: urllib.error.HTTPError) -> ProblemError:
    problem = {"title": f"HTTP {reply.code} {reply.reason}"}
    try:
        with reply:
            problem.update(json.load(reply))
    except (ValueError, TypeError, OSError, http.client.HTTPException):
        pass  # A proxy's own page says no more than its status.
    return ProblemError({**problem, "status": reply.code})

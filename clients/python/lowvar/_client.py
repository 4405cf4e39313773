"""The way in."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path
from typing import Any, Iterator, Mapping, Sequence
from urllib.parse import quote, urlencode

from ._encode import encode
from ._errors import LowvarError
from ._http import Http
from ._job import Job, once
from ._results import Dataset, Result


class Client:
    """One Lowvar service.

    `url` and `key` default to LOWVAR_URL (else http://localhost:8080) and
    LOWVAR_KEY. A busy or restarting service is tried again for `patience`
    seconds. Anywhere in a request, NumPy arrays stand for lists and data
    frames for objects of columns.
    """

    def __init__(
        self,
        url: str | None = None,
        key: str | None = None,
        patience: float = 120,
    ) -> None:
        self._http = Http(
            url or os.environ.get("LOWVAR_URL") or "http://localhost:8080",
            key or os.environ.get("LOWVAR_KEY"),
            patience,
        )

    def run(
        self,
        target: Mapping[str, Any],
        *,
        progress: bool | None = None,
        **fields: Any,
    ) -> Result:
        """Submits a job and waits for it. Ctrl-C cancels the job."""
        return self.submit(target, **fields).wait(progress)

    def submit(self, target: Mapping[str, Any], **fields: Any) -> Job:
        """`fields` are the rest of the request, such as `seed` or `stop`."""
        body = encode({"target": target, **fields})
        key = once()
        try:
            reply = self._http.json("POST", "/v1/jobs", body, key)
        except KeyboardInterrupt:
            self._withdraw(body, key)
            raise
        return Job(self._http, reply)

    def upload(self, data: Any, **options: str | int) -> Dataset:
        """Uploads a path, a file's bytes, a data frame, a dict or rows.

        `options` settle an ambiguous file: `delimiter`, `decimal`,
        `encoding`, `header`.
        """
        body: bytes | Path
        if isinstance(data, (str, os.PathLike)):
            body = Path(data)
        else:
            body = data if isinstance(data, bytes) else encode(data)
        query = urlencode({k: str(v).lower() for k, v in options.items()})
        reply = self._http.json(
            "POST",
            "/v1/datasets" + (f"?{query}" if query else ""),
            body,
            {"Content-Type": "text/csv"} if isinstance(body, Path) else {},
            repeatable=False,
        )
        columns = {c["name"]: c["type"] for c in reply["columns"]}
        return Dataset(reply["id"], reply["rows"], columns, reply["notes"])

    def delete_dataset(self, dataset: Dataset | str) -> None:
        id = dataset if isinstance(dataset, str) else dataset.id
        path = "/v1/datasets/" + quote(id, safe="")
        self._http.send("DELETE", path, repeatable=False)

    def job(self, id: str) -> Job:
        return Job(self._http, {"id": id}).refresh()

    def jobs(self, status: str | None = None) -> Iterator[Job]:
        """Newest first, fetched a page at a time."""
        query = {"status": status} if status else {}
        while True:
            page = self._http.json("GET", "/v1/jobs?" + urlencode(query))
            yield from (Job(self._http, job) for job in page["jobs"])
            if not page.get("next"):
                return
            query["cursor"] = page["next"]

    def evaluate(
        self,
        target: Mapping[str, Any],
        points: Sequence[Mapping[str, Any]] = (),
    ) -> dict[str, Any]:
        """Checks a target, and gives its log density at each point."""
        body = encode({"target": target, "points": points})
        return dict(self._http.json("POST", "/v1/targets/evaluate", body))

    def _withdraw(self, body: bytes, key: Mapping[str, str]) -> None:
        """The job may exist though no reply came; its key finds it."""
        hasty = self._http.impatient()
        with contextlib.suppress(LowvarError):
            Job(hasty, hasty.json("POST", "/v1/jobs", body, key)).cancel()

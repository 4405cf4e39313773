"""A job on the service."""

from __future__ import annotations

import csv
import io
import os
import time
import uuid
import warnings
from pathlib import Path
from typing import Any, Literal, Sequence
from urllib.parse import quote, urlencode

from ._encode import encode
from ._errors import JobFailed, VerdictWarning
from ._http import Http
from ._progress import Bar
from ._results import Result

_SHORTEST_POLL = 0.2


class Job:
    """`json` is the job as last seen; `refresh` asks again."""

    def __init__(self, http: Http, json: dict[str, Any]) -> None:
        self.id: str = json["id"]
        self.json = json
        self._http = http
        self._path = "/v1/jobs/" + quote(self.id, safe="")

    def __repr__(self) -> str:
        return f"<Job {self.id} {self.status}>"

    @property
    def status(self) -> str:
        return str(self.json["status"])

    def refresh(self) -> Job:
        self.json = self._http.json("GET", self._path)
        return self

    def wait(self, progress: bool | None = None) -> Result:
        """The result, once the job has ended. Ctrl-C cancels the job."""
        bar = Bar(progress)
        try:
            while self.status in ("queued", "running"):
                bar.show(self.json)
                self._poll()
        except KeyboardInterrupt as interrupt:
            self.cancel()
            raise KeyboardInterrupt(
                f"Job {self.id} is cancelled; what it computed is kept."
            ) from interrupt
        finally:
            bar.clear()
        result = self.result()
        if result.verdict != "reliable":
            advice = [f"The result is {result.verdict}.", *result.warnings]
            warnings.warn(" ".join(advice), VerdictWarning, stacklevel=2)
        return result

    def result(self) -> Result:
        """The result so far, without waiting."""
        if self.status == "failed":
            raise JobFailed(self.json["error"])
        json = self.json.get("result")
        if json is None or self.status == "running":
            json = self._http.json("GET", self._path + "/result")
        return Result(self, json)

    def cancel(self) -> Job:
        """Stops the job, and keeps what it has computed."""
        self.json = self._http.json("POST", self._path + "/cancel", b"")
        return self

    def extend(self, **stop: float) -> Job:
        """A new job that goes on from this one: `extend(precision=1e-3)`."""
        body = encode({"stop": stop})
        path = self._path + "/extend"
        return Job(self._http, self._http.json("POST", path, body, once()))

    def delete(self) -> None:
        self._http.send("DELETE", self._path, repeatable=False)

    def draws(self, variables: Sequence[str] = ()) -> dict[str, list[float]]:
        """The draws by column, as `pandas.DataFrame` takes them."""
        text = self._http.send("GET", self._draws("csv", variables)).decode()
        rows = csv.reader(io.StringIO(text))
        columns: dict[str, list[float]] = {name: [] for name in next(rows)}
        for row in rows:
            for column, cell in zip(columns.values(), row):
                column.append(float(cell or "nan"))
        return columns

    def save_draws(
        self,
        path: str | os.PathLike[str],
        format: Literal["csv", "json", "stan-csv"] = "csv",
        variables: Sequence[str] = (),
    ) -> None:
        """Streams the draws to a file; `stan-csv` is a zip."""
        self._http.send("GET", self._draws(format, variables), into=Path(path))

    def save_report(self, path: str | os.PathLike[str]) -> None:
        """Saves the report, one self-contained HTML file."""
        self._http.send("GET", self._path + "/report", into=Path(path))

    def _poll(self) -> None:
        asked = time.monotonic()
        prefer = {"Prefer": "wait=1"}
        self.json = self._http.json("GET", self._path, None, prefer)
        if self.status in ("queued", "running"):
            # A crowded service answers at once instead of holding the reply.
            time.sleep(max(0, asked + _SHORTEST_POLL - time.monotonic()))

    def _draws(self, format: str, variables: Sequence[str]) -> str:
        names = [variables] if isinstance(variables, str) else variables
        query = {"format": format}
        if names:
            query["variables"] = ",".join(names)
        return f"{self._path}/draws?{urlencode(query)}"


def once() -> dict[str, str]:
    """The header under which a request makes one job, however often sent."""
    return {"Idempotency-Key": str(uuid.uuid4())}

"""The client against a mock."""

from __future__ import annotations

import contextlib
import importlib.util
import io
import json
import math
import os
import signal
import tempfile
import threading
import unittest
from typing import Any
from unittest.mock import patch

import lowvar

from .mock import Mock, Reply

TARGET = {"stan": "..."}
RESULT: dict[str, Any] = {
    "verdict": "reliable",
    "partial": False,
    "warnings": [],
    "quantities": [
        {
            "name": "beta[1]", "label": "dose", "mean": 1.23456,
            "mcse": 0.002, "sd": 0.5, "ess": None,
            "quantiles": {"0.025": 0.25, "0.975": 2.25},
        }
    ],
}
QUEUED = {"id": "j", "status": "queued"}
RUNNING = {
    "id": "j",
    "status": "running",
    "progress": {"phase": "sampling", "fraction": 0.5},
}
DONE: dict[str, Any] = {"id": "j", "status": "succeeded", "result": RESULT}
CANCELLED = {"id": "j", "status": "cancelled"}
HAS_PANDAS = importlib.util.find_spec("pandas") or "CI" in os.environ


def press_ctrl_c() -> None:
    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)


class ClientTest(unittest.TestCase):
    def client(self, *script: Reply, patience: float = 60) -> lowvar.Client:
        self.mock = Mock(*script)
        self.addCleanup(self.mock.close)
        return lowvar.Client(self.mock.url, "secret", patience)

    def sent(self, data: Any) -> Any:
        self.client(Reply(202, QUEUED)).submit({"data": data})
        return json.loads(self.mock.seen[0].body)["target"]["data"]

    def test_runs_a_job_and_shows_its_progress(self) -> None:
        client = self.client(Reply(202, RUNNING), Reply(200, DONE))
        with contextlib.redirect_stderr(io.StringIO()) as shown:
            result = client.run(TARGET, seed=1, progress=True)
        request = self.mock.seen[0]
        self.assertEqual(
            json.loads(request.body), {"target": TARGET, "seed": 1}
        )
        self.assertEqual(request.headers["Authorization"], "Bearer secret")
        self.assertIn("[############------------]  50%", shown.getvalue())
        self.assertEqual(result["beta[1]"].quantiles[0.975], 2.25)
        self.assertTrue(math.isnan(result["beta[1]"].ess))
        self.assertIn("beta[1] (dose)  1.235  0.002", str(result))

    def test_retries_with_one_key_and_as_late_as_asked(self) -> None:
        client = self.client(
            Reply(429, {}, {"Retry-After": "7"}),
            Reply(503),
            Reply(0),
            Reply(202, QUEUED),
        )
        with patch("time.sleep") as sleep:
            self.assertEqual(client.submit(TARGET).id, "j")
        self.assertGreaterEqual(sleep.call_args_list[0].args[0], 7)
        keys = [seen.headers["Idempotency-Key"] for seen in self.mock.seen]
        self.assertEqual(keys, keys[:1] * 4)

    def test_gives_up_when_patience_runs_out(self) -> None:
        busy = Reply(429, {"detail": "Full."}, {"Retry-After": "9"})
        with self.assertRaisesRegex(lowvar.ProblemError, "Full") as caught:
            self.client(busy, patience=5).submit(TARGET)
        self.assertEqual(caught.exception.status, 429)

    def test_does_not_repeat_an_upload_that_may_have_arrived(self) -> None:
        client = self.client(Reply(200, DONE), Reply(0))
        client.job("j")
        with self.assertRaisesRegex(lowvar.LowvarError, "No reply"):
            client.upload(b"x\n1\n")
        self.assertEqual(len(self.mock.seen), 2)

    def test_does_not_follow_a_redirect(self) -> None:
        client = self.client(Reply(302, None, {"Location": "/elsewhere"}))
        with self.assertRaisesRegex(lowvar.ProblemError, "302"):
            client.job("j")

    def test_ctrl_c_cancels_while_waiting(self) -> None:
        client = self.client(
            Reply(202, QUEUED),
            Reply(0, first=press_ctrl_c),
            Reply(200, CANCELLED),
        )
        with self.assertRaisesRegex(KeyboardInterrupt, "Job j"):
            client.run(TARGET, progress=False)
        self.assertEqual(self.mock.seen[-1].line, "POST /v1/jobs/j/cancel")

    def test_ctrl_c_cancels_before_the_id_is_known(self) -> None:
        client = self.client(
            Reply(0, first=press_ctrl_c),
            Reply(202, QUEUED),
            Reply(200, CANCELLED),
        )
        with self.assertRaises(KeyboardInterrupt):
            client.run(TARGET, progress=False)
        first, again, cancel = self.mock.seen
        self.assertEqual(first.headers, again.headers)
        self.assertEqual(cancel.line, "POST /v1/jobs/j/cancel")

    def test_a_failed_job_raises_its_problem(self) -> None:
        fault = {"pointer": "/target/stan", "message": "No.", "line": 3}
        job = {"id": "j", "status": "failed", "error": {"errors": [fault]}}
        with self.assertRaises(lowvar.JobFailed) as caught:
            self.client(Reply(202, job)).run(TARGET)
        self.assertEqual(str(caught.exception), "/target/stan, line 3: No.")

    def test_a_doubtful_result_warns(self) -> None:
        advice = [{"code": "tails", "message": "Reparameterise."}]
        result = {**RESULT, "verdict": "doubtful", "warnings": advice}
        with self.assertWarnsRegex(lowvar.VerdictWarning, "Reparameterise"):
            self.client(Reply(202, {**DONE, "result": result})).run(TARGET)

    def test_half_a_download_leaves_no_file(self) -> None:
        short = Reply(200, "x", {"Content-Length": "99"})
        job = self.client(Reply(200, DONE), short, patience=0).job("j")
        with tempfile.TemporaryDirectory() as folder:
            with self.assertRaises(lowvar.LowvarError):
                job.save_draws(os.path.join(folder, "draws.csv"))
            self.assertEqual(os.listdir(folder), [])

    def test_lists_jobs_across_pages(self) -> None:
        client = self.client(
            Reply(200, {"jobs": [DONE], "next": "c"}),
            Reply(200, {"jobs": [QUEUED], "next": None}),
        )
        statuses = [job.status for job in client.jobs()]
        self.assertEqual(statuses, ["succeeded", "queued"])
        self.assertEqual(self.mock.seen[1].line, "GET /v1/jobs?cursor=c")

    @unittest.skipUnless(HAS_PANDAS, "needs NumPy and pandas")
    def test_sends_arrays_and_frames(self) -> None:
        import numpy
        import pandas

        matrix = numpy.asfortranarray([[1, 2, 3], [4, 5, 6]])
        self.assertEqual(
            self.sent({"X": matrix, "n": numpy.int8(2), "b": numpy.True_}),
            {"X": [[1, 2, 3], [4, 5, 6]], "n": 2, "b": True},
        )
        frame = pandas.DataFrame(
            {
                "x": [0.1, math.nan],
                "n": pandas.array([None, 2], dtype="Int64"),
                3: pandas.Categorical(["a", None]),
            },
            index=[9, 7],
        )
        self.assertEqual(
            self.sent(frame),
            {"x": [0.1, None], "n": [None, 2], "3": ["a", None]},
        )

"""The client against the service at LOWVAR_URL, which Maven starts."""

from __future__ import annotations

import os
import statistics
import tempfile
import unittest
import zipfile
from pathlib import Path

import lowvar

# Two successes in ten under a uniform prior: Beta(3, 9).
BERNOULLI = {
    "logDensity": "bernoulli_lpmf(y | p)",
    "parameters": {"p": {"lower": 0, "upper": 1}},
}
TRIALS = {"y": [1, 1] + [0] * 8}


@unittest.skipUnless("LOWVAR_URL" in os.environ, "needs LOWVAR_URL")
class ServiceTest(unittest.TestCase):
    def setUp(self) -> None:
        self.client = lowvar.Client()

    def test_from_upload_to_deletion(self) -> None:
        dataset = self.client.upload(TRIALS)
        self.assertEqual(dataset.columns, {"y": "integer"})
        result = self.client.run({**BERNOULLI, "dataset": dataset}, seed=1)
        # Five errors, from 16 replicates: a false alarm 1 time in 6,000.
        self.assertAlmostEqual(
            result["p"].mean, 0.25, delta=5 * result["p"].mcse
        )
        job = result.job
        draws = job.draws(["p"])
        self.assertEqual(list(draws), ["chain", "draw", "p"])
        self.assertAlmostEqual(statistics.mean(draws["p"]), 0.25, delta=0.02)
        with tempfile.TemporaryDirectory() as folder:
            job.save_draws(Path(folder, "draws.zip"), "stan-csv")
            self.assertTrue(zipfile.is_zipfile(Path(folder, "draws.zip")))
            job.save_report(Path(folder, "report.html"))
            self.assertIn(b"<html", Path(folder, "report.html").read_bytes())
        finer = job.extend(precision=1e-3).wait()
        self.assertLessEqual(finer["p"].mcse, 1e-3 * finer["p"].sd)
        self.assertIn(job.id, [j.id for j in self.client.jobs("succeeded")])
        job.delete()
        with self.assertRaises(lowvar.ProblemError) as caught:
            job.refresh()
        self.assertEqual(caught.exception.status, 404)
        self.client.delete_dataset(dataset)

    def test_cancels(self) -> None:
        job = self.client.submit(
            {**BERNOULLI, "data": TRIALS},
            sampler={"method": "rwm"},
            stop={"precision": 1e-15, "seconds": 60},
        )
        while job.cancel().status == "running":
            pass
        self.assertEqual(self.client.job(job.id).status, "cancelled")

    def test_evaluates_and_locates_a_fault(self) -> None:
        reply = self.client.evaluate(
            {**BERNOULLI, "data": TRIALS}, [{"p": 0.5}]
        )
        self.assertAlmostEqual(reply["values"][0]["gradient"][0], -12)
        with self.assertRaisesRegex(lowvar.ProblemError, "line 2, column"):
            self.client.evaluate({"stan": "model {\n  x ~ ;\n}"})

    def test_settles_an_ambiguous_file(self) -> None:
        file = b"1;2\n3;4\n"
        with self.assertRaisesRegex(lowvar.ProblemError, "header=false"):
            self.client.upload(file)
        self.assertEqual(self.client.upload(file, header=False).rows, 2)

"""A client for the Lowvar service, on the standard library alone."""

from ._client import Client
from ._errors import JobFailed, LowvarError, ProblemError, VerdictWarning
from ._job import Job
from ._results import Dataset, Quantity, Result

__all__ = [
    "Client",
    "Dataset",
    "Job",
    "JobFailed",
    "LowvarError",
    "ProblemError",
    "Quantity",
    "Result",
    "VerdictWarning",
]

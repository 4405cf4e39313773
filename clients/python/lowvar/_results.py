"""The service's replies. A number that is not finite is NaN."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Iterator, Mapping

if TYPE_CHECKING:
    from ._job import Job


@dataclass(frozen=True)
class Dataset:
    """An upload. Give it as a target's `dataset`."""

    id: str
    rows: int
    columns: dict[str, str]
    notes: list[str]


@dataclass(frozen=True)
class Quantity:
    """The posterior of one scalar; `mcse` is the error of its mean."""

    name: str
    label: str | None
    mean: float
    mcse: float
    sd: float
    ess: float
    quantiles: dict[float, float]


class Result:
    """The quantities by name; `json` is the whole reply."""

    def __init__(self, job: Job, json: dict[str, Any]) -> None:
        self.job = job
        self.json = json
        self.verdict: str = json["verdict"]
        self.partial: bool = json["partial"]
        self.warnings: list[str] = [w["message"] for w in json["warnings"]]
        self.notes: list[str] = json.get("notes", [])
        self.quantities = [_quantity(q) for q in json["quantities"]]
        self._by_name = {q.name: q for q in self.quantities}

    def __getitem__(self, name: str) -> Quantity:
        return self._by_name[name]

    def __contains__(self, name: object) -> bool:
        return name in self._by_name

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __repr__(self) -> str:
        rows = [["", "mean", "mcse", "sd", "2.5%", "97.5%"]]
        rows += [_row(quantity) for quantity in self.quantities]
        widths = [max(map(len, column)) for column in zip(*rows)]
        table = [
            row[0].ljust(widths[0])
            + "".join(c.rjust(w + 2) for c, w in zip(row[1:], widths[1:]))
            for row in rows
        ]
        verdict = self.verdict + (" (partial)" if self.partial else "")
        remarks = self.warnings + self.notes
        return "\n".join([f"Verdict: {verdict}", *remarks, *table])


def _number(value: float | None) -> float:
    return math.nan if value is None else value


def _quantity(json: Mapping[str, Any]) -> Quantity:
    return Quantity(
        json["name"],
        json.get("label"),
        _number(json["mean"]),
        _number(json["mcse"]),
        _number(json["sd"]),
        _number(json["ess"]),
        {float(p): _number(x) for p, x in json["quantiles"].items()},
    )


def _row(q: Quantity) -> list[str]:
    return [
        f"{q.name} ({q.label})" if q.label else q.name,
        _rounded(q.mean, q.mcse),
        f"{q.mcse:.1g}",
        f"{q.sd:.3g}",
        _rounded(q.quantiles.get(0.025, math.nan), q.sd / 30),
        _rounded(q.quantiles.get(0.975, math.nan), q.sd / 30),
    ]


def _rounded(value: float, error: float) -> str:
    """To the first digit of its error."""
    if not (error > 0 and abs(value) > 0):
        return f"{value:g}"
    digits = math.floor(math.log10(abs(value))) - math.floor(math.log10(error))
    return f"{value:#.{min(15, max(1, digits + 1))}g}".rstrip(".")

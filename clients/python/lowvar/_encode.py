"""JSON from NumPy and data-frame values, without importing either."""

from __future__ import annotations

import datetime
import decimal
import json
import numbers
from typing import Any, Mapping

from ._results import Dataset


def encode(value: Any) -> bytes:
    """NaN and infinities are written bare, which the service reads."""
    text = json.dumps(value, default=_plain, separators=(",", ":"))
    return text.encode()


def _plain(value: Any) -> Any:
    if isinstance(value, Dataset):
        return value.id
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "columns"):
        return _columns(value, list(value.columns))
    if getattr(getattr(value, "dtype", None), "names", None):
        return _columns(value, list(value.dtype.names))
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (numbers.Real, decimal.Decimal)):
        return float(value)
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, range):
        return list(value)
    for method in ("tolist", "to_list"):
        if hasattr(value, method):
            return getattr(value, method)()
    raise TypeError(f"A {type(value).__name__} cannot be sent as JSON.")


def _columns(frame: Any, names: list[Any]) -> dict[str, Any]:
    if len(set(map(str, names))) < len(names):
        raise ValueError("Two columns of the data frame have the same name.")
    # A frame marks a missing value as NaN, even among texts.
    return {
        str(name): [
            None if isinstance(cell, float) and cell != cell else cell
            for cell in _plain(frame[name])
        ]
        for name in names
    }

"""What the properties page says of the other properties and of the conditioning."""

from __future__ import annotations

import numpy as np

from . import properties
from .generators import ALL_PURPOSE
from .markdown import table, worst
from .results import label
from .tables import CONDITIONING, PROPERTIES


def properties_table() -> str:
    values = {
        key: np.array(row["values"].split(), dtype=float)
        for key, row in PROPERTIES.read().items()
        if row["values"]
    }
    generators = (*ALL_PURPOSE, "autoaux")
    rows = []
    for name, kind in properties.ALL.items():
        cases = [(name, molecule, kind.basis) for molecule in kind.molecules]
        cells = [f"{name} ({kind.unit})", kind.basis]
        for generator in generators:
            errors = [values[(*c, generator)] - values[(*c, properties.EXACT)] for c in cases]
            cells.append(worst(np.abs(np.concatenate(errors)).tolist()))
        rows.append(cells)
    return table(["", "basis", *map(label, generators)], rows, 2)


def condition_numbers() -> str:
    """Of the metric with a unit diagonal, as a list within a sentence."""
    rows = {row["generator"]: row for row in CONDITIONING.read().values()}
    shown = (*ALL_PURPOSE, "jk", "autoaux", "jkfit")
    return ", ".join(f"{label(g)} {float(rows[g]['scaled_condition']):.0e}" for g in shown)

"""The CSV files of measurements. Rows are added as they come, by any number of processes."""

from __future__ import annotations

import csv
import fcntl
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

ROOT = Path(__file__).resolve().parents[2]
PUBLISHED_DATA = ROOT / "docs" / "data"  # what a page cites
DATA = Path(__file__).resolve().parent / "data"

Row = dict[str, str]
Key = tuple[str, ...]


@dataclass(frozen=True)
class Table:
    path: Path
    keys: tuple[str, ...]  # the columns that identify a row
    values: tuple[str, ...]

    def read(self) -> dict[Key, Row]:
        """The rows by key. A later row replaces an earlier one."""
        if not self.path.exists():
            return {}
        with self.path.open(newline="") as file:
            fcntl.flock(file, fcntl.LOCK_SH)
            return self._parse(file)

    def add(self, key: Key, **values: object) -> None:
        """Append one row. Columns left out stay empty."""
        with self.path.open("a", newline="") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            row = {**dict(zip(self.keys, key, strict=True)), **values}
            self.write(file, [row], header=self.path.stat().st_size == 0)

    def tidy(self) -> None:
        """Sort the file and drop the rows that were replaced."""
        if not self.path.exists():
            return
        with self.path.open("r+", newline="") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            rows = self._parse(file)
            file.seek(0)
            self.write(file, [rows[key] for key in sorted(rows)])
            file.truncate()

    def write(
        self, file: TextIO, rows: Iterable[Mapping[str, object]], header: bool = True
    ) -> None:
        writer = csv.DictWriter(file, self.keys + self.values, lineterminator="\n")
        if header:
            writer.writeheader()
        writer.writerows(rows)

    def _parse(self, file: TextIO) -> dict[Key, Row]:
        return {tuple(row[name] for name in self.keys): row for row in csv.DictReader(file)}


_CASE = ("molecule", "basis", "hamiltonian")
_ERRORS = ("naux", "hf_error", "mp2_error", "coulomb_error")

EXACT = Table(DATA / "exact.csv", _CASE, ("electrons", "nao", "frozen", "hf", "mp2", "coulomb"))
FITTED = Table(DATA / "fitted.csv", (*_CASE, "generator"), ("fingerprint", *_ERRORS, "warned"))
ASSESSMENT = Table(
    PUBLISHED_DATA / "assessment.csv",
    ("set", "molecule", "basis", "generator"),
    ("electrons", "nao", *_ERRORS, "warned"),
)
SCAN = Table(
    PUBLISHED_DATA / "scan.csv",
    ("molecule", "basis", "zeta", "tau1", "tau2"),
    ("fingerprint", "nao", *_ERRORS[:3]),
)
SELF_CONSISTENT = Table(DATA / "self-consistent.csv", FITTED.keys, ("fingerprint", *_ERRORS[:3]))
SETS_MEASURED = Table(
    DATA / "sets.csv",
    ("basis", "element", "relativistic", "generator"),
    ("fingerprint", "log_exponents"),
)
PROPERTIES = Table(
    DATA / "properties.csv",
    ("property", "molecule", "basis", "generator"),
    ("fingerprint", "values"),
)
CONDITIONING = Table(
    DATA / "conditioning.csv",
    ("molecule", "basis", "generator"),
    ("fingerprint", "naux", "condition", "scaled_condition"),
)
DIMERS = Table(
    DATA / "dimers.csv", ("dimer", "basis", "generator"), ("fingerprint", "energy", "error")
)
PERIODIC = Table(DATA / "periodic.csv", ("generator",), ("fingerprint", "naux", "hf", "mp2"))
SPEED = Table(
    DATA / "speed.csv",
    ("job", "generator", "turn"),
    ("fingerprint", "processor", "naux", "energy", "cpu_s", "cycles"),
)
CHEMISTRY = Table(
    PUBLISHED_DATA / "chemistry.csv",
    ("basis", "method", "set", "quantity", "name"),
    ("exact", "error"),
)
COUPLED_CLUSTER = Table(
    PUBLISHED_DATA / "coupled-cluster.csv",
    ("molecule", "basis", "set"),
    ("electrons", "nao", "naux", "exact_correlation_hartree", "error_microhartree_per_electron"),
)
TABLES = (
    EXACT,
    FITTED,
    SCAN,
    SELF_CONSISTENT,
    PROPERTIES,
    CONDITIONING,
    DIMERS,
    PERIODIC,
    SPEED,
    CHEMISTRY,
)

"""Sets from the core with other tuned numbers than its own. It is compiled once, with shim.f90."""

from __future__ import annotations

import ctypes
import hashlib
import subprocess
import tempfile
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from madf._elements import number_of
from madf._kernel import request_arrays
from madf._options import PRESETS, Options
from madf._readers.names._relativistic import is_relativistic

from .. import catalogue, progress
from .numbers import Numbers

_SOURCES = progress.ROOT / "fortran" / "src"
_ROOM = 100_000


def fitting_set(
    basis: str, symbol: str, preset: str, contract: bool, numbers: Numbers
) -> list[Any]:
    """As PySCF takes it."""
    values = " ".join(f"numbers%{name}={value!r}" for name, value in numbers.items())
    namelist = f"&trial preset={PRESETS.index(preset)} contract={contract} {values} /"
    return _generated(basis, symbol, namelist.encode())


@lru_cache(maxsize=4096)
def _generated(basis: str, symbol: str, namelist: bytes) -> list[Any]:
    atom = catalogue.centre(basis, number_of(symbol)).atom
    options = Options(relativistic=bool(is_relativistic(basis)), complete=False)
    arrays = request_arrays(atom, list(options.records()))
    sizes = np.array([atom.number, *map(len, arrays), len(namelist), _ROOM], np.int32)
    reply, length = np.empty(_ROOM), ctypes.c_int()
    inputs = (array.ctypes for array in (sizes, *arrays))
    _library().refit_generate(*inputs, namelist, reply.ctypes, ctypes.byref(length))
    if not length.value:
        raise RuntimeError(f"the core made no set for {symbol} in {basis}")
    return _shells(reply[: length.value])


def _shells(reply: Any) -> list[Any]:
    shells: list[Any] = []
    L = 0
    while reply.size:
        primitives, count = reply[:2].astype(int)
        _, exponents, coefficients, reply = np.split(reply, np.cumsum([2, primitives, count]))
        if count:
            shells.append([L, *np.c_[exponents, coefficients.reshape(-1, primitives).T].tolist()])
        else:
            shells += [[L, [exponent, 1.0]] for exponent in exponents.tolist()]
        L += 1
    return shells


@cache
def _library() -> ctypes.CDLL:
    names = ["lp64/madf_lapack_kind.f90", *(_SOURCES / "sources.txt").read_text().split()]
    files = [*(_SOURCES / name for name in names), Path(__file__).with_name("shim.f90")]
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:12]
    path = progress.folder() / "refit" / f"core-{digest}.so"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            flags = ["-O2", "-frecursive", "-shared", "-fPIC", "-o", "core.so"]
            subprocess.run(
                ["gfortran", *flags, *files, "-llapack", "-lblas"], cwd=folder, check=True
            )
            Path(folder, "core.so").replace(path)
    return ctypes.CDLL(str(path))

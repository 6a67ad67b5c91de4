"""The table of formats. docs/programs.md says where each limit comes from."""

from __future__ import annotations

import difflib
import operator
import os
from collections.abc import Callable
from dataclasses import dataclass, replace

from .._errors import InputError
from .._files import file_name
from . import _exchange, _gaussian, _programs
from ._entries import Content

_ANY_L = 20


@dataclass(frozen=True)
class Format:
    program: str
    comment: str | None  # None for JSON
    extensions: tuple[str, ...] = ()  # besides the format's own name
    body: Callable[[Content], list[str]] | None = None  # None leaves it to the library
    # No blank line between header and body: it would end a section of Gaussian's input.
    join: Callable[[str, str], str] = operator.add
    spells: int = _ANY_L  # the highest L that can be written
    takes: int | None = None  # a higher L draws a warning,
    doubt: str | None = None  # which says this, if the program may well take more
    may_cut: bool = True  # False where `takes` says too little to cut a set at
    in_gradients: int | None = None  # the highest L there, if it is known to be lower
    fails_silently: bool = False  # beyond those limits
    checked: bool = True  # held against the program, its manual or its source
    if_contracted: str | None = None  # a warning
    always_fits_scf: bool = False  # the program has no place for a set for correlation alone
    labels: str | None = None  # the pattern of atom labels, if it has any
    # If one file can hold several roles: how many first and last lines their blocks share
    shared_lines: tuple[int, int] | None = None
    counts_L: bool = False  # a shell's L is its position, so none may be missing
    file_names: tuple[str, str] | None = None  # those that the program finds: pattern and words

    @property
    def safe_lmax(self) -> int | None:
        """The highest L for a set that must serve gradients too. None if no limit is known."""
        if not self.may_cut:
            return None
        return self.in_gradients or self.takes or (self.spells if self.spells < _ANY_L else None)


_UNCONFIRMED = "the shell letters of {program} are confirmed only up to L = {L}"
_PSI4_LABELS = r"[A-Za-z]{1,3}(?:[0-9]*|_[A-Za-z0-9_]+)"
_NWCHEM_LABELS = r"[A-Za-z][A-Za-z0-9_]{0,15}"
UPPER_CASE_NAMES = (r"[A-Z0-9][A-Z0-9_.+-]*", "a plain name in upper case, such as MADF")
_GAUSSIAN = Format(
    "Gaussian",
    "!",
    ("gbs", "g94"),
    _gaussian.gaussian94,
    if_contracted="Gaussian itself needs IOp(3/92=3222) for this contracted set: "
    "by default it normalises fitting primitives in another way",
    labels=_PSI4_LABELS,
)
_PYSCF = Format(
    "PySCF", "#", (), _programs.pyscf, _programs.pyscf_file, spells=14, takes=12, labels="X"
)

TABLE = {
    "gaussian94": _GAUSSIAN,
    "nwchem": Format(
        "NWChem",
        "#",
        ("nw",),
        _programs.nwchem,
        takes=6,
        labels=_NWCHEM_LABELS,
        shared_lines=(0, 0),
    ),
    "psi4": Format(
        "Psi4",
        "!",
        (),
        _gaussian.psi4,
        _programs.psi4_file,
        takes=6,
        in_gradients=5,
        labels=_PSI4_LABELS,
    ),
    "pyscf": _PYSCF,
    "gpu4pyscf": replace(_PYSCF, program="GPU4PySCF", takes=6),
    "orca": Format(
        "ORCA",
        "#",
        body=_programs.orca,
        spells=10,
        takes=6,
        doubt="ORCA before 6.1 is known to read L only up to {L}",
        shared_lines=(1, 1),
    ),
    "turbomole": Format(
        "Turbomole", "#", ("tm",), takes=6, doubt=_UNCONFIRMED, shared_lines=(0, 1)
    ),
    "molpro": Format("Molpro", "!", ("mpro",), _programs.molpro, takes=6, shared_lines=(1, 1)),
    "qchem": Format("Q-Chem", "!", (), _gaussian.qchem, takes=5, shared_lines=(0, 0)),
    "cp2k": Format(
        "CP2K",
        "#",
        takes=5,
        if_contracted="with ERI_METHOD OS, which is the default for RPA in molecules, RI-MP2 and "
        "RPA in CP2K are wrong for a contracted set: use it for RI-HFX, or leave out {flags}",
    ),
    "molcas": Format(
        "OpenMolcas", "*", ("ricdlib",), _programs.molcas, takes=15, always_fits_scf=True
    ),
    "bagel": Format(
        "BAGEL",
        None,
        body=_programs.bagel,
        spells=6,
        file_names=(r"(?!.*ecp)[^A-Z]*", 'a name in lower case and without "ecp"'),
    ),
    "libint": Format(
        "Libint",
        "!",
        body=_gaussian.gaussian94,
        spells=8,
        takes=6,
        doubt="Libint 2.7 and earlier read L only up to {L} from this file",
        file_names=(r"[^A-Z]*\.g94", "a name in lower case that ends in .g94"),
    ),
    "chronusq": Format(
        "ChronusQ",
        "!",
        body=_gaussian.chronusq,
        takes=5,
        doubt="a build of ChronusQ is sure to take L only up to {L}",
        file_names=UPPER_CASE_NAMES,
    ),
    "serenity": Format(
        "Serenity",
        "#",
        body=_programs.serenity,
        join=_programs.serenity_file,
        spells=10,
        takes=6,
        in_gradients=5,
        file_names=UPPER_CASE_NAMES,
    ),
    "veloxchem": Format(
        "VeloxChem",
        "!",
        ("vlx",),
        _programs.veloxchem,
        _programs.veloxchem_file,
        spells=16,
        takes=6,
        in_gradients=4,
        fails_silently=True,
        always_fits_scf=True,
        file_names=UPPER_CASE_NAMES,
    ),
    "json": Format("the Basis Set Exchange", None, spells=32),
    "acesii": Format("ACES II", "!", (), _exchange.acesii, checked=False),
    "bdf": Format("BDF", "*", takes=2, doubt=_UNCONFIRMED, may_cut=False),
    "bsedebug": Format("the Basis Set Exchange", "!", ("bse",)),
    "cfour": Format("CFOUR", "!", ("c4bas",), checked=False),
    "crystal": Format("CRYSTAL", "*", (), _exchange.crystal, takes=4),
    "dalton": Format("Dalton", "!", takes=7, counts_L=True),
    "demon2k": Format("deMon2k", "#", ("d2k",), checked=False),
    "fhiaims": Format("FHI-aims", "#", checked=False),
    # In these three the letter after K is L, which means SP.
    "gamess_uk": Format("GAMESS-UK", "#", spells=8, checked=False),
    "gamess_us": Format("GAMESS", "!", ("bas",), spells=8, checked=False),
    "pqs": Format("PQS", "!", body=_exchange.pqs, spells=8, checked=False),
    "gaussian94lib": replace(_GAUSSIAN, extensions=(), body=_gaussian.gaussian94lib, labels=None),
    "jaguar": Format("Jaguar", "#", checked=False),
    "libmol": Format("Molpro", "!", takes=6),
    "molcas_library": Format("OpenMolcas", "*", takes=15, counts_L=True),
    "qcschema": Format("QCSchema", None),
    "ricdwrap": Format("OpenMolcas", "*", takes=15, counts_L=True),
    "xtron": Format("xTron", "!", checked=False),
}
FORMATS = tuple(TABLE)
_ALIASES = {"gaussian": "gaussian94", "openmolcas": "molcas", "q-chem": "qchem"}
FORMAT_OF_EXTENSION = {e: name for name, form in TABLE.items() for e in (name, *form.extensions)}


def resolve_format(format: str | None, path: str | os.PathLike[str] | None) -> str:
    """The format asked for, else the one that the extension suggests, else gaussian94."""
    if format is None:
        extension = "" if path is None else os.path.splitext(file_name(path))[1]
        return FORMAT_OF_EXTENSION.get(extension[1:].lower(), "gaussian94")
    word = str(format).lower()
    if name := FORMAT_OF_EXTENSION.get(word) or _ALIASES.get(word):
        return name
    near = difflib.get_close_matches(word[:50], FORMATS, 1)
    hint = f"did you mean {near[0]}?" if near else f"choose from {', '.join(FORMATS)}"
    raise InputError(f"unknown format {format!r}: {hint}")

"""Where each program finds a set by its name, and the file that it wants there."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from .._atom_fit import AtomFit, roles_served
from .._errors import InputError
from .._writers import _content, _joint_body, _text
from .._writers._cautions import file_name_cautions
from .._writers._entries import Content
from .._writers._exchange import library_lines
from .._writers._formats import TABLE
from .._writers._inputs import input_lines
from .._writers._programs import nwchem_library
from ._bases import file_stem, pyscf_key

PYSCF_SETTINGS = "pyscf/pyscf_conf.py"
_SETTINGS_TEXT = """\
# Gives PySCF the names of this folder's sets, if PYSCF_CONFIG_FILE is this file.
import os

_folder = os.path.dirname(os.path.abspath(os.environ["PYSCF_CONFIG_FILE"]))
# PySCF reads only one file of settings, and would now skip the user's own.
for _own in (".pyscf_conf.py", os.path.expanduser("~/.pyscf_conf.py")):
    if os.path.isfile(_own):
        with open(_own) as _stream:
            exec(_stream.read())
        break
USER_BASIS_ALIAS = {{
{aliases}    **globals().get("USER_BASIS_ALIAS", {{}}),
}}
"""
_ORCA_KEYS = {"j": "GTOAuxJName", "jk": "GTOAuxJKName", "ri": "GTOAuxCName"}


@dataclass(frozen=True)
class Layout:
    file: str  # {stem} or {STEM} stands for the set's name
    setup: str = "Copy the file into the folder of your job."
    body: Callable[[Content], list[str]] | None = None  # where a library differs from an input


LAYOUTS = {
    "pyscf": Layout(
        "{stem}.dat",
        f"First export PYSCF_CONFIG_FILE=DIR/{PYSCF_SETTINGS}, where DIR is the library's folder. "
        "Or give a downloaded file's path in place of the name.",
    ),
    "psi4": Layout(
        "{stem}.gbs",
        "First export PSIPATH=DIR/psi4, where DIR is the library's folder. "
        "Or copy the file into the folder of your job.",
    ),
    "nwchem": Layout(
        "{stem}",
        "DIR is the library's folder. For a downloaded file, write its path after the word file.",
        nwchem_library,
    ),
    "orca": Layout("{stem}.bas", body=lambda content: library_lines("gamess_us", content)),
    "turbomole": Layout("{stem}.tm"),
    "molpro": Layout("{stem}.mpro"),
    "qchem": Layout("{stem}.qchem"),
    "gaussian94": Layout("{stem}.gbs", body=TABLE["gaussian94lib"].body),
    "cp2k": Layout("{stem}.cp2k"),
    "molcas": Layout("{stem}.RICDLib"),
    "bagel": Layout("{stem}.json"),
    "serenity": Layout("{STEM}", "Copy the file into the folder that basisLibPath names."),
    "libint": Layout("basis/{stem}.g94", "Copy the file into $LIBINT_DATA_PATH/basis."),
    "chronusq": Layout("{STEM}.GBS"),
    "veloxchem": Layout("{STEM}"),
    "json": Layout("{stem}.json", "This is the minimal schema of the Basis Set Exchange."),
}
# VeloxChem's limit on L would have most sets made once more, and spoils those of metals.
USUAL_FORMATS = tuple(format for format in LAYOUTS if format != "veloxchem")


def limit_of(format: str) -> int | None:
    return TABLE[format].safe_lmax


def about_program(format: str) -> dict[str, Any]:
    program = TABLE[format].program.removeprefix("the ")
    title = program if format in LAYOUTS else f"{program} ({format})"
    return {"title": title, "lmax": limit_of(format), "setup": _layout(format).setup}


def program_file(
    format: str, name: str, atoms: dict[str, AtomFit]
) -> tuple[str, dict[str, Any], dict[str, str]]:
    """The text, the manifest's entry, and the cause for each element that the format refuses."""
    causes = {}
    try:
        return *_file(format, name, atoms), {}
    except InputError:
        for symbol, atom in atoms.items():
            try:
                _file(format, name, {symbol: atom})
            except InputError as error:
                causes[symbol] = str(error)
    rest = {symbol: atom for symbol, atom in atoms.items() if symbol not in causes}
    return (*_file(format, name, rest), causes) if rest else ("", {}, causes)


def pyscf_settings(paths: dict[str, str]) -> str:
    aliases = [
        f"    {pyscf_key(name)!r}: os.path.join(_folder, {path.removeprefix('pyscf/')!r}),\n"
        for name, path in paths.items()
    ]
    return _SETTINGS_TEXT.format(aliases="".join(aliases))


def _layout(format: str) -> Layout:
    return LAYOUTS.get(format, Layout(f"{{stem}}.{format}"))


def _file(format: str, name: str, atoms: dict[str, AtomFit]) -> tuple[str, dict[str, Any]]:
    layout, stem, form = _layout(format), file_stem(name), TABLE[format]
    if format == "veloxchem" and stem.endswith("-jk"):
        stem += "fit"  # it fits exchange only with a set whose name holds JKFIT
    content = _content(atoms, format, None)._replace(name=stem)
    roles = roles_served(next(iter(atoms.values())).preset)
    if layout.body:
        form = replace(form, body=layout.body, comment="!" if format == "orca" else form.comment)
    elif form.shared_lines:
        # Q-Chem's sections for jk include the one for j.
        blocks = roles[1:] if format == "qchem" and "jk" in roles else roles
        lines = _joint_body([content._replace(role=role) for role in blocks], format)
        form = replace(form, body=lambda _: lines)
    file = layout.file.format(stem=stem, STEM=stem.upper())
    base = file.rpartition("/")[2]
    inputs = {role: "\n".join(_input(format, role, name, base, stem)) for role in roles}
    return _text(content, format, form), {
        "path": f"{format}/{file}",
        "lmax": limit_of(format),
        "input": {role: text for role, text in inputs.items() if text},
        "warnings": [*content.cautions, *file_name_cautions(format, base)],
    }


def _input(format: str, role: str, name: str, file: str, stem: str) -> list[str]:
    if format == "nwchem":
        block = "ri-mp2" if role == "ri" else "cd"
        return [f'basis "{block} basis" spherical', f"  * library {stem} file DIR/nwchem/", "end"]
    if format == "orca":
        return ["%basis", f'  {_ORCA_KEYS[role]} = "{file}"', "end"]
    if format == "veloxchem" and role == "jk" and "jkfit" not in stem:
        return []
    lines = input_lines(format, role, name if format == "pyscf" else file, stem)
    if format == "psi4":  # PSIPATH finds the file, and the usual purposes end before CCSD(T)
        return [line for line in lines if not line.startswith(("#", "set df_basis_cc"))]
    return lines

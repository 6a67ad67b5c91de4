"""The Basis Set Exchange's dictionary, and that library's writers."""

from __future__ import annotations

import re
from typing import Any

from .._atom_fit import AtomFit, fitting_shells
from .._errors import InputError
from ._entries import Content
from ._shells import contracting_flags, segmented_shells, spell_coefficients, spell_exponents

_ROLES = {"ri": "rifit", "jk": "jkfit", "j": "jfit"}


def dictionary(content: Content) -> dict[str, Any]:
    elements = {str(a.number): {"electron_shells": _shells(a)} for a in content.entries.values()}
    types = {s["function_type"] for data in elements.values() for s in data["electron_shells"]}
    return {
        # The "complete" schema demands a date, and the same input must give the same file.
        "molssi_bse_schema": {"schema_type": "minimal", "schema_version": "0.1"},
        "name": content.name,
        "description": "\n".join(content.header),
        "role": _ROLES[content.role],
        "function_types": sorted(types),
        "elements": elements,
    }


def _shells(atom: AtomFit) -> list[dict[str, Any]]:
    return [
        {
            "function_type": "gto" if shell.l < 2 else "gto_spherical",
            "region": "",
            "angular_momentum": [shell.l],
            "exponents": spell_exponents(shell.exponents, atom),
            "coefficients": [spell_coefficients(row, atom) for row in shell.coefficients],
        }
        for shell in fitting_shells(atom)
    ]


def library_lines(format: str, content: Content) -> list[str]:
    from basis_set_exchange.writers import write_formatted_basis_str

    return write_formatted_basis_str(dictionary(content), format).splitlines()


def pqs(content: Content) -> list[str]:
    # The library's own entry point would first merge the shells of each L into one matrix.
    from basis_set_exchange.writers.pqs import write_pqs_electron_basis

    basis = dictionary(content)
    return write_pqs_electron_basis(basis, list(basis["elements"])).splitlines()


def acesii(content: Content) -> list[str]:
    if flags := contracting_flags(content.entries.values()):
        raise InputError(
            "acesii format has too few digits for contraction coefficients: "
            f"use cfour, or leave out {flags}"
        )
    for symbol, atom in content.entries.items():
        if atom.kept_from and not _fits_aces_fields(atom):
            raise InputError(
                f"acesii format has too few digits for the set that is kept for {symbol}: use cfour"
            )
    # The library keeps 7 decimals, but a field of 14 columns has room for more digits.
    text = "\n".join([*library_lines("cfour", content), ""])
    text = re.sub(r"(?<!\S)1\.0 ", f"{1:10.7f} ", text)
    text = re.sub(r"(\S+)D([-+]\d+) ", lambda m: _aces_field(float(f"{m[1]}E{m[2]}")), text)
    return text.splitlines()


def _fits_aces_fields(atom: AtomFit) -> bool:
    return all(
        shell.coefficients == ((1,),) and float(_aces_field(*shell.exponents)) in shell.exponents
        for shell in segmented_shells(atom)
    )


def _aces_field(exponent: float) -> str:
    if not 1e-6 < exponent < 1e12:
        raise InputError(f"acesii format has no room for the exponent {exponent:.3g}: use cfour")
    decimals = 12 - len(f"{exponent:.0f}".lstrip("0"))
    return f"{exponent:#.{decimals}f}".lstrip("0").rjust(14)


def crystal(content: Content) -> list[str]:
    atoms = content.entries
    # The library would leave such elements out.
    if beyond := [symbol for symbol, atom in atoms.items() if atom.number > 98]:
        raise InputError(f"crystal format ends at Cf and cannot spell {', '.join(beyond)}")
    for symbol, atom in atoms.items():
        for L, matrix in atom.coefficients.items():
            most = 10 if L < 2 else 6
            if (matrix != 0).sum(axis=0).max() > most:
                raise InputError(
                    f"crystal format holds {most} primitives in a shell with L = {L}, "
                    f"but {symbol} has more: leave out {contracting_flags([atom])}"
                )
    return library_lines("crystal", content)

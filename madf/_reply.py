"""From the core's reply to a centre's result. fortran/python/madf_f2py.f90 writes the reply."""

from __future__ import annotations

from collections.abc import Iterator

from ._atom_fit import SHELL_LETTERS, Array, AtomFit, Channel, Orbitals
from ._basis import AtomBasis
from ._options import Options

Records = dict[str, dict[int, Array]]  # by name, then by l or L

# In the order of their keys, from 1
_RECORDS = (
    *("details", "energies", "mean_field", "occupancies"),
    *("complete_pool", "pool", "exponents", "remaining", "figures", "coefficients"),
)
# In the order of madf.h
_DETAILS = (
    *("lmax_energy_loss", "zeta", "tau1", "tau2", "relativistic"),
    *("polarization_l", "polarization_exponent", "electrons_left_out", "semicore_exponent"),
    *("hf_error", "coulomb_error", "passed", "unfitted_energy", "shells_added"),
    *("details_length", "coefficients_offset", "unbound_l"),
)
_MICRO = 1e6


def read_reply(reply: Array, label: str, atom: AtomBasis, name: str, options: Options) -> AtomFit:
    """Raises LookupError if the reply lacks a record or a detail."""
    records = _records(reply)
    details = dict(zip(_DETAILS, records["details"][0].tolist(), strict=False))
    added = {L: int(figures[3]) for L, figures in records["figures"].items()}
    checked = atom.number > 0
    return AtomFit(
        label=label,
        number=atom.number,
        orbital_basis=name,
        preset=options.preset,
        zeta=details["zeta"],
        tau1=details["tau1"],
        tau2=details["tau2"],
        relativistic=bool(details["relativistic"]),
        cartesian=bool(options.cartesian),
        core_electrons=atom.potential.core_electrons if atom.potential else 0,
        lmax=options.lmax,
        lmax_energy_loss=details["lmax_energy_loss"],
        orbital_size=_orbital_size(atom, bool(options.cartesian)),
        notes=tuple(_notes(atom, details, added if options.preset == "standard" else {})),
        channels={L: _channel(records, L, checked) for L in records["pool"]},
        orbitals={
            l: Orbitals(energies, records["mean_field"][l], records["occupancies"][l])
            for l, energies in records["energies"].items()
            if energies.size
        },
        hf_error_per_electron=_MICRO * details["hf_error"] if checked else None,
        coulomb_error_per_electron=_MICRO * details["coulomb_error"] if checked else None,
        passed=bool(details["passed"]) if checked else None,
        contracted=bool(options.contract),
        unbound_l=int(details["unbound_l"]) if details["unbound_l"] >= 0 else None,
    )


def _records(reply: Array) -> Records:
    reply.flags.writeable = False
    records: Records = {name: {} for name in _RECORDS}
    start, end, number = 0, reply.size, reply.item
    while start < end:
        key, index, first = int(number(start)), int(number(start + 1)), start + 3
        start = first + int(number(start + 2))
        if key <= len(_RECORDS):  # a newer core may say more
            records[_RECORDS[key - 1]][index] = reply[first:start]
    return records


def _channel(records: Records, L: int, checked: bool) -> Channel:
    exponents = records["exponents"][L]
    pool_energy, threshold, unfitted = records["figures"][L][:3].tolist()
    coefficients = records["coefficients"].get(L) if exponents.size else None
    return Channel(
        records["complete_pool"][L],
        records["pool"][L],
        exponents,
        pool_energy,
        threshold,
        records["remaining"][L],
        unfitted if checked else None,
        None if coefficients is None else coefficients.reshape(-1, exponents.size).T,
    )


def _orbital_size(atom: AtomBasis, cartesian: bool) -> int:
    return sum(
        len(s.coefficients) * ((s.l + 1) * (s.l + 2) // 2 if cartesian else 2 * s.l + 1)
        for s in atom.shells
    )


def _notes(atom: AtomBasis, details: dict[str, float], added: dict[int, int]) -> Iterator[str]:
    if atom.number == 0:
        yield "there is no model atom, so the whole regularised pool is kept"
    if details["polarization_l"] >= 0:
        letter = SHELL_LETTERS[int(details["polarization_l"])]
        exponent = details["polarization_exponent"]
        yield f"the model atom was given a {letter} polarisation shell, exponent {exponent:g}"
    if exponent := details["semicore_exponent"]:
        yield f"the model atom was given a d shell for its semicore, exponent {exponent:g}"
    if left_out := details["electrons_left_out"]:
        yield f"the basis has no function for {left_out:g} of the neutral atom's electrons"
    if shells := "".join(f"{count}{SHELL_LETTERS[L]}" for L, count in added.items() if count):
        yield f"the published algorithm falls short, so {shells} was added to pass the self-check"

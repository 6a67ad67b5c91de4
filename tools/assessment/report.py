"""assessment.csv, the plot, and the pages or parts of pages that are made from docs/data."""

from __future__ import annotations

import hashlib
import re
from pathlib import Path
from string import Template

from madf._errors import MadfError

from . import (
    agreement,
    causes,
    chemistry,
    periodic,
    plot,
    results,
    sections,
    speed,
    staleness,
    studies,
)
from .cases import G2_SUBSET_SIZE
from .tables import ASSESSMENT, ROOT, TABLES

PLOT = ROOT / "docs" / "images" / "accuracy.png"


def write() -> None:
    """Bring everything that is derived from the measurements up to date."""
    for source in TABLES:
        source.tidy()
    staleness.write()
    ASSESSMENT.path.write_text(results.assessment_text(), encoding="utf-8")
    plot.draw(results.load().unseen(), PLOT, digest())
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")


def digest() -> str:
    """Names the data that the plot was drawn from; pixels differ between versions."""
    return hashlib.sha256(ASSESSMENT.path.read_text(encoding="utf-8").encode()).hexdigest()


def pages() -> dict[Path, str]:
    """What each page must hold, given the data."""
    measured, docs = results.load().unseen(), ROOT / "docs"
    readme, performance = ROOT / "README.md", docs / "performance.md"
    return {
        readme: _with_part(readme, "accuracy", sections.headline(measured)),
        performance: _with_part(performance, "speed", speed.table()),
        docs / "accuracy.md": _accuracy(measured),
        docs / "properties.md": _template("properties").substitute(
            chemistry=chemistry.table(),
            properties=studies.properties_table(),
            diamond=periodic.diamond_errors(),
            conditioning=studies.condition_numbers(),
        ),
    }


def _with_part(page: Path, name: str, part: str) -> str:
    between = re.compile(f"(?<=<!-- {name}:start -->).*?(?=<!-- {name}:end -->)", re.DOTALL)
    text, found = between.subn(lambda _: f"\n{part}\n", page.read_text(encoding="utf-8"))
    if not found:
        raise MadfError(f"{page.name} lacks the {name}:start and {name}:end markers")
    return text


def _template(name: str) -> Template:
    return Template(Path(__file__).with_name(f"{name}.md.in").read_text(encoding="utf-8"))


def _accuracy(measured: results.Results) -> str:
    return _template("accuracy").substitute(
        worst=sections.worst_errors(measured),
        binding=sections.binding_energies(),
        all_purpose=sections.all_purpose(measured),
        jk=sections.one_role(measured, "jk", "jkfit"),
        j=sections.one_role(measured, "j", "jfit"),
        outliers=causes.outlier_table(),
        g2_count=len(measured.where(set="G2").distinct("molecule")),
        g2_subset=G2_SUBSET_SIZE,
        heavy_cases=sections.heavy_cases(measured),
        agreement_cases=len(agreement.SAMPLE),
        agreement_hf=f"{agreement.largest_difference('hf_error'):.3f}",
        agreement_mp2=f"{agreement.largest_difference('mp2_error'):.1f}",
        gaps=sections.gaps(),
    )

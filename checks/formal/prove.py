"""Exporting the reference's formulas, and having Coq check the theorems about them."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from .coq import OPTIONS, compile_modules, find_coq
from .sources import file_name, gather_sources, imports, written_modules
from .theorems import Theorem, all_theorems, with_checks

Status: TypeAlias = Literal["accepted", "rejected", "unchecked"]


@dataclass(frozen=True)
class FormalProofs:
    """Theorems, the text of every module that they need, and what Coq made of them.

    `coq` is its version, or None if it was not run. `rejected` has the reason for each module that
    could not be exported or was not accepted.
    """

    theorems: tuple[Theorem, ...] = ()
    sources: dict[str, str] = field(default_factory=dict)
    rejected: dict[str, str] = field(default_factory=dict)
    coq: str | None = None

    def status(self, theorem: Theorem) -> Status:
        """Whether Coq accepted or rejected the theorem's file, or was not run."""
        if self.coq is None:
            return "unchecked"
        return "rejected" if theorem.module in self.rejected else "accepted"

    def cause(self, module: str) -> str:
        """The reason for the lowest rejection at or below a module, with that module's file."""
        below = [name for name in imports(self.sources.get(module, "")) if name in self.rejected]
        return self.cause(below[0]) if below else f"{file_name(module)}: {self.rejected[module]}"

    def about(self, claim: str, of_repair: bool) -> list[Theorem]:
        """The theorems about the claim with this id, or about its repair."""
        return [t for t in self.theorems if (t.claim, t.of_repair) == (claim, of_repair)]

    @property
    def files(self) -> dict[str, str]:
        """A Coq project that needs none of our Python, by file name."""
        files = {file_name(module): text for module, text in sorted(self.sources.items())}
        warnings, mapping = " ".join(OPTIONS[:2]), " ".join(OPTIONS[2:])
        return {**files, "_CoqProject": "\n".join([f'-arg "{warnings}"', mapping, *files, ""])}


def read_proofs(claims: Collection[str] | None = None) -> FormalProofs:
    """Those about these claims and their repairs, or all with the whole library; unchecked."""
    theorems = tuple(t for t in all_theorems() if claims is None or t.claim in claims)
    library = written_modules("library/*") if claims is None else []
    texts, failures = gather_sources([*library, *(theorem.module for theorem in theorems)])
    return FormalProofs(theorems, {k: with_checks(k, text) for k, text in texts.items()}, failures)


def check_proofs(
    proofs: FormalProofs, jobs: int, progress: Callable[[int, int], None]
) -> FormalProofs:
    """The same with Coq's answers, or `CoqMissingError`."""
    coq = find_coq()
    rejected = compile_modules(coq, proofs.sources, jobs, progress)
    return replace(proofs, rejected={**proofs.rejected, **rejected}, coq=coq.version)

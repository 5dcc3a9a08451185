"""Results that the paper quotes: Appendix H, and the remark on Φ(A)."""

from functools import partial
from typing import Any

import numpy as np

from ....reference.analysis.constants import DEFAULT_DELTA
from ....reference.control.system import System
from ....reference.numbers.float64 import FLOAT64
from ...methods.proof import Proof
from ...methods.sampling import Sampled
from ...methods.search import Search
from ...statements.lemmas import elementary, growth, martingales
from ..record import Claim, Variant
from . import derivations

_CLOSE_POLES = {"A": [["0.1", 1], [0, "0.09"]]}
_FAINT_DESIGN = {"m": np.eye(7) / 10, "lam": 1, "delta": DEFAULT_DELTA}
_SHORT_WALK = {"m": [[1]] * 8, "lam": 2, "delta": "0.5"}
_RANDOM_WALK = {"A": 1, "b": 1, "steps": 400, "lam": 1, "delta": DEFAULT_DELTA}


def _dynamics(system: System, rng: np.random.Generator) -> dict[str, Any]:
    """The system's A, or a triangular one whose poles may nearly coincide."""
    if rng.random() < 0.5:
        return {"A": system.A}
    n = int(rng.integers(2, 5))
    poles = rng.uniform(-0.8, 0.8) * (1 - 10 ** rng.uniform(-3, 0) * rng.random(n))
    coupling = np.triu(rng.standard_normal((n, n)), 1) * 10 ** rng.uniform(-2, 1)
    return {"A": np.diag(poles) + coupling}


def _dynamics_and_rate(system: System, rng: np.random.Generator) -> dict[str, Any]:
    A = _dynamics(system, rng)["A"]
    rho = FLOAT64.spectral_radius(FLOAT64.array(A))
    return {"A": A, "rate": rho + (1 - rho) * 10 ** rng.uniform(-2, 0)}


def _increments(_: System, rng: np.random.Generator) -> dict[str, Any]:
    d, terms = int(rng.integers(1, 4)), int(rng.integers(1, 6))
    A = rng.standard_normal((terms * d, d))
    return {"A": A, "t": np.linalg.norm(A) * rng.uniform(0.1, 2), "q": rng.uniform(0.05, 0.95)}


def _design(_: System, rng: np.random.Generator) -> dict[str, Any]:
    d = int(rng.integers(1, 4))
    rows = d + int(rng.integers(4))
    m = rng.standard_normal((rows, d)) * 10 ** rng.uniform(-1, 1, (rows, 1))
    return {"m": m, "lam": 10 ** rng.uniform(-1, 2), "delta": rng.uniform(0.01, 0.95)}


def _autoregression(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    if system.n > 3:
        return None
    lam = 10 ** rng.uniform(-1, 2)
    return {"A": system.A, "b": system.B[:, :1], "steps": 100, "lam": lam, "delta": "0.1"}


def _signs(_: System, rng: np.random.Generator) -> dict[str, Any]:
    d, k = (int(10 ** rng.uniform(0, top)) for top in (1, 2))
    return {"d": d, "k": k, "delta": 10 ** rng.uniform(-3, -0.01)}


def _increasing(_: System, rng: np.random.Generator) -> dict[str, Any]:
    """Terms that take a random share, often nearly all, of what they may."""
    z: list[float] = []
    for share in 1 - rng.random(rng.integers(1, 30)) ** rng.uniform(1, 8):
        z.append(0.999 * share * max(1, sum(z)))
    return {"z": [z]}


CLAIMS = (
    Claim(
        id="phi-hinf",
        title="The H∞ norm bounds Φ(A)",
        place="Below Assumption 2.1",
        statement="The transient growth Φ(A) of a stable A is at most the H∞ norm of the system "
        "x_{t+1} = Ax_t + w_t. The paper says this in words.",
        formula=r"\Phi(A) = \sup_{\tau \ge 0} \frac{{\|A^\tau\|}}{\rho(A)^\tau} \quad "
        r"\le {\|(zI - A)^{-1}\|}_{\mathcal{H}_\infty}",
        hypotheses="ρ(A) < 1; Φ(A) is finite.",
        companion=True,
        checks=[Search(growth.PHI, _dynamics, [_CLOSE_POLES], effort=0.3)],
        fault="gap in the argument",
        repair=Variant(
            "For any r > ρ(A), sup ‖A^τ‖/r^τ is at most the H∞ norm of x⁺ = (A/r)x + w. With "
            "r = 1, the H∞ norm of A bounds every ‖A^τ‖.",
            [Search(growth.PHI_REPAIR, _dynamics_and_rate, effort=0.3)],
        ),
        note="No function of the H∞ norm bounds Φ(A): as two coupled poles meet, Φ(A) grows "
        "without limit and the norm does not. No proof in the paper uses the remark.",
    ),
    Claim(
        id="thm-H.1",
        title="Matrix Azuma inequality",
        place="Theorem H.1",
        statement="The largest eigenvalue of a sum of bounded matrix martingale differences has a "
        "sub-Gaussian tail, up to a factor of the dimension d.",
        formula=r"\mathbb{P} \left\{ \lambda_{\max} \left( \sum_k X_k \right) \ge t \right\} "
        r"\quad \le d \cdot e^{-t^2 / 8 \sigma^2}, \quad \sigma^2 = \left\| \sum_k A_k^2 \right\|",
        hypotheses="The X_k are adapted and symmetric, of size d; E_{k−1} X_k = 0; X_k² ⪯ A_k² "
        "for fixed symmetric A_k; t ≥ 0.",
        checks=[Search(martingales.MATRIX_AZUMA, _increments, effort=0.5)],
        note="Quoted from Tropp (2012). The search sums over every path of martingales with "
        "two-valued steps that stop on reaching t. At small t both sides are near 1.",
    ),
    Claim(
        id="thm-H.2",
        title="Self-normalised bound for vector martingales",
        place="Theorem H.2",
        statement="With probability 1 − δ, at every t, the squared norm of a vector martingale "
        "S_t in the metric V_t⁻¹ is bounded by a log-determinant. As printed, that metric has no "
        "regulariser V.",
        formula=r"{\|S_t\|}_{V_t^{-1}}^2 \le 2 R^2 \quad "
        r"\times \log \left( \frac{\det(\overline{V}_t)^{1/2} \det(V)^{-1/2}}{\delta} \right)"
        "\n"
        r"S_t = \sum_{k=1}^{t} \eta_k m_{k-1}, \quad "
        r"V_t = \sum_{k=1}^{t} m_{k-1} m_{k-1}^\top, \quad \overline{V}_t = V + V_t",
        hypotheses="η is a martingale difference, conditionally R-sub-Gaussian; m is adapted.",
        checks=[Search(martingales.SELF_NORMALISED, _design, [_FAINT_DESIGN], effort=0.3)],
        fault="misprint",
        repair=Variant(
            "The same with V̄_t⁻¹ in place of V_t⁻¹.",
            [
                Search(
                    martingales.SELF_NORMALISED_REPAIR,
                    _design,
                    [_FAINT_DESIGN, _SHORT_WALK],
                    effort=0.5,
                ),
                Sampled(
                    martingales.AUTOREGRESSION,
                    "thm-H.2/repair-adapted",
                    corner=_autoregression,
                    known=[_RANDOM_WALK],
                ),
            ],
        ),
        note="Appendix B applies the theorem with the regularised matrix, so the misprint does "
        "no harm there.",
    ),
    Claim(
        id="lem-H.1",
        title="The norm of a sub-Gaussian vector",
        place="Lemma H.1",
        statement="With probability 1 − δ, a vector of d sub-Gaussian entries has a norm of order "
        "√d, up to a logarithm.",
        formula=r"{\|v\|} \le R \sqrt{2d \, \log(2d/\delta)}",
        hypotheses="Each of the d entries of v is R-sub-Gaussian. They need not be independent.",
        checks=[
            Proof(
                "lem-H.1 union bound",
                "for every d, R and δ, from Markov's inequality and a union bound",
                derivations.vector_norm,
                partial(derivations.vector_norm, tails=1),
            ),
            Search(elementary.VECTOR_NORM, _signs),
        ],
    ),
    Claim(
        id="lem-H.2",
        title="The doubling trick",
        place="Lemma H.2",
        statement="Divide each term of a sequence by the root of the sum before it. If no term "
        "exceeds that sum, the quotients add up to at most √2 + 1 times the root of the total.",
        formula=r"\sum_{k=1}^{n} \frac{z_k}{\sqrt{Z_{k-1}}} \le (\sqrt{2} + 1) \sqrt{Z_n}, \quad "
        r"Z_{k-1} = \max \left\{ 1, \sum_{i=1}^{k-1} z_i \right\}",
        hypotheses="0 ≤ z_k ≤ Z_{k−1}.",
        checks=[
            Proof(
                "lem-H.2 induction",
                "for every n, by induction with c = √2 + 1",
                derivations.doubling,
                partial(derivations.doubling, root_of=1),
            ),
            Search(elementary.DOUBLING, _increasing, effort=0.5),
        ],
        note="The epochs of Appendix F have z_1 = T_w > 1, so they meet the hypothesis only when "
        "measured in units of T_w. The sum that is needed is the same either way.",
    ),
)

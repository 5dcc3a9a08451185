"""The terms to which the paper applies Azuma's inequality are not martingale differences.

The proof of Lemma A.1 applies Theorem H.1 to X_i = phi_i phi_i' - E[phi_i phi_i'], and eq. (26)
does so again. That theorem needs an adapted sequence with E_{i-1}[X_i] = 0. Whatever the
filtration, every entry of one term is then uncorrelated with every entry of a later term. But
successive regressors share H - 1 samples. Let s_i be the sum of the diagonal entries of X_i that
belong to the inputs. In the warm-up these are independent Gaussians, so the covariance of s_i and
s_{i+1} has a closed form, and it is the same for every system. This breaks the premise of the
step. It does not by itself break the inequality that the step concludes.
"""

from fractions import Fraction

SIGMA_U = Fraction(1)
H = 3
STRIDE = 1  # The paper's sum takes a term at every step.


def input_times(i: int) -> range:
    """The times of the inputs in phi_i, as Section 3 defines it."""
    return range(i - H, i)


def covariance_of_squares(s: int, t: int) -> Fraction:
    """Cov(u_s^2, u_t^2), which is 2 Cov(u_s, u_t)^2 for Gaussians with zero mean."""
    return 2 * (SIGMA_U**2 * int(s == t)) ** 2


covariance = sum(
    covariance_of_squares(s, t) for s in input_times(H) for t in input_times(H + STRIDE)
)

hypotheses = {"sigma_u > 0": SIGMA_U > 0, "H >= 2n + 1, for one state": H >= 3}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("Theorem H.1 needs successive terms to have the covariance 0")
print("Their covariance is", covariance)
raise SystemExit(0 if all(hypotheses.values()) and covariance != 0 else 1)

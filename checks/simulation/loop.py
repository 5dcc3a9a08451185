"""A plant under one fixed controller: a stationary linear system, in any rounded number type."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...reference.control.lqg import Controller, LqgSolution
from ...reference.control.system import System
from ...reference.numbers.arithmetic import Matrix, Scalar
from ...reference.numbers.linalg import solve_lyapunov, spectral_radius
from .feedback import StateSpace, feedback_system


@dataclass(frozen=True, eq=False)
class ClosedLoop(StateSpace):
    """The loop with output (y_t, u_t), and the plant in the form (6).

    s holds the predictions x̂_{t|t−1} of the true Kalman filter and of the controller's filter.
    v is white, with covariance `noise`: the innovation e_t, then what is added to u_t.
    """

    system: System
    lqg: LqgSolution
    noise: Matrix

    @cached_property
    def radius(self) -> Scalar:
        return spectral_radius(self.A)

    @cached_property
    def covariance(self) -> Matrix:
        """Of s_t, for a stable loop."""
        return solve_lyapunov(self.A, self.B @ self.noise @ self.B.T)

    @cached_property
    def excess_cost(self) -> Scalar:
        """The average cost less J*: E‖u_t + K x̂_{t|t}‖², weighted by R + BᵀPB.

        That is Lemma E.1 with the square completed. K and x̂ are those of the true system.
        """
        system, K, m = self.system, self.lqg.K, self.system.m
        from_state = self.C[m:] + np.hstack([K, 0 * K])
        from_noise = self.D[m:] + np.hstack([K @ self.lqg.L, 0 * system.R])
        spread = from_state @ self.covariance @ from_state.T
        spread = spread + from_noise @ self.noise @ from_noise.T
        return abs(((system.R + system.B.T @ self.lqg.P @ system.B) @ spread).trace())

    @cached_property
    def cost_variance(self) -> Scalar:
        """lim Var(Σ c_t)/N = 2 Σ_k tr(W Γ_k W Γ_kᵀ), for the autocovariances Γ_k of (y, u)."""
        system, A, C = self.system, self.A, self.C
        between = system.numbers.zeros(system.m, system.p)
        W = np.block([[system.Q, between], [between.T, system.R]])
        now = C @ self.covariance @ C.T + self.D @ self.noise @ self.D.T
        ahead = A @ self.covariance @ C.T + self.B @ self.noise @ self.D.T
        later = C @ solve_lyapunov(A, ahead @ W @ ahead.T) @ C.T
        return abs(2 * (W @ now @ W @ now).trace() + 4 * (W @ later).trace())


def close_loop(
    system: System, lqg: LqgSolution, controller: Controller, variance: Scalar
) -> ClosedLoop:
    """The loop under u_t = −K x̂_{t|t} plus white noise of this variance, which the filter knows."""
    m, p, zeros, I = system.m, system.p, system.numbers.zeros, system.numbers.identity
    # Eq. (6) is eq. (1) with w_t = F e_t and z_t = e_t.
    inputs = np.vstack([np.hstack([lqg.F, zeros(system.n, p)]), I(m + p)])
    loop = feedback_system(system, controller).driven_by(inputs, m + p)
    noise = np.block([[lqg.Sigma_e, zeros(m, p)], [zeros(p, m), I(p) * variance]])
    return ClosedLoop(loop.A, loop.B, loop.C, loop.D, system, lqg, noise)

from .analysis.constants import Constants, derive_constants
from .analysis.estimation_bounds import (
    R_warm,
    adaptive_error_bound,
    adaptive_error_rate_bound,
    adaptive_excitation,
    c_H,
    required_H,
    warmup_error_bound,
    warmup_excitation,
)
from .analysis.noise_evolution import G_cl, G_cl_t, G_ol
from .analysis.norm_bounds import (
    Delta_bar,
    U_ac,
    U_w,
    Upsilon_c,
    Upsilon_w,
    X_ac,
    X_tilde,
    X_w,
    Y_tilde,
    Y_w,
    Z,
    eta_T,
)
from .analysis.regret_terms import (
    RegretTerms,
    believed_covariance,
    step_regret_terms,
    summed_regret_terms,
)
from .analysis.warmup_terms import (
    T_A,
    T_B,
    T_G,
    T_M,
    T_N,
    G_r,
    T_alpha,
    T_beta,
    T_c,
    T_gamma,
    T_o_proof,
    T_o_statement,
    T_u,
)
from .control.admissible import AdmissibleSet, enclosing_set
from .control.assumptions import Assumptions, check_assumptions
from .control.forms import innovations_step, kalman_filter, output, predictor_step, state_space_step
from .control.lqg import (
    Controller,
    LqgSolution,
    design_controller,
    model_cost,
    regret,
    solve_lqg,
    stage_cost,
    with_riccati_gain,
)
from .control.minimality import controllability_matrix, observability_matrix
from .control.system import Model, System, make_system
from .epochs import Epoch, LqgOptSettings
from .errors import InputError, NoSolutionError, PrecisionError
from .identification.arx import arx_output, markov_parameters, regressor
from .identification.hankel import HankelConstants, hankel_constants, sysid_realisation
from .identification.least_squares import ArxEstimate, beta_t, estimate_arx, in_arx_confidence_set
from .identification.nonsteady import (
    time_varying_bias,
    time_varying_markov_parameters,
    time_varying_models,
    time_varying_predictor,
)
from .identification.radii import Radii, confidence_radii
from .identification.sysid import Realisation, sysid
from .lqgopt import LqgOptRun, Trajectory, epoch_starts, run_lqgopt
from .noise import Noise, draw_noise
from .numbers.arithmetic import Arithmetic
from .numbers.balls import BALLS, ball_precision
from .numbers.digits import decimal_string, to_digits
from .numbers.float64 import FLOAT64
from .numbers.linalg import solve_lyapunov, solve_riccati
from .numbers.multiprecision import multiprecision
from .numbers.rational import RATIONAL
from .numbers.symbolic import SYMBOLIC
from .solvers.excitation import sigma_min_closed_loop, sigma_min_open_loop
from .solvers.growth import TransientGrowth, transient_growth
from .solvers.membership import Membership, confidence_membership
from .solvers.optimism.region import SearchRegion, admissibility_failures, default_admissible_set
from .solvers.optimism.scalar.bracket import Bracket, bracket_infimum
from .solvers.optimism.search import OptimisticModel, optimistic_model

__all__ = [
    "BALLS",
    "FLOAT64",
    "RATIONAL",
    "SYMBOLIC",
    "T_A",
    "T_B",
    "T_G",
    "T_M",
    "T_N",
    "AdmissibleSet",
    "Arithmetic",
    "ArxEstimate",
    "Assumptions",
    "Bracket",
    "Constants",
    "Controller",
    "Delta_bar",
    "Epoch",
    "G_cl",
    "G_cl_t",
    "G_ol",
    "G_r",
    "HankelConstants",
    "InputError",
    "LqgOptRun",
    "LqgOptSettings",
    "LqgSolution",
    "Membership",
    "Model",
    "NoSolutionError",
    "Noise",
    "OptimisticModel",
    "PrecisionError",
    "R_warm",
    "Radii",
    "Realisation",
    "RegretTerms",
    "SearchRegion",
    "System",
    "T_alpha",
    "T_beta",
    "T_c",
    "T_gamma",
    "T_o_proof",
    "T_o_statement",
    "T_u",
    "Trajectory",
    "TransientGrowth",
    "U_ac",
    "U_w",
    "Upsilon_c",
    "Upsilon_w",
    "X_ac",
    "X_tilde",
    "X_w",
    "Y_tilde",
    "Y_w",
    "Z",
    "adaptive_error_bound",
    "adaptive_error_rate_bound",
    "adaptive_excitation",
    "admissibility_failures",
    "arx_output",
    "ball_precision",
    "believed_covariance",
    "beta_t",
    "bracket_infimum",
    "c_H",
    "check_assumptions",
    "confidence_membership",
    "confidence_radii",
    "controllability_matrix",
    "decimal_string",
    "default_admissible_set",
    "derive_constants",
    "design_controller",
    "draw_noise",
    "enclosing_set",
    "epoch_starts",
    "estimate_arx",
    "eta_T",
    "hankel_constants",
    "in_arx_confidence_set",
    "innovations_step",
    "kalman_filter",
    "make_system",
    "markov_parameters",
    "model_cost",
    "multiprecision",
    "observability_matrix",
    "optimistic_model",
    "output",
    "predictor_step",
    "regressor",
    "regret",
    "required_H",
    "run_lqgopt",
    "sigma_min_closed_loop",
    "sigma_min_open_loop",
    "solve_lqg",
    "solve_lyapunov",
    "solve_riccati",
    "stage_cost",
    "state_space_step",
    "step_regret_terms",
    "summed_regret_terms",
    "sysid",
    "sysid_realisation",
    "time_varying_bias",
    "time_varying_markov_parameters",
    "time_varying_models",
    "time_varying_predictor",
    "to_digits",
    "transient_growth",
    "warmup_error_bound",
    "warmup_excitation",
    "with_riccati_gain",
]

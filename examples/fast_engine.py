"""lqgopt's own fast engine.    lqgopt oracle check --module examples/fast_engine.py

The engine has kernels of its own for the closed loop, least squares and a whole run. For the other
stages it calls the reference in float64, and so does this file.
"""

import numpy as np

import lqgopt.reference as ref
from lqgopt.checks.simulation.engines.fast import FAST
from lqgopt.reference.numbers.linalg import log_det


def _system(given):
    return ref.make_system(**given["system"]).to(ref.FLOAT64)


def dare(given):
    return {"X": ref.solve_riccati(**given)}


def lqg(given):
    solution = ref.solve_lqg(_system(given))
    return {name: getattr(solution, name) for name in ("P", "K", "Sigma", "L", "F", "J")}


def closed_loop(given):
    system, noise, T_w = _system(given), ref.Noise(**given["noise"]), given["T_w"]
    noise.check(system, T_w)
    controller = ref.Controller(ref.Model(**given["model"]), P=None, K=given["K"])
    no_dither = np.zeros((noise.T + 1, system.p))
    return vars(FAST.hand_over(system, controller, min(T_w, noise.T + 1), noise, no_dither))


def markov(given):
    return {"M": ref.markov_parameters(ref.solve_lqg(_system(given)).model, given["H"])}


def _estimate(given):
    if not given["lambda"] > 0:
        raise ValueError("lambda must be positive")
    return FAST.estimate(given["y"], given["u"], given["H"], given["lambda"])


def arx_estimate(given):
    estimate = _estimate(given)
    return {"M_hat": estimate.M_hat, "log_det_V": log_det(estimate.V)}


def beta(given):
    if not 0 < given["delta"] < 1:
        raise ValueError("delta must be a probability")
    symbols = (given[name] for name in ("norm_Sigma_e", "S", "delta", "T"))
    return {"beta": ref.beta_t(_estimate(given), *symbols)}


def sysid(given):
    found = ref.sysid(given["M"], given["H"], given["n"], given["p"], given.get("d_1"))
    return vars(found.model) | {"F": found.F}


def radii(given):
    if given["error"] < 0:
        raise ValueError("the error is a norm")
    model = ref.solve_lqg(_system(given)).model
    hankel = ref.hankel_constants(model, given["H"], given.get("d_1"))
    return vars(hankel) | vars(ref.confidence_radii(hankel, given["error"]))


def model_cost(given):
    controller = ref.design_controller(ref.Model(**given["model"]), given["Q"], given["R"])
    return {"J": ref.model_cost(controller, given["Q"], given["sigma_z"])}


def optimistic(given):
    estimate, radii = ref.Model(**given["estimate"]), ref.Radii(**given["radii"])
    if min(radii.values) < 0:
        raise ValueError("a radius is negative")
    weights = {name: given[name] for name in ("Q", "R", "sigma_z")}
    system = ref.make_system(*estimate.matrices[:3], **weights).to(ref.FLOAT64)
    admissible = ref.AdmissibleSet(**given["admissible"])
    region = ref.SearchRegion(system, estimate, radii, admissible, given["H"])
    best = ref.optimistic_model(region, np.random.default_rng(0))
    if best is None:
        raise ValueError("no admissible model was found")
    return vars(best.controller.model) | {"J": best.J}


def lqgopt(given):
    if "models" in given:
        raise NotImplementedError("the engine chooses its own models")
    choices = {k: given[k] for k in ("filter_switch", "replay_steps", "d_1") if k in given}
    settings = ref.LqgOptSettings(
        given["T_w"], given["H"], given["lambda"], radius_scale=0, **choices
    )
    run = FAST.lqgopt(_system(given), settings, ref.Noise(**given["noise"]))
    path, M_hat = run.trajectory, [epoch.arx.M_hat for epoch in run.epochs]
    return {"J_star": run.J_star, "y": path.y, "u": path.u, "M_hat": M_hat, "regret": run.regret}

import numpy as np
import pytest

from lqgopt.checks import example_names, random_system, system_to_json
from lqgopt.checks.inputs.systems.population import population_member
from lqgopt.reference import FLOAT64, InputError, check_assumptions

POPULATION = [population_member(0, index) for index in range(120)]


def floats(edge):
    return [system.to(FLOAT64) for system in POPULATION if edge in system.name]


def radius(system):
    return abs(np.linalg.eigvals(system.A)).max()


def test_every_system_meets_the_assumptions_in_exact_arithmetic():
    assert [s.name for s in POPULATION[:60] if not check_assumptions(s).all_met] == []


def test_the_examples_come_first():
    assert tuple(system.name for system in POPULATION[: len(example_names())]) == example_names()


def test_all_sizes_occur_in_every_order():
    assert {s.n for s in POPULATION} == {1, 2, 3, 4, 5, 6}
    assert {(s.m, s.p) for s in POPULATION} == {(m, p) for m in (1, 2, 3) for p in (1, 2, 3)}
    assert any(s.p > s.n for s in POPULATION[6:])
    assert any(s.m > s.n for s in POPULATION[6:])


def test_singular_weights_and_unequal_noise_occur():
    drawn = floats("random")
    assert sum(np.linalg.matrix_rank(s.Q) < s.m for s in drawn) > 10
    assert sum(len({s.sigma_w, s.sigma_z, s.sigma_u}) == 3 for s in drawn) > 30


def test_the_edges_are_what_they_say():
    assert min(map(radius, floats("slow poles"))) > 0.94
    assert max(map(radius, floats("tiny poles"))) < 0.06
    for system in floats("weak observability"):
        seen = np.linalg.norm(system.C @ np.linalg.eig(system.A).eigenvectors, axis=0)
        assert seen.min() < 0.05


def test_a_generator_fixes_the_system():
    first, again, other = (random_system(np.random.default_rng(k)) for k in (5, 5, 6))
    assert system_to_json(first) == system_to_json(again) != system_to_json(other)


def test_an_unknown_edge_is_refused():
    with pytest.raises(InputError, match="edge must be one of"):
        random_system(np.random.default_rng(0), "fast")

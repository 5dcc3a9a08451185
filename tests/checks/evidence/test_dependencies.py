from lqgopt.checks.evidence.dependencies import ProofNode, proof_state

GRAPH = {
    "theorem": ProofNode(("lemma", "identity"), "supported"),
    "lemma": ProofNode(("constant",), "supported"),
    "constant": ProofNode((), "refuted", mended=True),
    "identity": ProofNode((), "proved"),
    "gap": ProofNode((), "refuted"),
}


def test_a_mended_step_restores_the_proof():
    state = proof_state("theorem", GRAPH)
    assert (state.status, state.paths) == ("restored", (("theorem", "lemma", "constant"),))


def test_a_lost_proof_is_passed_on_through_a_proved_step():
    state = proof_state("theorem", GRAPH | {"identity": ProofNode(("gap",), "proved")})
    assert (state.status, state.paths[-1]) == ("lost", ("theorem", "identity", "gap"))


def test_an_unmended_step_loses_it_even_below_a_mended_one():
    state = proof_state(
        "theorem", GRAPH | {"constant": ProofNode(("gap",), "refuted", mended=True)}
    )
    assert (state.status, state.unmended) == ("lost", ("gap",))
    assert state.paths[-1] == ("theorem", "lemma", "constant", "gap")


def test_a_step_that_was_not_audited_is_not_taken_to_hold():
    state = proof_state("lemma", {"lemma": GRAPH["lemma"]})
    assert (state.status, state.unchecked) == ("unchecked", ("constant",))


def test_a_circle_is_reported():
    state = proof_state(
        "a", {"a": ProofNode(("b",), "supported"), "b": ProofNode(("a",), "supported")}
    )
    assert (state.status, state.circular) == ("intact", True)

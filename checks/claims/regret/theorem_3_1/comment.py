"""Theorems 3.1 and 4.1, for errata.html: what they claim, and what is decided of them."""

from lqgopt.checks.audit.passages import ALWAYS, REFUTED, UNDECIDED, Passage


def main_theorem() -> list[Passage]:
    return [
        Passage(
            ALWAYS,
            "setting",
            "The paper controls an unknown stable plant x_{t+1} = Ax_t + Bu_t + w_t, of which only "
            "y_t = Cx_t + z_t is seen. The noises are Gaussian, with variances σ_w² and σ_z², and "
            "a step costs yᵀQy + uᵀRu. Regret is the total cost of T steps, less what the optimal "
            "controller of the known plant pays on average. That controller has the feedback gain "
            "K and the Kalman gain L.",
        ),
        Passage(
            ALWAYS,
            "setting",
            "LqgOpt first applies random inputs, for a warm-up of T_w steps. Then, in epochs that "
            "double in length, it regresses y_t on the vector φ_t of the last H outputs and "
            "inputs, and recovers a model from the coefficients by a procedure called SysId. It "
            "applies the optimal controller of the model of least cost in a confidence set around "
            "that one.",
        ),
        Passage(
            ALWAYS,
            "setting",
            "Theorem 3.1 states that, with high probability, the regret is Õ(√T): of order √T up "
            "to logarithms. Theorem 4.1 states the same of the regret after the warm-up. The proof "
            "argues that feedback keeps exciting every direction of φ_t (Lemma 3.2), so that the "
            "error of the regression falls like 1/√t (Theorem 3.3). The confidence sets then close "
            "in on the true plant (Theorem 3.4 and Lemma 4.1), and each epoch adds a regret of the "
            "order of the root of its length (Appendix F).",
        ),
        Passage(
            UNDECIDED,
            "remark",
            "Theorem 3.1 lists σ_c, its measure of excitation under feedback, among the arguments "
            "of T_w. So its Õ may be meant to hide powers of 1/σ_c, and we grant it that reading.",
        ),
        Passage(UNDECIDED, "abstract", "That lets its Õ hide a factor that can grow with T."),
        Passage(
            REFUTED,
            "abstract",
            "With the usual Õ, which hides only logarithms, it is false: on some plants the "
            "warm-up alone costs more than √T.",
            reading=0,
        ),
        Passage(
            REFUTED,
            "remark",
            "If the Õ may hide only constants and logarithms of T, the theorem is false: on some "
            "plants its warm-up alone costs more than √T. The wider reading escapes this only by "
            "allowing more than √T on those plants.",
            reading=0,
        ),
    ]


def regret_terms() -> list[Passage]:
    words = "With the models moved to the true basis, the claim is undecided."
    return [Passage(UNDECIDED, "remark", words, reading=0)]

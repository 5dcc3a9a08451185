"""python -m mutants SEED COUNT, with tests/ on the path. It fails if under 95% are noticed."""

import gc
import random
import sys
import tomllib
from collections import Counter
from pathlib import Path

from .observers import audit_checks, with_tests
from .planting import ROOT, formulas, mutants
from .trial import baselines, noticed_by

TESTS = [
    "tests/reference/analysis",
    "tests/reference/control",
    "tests/reference/identification",
    "tests/reference/test_edge_values.py",
    "tests/bounds",
    "tests/checks/claims/test_closed_forms.py",
]
CLASSES = {
    "proof": "a proof's outcome changes",
    "search": "a search's outcome changes",
    "crash": "a proof or search raises",
    "test": "only a test fails",
    "nothing": "nothing notices",
}
TARGET = 0.95


def report(tests):
    seed, count = map(int, sys.argv[1:])
    table = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text(encoding="utf-8"))
    reasons = {name: group["reason"] for group in table["group"] for name in group["mutants"]}
    found, observers = list(formulas()), [*audit_checks(), *tests]
    candidates = [mutant for formula in found for mutant in mutants(formula)]
    sample = random.Random(seed).sample(candidates, min(count, len(candidates)))
    gc.freeze()  # Otherwise each fork spends its time on copying what the collector touches.
    known = baselines(observers, found)
    kept = Counter(baseline.observer.kind for baseline in known)
    for kind, total in Counter(observer.kind for observer in observers).items():
        print(f"{kind}: {kept[kind]} of {total} are quick, and work without a fault")

    results = []
    for mutant in sample:
        results.append(noticed_by(mutant, known))
        print(f"{results[-1]:8} line {mutant.line} of {mutant.name}", flush=True)

    print(f"\nSeed {seed}: {len(sample)} of {len(candidates)} mutants.")
    for name, words in CLASSES.items():
        print(f"{results.count(name):5}  {words}")
    survivors = [m.name for m, result in zip(sample, results, strict=True) if result == "nothing"]
    for name in sorted(survivors):
        print(f"\n{name}\n    {reasons.get(name, 'NOT EXPLAINED in survivors.toml.')}")
    score = 1 - len(survivors) / len(sample)
    print(f"\n{score:.1%} are noticed. The target is {TARGET:.0%}.")
    return score >= TARGET


if __name__ == "__main__":
    sys.exit(with_tests([ROOT / path for path in TESTS], report))

"""Audit a range of seeds, and print every verdict that differs from the first seed's.

    python tests/sweeps/seeds.py PROFILE FIRST-LAST FOLDER [CLAIM...]

A report in FOLDER that the same code wrote is read, not made again, so a sweep resumes. The exit
status is 1 if a verdict differs or a check crashed.
"""

import json
import sys
from pathlib import Path

from lqgopt.checks import compare_reports, report_document, run_audit
from lqgopt.checks.audit.fingerprint import code_fingerprint


def report(profile, seed, folder, claims):
    path = Path(folder, f"{'+'.join([profile, *claims])}-{seed}.json".replace("*", "all"))
    if path.exists():
        saved = json.loads(path.read_text(encoding="utf-8"))
        if saved["provenance"]["code_sha256"] == code_fingerprint():
            return saved
    document = report_document(run_audit(claims or None, profile=profile, seed=seed))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.with_suffix(".part").write_text(json.dumps(document), encoding="utf-8")
    path.with_suffix(".part").replace(path)
    return document


def differences(first, other):
    lines = [f"{c.claim}, {c.part}: {c.before} → {c.after}" for c in compare_reports(first, other)]
    for claim in other["claims"]:
        for judged in filter(None, [claim, claim["repair"], *claim["readings"]]):
            lines += [f"{claim['id']}: error in {error}" for error in judged["errors"]]
    return lines


def main(profile, seeds, folder, *claims):
    low, _, high = seeds.partition("-")
    first, failed = None, False
    for seed in range(int(low), int(high or low) + 1):
        document = report(profile, seed, folder, list(claims))
        first = first or document
        lines = differences(first, document)
        print(f"seed {seed}: {len(lines) or 'no'} differences", *lines, sep="\n  ", flush=True)
        failed |= bool(lines)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

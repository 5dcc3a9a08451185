"""Measure each speed target beside its peer, and print a Markdown table.

A missed target is a result. Exit status 1 means that two sides disagreed or a command failed.
"""

import argparse
import os
import platform
import re
import sys
from functools import partial
from importlib.metadata import version
from pathlib import Path

import commands
import plants
import precision
import sampling
from measure import BenchmarkError
from threadpoolctl import threadpool_info, threadpool_limits

ROWS = {
    "simulation": sampling.simulation,
    "run": sampling.whole_run,
    "estimate": sampling.estimate,
    "riccati": precision.riccati,
    "svd": precision.singular_value_decomposition,
    "system": plants.system,
    "bounds": plants.bounds,
    "two-states": plants.two_states,
    "audit-quick": partial(commands.audit, "quick", 45),
    "audit-standard": partial(commands.audit, "standard", 240, 500),
    "audit-scaling": commands.audit_scaling,
    "first-report": commands.first_report,
    "help": commands.help_text,
}
LIBRARIES = ("lqgopt", "numpy", "scipy", "mpmath", "python-flint", "control")


def machine():
    listing = Path("/proc/cpuinfo")
    named = listing.exists() and re.search(r"model name\s*: (.*)", listing.read_text())
    blas = {f"{pool['internal_api']} {pool['version']}" for pool in threadpool_info()}
    libraries = [*(f"{name} {version(name)}" for name in LIBRARIES), *sorted(blas)]
    return (
        f"{named[1] if named else platform.processor()}, {os.cpu_count()} cores, "
        f"{platform.system()} {platform.machine()}.\n"
        f"Python {platform.python_version()}, {', '.join(libraries)}.\n"
        f"mpmath's integers: {precision.mpmath.libmp.BACKEND}."
    )


def main():
    parser = argparse.ArgumentParser(prog="python tests/benchmarks/targets", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"Of {', '.join(ROWS)}. Default: all.")
    names = " ".join(parser.parse_args().rows).replace(",", " ").split() or list(ROWS)
    if unknown := [name for name in names if name not in ROWS]:
        parser.error(f"there is no row {unknown[0]!r}. The rows are {', '.join(ROWS)}")
    before, failed = os.getloadavg()[0], False
    table = ["| Work | Ours | Peer | Ratio | Target | Result |", "|" + " --- |" * 6]
    with threadpool_limits(1):
        for name in names:
            print(f"Measuring {name}", file=sys.stderr)
            try:
                for line in ROWS[name]():
                    print(f"  {line.work}: {line.ours}", file=sys.stderr)
                    table.append(str(line))
            except BenchmarkError as error:
                print(f"{name}: {error}", file=sys.stderr)
                table.append(f"| {name} | | | | | **failed** |")
                failed = True
    print(*table, "", machine(), sep="\n")
    print(f"Load average: {before:.1f} before, {os.getloadavg()[0]:.1f} after.")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())

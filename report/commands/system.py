"""`lqgopt system`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from ... import checks
from ...reference.errors import InputError
from ..terminal.console import results_console, step_progress
from ..text import plain
from .plant import PROGRESS_SECONDS, DetailsOption, SampleTimeOption, read_plant
from .shared import JsonOption, SystemArgument, clear_errors, option, print_json


def system(
    system: SystemArgument,
    save: Annotated[
        Path | None, option("FILE", "Save it in a contracting basis, as a new .json file.")
    ] = None,
    sample_time: SampleTimeOption = None,
    details: DetailsOption = False,
    as_json: JsonOption = False,
) -> None:
    """Say which of the paper's assumptions a system meets, and offer a contracting basis."""
    from threadpoolctl import threadpool_limits

    from ...reference.control.assumptions import check_assumptions
    from ..terminal.assumptions import SystemFindings, assumptions_json, print_assumptions

    with clear_errors():
        plant, doubts = read_plant(system, sample_time)
        with step_progress(PROGRESS_SECONDS) as step, threadpool_limits(1):
            found, basis = check_assumptions(plant, progress=step), None
            findings = SystemFindings(plant, found, doubts, basis, is_saved=save is not None)
            contracts = not found.failures["2.3"]
            if findings.is_stable and not contracts:
                from ...bounds.basis import contracting_basis

                basis = contracting_basis(plant, step, known=found, brief=save is None)
                findings = replace(findings, basis=basis)
        if as_json:
            print_json(assumptions_json(findings))
        else:
            print_assumptions(results_console(), findings, details)
        if save is None:
            return
        if basis:
            note = f"{plant.name} in a contracting basis, with process noise sigma_w^2 I there."
            checks.save_system(basis.system, save, note)
            print(plain(f"Saved in the new basis: {save}"), file=sys.stderr)
        elif contracts and findings.is_stable:
            checks.save_system(plant, save)
            print(plain(f"Saved in its own basis, which contracts: {save}"), file=sys.stderr)
        else:
            raise InputError(f"{save} was not written, as no stable, contracting form was found")

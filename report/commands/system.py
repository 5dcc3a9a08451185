"""`lqgopt system`."""

import sys
from pathlib import Path
from typing import Annotated

from ... import checks
from ...reference.errors import InputError
from ..terminal.console import results_console, step_progress
from ..text import plain
from .shared import JsonOption, SystemArgument, clear_errors, option, print_json


def system(
    system: SystemArgument,
    save: Annotated[
        Path | None, option("FILE", "Save it in a contracting basis, as a new .json file.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Say which of the paper's assumptions a system meets, and offer a contracting basis."""
    from ...bounds.basis import contracting_basis
    from ...reference.control.assumptions import check_assumptions
    from ..terminal.assumptions import assumptions_json, print_assumptions

    with clear_errors():
        with step_progress() as step:
            plant = checks.load_system(system)
            step("Checking the assumptions")
            found = check_assumptions(plant)
            contracts = not found.failures["2.3"]
            basis = contracting_basis(plant, step) if found.stable and not contracts else None
        if as_json:
            print_json(assumptions_json(plant, found, basis))
        else:
            print_assumptions(results_console(), plant, found, basis)
        if save is None:
            if basis and not as_json:
                print("Add --save FILE.json to keep the system in that basis.")
        elif basis:
            note = f"{plant.name} in a contracting basis, with process noise sigma_w^2 I there."
            checks.save_system(basis.system, save, note)
            print(plain(f"Saved in the new basis: {save}"), file=sys.stderr)
        elif contracts and found.stable:
            checks.save_system(plant, save)
            print(plain(f"Saved in its own basis, which contracts: {save}"), file=sys.stderr)
        else:
            raise InputError(f"{save} was not written, as no stable, contracting form was found")

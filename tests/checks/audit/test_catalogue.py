"""The catalogue is whole: nothing is missing, listed twice or left dangling."""

import re
from itertools import groupby

from lqgopt.checks.audit.catalogue import all_claims

from support.paper import shared_text


def test_every_claim_on_the_outside_list_has_a_record():
    first_cells = re.findall(r"^\| (`[^|]+) \|", shared_text("CLAIMS.md"), re.MULTILINE)
    listed = set(re.findall(r"`([^`]+)`", " ".join(first_cells)))
    assert {"lqg-cost", "thm-3.4-L", "lem-H.2"} <= listed
    assert listed - set(all_claims()) == set()


def test_each_claim_has_a_place_of_its_own_and_each_section_is_in_one_piece():
    claims = all_claims().values()
    assert len({claim.position for claim in claims}) == len(claims)
    sections = [section for section, _ in groupby(claim.section for claim in claims)]
    assert len(sections) == len(set(sections))


def test_no_dependency_dangles():
    claims = all_claims()
    edges = [(claim.id, used) for claim in claims.values() for used in claim.depends_on]
    assert [(id, used) for id, used in edges if used not in claims] == []


def test_every_fault_has_a_repair_or_a_reason_for_none():
    faulty = [claim for claim in all_claims().values() if claim.fault]
    assert [claim.id for claim in faulty if not (claim.repair or claim.no_repair)] == []

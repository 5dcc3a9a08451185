"""Every claim, found in the lemmas' folders and ordered as in the paper."""

import importlib
from dataclasses import replace
from functools import cache

from ..evidence.registry import lemma_modules
from .claim import Claim


@cache
def all_claims() -> dict[str, Claim]:
    """The `CLAIMS` of each lemma, by id."""
    found: dict[str, Claim] = {}
    for module in lemma_modules("claim"):
        title = importlib.import_module(module.rsplit(".", 2)[0]).__doc__ or ""
        for claim in importlib.import_module(module).CLAIMS:
            if claim.id in found:
                raise RuntimeError(f"two claims have the id {claim.id}")
            found[claim.id] = replace(claim, section=title.strip().removesuffix("."))
    return dict(sorted(found.items(), key=lambda item: item[1].position))

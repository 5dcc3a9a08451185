"""Reports, certificates and files of vectors are declared as pydantic models."""

from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError

from ....reference.errors import InputError


@contextmanager
def validating(kind: str) -> Iterator[None]:
    """The first way in which a document breaks its model becomes an `InputError`."""
    try:
        yield
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"])) or "the file"
        raise InputError(f"not a {kind}: {place}: {first['msg']}") from None

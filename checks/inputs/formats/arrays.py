"""numpy's .npy and .npz, the zip archives that .npz and .xlsx files are, and gzip."""

import gzip
import io
import math
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....reference.errors import InputError, prefixed

NPY_MAGIC = b"\x93NUMPY"
ZIP_MAGIC = b"PK\x03\x04"
GZIP_MAGIC = b"\x1f\x8b"
MAX_MEMBERS = 10_000


@contextmanager
def reading(kind: str) -> Iterator[None]:
    """Libraries raise errors of every type on a damaged file; this makes them one message."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        raise damaged(kind) from error


def damaged(kind: str) -> InputError:
    return InputError(f"is not a whole {kind} file: it is cut short or damaged; save it again")


def too_large(limit: int) -> InputError:
    return InputError(f"unpacks to more than {limit // 2**20} MB, which is the limit")


def unzip(data: bytes, limit: int, kind: str = ".npz") -> dict[str, bytes]:
    """The members of an archive, if together they are no larger than `limit`."""
    with reading(kind), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if len(members) > MAX_MEMBERS:
            raise InputError(f"has more than {MAX_MEMBERS} parts, which is the limit")
        if sum(member.file_size for member in members) > limit:
            raise too_large(limit)
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise damaged(kind)
        # Asking for the declared size bounds the work even where the declaration is false.
        return {m.filename: archive.open(m).read(m.file_size) for m in members}


def gunzip(data: bytes, limit: int) -> bytes:
    with reading("gzip"), gzip.open(io.BytesIO(data)) as file:
        content = file.read(limit + 1)
    if len(content) > limit:
        raise too_large(limit)
    return content


def read_npz(members: Mapping[str, bytes]) -> dict[str, NDArray[Any]]:
    arrays = {}
    for name, content in members.items():
        with prefixed(name[:40]):
            arrays[name.removesuffix(".npy")] = read_npy(content)
    return arrays


def read_npy(data: bytes) -> NDArray[Any]:
    """A view of `data`, so a shape that the file does not fill allocates nothing."""
    with reading(".npy"):
        file, layout = io.BytesIO(data), np.lib.format
        old = layout.read_magic(file) == (1, 0)
        read_header = layout.read_array_header_1_0 if old else layout.read_array_header_2_0
        shape, fortran_order, dtype = read_header(file)
        if dtype.hasobject:
            raise InputError(
                "holds pickled Python objects, which are never loaded; save an array of floats"
            )
        if min(shape, default=0) < 0 or not dtype.itemsize:
            raise damaged(".npy")
        flat = np.frombuffer(data, dtype, math.prod(shape), file.tell())
        return flat.reshape(shape, order="F" if fortran_order else "C")

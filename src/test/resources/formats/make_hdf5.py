"""Writes the HDF5 layouts that no Java library can. Run it here, with h5py."""

from typing import Any

import h5py
import numpy as np
from h5py import h5d, h5p, h5s, h5t

COUNTING = np.arange(60, dtype="i2").reshape(3, 4, 5)


def layouts(file: h5py.File) -> None:
    """The same numbers under each kind of chunk index, and datasets with holes."""
    early = h5p.create(h5p.DATASET_CREATE)
    early.set_alloc_time(h5d.ALLOC_TIME_EARLY)
    file["type"] = np.dtype(">i4")
    forms: dict[str, dict[str, Any]] = {
        "single": {"chunks": (3, 4, 5), "compression": "gzip"},
        "implicit": {"maxshape": (3, 9, 9), "dcpl": early},
        "fixed": {"maxshape": (3, 9, 9), "shuffle": True, "compression": "lzf"},
        "middle": {"maxshape": (3, None, 9)},
        "last": {"maxshape": (3, 4, None), "compression": "gzip"},
        "two": {"maxshape": (None, 4, None)},
        "named": {"dtype": file["type"]},
    }
    for name, form in forms.items():
        file.create_dataset(name, data=COUNTING, **{"chunks": (2, 3, 2), **form})
    for name, length, most in [("holes", 3000, 3000), ("growing_holes", 140_000, None)]:
        holes = file.create_dataset(
            name, (length,), "i1", chunks=(1,), maxshape=(most,), fillvalue=7)
        holes[[1, length - 1]] = [1, 2]
    file.create_dataset("summed", data=np.frombuffer(b"checked", "u1"), fletcher32=True)


def numbers(file: h5py.File) -> None:
    """Integers that leave part of their storage unused, and ones that fill 64 bits."""
    for name, base, bits, offset, values in [
        (b"signed", h5t.STD_I16LE, 12, 0, [-2048, -1, 2047]),
        (b"shifted", h5t.STD_I32BE, 12, 7, [-2048, -1, 2047]),
        (b"unsigned", h5t.STD_U16LE, 10, 3, [0, 1, 1023]),
    ]:
        narrow = base.copy()
        narrow.set_precision(bits)
        narrow.set_offset(offset)
        dataset = h5d.create(file.id, name, narrow, h5s.create_simple((3,)))
        dataset.write(h5s.ALL, h5s.ALL, np.array(values))
    file.create_dataset("wide", data=np.array([2**64 - 1, 2**53 + 1], ">u8"), chunks=(1,))


def neighbours(file: h5py.File) -> None:
    """A plain Y among what is not read."""
    enum = h5py.enum_dtype({"off": -1}, basetype="i8")
    file["Y"] = COUNTING
    file["Y"].attrs["state"] = np.array(-1, enum)
    file["enum"] = np.array([-1], enum)
    file["type"] = np.dtype("f4")
    file["dangling"] = h5py.SoftLink("/nowhere")
    file["outside"] = h5py.ExternalLink("other.h5", "/Y")
    file["circle"] = file
    file.create_dataset("unwritten", (4,), "f4", chunks=(2,))
    file.create_dataset("scaled", data=COUNTING, scaleoffset=0)
    file.create_dataset("external", (4,), "f4", external=[("other.raw", 0, 16)])
    virtual = h5py.VirtualLayout((4,), "f4")
    virtual[:] = h5py.VirtualSource("other.h5", "Y", (4,))
    file.create_virtual_dataset("virtual", virtual)
    bfloat = h5t.IEEE_F32LE.copy()
    bfloat.set_fields(15, 7, 8, 0, 7)
    bfloat.set_precision(16)
    bfloat.set_size(2)
    h5d.create(file.id, b"bfloat", bfloat, h5s.create_simple((4,)))


if __name__ == "__main__":
    for write, version in [(layouts, "latest"), (numbers, "earliest"), (neighbours, "earliest")]:
        with h5py.File(f"{write.__name__}.h5", "w", libver=version) as out:
            write(out)

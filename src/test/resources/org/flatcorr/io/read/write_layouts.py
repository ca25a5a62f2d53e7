"""Writes one small ramp in many encodings, with the libraries that users' files come from.

Beside each file NAME goes NAME.expected: its pixels as those libraries read them, in big-endian float32.
"""
import bz2
import gzip
import subprocess
import sys
from pathlib import Path

import asdf
import numpy as np
import tifffile
from astropy.io import fits

out = Path(sys.argv[1])
rng = np.random.default_rng(1)
cube = (9000 + 9000 * np.arange(6)[:, None, None] + rng.normal(0, 40, (6, 45, 70))).astype("u2")
cube[:, 3] = 777  # Constant, and so coded apart.
cube[:, 5] = rng.integers(0, 65536, (6, 70))  # Incompressible.
floats = cube.astype("f4") + rng.random(cube.shape, "f4")
floats[:, 3] = 0
floats[2, 7, 9] = np.nan


def expect(name, values):
    np.asarray(values).astype(">f4").tofile(out / f"{name}.expected")
    return out / name


def packed(name, values, *options, lossy=False):
    source, target = out / "source", out / f"{name}.fits.fz"
    fits.writeto(source, values, overwrite=True)
    target.write_bytes(subprocess.check_output(["fpack", *options, "-S", source]))
    if lossy:
        source.write_bytes(subprocess.check_output(["funpack", "-S", target]))
    expect(target.name, fits.getdata(source, memmap=False))
    source.unlink()


for kind in ("u1", "i1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"):
    values = (cube >> 9 if kind[1] == "1" else cube >> 1 if kind == "i2" else cube).astype(kind)
    fits.writeto(expect(f"{kind}.fits", values), values)
plain = (out / "u2.fits").read_bytes()
expect("whole.fits.gz", cube).write_bytes(gzip.compress(plain))
expect("members.fits.gz", cube).write_bytes(gzip.compress(plain[:9999]) + gzip.compress(plain[9999:]))
expect("whole.fits.bz2", cube).write_bytes(bz2.compress(plain))

for name, option in {"rice": "-r", "gzip1": "-g1", "gzip2": "-g2", "hcompress": "-h", "none": "-d"}.items():
    packed(name, cube, option)
    packed(f"{name}-int32", cube.astype("i4"), option)
steps = np.repeat(cube[:, :, :7], 10, axis=2)  # PLIO is for masks: fpack overflows its buffer on noise.
packed("plio", steps, "-p")
packed("plio-int32", steps.astype("i4"), "-p")
packed("rice-bytes", (cube >> 8).astype("u1"))
packed("rice-blocks", cube, "-t", "32,16,1")
packed("rice-deep", cube, "-t", "70,4,4")
packed("rice-whole", cube, "-t", "70,45,6")
packed("gzip2-floats", floats, "-g2", "-q", "0")
packed("gzip1-doubles", floats.astype("f8"), "-g1", "-q", "0")
packed("lossy-dither1", floats, "-q7", "4", lossy=True)
packed("lossy-dither2", floats, "-qz9999", "4", lossy=True)
packed("lossy-undithered", floats, "-q0", "4", lossy=True)
packed("lossy-deep", floats, "-t", "70,45,6", "-q3", "-0.5", lossy=True)
packed("lossy-hcompress", cube, "-h", "-s", "2", lossy=True)
expect("rice.fits.fz.gz", cube).write_bytes(gzip.compress((out / "rice.fits.fz").read_bytes()))
fits.HDUList([fits.PrimaryHDU(), *map(fits.CompImageHDU, cube)]).writeto(expect("rice-extensions.fits", cube))
for name, primary, names, first in [
    ("unnamed", cube[0], [None] * 5, 1),
    ("numbered", cube[0], [f"READ{n}" for n in range(2, 7)], 1),
    ("after-a-sum", cube.sum(0, dtype="i4"), [None] * 6, 0),
]:
    source = out / "source"
    fits.HDUList([fits.PrimaryHDU(primary), *map(lambda f, n: fits.ImageHDU(f, name=n), cube[first:], names)]).writeto(source)
    expect(f"rice-{name}.fits.fz", cube).write_bytes(subprocess.check_output(["fpack", "-S", source]))
    source.unlink()
packed("rice-four-axes", cube.reshape(2, 3, 45, 70))

wide = np.pad(cube, ((1, 1), (2, 0), (3, 6)))
for name, array, compression in [
    ("none", cube, None),
    ("lz4", cube, "lz4"),
    ("zlib", cube, "zlib"),
    ("bzp2", cube, "bzp2"),
    ("big-endian", cube.astype(">u2"), "lz4"),
    ("floats", floats, "zlib"),
    ("view", wide[1:-1, 2:, 3:-6], None),
    ("ground-test", cube, "lz4"),
]:
    data = {"value": array, "unit": "DN"} if name == "ground-test" else array
    tree = {"roman": {"amp33": cube[:, :, :4].copy(), "data": data}}
    asdf.AsdfFile(tree).write_to(expect(f"{name}.asdf", array), all_array_compression=compression)
asdf.AsdfFile({"data": cube}).write_to(expect("padded.asdf", cube), pad_blocks=True)
asdf.AsdfFile({"data": cube}).write_to(
    expect("chunks.asdf", cube), all_array_compression="lz4", compression_kwargs={"compression_block_size": 4096}
)
with open(expect("streamed.asdf", cube), "wb") as stream:
    asdf.AsdfFile({"data": asdf.Stream([45, 70], "u2")}).write_to(stream)
    stream.write(cube.tobytes())

for name, array, options in [
    ("imagej", cube, {"imagej": True}),
    ("imagej-one-directory", cube, {"imagej": True, "truncate": True}),
    ("big-endian", cube, {"byteorder": ">"}),
    ("bigtiff", cube, {"bigtiff": True}),
    ("strips", cube, {"rowsperstrip": 7}),
    ("tiles", cube, {"tile": (16, 32)}),
    ("deflate", cube, {"compression": "zlib", "rowsperstrip": 7}),
    ("predictor", cube, {"compression": "zlib", "predictor": True, "tile": (32, 48), "byteorder": ">"}),
    ("floats", floats, {}),
    ("signed", cube.astype("i4") - 20000, {}),
    ("two-ramps", cube.reshape(2, 3, 45, 70), {"photometric": "minisblack"}),
]:
    tifffile.imwrite(expect(f"{name}.tif", array), array, **options)

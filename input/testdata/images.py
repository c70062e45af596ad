"""Has tifffile, libtiff, Pillow and nibabel write images into a folder, and says what their readers give.

Usage: images.py FOLDER SHARE. Of the large families of files, that share is written. Each line of
the output is a case in JSON, whose frames lie in a file of float64.
"""
import itertools
import json
import os
import random
import subprocess
import sys
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

import nibabel
import numpy
import tifffile
from PIL import Image

os.chdir(sys.argv[1])
SHARE = float(sys.argv[2])
rng, chooser, numbers = numpy.random.default_rng(1), random.Random(1), itertools.count()
warnings.simplefilter("ignore")
TYPES = ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f4", "f8"]


def some(*choices: Iterable[Any]) -> Iterator[Any]:
    return (combination for combination in itertools.product(*choices) if chooser.random() < SHARE)


def noise(code: str, *shape: int) -> numpy.ndarray:
    """Numbers of all sizes, with runs of equal ones for the compressions to find."""
    if code[0] == "f":
        a = (rng.normal(size=shape) * 1000).astype(code)
    else:
        a = rng.integers(numpy.iinfo(code).min, numpy.iinfo(code).max, shape, code, endpoint=True)
    a.flat[a.size // 3:a.size // 2] = 7
    return a


def name(ending: str, *words: object) -> str:
    return "-".join(str(w) for w in (next(numbers), *words)).replace("/", "") + ending


def case(file: str, frames: Any, flags: str = "", tolerance: float = 0) -> None:
    frames, want = numpy.asarray(frames, "<f8"), name(".want")
    frames.tofile(want)
    print(json.dumps(dict(file=file, flags=flags, want=want, shape=frames.shape, tolerance=tolerance)))


def grey(colours: Any) -> numpy.ndarray:
    c = numpy.asarray(colours, float)
    return (299 * c[..., 0] + 587 * c[..., 1] + 114 * c[..., 2]) / 1000


def channel_cases(file: str, frames: numpy.ndarray, tolerance: float = 0) -> None:
    """The frames have their channels last."""
    channel = chooser.randrange(frames.shape[-1])
    case(file, frames[..., channel], f"--channel {channel}", tolerance)
    case(file, grey(frames), "--channel grey", tolerance)


def tifffile_storage() -> None:
    blocks = [{}, {"rowsperstrip": 5}, {"tile": (16, 32)}]
    packings = [{}, {"compression": "zlib"}, {"compression": "zlib", "predictor": 2}]
    shapes = {"": (2, 19, 37), "contig": (2, 19, 37, 3), "separate": (2, 3, 19, 37)}
    for code, order, big, block, packing, samples in some(TYPES + ["f2"], "<>", [0, 1], blocks, packings, shapes):
        if "predictor" in packing and (code[0] == "f" or code[1] == "8"):
            continue
        file = name(".tif", code, samples)
        tifffile.imwrite(file, noise(code, *shapes[samples]), byteorder=order, bigtiff=bool(big),
                         photometric="rgb" if samples else "minisblack", planarconfig=samples or None,
                         metadata=chooser.choice([None, {}]), **block, **packing)
        read = tifffile.imread(file)
        if samples:
            channel_cases(file, numpy.moveaxis(read, 1, -1) if samples == "separate" else read)
        else:
            case(file, read)


def libtiff_storage() -> None:
    packings = ["none", "packbits", "lzw", "lzw:2", "lzw:3", "zip:2", "zip:3", "zstd", "zstd:2"]
    blocks = ["-s -r 4", "-t -w 32 -l 16", "-s -r 100 -8", "-s -f lsb2msb"]
    for code, order, packing, block, colour in some(TYPES, ["-L", "-B"], packings, blocks, [False, True]):
        if packing.endswith(":3") and (code[0] != "f" or order == "-B"):
            continue  # libtiff 4.5 swaps the bytes once too often for that predictor, and cannot read its own file.
        plain, file = name(".tif"), name(".tif", code, order, packing)
        tifffile.imwrite(plain, noise(code, 2, 41, 70, *[3] * colour), photometric="rgb" if colour else "minisblack")
        subprocess.run(["tiffcp", order, "-c", packing, *block.split(), plain, file], check=True)
        if colour:
            channel_cases(file, tifffile.imread(plain))
        else:
            case(file, tifffile.imread(plain))


def tiff_axes() -> None:
    kinds = [("imagej", axes) for axes in ["TYX", "ZYX", "CYX", "TZYX", "TCYX", "ZCYX", "TZCYX", "TYXS", "TZYXS"]]
    orders = ["".join(order) + "YX" for n in [1, 2, 3] for order in itertools.permutations("TZC", n)]
    kinds += [(kind, axes) for kind in ["ome", "shaped"] for axes in orders + ["TYXS", "TSYX", "ZTYXS"]]
    for kind, axes in kinds:
        lengths = [dict(T=5, Z=6, C=2, S=3, Y=7, X=9)[a] for a in axes]
        file = name(".tif", kind, axes)
        tifffile.imwrite(file, noise("u1", *lengths), imagej=kind == "imagej", ome=kind == "ome",
                         metadata={"axes": axes}, photometric="rgb" if "S" in axes else "minisblack",
                         planarconfig="separate" if "SYX" in axes else None,
                         truncate=kind != "ome" and chooser.random() < 0.5)
        read, flags = tifffile.imread(file), ""
        for channel in set(axes) & set("CS"):
            read, axes, flags = read.take(1, axes.index(channel)), axes.replace(channel, ""), "--channel 1"
        if "T" in axes:
            case(file, numpy.moveaxis(read, axes.index("T"), 0), flags)
        else:
            case(file, read if kind == "imagej" and "Z" in axes else [read], flags)
        if len(axes) == 3:
            case(file, [read], flags + " --time-axis none")
        if not flags and "Z" in axes:
            case(file, numpy.moveaxis(read, axes.index("Z"), 0), f"--time-axis {axes.index('Z')}")


def odd_tiffs() -> None:
    a = noise("u1", 6, 7, 9)
    for shape in [(2, 3, 7, 9), (1, 6, 7, 9), (6, 1, 7, 9), (6, 7, 9, 1)]:
        tifffile.imwrite(file := name(".tif", "shape"), a.reshape(shape), photometric="minisblack")
        case(file, tifffile.imread(file).reshape(a.shape if shape[0] == 6 else shape))
    tifffile.imwrite(file := name(".tif", "frames as colours"), a[:3], photometric="rgb", planarconfig="separate")
    case(file, a[:3], "--time-axis 0")
    for step in [1, 2]:
        with tifffile.TiffWriter(file := name(".tif", "appended")) as w:
            for i in range(0, 6, step):
                w.write(a[i:i + step].squeeze(), photometric="minisblack")
        case(file, a)
        case(file, [a] if step == 1 else a.reshape(3, 2, 7, 9), "--time-axis none")
    with tifffile.TiffWriter(file := name(".tif", "thumbnails")) as w:
        for page in a:
            w.write(page[::2, ::2], subfiletype=1, metadata=None)
            w.write(page, metadata=None)
    case(file, a)
    with tifffile.TiffWriter(file := name(".ome.tif", "pyramid")) as w:
        w.write(a, subifds=1, metadata={"axes": "TYX"})
        w.write(a[:, ::2, ::2], subfiletype=1)
    case(file, tifffile.imread(file))
    colours = noise("u2", 3, 256)
    for key, value in [("photometric", "miniswhite"), ("extratags", [(274, "H", 1, 6, False)]), ("colormap", colours)]:
        tifffile.imwrite(file := name(".tif", key), a, **{key: value})
        case(file, tifffile.imread(file))
    channel_cases(file, colours.T[a])
    tifffile.imwrite(file := name(".tif", "bits"), a > 99)
    case(file, tifffile.imread(file))
    tifffile.imwrite(file := name(".tif", "nodata"), numpy.where(a == 7, -9999.9, a).astype("f4"),
                     extratags=[(42113, "s", 0, "-9999.9", False)])
    case(file, numpy.where(a == 7, numpy.nan, a))


def picture(mode: str) -> Image.Image:
    if mode in ["I;16", "I", "F"]:
        return Image.fromarray(noise({"I;16": "u2", "I": "i4", "F": "f4"}[mode], 21, 35))
    return Image.fromarray(noise("u1", 21, 35, 4)).convert("RGB" if mode in ["1", "P"] else "RGBA").convert(mode)


def pillow() -> None:
    packings = [None, "packbits", "tiff_lzw", "tiff_adobe_deflate"]
    for mode, packing in itertools.product(["1", "L", "I;16", "I", "F", "LA"], packings):
        pages = [picture(mode) for _ in range(3)]
        pages[0].save(file := name(".tif", mode, packing), save_all=True, append_images=pages[1:], compression=packing)
        case(file, [numpy.array(p.getchannel(0) if mode == "LA" else p) for p in pages])
    for mode, ending in [("1", ".png"), ("L", ".png"), ("I;16", ".png"), ("1", ".pbm"), ("L", ".pgm")]:
        picture(mode).save(file := name(ending, mode))
        case(file, [numpy.array(Image.open(file))])
    picture("I;16").convert("I").save(file := name(".pgm", 16))
    case(file, [numpy.array(Image.open(file))])
    picture("L").save(file := name(".png", "transparent"), transparency=7)
    case(file, [numpy.array(Image.open(file))])
    picture("LA").save(file := name(".png", "LA"))
    case(file, [numpy.array(Image.open(file))[..., 0]])
    case(file, [numpy.array(Image.open(file))[..., 1]], "--channel 1")
    picture("L").quantize(4).save(file := name(".png", "grey palette"), bits=2)
    case(file, [numpy.array(Image.open(file).convert("L"))])
    for mode, ending in [("RGB", ".png"), ("RGBA", ".png"), ("P", ".png"), ("RGB", ".ppm"), ("RGBA", ".tif")]:
        picture(mode).save(file := name(ending, mode))
        channel_cases(file, numpy.array(Image.open(file).convert(mode.replace("P", "RGB")))[None])
    for progressive in [False, True]:  # Decoders of JPEG may round in their own ways.
        picture("L").save(file := name(".jpg", "L"), progressive=progressive)
        case(file, [numpy.array(Image.open(file))], tolerance=1)
        picture("RGB").save(file := name(".jpg", "RGB"), progressive=progressive, subsampling=0)
        channel_cases(file, numpy.array(Image.open(file))[None], tolerance=3)
    picture("CMYK").save(file := name(".jpg", "CMYK"))
    case(file, [numpy.array(Image.open(file))[..., 1]], "--channel 1", tolerance=1)


def nifti() -> None:
    shapes = [(4, 5), (4, 5, 6), (4, 5, 6, 3), (4, 5, 1, 3), (4, 5, 6, 1), (4, 5, 6, 3, 1)]
    scalings = [(None, None), (0.1, -3.3), (1, 1000), (-2.5e-3, 0)]
    kinds = [nibabel.Nifti1Image, nibabel.Nifti2Image]
    for kind, code, order, shape, scaling, ending in some(kinds, TYPES, "<>", shapes, scalings, [".nii", ".nii.gz"]):
        image = kind(noise(code, *shape), numpy.eye(4), kind.header_class(endianness=order), dtype=code)
        image.header.set_slope_inter(*scaling)
        if chooser.random() < 0.5:
            image.header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"x" * chooser.randrange(99)))
        image.to_filename(file := name(ending, kind.__name__, code))
        read = nibabel.load(file).get_fdata()
        case(file, numpy.moveaxis(read.reshape(shape[:4]), 3, 0) if len(shape) > 3 else [read])
        if len(shape) == 3:
            case(file, numpy.moveaxis(read, 1, 0), "--time-axis 1")


for write in [tifffile_storage, libtiff_storage, tiff_axes, odd_tiffs, pillow, nifti]:
    write()

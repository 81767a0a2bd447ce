"""Compresses pictures to BC1."""

import struct
from itertools import product

from .pictures import Picture, Texel


def _packed(texel: Texel) -> int:
    return texel[0] >> 3 << 11 | texel[1] >> 2 << 5 | texel[2] >> 3


def _block(texels: list[Texel]) -> bytes:
    """The ends are the darkest and the lightest texel, and the rest lie between by lightness."""
    second, first = sorted([min(texels, key=sum), max(texels, key=sum)], key=_packed)
    span = sum(second) - sum(first)
    indices = 0
    if span != 0 and _packed(first) != _packed(second):
        for i, texel in enumerate(texels):
            indices |= (0, 2, 3, 1)[round(3 * (sum(texel) - sum(first)) / span)] << 2 * i
    return struct.pack("<HHI", _packed(first), _packed(second), indices)


def blocks(picture: Picture) -> bytes:
    corners = product(range(0, picture.height, 4), range(0, picture.width, 4))
    return b"".join(_block([picture.at(left + x, top + y) for y in range(4) for x in range(4)])
                    for top, left in corners)


def dds(picture: Picture) -> bytes:
    """A file of one level."""
    data = blocks(picture)
    header = struct.pack("<4s5I52x", b"DDS ", 124, 0x81007, picture.height, picture.width,
                         len(data))
    return header + struct.pack("<2I4s20xI16x", 32, 4, b"DXT1", 0x1000) + data


def chain(picture: Picture) -> list[bytes]:
    """The blocks of every level, each of which averages the codes of the one before."""
    if picture.width == picture.height == 1:
        return [blocks(picture)]
    width, height = max(picture.width // 2, 1), max(picture.height // 2, 1)
    quads = ([picture.at(2 * x + i, 2 * y + j) for i in (0, 1) for j in (0, 1)]
             for y in range(height) for x in range(width))
    texels = [tuple((sum(codes) + 2) // 4 for codes in zip(*quad)) for quad in quads]
    return [blocks(picture), *chain(Picture(width, height, texels))]

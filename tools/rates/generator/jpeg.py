"""Writes baseline JPEG files, with the same bytes on every machine."""

import math
import struct
from itertools import product

from .pictures import Picture
from .vectors import Matrix, dot, rounded

_BASIS = [rounded([math.cos((2 * x + 1) * u * math.pi / 16) * (0.5 if u else math.sqrt(0.125))
                   for x in range(8)], 9) for u in range(8)]
_ZIGZAG = sorted(product(range(8), repeat=2), key=lambda p: (sum(p), p[sum(p) % 2 == 0]))
_FROM_RGB = [(0.299, 0.587, 0.114, -128), (-0.168736, -0.331264, 0.5, 0),
             (0.5, -0.418688, -0.081312, 0)]

# Size does not matter here, so all codes of a Huffman table have one length.
_DC_SYMBOLS = list(range(12))
_END_OF_BLOCK, _SIXTEEN_ZEROS = 0x00, 0xF0
_AC_SYMBOLS = [_END_OF_BLOCK, _SIXTEEN_ZEROS] + [run << 4 | size for run in range(16)
                                                 for size in range(1, 11)]
_AC_CODES = {symbol: f"{index:08b}" for index, symbol in enumerate(_AC_SYMBOLS)}


def _segment(marker: int, data: bytes) -> bytes:
    return struct.pack(">BBH", 0xFF, marker, len(data) + 2) + data


def _huffman_table(name: int, length: int, symbols: list[int]) -> bytes:
    counts = [len(symbols) if bits == length else 0 for bits in range(1, 17)]
    return _segment(0xC4, bytes([name, *counts, *symbols]))


def _magnitude(value: int) -> str:
    size = value.bit_length()
    return f"{value if value > 0 else value + (1 << size) - 1:0{size}b}" if size else ""


def _samples(picture: Picture, component: int, left: int, top: int, step: int) -> Matrix:
    """A block of one component. Each sample is the mean of `step` texels a side."""
    r, g, b, offset = _FROM_RGB[component]

    def sample(x: int, y: int) -> float:
        texels = [picture.at(x + i, y + j) for i in range(step) for j in range(step)]
        return math.fsum(r * t[0] + g * t[1] + b * t[2] for t in texels) / len(texels) + offset

    return [[sample(left + step * x, top + step * y) for x in range(8)] for y in range(8)]


def _quantized(samples: Matrix, steps: list[int]) -> list[int]:
    across = [[dot(row, wave) for row in samples] for wave in _BASIS]
    return [round(dot(across[u], _BASIS[v]) / step) for (v, u), step in zip(_ZIGZAG, steps)]


def _block_bits(coefficients: list[int], previous_dc: int) -> str:
    change = coefficients[0] - previous_dc
    bits = f"{change.bit_length():04b}" + _magnitude(change)
    zeros = 0
    for value in coefficients[1:]:
        if value == 0:
            zeros += 1
            continue
        bits += _AC_CODES[_SIXTEEN_ZEROS] * (zeros // 16)
        bits += _AC_CODES[zeros % 16 << 4 | value.bit_length()] + _magnitude(value)
        zeros = 0
    return bits + (_AC_CODES[_END_OF_BLOCK] if zeros else "")


def _scan(picture: Picture, steps: list[int], chroma_step: int) -> bytes:
    side = 8 * chroma_step
    blocks = [(0, x, y, 1) for y in range(0, side, 8) for x in range(0, side, 8)]
    blocks += [(1, 0, 0, chroma_step), (2, 0, 0, chroma_step)]
    previous_dc = [0, 0, 0]
    parts = []
    for top, left in product(range(0, picture.height, side), range(0, picture.width, side)):
        for component, x, y, step in blocks:
            coefficients = _quantized(_samples(picture, component, left + x, top + y, step), steps)
            parts.append(_block_bits(coefficients, previous_dc[component]))
            previous_dc[component] = coefficients[0]
    bits = "".join(parts)
    bits += "1" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big").replace(b"\xff", b"\xff\0")


def encode(picture: Picture, coarseness: int, chroma_step: int) -> bytes:
    """A `coarseness` of 1 to 4 is about quality 95 to 75. `chroma_step` is 2 for 4:2:0, or 1."""
    steps = [1 + coarseness * (1 + u + v) for v, u in _ZIGZAG]
    frame = struct.pack(">BHHB", 8, picture.height, picture.width, 3)
    frame += bytes([1, 0x11 * chroma_step, 0, 2, 0x11, 0, 3, 0x11, 0])
    return b"".join([
        b"\xff\xd8", _segment(0xE0, b"JFIF\0\1\1\0\0\1\0\1\0\0"),
        _segment(0xDB, bytes([0, *steps])), _segment(0xC0, frame),
        _huffman_table(0x00, 4, _DC_SYMBOLS), _huffman_table(0x10, 8, _AC_SYMBOLS),
        _segment(0xDA, bytes([3, 1, 0, 2, 0, 3, 0, 0, 63, 0])),
        _scan(picture, steps, chroma_step), b"\xff\xd9"])

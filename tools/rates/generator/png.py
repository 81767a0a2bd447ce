"""Writes PNG files."""

import struct
import zlib

from .pictures import Picture


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def _stored(data: bytes) -> bytes:
    """A zlib stream without compression, whose bytes do not depend on zlib's version."""
    stream = b"\x78\x01"
    for start in range(0, len(data), 0xFFFF):
        block = data[start:start + 0xFFFF]
        is_last = start + len(block) == len(data)
        stream += struct.pack("<BHH", is_last, len(block), len(block) ^ 0xFFFF) + block
    return stream + struct.pack(">I", zlib.adler32(data))


def encode(picture: Picture) -> bytes:
    channels = len(picture.texels[0])
    codes = b"".join(map(bytes, picture.texels))
    pitch = channels * picture.width
    rows = b"".join(b"\0" + codes[at:at + pitch] for at in range(0, len(codes), pitch))
    header = struct.pack(">IIBBxxx", picture.width, picture.height, 8, 6 if channels == 4 else 2)
    return (b"\x89PNG\r\n\x1a\n" + _chunk(b"IHDR", header) + _chunk(b"IDAT", _stored(rows))
            + _chunk(b"IEND", b""))

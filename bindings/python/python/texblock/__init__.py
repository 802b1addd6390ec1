"""Encodes, decodes and describes GPU texture block formats.

>>> import numpy, texblock
>>> blocks = texblock.encode(numpy.zeros((60, 100, 4), numpy.uint8), "bc3")
>>> texblock.decode(blocks, "bc3", 100, 60).shape
(60, 100, 4)
"""

from ._errors import (
    BufferTooSmallError,
    DeviceError,
    Error,
    InvalidArgumentError,
    InvalidFileError,
    IoError,
    TooLargeError,
    UnknownFormatError,
    UnsupportedError,
)
from ._lab import flip_error, plot, sweep
from ._native import (
    Format,
    Surface,
    Texture,
    __version__,
    build,
    choose_format,
    compare,
    decode,
    devices,
    encode,
    formats,
    instruction_set,
    load,
    shader,
    smallest_format,
)

__all__ = [
    "BufferTooSmallError",
    "DeviceError",
    "Error",
    "Format",
    "InvalidArgumentError",
    "InvalidFileError",
    "IoError",
    "Surface",
    "Texture",
    "TooLargeError",
    "UnknownFormatError",
    "UnsupportedError",
    "__version__",
    "build",
    "choose_format",
    "compare",
    "decode",
    "devices",
    "encode",
    "flip_error",
    "formats",
    "instruction_set",
    "load",
    "plot",
    "shader",
    "smallest_format",
    "sweep",
]

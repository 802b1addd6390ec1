from collections.abc import Callable, Iterable, Mapping, Sequence
from os import PathLike
from typing import (
    Any,
    Protocol,
    SupportsIndex,
    TypeAlias,
    TypedDict,
    TypeVar,
    final,
    overload,
    type_check_only,
)

import numpy as np
from numpy.typing import DTypeLike, NDArray
from typing_extensions import Buffer, Unpack

__all__ = [
    "Format",
    "Surface",
    "Texture",
    "__version__",
    "_command",
    "build",
    "choose_format",
    "compare",
    "decode",
    "devices",
    "encode",
    "formats",
    "instruction_set",
    "load",
    "shader",
    "smallest_format",
]

__version__: str

# NumPy declares its arrays to be buffers only from Python 3.12 on.
_Bytes: TypeAlias = Buffer | NDArray[Any]
_Progress: TypeAlias = Callable[[int, int], object]
_Out = TypeVar("_Out", bound=_Bytes)

@type_check_only
class _PillowImage(Protocol):
    def getbands(self) -> tuple[str, ...]: ...

_Source: TypeAlias = Texture | _Bytes | _PillowImage | str | PathLike[str]

@final
class Format:
    def __new__(cls, name: str | Format) -> Format: ...
    @staticmethod
    def from_id(id: int) -> Format: ...
    @staticmethod
    def from_vk_format(id: int) -> Format: ...
    @staticmethod
    def from_dxgi_format(id: int) -> Format: ...
    @staticmethod
    def from_gl_format(id: int) -> Format: ...
    @staticmethod
    def from_metal_format(id: int) -> Format: ...
    @staticmethod
    def from_webgpu_format(name: str) -> Format: ...
    @property
    def id(self) -> int: ...
    @property
    def name(self) -> str: ...
    @property
    def block_extent(self) -> tuple[int, int, int]: ...
    @property
    def block_bytes(self) -> int: ...
    @property
    def min_blocks(self) -> int: ...
    @property
    def channels(self) -> int: ...
    @property
    def bits_per_texel(self) -> float: ...
    @property
    def bits_per_component(self) -> float: ...
    @property
    def is_compressed(self) -> bool: ...
    @property
    def is_srgb(self) -> bool: ...
    @property
    def is_signed(self) -> bool: ...
    @property
    def is_hdr(self) -> bool: ...
    @property
    def needs_power_of_two(self) -> bool: ...
    @property
    def needs_square_on_apple(self) -> bool: ...
    @property
    def can_encode(self) -> bool: ...
    @property
    def can_decode(self) -> bool: ...
    @property
    def dtype(self) -> np.dtype[Any]: ...
    @property
    def vk_format(self) -> int | None: ...
    @property
    def dxgi_format(self) -> int | None: ...
    @property
    def gl_format(self) -> int | None: ...
    @property
    def metal_format(self) -> int | None: ...
    @property
    def webgpu_format(self) -> str | None: ...
    @property
    def astc_equivalent(self) -> tuple[Format, str, str] | None: ...
    def blocks(self, width: int, height: int, depth: int = 1) -> tuple[int, int, int]: ...
    def level_size(self, width: int, height: int, depth: int = 1) -> int: ...
    def vendor_size(self, vendor: str, width: int, height: int, depth: int = 1) -> int: ...
    def row_pitch(self, width: int, height: int, depth: int = 1) -> int: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

def formats(target: str | None = None) -> list[Format]: ...
def instruction_set() -> str: ...

@type_check_only
class _Device(TypedDict):
    name: str
    is_software: bool
    sampled_formats: list[str]
    fixed_rates: dict[str, list[int]]

def devices() -> list[_Device]: ...
def shader(
    format: str | Format | None = None,
    effort: SupportsIndex | str = 4,
    language: str = "wgsl",
    *,
    decoder: bool = False,
    mips: bool = False,
) -> str | bytes: ...
@overload
def encode(
    pixels: _Source,
    format: str | Format,
    effort: SupportsIndex | str = 4,
    threads: int = 0,
    out: None = None,
    backend: str = "cpu",
    *,
    device: int | str | None = None,
    weights: Sequence[float] = (1, 1, 1, 1),
    swizzle: str = "rgba",
    alpha_threshold: float = 0.5,
    normal_map: bool = False,
    perceptual: bool = False,
    alpha_weighted: bool = False,
    hdr_alpha: bool = False,
    decode_mode: str = "auto",
    rows: tuple[int, int] | None = None,
    progress: _Progress | None = None,
) -> NDArray[np.uint8]: ...
@overload
def encode(
    pixels: _Source,
    format: str | Format,
    effort: SupportsIndex | str = 4,
    threads: int = 0,
    out: _Out = ...,
    backend: str = "cpu",
    *,
    device: int | str | None = None,
    weights: Sequence[float] = (1, 1, 1, 1),
    swizzle: str = "rgba",
    alpha_threshold: float = 0.5,
    normal_map: bool = False,
    perceptual: bool = False,
    alpha_weighted: bool = False,
    hdr_alpha: bool = False,
    decode_mode: str = "auto",
    rows: tuple[int, int] | None = None,
    progress: _Progress | None = None,
) -> _Out: ...
def decode(
    blocks: _Bytes,
    format: str | Format,
    width: int,
    height: int,
    dtype: DTypeLike | None = None,
    rules: str = "spec",
    threads: int = 0,
    out: NDArray[Any] | None = None,
    *,
    depth: int | None = None,
    region: Sequence[int] | None = None,
    swizzle: str = "rgba",
    normal_map: bool = False,
    backend: str = "cpu",
    device: int | str | None = None,
    progress: _Progress | None = None,
) -> NDArray[Any]: ...

@final
class Surface:
    @property
    def blocks(self) -> NDArray[np.uint8]: ...
    @property
    def width(self) -> int: ...
    @property
    def height(self) -> int: ...
    @property
    def depth(self) -> int: ...
    @property
    def row_pitch(self) -> int: ...
    @property
    def slice_pitch(self) -> int: ...
    @property
    def vk_row_length(self) -> int: ...
    @property
    def vk_image_height(self) -> int: ...
    @property
    def metal_bytes_per_row(self) -> int: ...
    @property
    def metal_bytes_per_image(self) -> int: ...

@type_check_only
class _DecodeOptions(TypedDict, total=False):
    dtype: DTypeLike | None
    rules: str
    threads: int
    out: NDArray[Any] | None
    region: Sequence[int] | None
    swizzle: str
    normal_map: bool
    backend: str
    device: int | str | None
    progress: _Progress | None

@final
class Texture:
    premultiplied: bool
    swizzle: str
    flipped: str
    color_primaries: int
    transfer_function: int
    pairs: Mapping[str, bytes]
    def __new__(
        cls,
        blocks: _Bytes,
        format: str | Format,
        width: int,
        height: int,
        depth: int = 1,
        *,
        levels: int = 1,
        layers: int = 1,
        faces: int = 1,
        is_array: bool = False,
        is_1d: bool = False,
    ) -> Texture: ...
    @property
    def format(self) -> Format: ...
    @property
    def width(self) -> int: ...
    @property
    def height(self) -> int: ...
    @property
    def depth(self) -> int: ...
    @property
    def levels(self) -> int: ...
    @property
    def layers(self) -> int: ...
    @property
    def faces(self) -> int: ...
    @property
    def is_array(self) -> bool: ...
    @property
    def is_1d(self) -> bool: ...
    def surface(self, level: int = 0, layer: int = 0, face: int = 0) -> Surface: ...
    def decode(
        self, level: int = 0, layer: int = 0, face: int = 0, **options: Unpack[_DecodeOptions]
    ) -> NDArray[Any]: ...
    def save(
        self,
        path: str | PathLike[str],
        container: str | None = None,
        *,
        zstd: int = 0,
        lossy: bool = False,
    ) -> None: ...
    def to_bytes(self, container: str = "ktx2", *, zstd: int = 0, lossy: bool = False) -> bytes: ...
    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]: ...
    def _repr_png_(self) -> bytes: ...

@type_check_only
class _BuildOptions(TypedDict, total=False):
    usage: str | None
    arrangement: str | None
    mips: bool
    max_levels: int
    given_levels: int
    filter: str | None
    wrap: bool
    alpha_coverage: float | None
    resize: str | Sequence[int] | None
    flip: str
    premultiply: bool
    effort: SupportsIndex | str
    weights: Sequence[float]
    swizzle: str
    alpha_threshold: float
    normal_map: bool
    perceptual: bool
    alpha_weighted: bool
    hdr_alpha: bool
    decode_mode: str

def load(
    source: str | PathLike[str] | _Bytes,
    *,
    format: str | Format | None = None,
    max_bytes: int = 1073741824,
) -> Texture: ...
def build(
    sources: _Source | Sequence[_Source],
    format: str | Format,
    *,
    threads: int = 0,
    backend: str = "cpu",
    device: int | str | None = None,
    progress: _Progress | None = None,
    **options: Unpack[_BuildOptions],
) -> Texture: ...
def choose_format(
    sources: _Source | Sequence[_Source],
    supported: str | Iterable[str | Format],
    **options: Unpack[_BuildOptions],
) -> Format: ...
def compare(
    reference: _Source,
    other: _Source,
    level: int = 0,
    layer: int = 0,
    face: int = 0,
    *,
    channels: int = 0,
    normal_map: bool = False,
    error_map: bool = False,
    threads: int = 0,
    progress: _Progress | None = None,
) -> dict[str, Any]: ...
def smallest_format(
    sources: _Source | Sequence[_Source],
    candidates: Iterable[str | Format],
    psnr: float,
    *,
    threads: int = 0,
    progress: _Progress | None = None,
    **options: Unpack[_BuildOptions],
) -> Format: ...
def _command(arguments: Sequence[str]) -> int: ...

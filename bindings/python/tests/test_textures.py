"""Whole textures: making, saving and loading them."""

import gc
import io

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image

import texblock
from texblock import Format, Texture

STRIPES = np.tile(np.array([0, 255], np.uint8), (4, 2))


@pytest.mark.parametrize("name", ["a.ktx2", "a.ktx", "a.dds", "é.PVR"])
def test_a_texture_goes_through_a_file(tmp_path, image, name):
    texture = texblock.build([image, image[::-1]], "bc3-srgb", mips=True, effort=0)
    texture.save(tmp_path / name)
    for source in [tmp_path / name, str(tmp_path / name), (tmp_path / name).read_bytes()]:
        loaded = texblock.load(source)
        assert loaded.format.name == "bc3-srgb"
        assert (loaded.width, loaded.height, loaded.depth) == (37, 22, 1)
        assert (loaded.levels, loaded.layers, loaded.faces, loaded.is_array) == (6, 2, 1, True)
        assert_array_equal(loaded.surface(layer=1).blocks, texblock.encode(image[::-1], "bc3", 0))
        assert_array_equal(loaded.decode(level=2, layer=1), texture.decode(2, 1))
        assert loaded.decode(level=2).shape == (5, 9, 4)


def test_blocks_are_shared_with_bytes_and_outlive_their_texture(noise):
    file = texblock.build(noise, "rgba8").to_bytes("dds")
    surface = texblock.load(file).surface()
    assert np.shares_memory(surface.blocks, np.frombuffer(file, np.uint8))
    assert (surface.row_pitch, surface.metal_bytes_per_row, surface.vk_row_length) == (148, 148, 37)
    del file
    gc.collect()
    assert_array_equal(surface.blocks, noise.ravel())
    assert not surface.blocks.flags.writeable

    reused = bytearray(noise.tobytes())
    texture = Texture(reused, "rgba8", 37, 22)
    reused.clear()
    assert_array_equal(texture.decode(), noise)


def test_a_read_only_view_of_memory_that_can_change_is_copied():
    memory = bytearray(b"\x01")
    texture = Texture(memoryview(memory).toreadonly(), "r8", 1, 1)
    memory[0] = 2
    assert list(texture.surface().blocks) == [1]


def test_metadata_is_kept_or_its_loss_is_an_error():
    texture = Texture(bytes([7] * 8), "r8", 2, 2, 2)
    texture.swizzle, texture.flipped, texture.premultiplied = "rrr0", "yz", True
    texture.pairs = {"author": b"me"}
    loaded = texblock.load(texture.to_bytes(zstd=3))
    assert (loaded.swizzle, loaded.flipped, loaded.premultiplied) == ("rrr0", "yz", True)
    assert loaded.pairs == {"author": b"me"}
    assert_array_equal(loaded.decode(), np.broadcast_to([7, 7, 7, 0], (2, 2, 2, 4)))
    assert loaded.decode(swizzle="rgba", dtype=np.uint16)[0, 0, 0].tolist() == [1799, 0, 0, 65535]
    with pytest.raises(texblock.UnsupportedError, match="the swizzle rrr0"):
        loaded.to_bytes("dds")
    assert texblock.load(loaded.to_bytes("dds", lossy=True)).swizzle == "rgba"


@pytest.mark.parametrize(
    ("options", "level", "expected"),
    [
        ({"mips": True}, 1, 128),
        ({"mips": True, "usage": "color"}, 2, 188),
        ({"mips": True, "filter": "lanczos"}, 1, 93),
        ({"flip": "x"}, 0, 255),
        ({"resize": (2, 2), "filter": "box"}, 0, 128),
        ({"swizzle": "1000"}, 0, 255),
        ({"swizzle": "1000", "premultiply": True}, 0, 0),
    ],
)
def test_options_reach_the_builder(options, level, expected):
    assert texblock.build(STRIPES, "r8", **options).decode(level)[0, 0, 0] == expected


def test_sources_are_arranged():
    faces = [np.full((4, 4), value, np.uint8) for value in range(6)]
    cube = texblock.build(faces, "r8", arrangement="cube", mips=True, max_levels=2)
    assert (cube.faces, cube.levels, cube.decode(1, face=4)[0, 0, 0]) == (6, 2, 4)
    volume = texblock.build(cube, "r8", arrangement="volume", max_levels=1)
    assert volume.to_bytes() == texblock.build(np.stack(faces)[..., None], "r8").to_bytes()
    given = texblock.build([texblock.build(faces[1], "r8"), faces[5][:2, :2]], "r8", given_levels=2)
    assert given.decode(1)[0, 0, 0] == 5


def test_a_format_is_chosen(image):
    assert texblock.choose_format(image, "mobile") == Format("astc-4x4-srgb")
    assert texblock.choose_format(image, ["bc1", Format("bc3")], usage="data") == Format("bc3")


def test_an_image_loads_as_a_texture(noise):
    file = io.BytesIO()
    Image.fromarray(noise).save(file, "png")
    assert_array_equal(texblock.load(file.getvalue()).decode(), noise)
    assert texblock.load(file.getbuffer(), format="rgba8-srgb").format.is_srgb
    with pytest.raises(texblock.TooLargeError, match="max_bytes"):
        texblock.load(file.getvalue(), max_bytes=1000)


def test_mistakes_are_named(tmp_path):
    texture = texblock.build(STRIPES, "bc4")
    for call, error, words in [
        (lambda: texblock.load(tmp_path / "none.dds"), OSError, "cannot read"),
        (lambda: texblock.load(b""), texblock.InvalidFileError, "empty"),
        (lambda: texblock.load(texture.to_bytes()[:-1]), texblock.InvalidFileError, "level 0"),
        (lambda: texture.decode(level=1), texblock.InvalidArgumentError, "no level 1"),
        (lambda: texture.save(tmp_path / "a.png"), texblock.UnsupportedError, "must end in"),
        (lambda: texblock.build([], "r8"), texblock.InvalidArgumentError, "no sources"),
        (lambda: texblock.build(STRIPES[:0], "r8"), texblock.InvalidArgumentError, "at least 1"),
        (lambda: texblock.build(7, "r8"), TypeError, "an image is"),
        (lambda: texblock.build(STRIPES, "r8", mipmaps=True), TypeError, "mipmaps"),
        (lambda: texblock.build(STRIPES, "r8", usage="colour"), ValueError, "color, data"),
        (
            lambda: texblock.build(STRIPES, "r8", progress=lambda *_: 1 / 0),
            ZeroDivisionError,
            "zero",
        ),
        (lambda: Texture(bytes(7), "bc4", 4, 4), texblock.InvalidArgumentError, "takes 8"),
    ]:
        with pytest.raises(error, match=words):
            call()


@pytest.mark.parametrize(
    ("format", "swizzle"),
    [
        (name, "rgba")
        for name in ["rgba8", "rgba8-srgb", "bgra8", "bgr8", "rgb565", "argb4444", "argb1555"]
    ]
    + [("r8", "rrr1"), ("rg8", "rrrg")],
)
def test_pillow_reads_uncompressed_dds(noise, format, swizzle):
    texture = texblock.build(noise, format, mips=True)
    texture.swizzle = swizzle
    with Image.open(io.BytesIO(texture.to_bytes("dds"))) as opened:
        theirs = np.asarray(opened.convert("RGBA"), int)
    assert np.abs(theirs - texture.decode()).max() <= 1

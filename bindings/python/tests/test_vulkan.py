"""The Vulkan backend, from Python and from the command line."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

import texblock

needs_devices = pytest.mark.skipif(
    "TEXBLOCK_TEST_DEVICES" not in os.environ, reason="TEXBLOCK_TEST_DEVICES is not set"
)
CLI = sys.executable, "-m", "texblock"


def run(*command, **environment):
    return subprocess.run(
        command, capture_output=True, env={**os.environ, **environment}, check=False
    )


def python(source, **environment):
    """In a process of its own, since other tests fork."""
    result = run(sys.executable, "-c", f"import numpy as np, texblock\n{source}", **environment)
    return (result.stdout + result.stderr).decode()


@needs_devices
def test_encode_and_build_run_on_the_device():
    source = """
pixels = np.arange(240, dtype=np.uint8).reshape(6, 10, 4)
blocks = texblock.encode(pixels, "astc-4x4", backend="vulkan", device="llvmpipe")
assert texblock.encode(pixels, "astc-4x4", backend="vulkan", device=0).shape == blocks.shape
print(np.abs(texblock.decode(blocks, "astc-4x4", 10, 6) - pixels.astype(int)).mean() < 5)
texture = texblock.build(pixels, "bc1", backend="vulkan", usage="color", mips=True)
alone = texblock.encode(pixels, "bc1", backend="vulkan")
print(texture.format.name, texture.levels, (texture.surface().blocks == alone).all())
print(any("bc7" in it["sampled_formats"] and it["is_software"] for it in texblock.devices()))
"""
    assert python(source).split() == ["True", "bc1-srgb", "4", "True", "True"]


def test_without_a_driver_the_backend_is_refused():
    source = 'texblock.encode(np.zeros((4, 4), np.uint8), "bc4", backend="vulkan")'
    assert "UnsupportedError: Vulkan" in python(source, VK_DRIVER_FILES="/no/such.json")


def test_shaders_need_no_device():
    assert "fn to_buffer" in texblock.shader("bc7-srgb")
    assert "kernel void color" in texblock.shader(mips=True, language="metal")
    with pytest.raises(texblock.InvalidArgumentError, match="give a format"):
        texblock.shader(None)
    assert texblock.shader("bc1", "high", "spirv")[:4] == b"\x03\x02\x23\x07"
    with pytest.raises(texblock.UnsupportedError, match="no shader encodes etc1"):
        texblock.shader("etc1")


@needs_devices
def test_the_command_line_lists_devices_and_encodes(tmp_path, image):
    source, target = tmp_path / "a.ktx2", tmp_path / "b.ktx2"
    names = [device["name"] for device in json.loads(run(*CLI, "devices", "--json").stdout)]
    assert f"1: {names[1]}" in run(*CLI, "devices").stdout.decode()
    assert run(*CLI, "shader", "-f", "bc5", "-e", "0").stdout.decode() == texblock.shader("bc5", 0)

    texblock.build(image, "rgba8").save(source)
    encode = [*CLI, "encode", source, "-o", target, "-f", "bc3", "--backend", "vulkan", "--mips"]
    refused = run(*encode, "--device", "abacus")
    assert (refused.returncode, names[0] in refused.stderr.decode(), target.exists()) == (
        1,
        True,
        False,
    )
    assert run(*encode, "--device", "1").returncode == 0
    assert np.abs(texblock.load(target).decode() - image.astype(int)).mean() < 3


@needs_devices
def test_a_fixed_rate_decoder_gives_the_cpus_texels():
    source = """
arguments = np.random.default_rng(1).bytes(15 * 32), "fixed-rg-2bpc", 37, 22
found = texblock.decode(*arguments, backend="vulkan", device="SwiftShader", swizzle="grba")
print((found == texblock.decode(*arguments, swizzle="grba")).all())
"""
    assert python(source) == "True\n"
    assert "fn decode(" in texblock.shader("fixed-rg-2bpc", decoder=True)
    with pytest.raises(texblock.UnsupportedError, match="no shader decodes bc1"):
        texblock.shader("bc1", decoder=True)

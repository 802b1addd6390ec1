"""Sweeps, charts, and the forms that an image may come in."""

import io
import pickle
import runpy
import sys
from pathlib import Path

import flip_evaluator
import matplotlib
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image
from tools import run

import texblock
from texblock import InvalidArgumentError, build, compare, encode, sweep

matplotlib.use("agg")


def test_a_sweep_has_a_flat_row_for_each_result(tmp_path, image, noise, capsys):
    Image.fromarray(noise).save(tmp_path / "noise.png")
    rows = sweep([image, tmp_path / "noise.png"], ["bc1", "DXT5"], ["realtime", 2])
    assert "0/8" in capsys.readouterr().err
    assert [(row["image"], row["format"], row["effort"]) for row in rows[3:5]] == [
        ("0", "bc3", 2),
        (str(tmp_path / "noise.png"), "bc1", 0),
    ]
    assert rows[3]["psnr"] == compare(image, build(image, "bc3", effort=2))["psnr"]
    assert (rows[3]["bits_per_texel"], rows[3]["bytes"], rows[0]["channels"]) == (8, 960, 3)
    assert all(isinstance(value, str | int | float) for row in rows for value in row.values())

    size, speed = texblock.plot(rows, "ssim").axes
    assert [line.get_label() for line in speed.lines] == ["bc1", "bc3"]
    assert list(size.lines[1].get_xydata()[1]) == [
        8,
        pytest.approx((rows[3]["ssim"] + rows[7]["ssim"]) / 2),
    ]
    with pytest.raises(InvalidArgumentError, match="no 'flip'"):
        texblock.plot(rows, "flip")


def test_flip_is_nvidias(image, monkeypatch):
    texture = build(image, "bc1", effort=0, flip="y")
    pair = image / 255, texture.decode(dtype=np.float32)[::-1]
    colours = [np.ascontiguousarray(it[..., :3], np.float32) for it in pair]
    mean, errors = texblock.flip_error(image, texture)
    assert mean == pytest.approx(flip_evaluator.evaluate(*colours, "LDR")[1], rel=1e-4)
    assert errors.shape == (22, 37)
    assert sweep(image, "bc1", 0, flip_error=True, show_progress=False)[0]["flip_error"] > 0
    monkeypatch.setitem(sys.modules, "flip_evaluator", None)
    with pytest.raises(ImportError, match=r"texblock\[flip\]"):
        texblock.flip_error(image, texture)


@pytest.mark.parametrize("mode", ["RGBA", "RGB", "L", "LA", "P", "1", "I;16"])
def test_a_pillow_image_gives_what_its_file_does(tmp_path, noise, mode):
    wide = Image.fromarray(noise[..., 0].astype(np.uint16) * 199)
    picture = wide if mode == "I;16" else Image.fromarray(noise).convert(mode)
    picture.save(tmp_path / "a.png")
    assert_array_equal(encode(picture, "rgba16"), encode(tmp_path / "a.png", "rgba16"))
    assert compare(picture, str(tmp_path / "a.png"))["rmse"] == 0


def test_buffers_volumes_and_ranges_of_rows_encode(noise):
    whole = encode(noise, "bc1", 0)
    assert_array_equal(encode(memoryview(noise), "bc1", 0), whole)
    assert_array_equal(encode(np.stack([noise, noise]), "bc1", 0), np.tile(whole, 2))
    assert_array_equal(encode(noise, "bc1", 0, rows=(2, 3)), whole[160:400])
    with pytest.raises(InvalidArgumentError, match="not within the 6"):
        encode(noise, "bc1", 0, rows=(4, 3))


def test_a_texture_shows_itself_and_pickles(image):
    texture = build([image, image], "bc3", effort=0, mips=True, flip="y")
    assert_array_equal(Image.open(io.BytesIO(texture._repr_png_())), texture.decode()[::-1])
    light = build(np.full((4, 4), 0.5, np.float32), "r16f")
    assert np.asarray(Image.open(io.BytesIO(light._repr_png_())))[0, 0] == 188
    texture.pairs = {"key": b"value"}
    assert pickle.loads(pickle.dumps(texture)).to_bytes() == texture.to_bytes()


def test_the_package_has_the_command():
    command = Path(sys.executable).with_name("texblock")
    assert run(command, "--version") == f"texblock {texblock.__version__}\n"
    with pytest.raises(AssertionError, match="cannot read missing"):
        run(sys.executable, "-m", "texblock", "info", "missing")


def test_the_example_runs(tmp_path, image, noise, capsys):
    Image.fromarray(image // 2 + noise // 8).save(tmp_path / "a.png")
    example = runpy.run_path(Path(__file__).parents[1] / "examples/rates.py")
    example["main"](tmp_path / "a.png", tmp_path / "chart.png")
    rows = [line.split() for line in capsys.readouterr().out.splitlines()[1:]]
    assert len(rows) == 17
    assert all(float(row[-1]) > 28 for row in rows), rows
    assert texblock.load(tmp_path / "chart.png").width > 500

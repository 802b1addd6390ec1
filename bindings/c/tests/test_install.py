"""Installs the package, and builds the examples against it, outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
FILE = ROOT / "tests/frozen/fixed-1.ktx2"
PROFILE = f"-DTEXBLOCK_PROFILE={os.environ.get('TEXBLOCK_PROFILE', 'release')}"
STRICT = "-Wall -Wextra -pedantic -Werror"
# Any fault or leak that a sanitizer finds makes the program fail.
SANITIZE = "-fsanitize=address,undefined -fno-sanitize-recover=all"


def run(*command, **environment):
    environment = {"CARGO_TARGET_DIR": ROOT / "target"} | os.environ | environment
    result = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """It is moved after it is installed."""
    folder = tmp_path_factory.mktemp("install")
    run(ROOT / "bindings/c/install", folder / "first", PROFILE, "-DCMAKE_INSTALL_LIBDIR=lib")
    return (folder / "first").rename(folder / "moved")


def build(tmp_path, *options, flags=""):
    source = shutil.copytree(ROOT / "bindings/c/examples", tmp_path / "source")
    sdk = os.environ.get("TEXBLOCK_VULKAN_SDK") or pytest.skip("TEXBLOCK_VULKAN_SDK is not set")
    vulkan = [f"-DVulkan_INCLUDE_DIR={sdk}/include", f"-DVulkan_LIBRARY={sdk}/libvulkan.so"]
    flags = [
        f"-DCMAKE_C_FLAGS={STRICT} {flags}",
        f"-DCMAKE_CXX_FLAGS={STRICT} {flags} -fno-exceptions",
    ]
    run("cmake", "-S", source, "-B", tmp_path, *vulkan, *flags, *options)
    run("cmake", "--build", tmp_path, "--parallel", "2")


def check_examples(folder, shared):
    assert ("libtexblock.so.0" in run("readelf", "-d", folder / "jobs")) == shared
    size, _, _, psnr, _ = run(folder / "jobs").split()
    assert (size, float(psnr) > 45) == ("6000", True)
    assert "level 1, layer 0, face 0: 12x6x1, 128 bytes" in run(folder / "upload", FILE)


@pytest.mark.parametrize("shared", [False, True], ids=["static", "shared"])
def test_find_package(tmp_path, prefix, shared):
    build(
        tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}", f"-DBUILD_SHARED_LIBS={shared}", flags=SANITIZE
    )
    check_examples(tmp_path, shared)
    if shared:
        # Mesa's driver has a leak of its own, so it is kept from loading.
        [driver] = [
            it for it in os.environ["VK_ADD_DRIVER_FILES"].split(":") if "swiftshader" in it
        ]
        run(
            tmp_path / "vulkan",
            "SwiftShader",
            "swiftshader",
            VK_DRIVER_FILES=driver,
            VK_LOADER_LAYERS_DISABLE="~implicit~",
        )


def test_add_subdirectory(tmp_path):
    build(tmp_path, f"-DTEXBLOCK_SOURCE={ROOT}", PROFILE)
    check_examples(tmp_path, shared=False)


@pytest.mark.parametrize("shared", [False, True], ids=["static", "shared"])
def test_pkg_config(tmp_path, prefix, shared):
    query = ["pkg-config", "--cflags", "--libs", *([] if shared else ["--static"]), "texblock"]
    flags = run(*query, PKG_CONFIG_PATH=prefix / "lib/pkgconfig")
    flags = flags if shared else flags.replace("-ltexblock", "-l:libtexblock.a")
    run("cc", ROOT / "bindings/c/examples/upload.c", "-o", tmp_path / "upload", *flags.split())
    assert "fixed-rgba-2bpc" in run(tmp_path / "upload", FILE, LD_LIBRARY_PATH=prefix / "lib")


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (
            "#define TXB_OK 0",
            "#define TXB_OK 0\n#define TXB_NEW 1\ntxb_status txb_new(void);",
            None,
        ),
        ("  void *user_data;\n}", "  void *user_data;\n  uint64_t new;\n}", None),
        ("#define TXB_RULES_MESA 1", "#define TXB_RULES_MESA 3", "TXB_RULES_MESA"),
        ("  uint32_t threads;", "  uint64_t threads;", "txb_schedule.threads"),
        ("  uint32_t z;", "  uint32_t z;\n  uint32_t w;", "txb_origin"),
        ("txb_format_at(size_t index", "txb_format_at(uint32_t index", "txb_format_at"),
        ("uint64_t done", "uint32_t done", "txb_progress"),
    ],
)
def test_the_abi_check_allows_only_additions(tmp_path, old, new, fault):
    include = shutil.copytree(ROOT / "include", tmp_path / "include")
    header = (include / "texblock.h").read_text()
    assert old in header
    (include / "texblock.h").write_text(header.replace(old, new))
    command = [sys.executable, ROOT / "ci/abi.py", "--include", include]
    with pytest.raises(AssertionError) as refusal:
        run(*command)
    # An addition only waits to be recorded.
    broken = re.findall("changed or gone: (.*)", str(refusal.value))
    assert any(fault in line for line in broken) if fault else not broken
    assert fault or "not yet in the baseline" in str(refusal.value)


def test_valgrind_finds_nothing(tmp_path, prefix):
    """Unlike the sanitizers, it also watches the library's own reads and writes."""
    valgrind = shutil.which("valgrind") or pytest.skip("valgrind is not installed")
    build(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}", "-DBUILD_SHARED_LIBS=ON")
    for command in [tmp_path / "jobs"], [tmp_path / "upload", FILE]:
        assert run(valgrind, "--quiet", "--error-exitcode=1", "--leak-check=full", *command)

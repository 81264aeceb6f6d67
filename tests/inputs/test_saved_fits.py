"""A saved fit is checked as it is opened, and whatever is written can be read."""

import io
import shutil
import tracemalloc
import zipfile
from pathlib import Path

import attrs
import numpy as np
import pytest

from seal_des import InputError
from seal_des.inputs import limits
from seal_des.inputs.cells.text import was_read
from seal_des.inputs.draws import Draws, SavedFit

RELEASES = Path(__file__).parents[1] / "release"
FIT = SavedFit(
    first_year=2000,
    last_year=2002,
    mode={"mortality": np.array([0.06]), "my own/été": np.ones((3, 1))},
    found=True,
    draws={"mortality": np.array([0.05, 0.07]), "my own/été": np.arange(6.0).reshape(3, 2)},
    converged=np.ones(2, dtype=bool),
)


def saved(folder, **changes):
    path = folder / "draws.npz"
    path.write_bytes(Draws(fits={"annual": attrs.evolve(FIT, **changes)}).content)
    return path


def scale_draws(path):
    with np.load(path) as archive:
        arrays = dict(archive)
    arrays["annual/draws/mortality"] *= 1.5
    np.savez_compressed(path, **arrays)


@pytest.mark.parametrize(
    "path", sorted(RELEASES.glob("*/*/draws.npz")), ids=lambda p: p.parent.name
)
def test_the_files_of_earlier_releases_open(path):
    with np.load(path) as archive:
        expected = archive["annual/draws/mortality"]
    assert np.array_equal(Draws.load(path).fits["annual"].draws["mortality"], expected)


@pytest.mark.parametrize("has_checksum", [True, False])
def test_no_changed_bit_in_the_directory_changes_a_value(tmp_path, has_checksum):
    path = saved(tmp_path)
    if not has_checksum:
        with np.load(path) as archive:
            arrays = dict(archive)
        arrays["about"] = str(arrays["about"]).split(', "checksum"')[0] + "}"
        np.savez_compressed(path, **arrays)
    whole, expected, refused = path.read_bytes(), Draws.load(path).content, 0
    for place in range(whole.index(b"PK\x01\x02"), len(whole)):
        changed = bytearray(whole)
        changed[place] ^= 1 << place % 8
        path.write_bytes(changed)
        try:
            assert Draws.load(path).content == expected
        except InputError:
            refused += 1
    assert refused > 200


def test_scaled_draws_are_refused_wherever_the_file_is(tmp_path):
    scale_draws(path := saved(tmp_path))
    with pytest.raises(InputError, match="do not match its checksum"):
        Draws.load(path)


def test_an_earlier_release_s_draws_are_checked_against_their_folder(tmp_path):
    folder = shutil.copytree(RELEASES / "111fef3/fit", tmp_path / "fit")
    scale_draws(folder / "draws.npz")
    with pytest.raises(InputError, match="that its folder recorded"):
        Draws.load(folder / "draws.npz")


@pytest.mark.parametrize(
    ("draws", "words"),
    [
        (FIT.draws | {"mortality": np.array([0.05, np.nan])}, "'mortality' .* not finite"),
        (FIT.draws | {"mortality": np.array([0.05])}, "'mortality' has the wrong number"),
        (FIT.draws | {"my own/été": np.ones((2, 2))}, "été' has the wrong number"),
        ({"mortality": FIT.draws["mortality"]}, "été' are missing"),
    ],
)
def test_names_shapes_and_values_are_checked(tmp_path, draws, words):
    with pytest.raises(InputError, match=words):
        Draws.load(saved(tmp_path, draws=draws))


@pytest.mark.parametrize("alike", [False, True])
def test_whatever_is_written_is_read(tmp_path, monkeypatch, alike):
    """Draws that differ pass the limit on a file, and equal ones that on its unpacked size."""
    monkeypatch.setattr(limits, "FILE_BYTES", 10_000)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 50_000)
    values = np.ones(20_000) if alike else np.random.default_rng(1).random(20_000)
    draws = {"mortality": values, "my own/été": np.ones((3, 1))}
    path = saved(tmp_path, draws=draws, converged=values > 0)
    assert np.array_equal(Draws.load(path).fits["annual"].draws["mortality"], values)
    assert was_read(path)


@pytest.mark.parametrize("megabytes", [0, 60])
def test_a_small_file_that_claims_much_memory_is_refused_unopened(tmp_path, megabytes):
    header = {"descr": "<f8", "fortran_order": False, "shape": ((megabytes or 2000) * 125_000,)}
    np.lib.format.write_array_header_1_0(start := io.BytesIO(), header)
    with zipfile.ZipFile(path := saved(tmp_path), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("annual/draws/large.npy", start.getvalue() + bytes(megabytes * 10**6))
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpack"):
            Draws.load(path)
        assert tracemalloc.get_traced_memory()[1] < 5e6
    finally:
        tracemalloc.stop()

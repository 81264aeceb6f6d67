"""R's own files read as their CSV does, within the same limits."""

import gzip
import struct

import pandas as pd
import pytest
import rdata
from worlds import WORKBOOKS, needs_workbooks

import seal_des
from seal_des import InputError
from seal_des.inputs import limits
from seal_des.inputs.tables.ice_dates import IceDates
from seal_des.inputs.tables.surveys import Surveys
from seal_des.inputs.tables.yearly_values import YearlyValues

SURVEYS = pd.DataFrame(
    {
        "Année": [2000, 2004, 2008],
        "estimate": [5000.125, None, 6000],
        "se": [400, None, 500],
        "method": pd.Categorical(["aérien", None, "tags"]),
    }
)
CSV = "year,estimate,se,method\n2000,5000.125,400,aérien\n2008,6000,500,tags\n"


@pytest.mark.parametrize("file_format", ["xdr", "ascii"])
@pytest.mark.parametrize("compression", ["gzip", "bzip2", "xz", None])
def test_a_data_frame_is_read_however_it_is_packed(compression, file_format, tmp_path):
    how = {"compression": compression, "file_format": file_format}
    rdata.write_rds(tmp_path / "a.rds", SURVEYS, **how)
    rdata.write_rda(tmp_path / "a.RData", {"n": 3, "all": {"pups": SURVEYS}}, **how)
    assert Surveys.load(tmp_path / "a.rds").csv() == Surveys.load(tmp_path / "a.RData").csv() == CSV


def test_of_several_data_frames_the_one_that_fits_or_is_named_is_read(tmp_path):
    other = pd.DataFrame({"year": [2000], "sst": [1.5]})
    rdata.write_rda(path := tmp_path / "a.rda", {"pups": SURVEYS, "sea": other})
    assert Surveys.load(path).csv() == CSV
    assert YearlyValues.load({"file": path, "sheet": "sea"}).csv() == "year,sst\n2000,1.5\n"
    with pytest.raises(InputError, match="more than one sheet could be meant"):
        YearlyValues.load(path)


def test_a_bad_cell_is_named_by_its_row_in_r(tmp_path):
    rdata.write_rds(path := tmp_path / "a.rds", SURVEYS.assign(se=[400, None, -5]))
    with pytest.raises(InputError, match=r"a\.rds, row 3, column 'se': -5 is negative"):
        Surveys.load(path)


def words(*numbers):
    return struct.pack(f">{len(numbers)}i", *numbers)


def text(value):
    return words(0x40009, len(value)) + value.encode()


def texts(*values):
    return words(16, len(values)) + b"".join(map(text, values))


def attributes(**named):
    pairs = (words(0x402, 1) + text(name.replace("_", ".")) + v for name, v in named.items())
    return b"".join(pairs) + words(254)


def reals(*values, flags=0):
    return words(14 | flags, len(values)) + struct.pack(f">{len(values)}d", *values)


def serialized(body):
    """As R does it, for what rdata cannot write."""
    return b"X\n" + words(2, 0x40300, 0x20300) + body


def test_dates_are_read_from_a_slot_of_an_s4_object(tmp_path):
    dates = reals(7377, flags=0x300) + attributes(**{"class": texts("Date")})
    about = {"names": texts("year", "Gulf"), "class": texts("data.frame")}
    frame = words(0x313, 2) + reals(1990) + dates + attributes(**about, row_names=words(13, 1, 1))
    whole = words(0x10319) + attributes(data=frame, **{"class": texts("ice")})
    (path := tmp_path / "a.rds").write_bytes(serialized(whole))
    assert IceDates.load(path).csv() == "year,region,break_up\n1990,gulf,Mar 14\n"


def test_the_limits_hold_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100_000)
    kind = words(2, 1) + text("compact_realseq") + words(254)
    sequence = words(238) + kind + reals(20_000, 1, 1) + words(254)
    for body in (reals(*[0] * 20_000), sequence):
        (path := tmp_path / "a.rds").write_bytes(gzip.compress(serialized(body)))
        with pytest.raises(InputError, match="unpacks to more than the limit"):
            Surveys.load(path)


def test_the_limit_on_rows_counts_those_that_are_chosen(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 5)
    long = pd.DataFrame({"year": [2000, 2001] * 4, "zone": sorted([1, 2, 3, 4] * 2), "x": range(8)})
    rdata.write_rds(path := tmp_path / "a.rds", long)
    assert YearlyValues.load({"file": path, "where": {"zone": 3}}).columns["x"].tolist() == [4, 5]
    with pytest.raises(InputError, match="past the limit of 5 rows"):
        YearlyValues.load(path)


def test_a_damaged_file_or_one_with_no_table_is_refused(tmp_path):
    rdata.write_rds(path := tmp_path / "a.rds", SURVEYS, compression=None)
    whole = path.read_bytes()
    for content in (whole[:-30], gzip.compress(whole)[:-30], gzip.compress(gzip.compress(whole))):
        path.write_bytes(content)
        with pytest.raises(InputError, match=r"a\.rds: this is not a sound rds"):
            Surveys.load(path)
    path.write_bytes(serialized(reals(1, 2)))
    with pytest.raises(InputError, match="holds no data frame"):
        Surveys.load(path)


@pytest.mark.slow
@needs_workbooks
def test_published_r_files_are_read_unedited():
    long = {"file": str(WORKBOOKS / "EA.data.rda"), "where": {"EAR": 5, "variable": "last.ice"}}
    changes = {
        "data.ice_dates": long | {"columns": {"Gulf": "value"}},
        "data.covariates": long | {"columns": {"last_ice": "value"}},
        "data.climate": str(WORKBOOKS / "nlci.rda"),
    }
    data = seal_des.load("nwa-2005", changes | {"ice.model": "dates"}).data
    assert (
        data.ice_dates.day(2010, "Gulf") + 1
        == data.covariates.frame().query("year == 2010").last_ice.item()
        == 58
    )
    assert data.climate.years[-1] == 2024
    assert not data.ice_dates.notices + data.covariates.notices + data.climate.notices

import pandas as pd
import pytest

import seal_des
from seal_des import validation
from seal_des.validation.claims import Claim, Paper, Reproduction


def test_every_value_that_should_be_reproduced_is(cli):
    status, out, _ = cli("reproduce", "--out", "out")
    table = pd.read_csv("out/reproduction.csv")
    assert status == 0 and "Warning" not in out
    assert list(table)[:6] == ["paper", "quantity", "published", "computed", "tolerance", "status"]
    assert table.paper.nunique() == 5
    near = (table.computed - table.published).abs() <= table.tolerance
    assert table.status.tolist() == ["reproduced" if ok else "not reproduced" for ok in near]
    assert near[table.expected].all() and table.reason.notna().all()
    assert table.set_index("quantity").status["Sustainable yield"] == "not reproduced"


@pytest.mark.parametrize(("known", "exit_status"), [(True, 0), (False, 1)])
def test_only_an_unexpected_miss_fails_the_command(cli, monkeypatch, known, exit_status):
    miss = Claim("Total", 100, 103, 2)
    claims = {Paper("A paper", ""): [miss.out_of_reach("Not printed.") if known else miss]}
    monkeypatch.setattr(validation, "reproduce", lambda **_: Reproduction(claims))
    status, out, _ = cli("reproduce")
    assert status == exit_status
    assert ("should be reproduced" in out) != known


def test_the_smoother_is_checked_only_on_raw_samples(tmp_path):
    (tmp_path / "rates.csv").write_text(seal_des.load().data.pregnancy.csv())
    with pytest.raises(seal_des.InputError, match="give raw samples"):
        seal_des.reproduce(pregnancy=tmp_path / "rates.csv")

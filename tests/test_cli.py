import json
import subprocess
import sys

import pytest

from solver.cli import main
from tests.support.books import OVENS, ROOT, book


@pytest.fixture
def shop(tmp_path):
    path = tmp_path / "shop.xlsx"
    path.write_bytes(book(Lots=[["Lot", "Oven time", "Finishing time"], ["a", 2, 1], ["b", 3, 1]], Ovens=OVENS)[1])
    return str(path)


def test_plan_writes_the_json_of_the_contract(shop, tmp_path, capsys):
    outputs = ["--json", str(tmp_path / "p.json"), "--out", str(tmp_path / "p.xlsx")]
    assert main(["plan", shop, "--objective", "two-stage", "--work", "20", *outputs]) == 0
    result = json.loads((tmp_path / "p.json").read_text())
    (plan,) = result["plans"]
    assert (result["objective"], result["method"], plan["measures"]["makespan"]) == ("two-stage", "auto", 5)
    assert plan["batches"] == [{"oven": "A", "start": 0, "end": 3, "lots": ["a", "b"]}]
    assert [(step["start"], step["end"]) for step in plan["finishing"]] == [(3, 4), (4, 5)]
    assert "Makespan" in capsys.readouterr().out
    assert main(["check", str(tmp_path / "p.xlsx")]) == 0


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["--objective", "weighted-tardiness"], "needs due dates"),
        (["--objective", "makespan", "--seconds", "-1"], "above 0"),
        (["--objective", "makespan", "--out", "no/such/folder.xlsx"], "cannot be written"),
        (["--objective", "makespan", "--column", "Soak"], "HEADER=COLUMN"),
        (["missing.xlsx", "--objective", "makespan"], "missing.xlsx: It cannot be opened"),
    ],
)
def test_bad_input_exits_with_2_and_says_why(shop, capsys, more, words):
    assert main(["plan", shop, *more]) == 2
    assert words in capsys.readouterr().err


def test_no_file_of_the_planner_is_overwritten(shop, tmp_path):
    assert main(["plan", shop, "--objective", "makespan", "--out", shop]) == 2
    assert [main(["template", str(tmp_path / "new.xlsx")]) for _ in range(2)] == [0, 2]


def test_help_loads_no_heavy_library():
    code = "import sys, solver.cli; print({'numba', 'openpyxl', 'streamlit', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"

import errno
import json
import os
import subprocess
import sys
import tempfile
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path

import pytest

from solver import Batch, Lot, Oven, Plan, Shop, read_plan
from solver.cli import main
from solver.sheets.writing.book import Book
from solver.sheets.writing.inputs import add_shop
from solver.terminal import result_summary
from tests.support import friday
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
    assert plan["unplanned"] == []
    assert "Makespan" in capsys.readouterr().out
    assert main(["check", str(tmp_path / "p.xlsx")]) == 0


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["--objective", "weighted-tardiness"], "needs due dates"),
        ([], "Add --objective NAME, or a row Objective in Settings"),
        (["--objective", "makespan", "--seconds", "-1"], "above 0"),
        (["--objective", "makespan", "--out", "no/such/folder.xlsx"], "cannot be written"),
        (["--objective", "makespan", "--column", "Soak"], "HEADER=COLUMN"),
        (["missing.xlsx", "--objective", "makespan"], "missing.xlsx: It cannot be opened"),
    ],
)
def test_bad_input_exits_with_2_and_says_why(shop, capsys, more, words):
    assert main(["plan", shop, *more]) == 2
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(
    ("setting", "flag", "objective"),
    [
        ("Get lots out quickly", [], "total-completion"),
        ("total-completion", ["--objective", "makespan"], "makespan"),
        ("Fastest", [], None),
    ],
)
def test_the_objective_is_the_flags_or_else_the_workbooks(tmp_path, capsys, setting, flag, objective):
    path, output = tmp_path / "shop.xlsx", tmp_path / "p.json"
    settings = [["Setting", "Value"], ["Objective", setting]]
    path.write_bytes(book(Lots=[["Lot", "Oven time"], ["a", 2]], Ovens=OVENS, Settings=settings)[1])
    status = main(["plan", str(path), *flag, "--method", "dispatch", "--json", str(output)])
    if objective:
        assert (status, json.loads(output.read_text())["objective"]) == (0, objective)
    else:
        assert (status, output.exists()) == (2, False)
        assert "suggest makespan" in capsys.readouterr().err


def test_no_file_of_the_planner_is_overwritten(shop, tmp_path):
    assert main(["plan", shop, "--objective", "makespan", "--out", shop]) == 2
    assert [main(["template", str(tmp_path / "new.xlsx")]) for _ in range(2)] == [0, 2]


def test_help_loads_no_heavy_library():
    code = "import sys, solver.cli; print({'numba', 'openpyxl', 'streamlit', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"


def plan_to_both(shop, folder):
    outputs = ["--json", str(folder / "p.json"), "--out", str(folder / "p.xlsx")]
    return main(["plan", shop, "--objective", "makespan", "--method", "dispatch", *outputs])


def refuse(monkeypatch, method, when):
    """Makes a method of `Path` fail as it does on Windows for a file that is open in Excel."""
    real = getattr(Path, method)

    def guarded(path, *arguments, **options):
        if when(path, *arguments[:1]):
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, *arguments, **options)

    monkeypatch.setattr(Path, method, guarded)


@pytest.mark.parametrize("name", ["p.xlsx", "p.json"])
def test_an_output_that_is_open_in_excel_is_refused_before_the_search(shop, tmp_path, monkeypatch, capsys, name):
    (tmp_path / name).write_text("older")
    refuse(monkeypatch, "open", lambda path, mode="r": path.name == name and "+" in mode)
    monkeypatch.setattr("solver.solve", lambda *_, **__: pytest.fail("The search began."))
    assert plan_to_both(shop, tmp_path) == 2
    assert f"{name}: It cannot be written: it is read-only, or open in Excel" in capsys.readouterr().err
    assert (tmp_path / name).read_text() == "older"


@pytest.mark.parametrize(("locked", "other"), [(".xlsx", ".json"), (".json", ".xlsx")])
def test_an_output_that_is_opened_meanwhile_gets_another_name(shop, tmp_path, monkeypatch, capsys, locked, other):
    (tmp_path / f"p (2){locked}").write_text("older")
    refuse(monkeypatch, "replace", lambda _, target: target.name == f"p{locked}")
    assert plan_to_both(shop, tmp_path) == 2
    assert f"saved as {tmp_path / f'p (3){locked}'} instead" in capsys.readouterr().err
    assert {path.name for path in tmp_path.iterdir()} == {"shop.xlsx", f"p{other}", f"p (2){locked}", f"p (3){locked}"}
    assert (tmp_path / f"p (2){locked}").read_text() == "older"


def test_a_folder_that_fails_leaves_the_plan_in_the_temporary_one(shop, tmp_path, monkeypatch):
    spare = tmp_path / "temporary"
    spare.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(spare))
    refuse(monkeypatch, "write_bytes", lambda path, _: path.parent == tmp_path)
    assert plan_to_both(shop, tmp_path) == 2
    assert read_plan(spare / "p (2).xlsx").value() == 3


def test_the_figures_are_printed_if_nothing_can_be_written(shop, tmp_path, monkeypatch, capsys):
    refuse(monkeypatch, "write_bytes", lambda *_: True)
    assert plan_to_both(shop, tmp_path) == 2
    printed = capsys.readouterr()
    assert "Makespan" in printed.out and "Wrote" not in printed.out
    assert printed.err.count("cannot be written") == 2


@pytest.mark.parametrize(("maker", "kept"), [("result_json", "p.xlsx"), ("plan_workbook", "p.json")])
def test_an_output_that_cannot_be_made_does_not_cost_the_other(shop, tmp_path, monkeypatch, capsys, maker, kept):
    monkeypatch.setattr(f"solver.sheets.{maker}", lambda *_: 1 / 0)
    assert plan_to_both(shop, tmp_path) == 2
    assert "ZeroDivisionError" in capsys.readouterr().err
    assert {path.name for path in tmp_path.iterdir()} == {"shop.xlsx", kept}


def test_a_plan_that_lacks_a_lot_is_written_and_exits_with_1(shop, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("solver.solve", lambda *_, **__: friday.result_of(friday.LACKS_A_PART))
    assert main(["plan", shop, "--objective", "running-cost", "--json", str(tmp_path / "p.json")]) == 1
    result = json.loads((tmp_path / "p.json").read_text())
    assert (result["format"], result["status"], result["bounds"]) == (2, "partial", {"running_cost": 0})
    assert result["plans"][0]["unplanned"] == [
        {"lot": "Stale", "reason": friday.TOO_LATE},
        {"lot": "Skin/2", "reason": friday.NO_ROOM},
    ]
    printed = capsys.readouterr().out
    assert printed.splitlines()[2:4] == [f"  Stale: {friday.TOO_LATE}", f"  Skin (1 of 3 parts): {friday.NO_ROOM}"]
    assert "bound" not in printed


@pytest.mark.parametrize("lots", [friday.SHOP.lots, friday.SHOP.lots[-1:]], ids=["one lot", "every lot"])
def test_a_lot_without_room_gives_1_when_planned_and_when_checked(tmp_path, capsys, lots):
    workbook = Book()
    add_shop(workbook, replace(friday.SHOP, lots=lots))
    (tmp_path / "shop.xlsx").write_bytes(workbook.content())
    assert plan_to_both(str(tmp_path / "shop.xlsx"), tmp_path) == 1
    (entry,) = json.loads((tmp_path / "p.json").read_text())["plans"][0]["unplanned"]
    assert f"  Stale: {entry['reason']}" in capsys.readouterr().out
    assert main(["check", str(tmp_path / "p.xlsx")]) == 1
    assert f"  Stale: {entry['reason']}" in capsys.readouterr().out


def test_a_closed_pipe_does_not_hide_the_exit_status(shop, tmp_path, monkeypatch):
    monkeypatch.setattr("solver.solve", lambda *_, **__: friday.result_of())
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    with open(writing_end, "w") as pipe, redirect_stdout(pipe):
        assert main(["plan", shop, "--objective", "running-cost"]) == 1


def test_the_running_cost_is_printed_with_its_parts_where_there_are_costs():
    lines = [line.split() for line in result_summary(friday.result_of(objective="makespan")).splitlines()]
    assert lines[-5:] == [
        ["Running", "cost", "355"],
        ["Oven", "cost", "170"],
        ["Changeover", "cost", "30"],
        ["Late", "fees", "50"],
        ["Lateness", "cost", "105"],
    ]
    plain = friday.result_of(Plan((Batch("A", 0, 1, ("a",)),)), "makespan", Shop([Lot("a", 1)], [Oven("A", 1)]))
    assert "cost" not in result_summary(plain)

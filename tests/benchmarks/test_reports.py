"""The spread over seeds, and the picture."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

from benchmarks import seeds
from benchmarks.__main__ import side_by_side, working_rivals
from benchmarks.picture import BOUND, CP_SAT, OURS, PUBLISHED, Panel, picture
from benchmarks.trial import RIVALS, Trial
from solver import Lot, Oven, Shop, solve

SHOP = Shop([Lot("A", 4), Lot("B", 6)], [Oven("O", 1)])


def trial(*values, bound=50):
    steps = [(0.1 * place, (value,)) for place, value in enumerate(values, 1)]
    return Trial([(values[-1],)] if values else [], bound, False, 1, steps, None)


def test_side_by_side_gives_the_median_run_and_the_spread():
    runs = {"auto": [trial(110), trial(100), trial(200, 104)], "dispatch": [trial(200)], "cp-sat": [trial()] * 3}
    assert [*side_by_side(runs, is_front=False)] == [
        ["auto", "104", "50", "51.9%", "1.0", "", "", "10.0%"],
        ["dispatch", "200", "50", "75.0%", "1.0", "0.10", "", "0.0%"],
        ["cp-sat", "no plan", "", "", "1.0", "", "", ""],
    ]


def test_one_seed_has_no_spread():
    assert [*side_by_side({"auto": [trial(100)]}, is_front=False)] == [["auto", "100", "50", "50.0%", "1.0", "", ""]]


def test_a_shop_that_is_proven_at_once_gets_one_seed():
    results = seeds.results_by_seed(SHOP, "makespan", seeds=5, seconds=600)
    assert [*seeds.rows(results)] == [["makespan", "1", "10", "10", "0.0%", "proven"]]


def test_seeds_give_best_worst_spread_and_gaps():
    result = solve(SHOP, "makespan", method="dispatch")

    def with_value(value):
        plans = (replace(result.plan, measures={"makespan": value}),)
        return replace(result, status="feasible", plans=plans, bounds={"makespan": 10})

    rows = seeds.rows([with_value(25), with_value(20), replace(with_value(5), status="partial")])
    assert [*rows] == [["makespan", "3, 1 partial", "20", "25", "25.0%", "50.0% to 60.0%"]]


def test_the_picture_has_the_best_published_method_as_a_share_of_the_plan_by_hand():
    trials = {"auto": trial(200, 100), "dispatch": trial(200), "hde": trial(300, 120), "bbsp": trial(150)}
    panel = Panel("<Ovens> & lots", trials)
    assert panel.curves() == {BOUND: [(0, 0.25)], PUBLISHED: [(0.1, 1), (0.2, 0.6)], OURS: [(0.1, 1), (0.2, 0.5)]}
    nothing_late = Panel("Easy", {"auto": trial(0, bound=0), "dispatch": trial(0, bound=0)})
    words = {*ElementTree.fromstring(picture([panel, nothing_late], seconds=10)).itertext()}
    assert {panel.title, "100%", "10 s", PUBLISHED} <= words
    assert CP_SAT not in words


@pytest.fixture
def cp_model(tmp_path, monkeypatch):
    """The file of an OR-Tools that child processes find before any real one."""
    folder = tmp_path / "ortools" / "sat" / "python"
    folder.mkdir(parents=True)
    (tmp_path / "ortools" / "__init__.py").touch()
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    return folder / "cp_model.py"


def test_the_rivals_run_if_or_tools_can_be_imported(cp_model, capsys):
    cp_model.touch()
    assert working_rivals() == RIVALS
    assert not capsys.readouterr().err


def test_rivals_that_are_left_out_are_named_with_the_cause(cp_model, capsys):
    cp_model.write_text("raise RuntimeError('protobuf is too new')")
    assert not working_rivals()
    warning = capsys.readouterr().err
    assert all(words in warning for words in (*RIVALS, "protobuf is too new", "benchmarks/requirements.txt"))

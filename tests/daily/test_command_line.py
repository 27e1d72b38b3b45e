"""The daily round from a script: --after, and the flags that go with it."""

import json
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

from solver import check_plan, read_plan, write_plan
from solver.cli import main
from tests.support.books import ROOT, book, content, opened
from tests.support.mornings import MONDAY, at, plain_week, routed_week

HEADER = "Lot,Recipe,Oven time,Qty,Due"
ROWS = {"A": "Anneal,4,4,4", "B": "Anneal,4,4,6", "C": "Harden,4,6,8", "D": "Anneal,4,6,30", "E": "Temper,6,6,30"}
PLAN = ["--objective", "weighted-tardiness", "--work", "10"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    """Gives the exit status, and all that was printed."""

    def command(*arguments):
        status = main([*map(str, arguments)])
        return status, "".join(capsys.readouterr())

    return command


@pytest.fixture
def after(folder):
    write_plan(plain_week(), "monday.xlsx")
    return ["--after", "monday.xlsx", "--start", at(5)]


def list_of(names):
    rows = (f"{name},{ROWS[name].rpartition(',')[0]},{at(int(ROWS[name].rpartition(',')[2]))}" for name in names)
    Path("today.csv").write_text("\n".join([HEADER, *rows]))
    return "today.csv"


def changes(path="today.json"):
    return {kind: lots for kind, lots in json.loads(Path(path).read_text())["changes"].items() if lots}


@pytest.mark.parametrize("flag", [[], ["--objective", "makespan"]])
def test_the_objective_stays_that_of_the_earlier_plan_unless_the_flag_gives_one(run, after, flag):
    Path("settings.csv").write_text("Setting,Value\nObjective,total-completion")
    status, text = run("plan", list_of("ABCDE"), "settings.csv", *after, *flag, "--work", 2, "--json", "today.json")
    assert status == 0, text
    expected = "makespan" if flag else plain_week().objective
    assert json.loads(Path("today.json").read_text())["objective"] == expected


def test_three_mornings_with_routes_parts_shifts_and_the_station(run):
    header = ["Order", "Part", "Menge", "Due", "Split size"]
    orders = {f"L{n}": [f"L{n}", "Shaft" if n % 2 else "Pin", 4 + n % 5, at(20 + 8 * n), None] for n in range(12)}
    orders["L2"][2:] = [25, at(70), 10]
    routing = [
        ["Part", "Op", "Recipe", "Ovens", "Oven time", "Finishing time"],
        ["Pin", 10, "Anneal", "F1", 5, 1],
        ["Shaft", 10, "Harden", "F1", 4],
        ["Shaft", 20, "Temper", "F2", 6, 0.5],
    ]
    _, first = book(
        Orders=[header, *orders.values()],
        Routing=routing,
        Ovens=[["Oven", "Capacity"], ["F1", 10], ["F2", 10]],
        Shifts=[["From", "To"], ["06:00", "18:00"]],
        Settings=[["Setting", "Value"], ["Plan start", MONDAY]],
    )
    Path("shop.xlsx").write_bytes(first)
    goal = ["--objective", "two-stage", "--work", "10"]
    assert run("plan", "shop.xlsx", *goal, "--out", "0.xlsx")[0] == 0
    done = set()
    for day in (1, 2, 3):
        previous = read_plan(f"{day - 1}.xlsx")
        now = at(24 * day + 1)
        orders[f"R{day}"] = [f"R{day}", "Shaft", 6, at(24 * day + 30), None]
        lines = (",".join(str(cell or "") for cell in row) for row in (header, *orders.values()))
        Path("today.csv").write_text("\n".join(lines))
        begun = [batch for batch in previous.plan.batches if batch.start < previous.shop.time_of(now)]
        facts = {1: [], 2: ["--failed", begun[-1].lots[0]], 3: ["--down", f"F2={at(24 * day + 8)}"]}[day]
        files = ["today.csv", "--after", f"{day - 1}.xlsx", "--out", f"{day}.xlsx", "--json", "today.json"]
        status, text = run("plan", *files, "--start", now, "--freeze", 4, *goal, *facts)
        assert status == 0, text
        result = read_plan(f"{day}.xlsx")
        shop = result.shop
        assert (result.revision.number, shop.plan_start) == (day + 1, now)
        assert changes()["new"] == [f"R{day}"]
        assert {"gone", "changed"}.isdisjoint(changes())
        assert done <= (done := set(changes().get("done", ())))
        assert sorted([*done, *shop.rows_of]) == sorted(orders)
        assert all(batch.start >= 0 or shop.is_fact(batch) for batch in result.plan.batches)
        assert check_plan(shop, result.plan, "two-stage") == []
        assert day != 2 or result.plan.batch_of[facts[1]].start >= 0
    assert done
    assert [(stop.oven, stop.start, stop.end) for stop in shop.downtime] == [("F2", 0, 7)]


def test_without_a_list_only_time_passes(run, after):
    status, text = run("plan", *after, *PLAN, "--freeze", 8, "--json", "today.json")
    assert (status, changes()) == (0, {"done": ["A", "B"]})
    assert "Revision 2 of" in text and "Done, 2: A, B" in text and "Lots moved" in text and "* Steady" in text
    assert "* Free" in run("plan", *after, *PLAN, "--free")[1]


def test_a_file_with_another_table_leaves_the_lots(run, after):
    Path("downtime.csv").write_text(f"Oven,From,To\nF2,{at(9)},{at(20)}")
    assert run("plan", "downtime.csv", *after, *PLAN, "--out", "today.xlsx")[0] == 0
    shop = read_plan("today.xlsx").shop
    assert ([*shop.rows_of], shop.downtime[0].end) == (["C", "D", "E"], 15)


def test_check_previews(run, after):
    status, text = run("check", list_of("ABD"), *after, "--not-started", "C", "--remove-most")
    assert status == 0
    assert "Gone, 2: C, E" in text and "--again names them: A, B" in text
    assert "New, 1: A" in run("check", list_of("ABCDE"), *after, "--again", "A")[1]
    assert "Done, 1: A" not in run("check", *after, "--failed", "B")[1]


@pytest.mark.parametrize("command", [["check"], ["plan", *PLAN, "--out", "today.xlsx"]])
def test_a_list_that_removes_most_is_a_question(run, after, command):
    status, text = run(*command, list_of("C"), *after)
    assert (status, Path("today.xlsx").exists()) == (2, False)
    assert "remove 2 of the 2 open lots" in text and "--remove-most" in text
    assert run(*command, "today.csv", *after, "--remove-most")[0] == 0


@pytest.mark.parametrize(("written", "expected"), [(at(7), "13:00"), (MONDAY, None), (None, None)])
def test_now_is_a_later_plan_start_in_the_files_or_else_the_clock(run, after, written, expected):
    settings = [["Setting", "Value"], ["Plan start", written], ["Time unit", "hours"]]
    Path("today.xlsx").write_bytes(book(Lots=[["Lot", "Oven time"], ["N", 1]], Settings=settings)[1])
    text = run("check", "today.xlsx", *after[:2], "--remove-most")[1]
    now = max(datetime.now(), MONDAY)
    assert (f"1 March 2027, {expected}" if expected else f"{now.day} {now:%B %Y}") in text


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["--method", "dispatch"], "auto only; leave out --method dispatch"),
        (["--freeze", "-1"], "--freeze is -1; expected 0 or more"),
        (["--freeze", "nan"], "--freeze is nan"),
        (["--out", "monday.xlsx"], "would overwrite another file of this command"),
        (["--down", "F1"], "expected OVEN=UNTIL"),
        (["--down", "F1=soon"], "--down: It is 'soon'"),
        (["--down", "F1=03/04/2027"], "--dates day-first"),
        (["--down", "F9=2027-03-02 14:00"], "no oven 'F9'"),
        (["--failed", "Z"], "--failed: The earlier plan has no lot 'Z'"),
        (["--failed", "D"], "No batch with lot D was to begin before Mon 01 Mar 11:00"),
        (["--failed", "A", "--not-started", "B"], "given as failed too"),
        (["--again", "D"], "No lot 'D' is done"),
        (["--keep-mine", "Z"], "--keep-mine: The earlier plan has no lot 'Z'"),
        (["--start", "2027-04-01 06:00"], "Every lot is done or gone"),
    ],
)
def test_a_clear_refusal(run, after, more, words):
    status, text = run("plan", *after, *PLAN, *more)
    assert status == 2 and words in text


@pytest.mark.parametrize("more", [["--freeze", "0"], ["--free"], ["--failed", "A"]])
def test_its_flags_need_after(run, more):
    assert run("plan", list_of("A"), *PLAN, *more) == (
        2,
        f"{more[0]} is about an earlier plan; give its workbook with --after PLAN.xlsx.\n",
    )
    assert "No file is given" in run("plan", *PLAN)[1]


def test_a_lot_in_several_batches_must_be_named_by_its_step(run):
    write_plan(routed_week(), "monday.xlsx")
    after = ["--after", "monday.xlsx", "--start", at(6)]
    assert '"K step 10" (Furnace, Mon 01 Mar 06:00), "K step 20"' in run("check", *after, "--failed", "K")[1]
    assert run("check", *after, "--failed", "K step 20")[0] == 0


def test_an_earlier_plan_that_breaks_rules_or_has_no_dates_is_refused(run, after):
    workbook = opened(Path("monday.xlsx").read_bytes())
    workbook["Lot plan"]["C4"] = at(1)
    Path("monday.xlsx").write_bytes(content(workbook))
    status, text = run("plan", *after, *PLAN)
    assert (status, text.splitlines()[1:]) == (2, run("check", "monday.xlsx")[1].splitlines()[-1:])
    week = plain_week()
    write_plan(replace(week, shop=replace(week.shop, plan_start=None)), "monday.xlsx")
    assert "no Plan start with a date" in run("plan", *after, *PLAN)[1]


@pytest.mark.parametrize("sample", ["plan-1.xlsx", "plan-2.xlsx"])
def test_an_export_without_a_revision_can_be_followed(run, sample):
    path = ROOT / "tests" / "samples" / sample
    old = read_plan(path)
    now = old.shop.moment(old.shop.now + 1)
    goal = ["--objective", old.objective, "--work", "10"]
    assert run("plan", "--after", path, "--start", now, *goal, "--out", "today.xlsx")[0] == bool(old.plan.unplanned)
    assert read_plan("today.xlsx").revision.number == 2

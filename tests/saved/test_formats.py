import json
import shutil
from dataclasses import replace
from datetime import date, datetime, time, timedelta, timezone
from types import MappingProxyType

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Changeover, DayOff, Downtime, Lot, Oven, PartPin, Plan, Recipe, Shift, Shop, Unplanned, check_plan
from solver.checking.measures import TITLES, measured
from solver.saved.codec import result_from, result_json, shop_from, shop_json
from solver.saved.faults import StoreError
from solver.saved.store import Store
from tests.support import friday
from tests.support.books import ROOT
from tests.support.disk import fill_disk, overwrite_page, run_sql, set_read_only

SAMPLES = ROOT / "tests" / "samples"
BACKUP = "ovenplan-format-1.sqlite"

names = st.text(min_size=1)
amounts = st.floats(0.001, 9)
named_amounts = st.dictionaries(names, amounts, max_size=3)


def maybe(values):
    return st.none() | values


@st.composite
def shops(draw):
    """Sound shops that draw every field which format 2 added."""
    lot = Lot(
        "split",
        size=25,
        recipe="R",
        split_size=10,
        load_by=draw(maybe(st.floats(1000, 2000))),
        late_fee=draw(amounts),
        amounts=MappingProxyType(draw(named_amounts)),
        extras=draw(st.dictionaries(names, st.text() | amounts | st.datetimes(), max_size=3)),
    )
    oven = Oven(
        "A",
        20,
        max_lots=draw(maybe(st.integers(1, 9))),
        limits=dict.fromkeys(lot.amounts, 10),
        attended=draw(st.booleans()),
        available_until=draw(maybe(st.floats(1000, 2000))),
        running_cost=draw(amounts),
    )
    days = st.sets(st.integers(0, 6), min_size=1).map(tuple)
    shifts = st.builds(Shift, st.times(), st.times(), days, st.just("B"))
    return Shop(
        [lot],
        [oven, Oven("B", 20)],
        downtime=[Downtime("B", 3, 3)],
        changeovers=[Changeover(draw(st.sampled_from(["*", "any", "S"])), "R", 1, draw(amounts))],
        plan_start=datetime(2027, 3, 1, tzinfo=draw(maybe(st.just(timezone(timedelta(hours=2)))))),
        recipes=[Recipe("R", None, draw(amounts)), Recipe("R", "B", draw(maybe(amounts)), draw(maybe(st.just(30))))],
        shifts=[Shift(time(0), time(0)), *draw(st.lists(shifts, max_size=3))],
        days_off=draw(st.lists(st.builds(DayOff, st.dates(date(2027, 4, 1), date(2030, 1, 1))), max_size=3)),
        part_pins=draw(st.lists(st.builds(PartPin, st.just("split/2"), st.just("A"), amounts), max_size=1)),
    )


@given(shop=shops(), reason=st.text())
def test_every_new_field_comes_back(shop, reason):
    unplanned = tuple(Unplanned(part.name, reason) for part in shop.parts if not part.pinned)
    plan = measured(shop, Plan(shop.pins, unplanned=unplanned))
    result = replace(friday.result_of(), shop=shop, plans=(plan,))
    back = result_from(result_json(result), shop_from(shop_json(shop)))
    assert (back, back.plan.measures) == (result, plan.measures)
    assert shop_json(back.shop) == shop_json(shop)


def sample(folder, version):
    return shutil.copyfile(SAMPLES / f"saved-work-{version}.sqlite", folder / "ovenplan.sqlite")


def dump(path):
    return run_sql(path, "PRAGMA user_version"), [
        run_sql(path, f"SELECT * FROM {table}") for table in ("contents", "shops", "plans", "memos")
    ]


def assert_shows_format_1(store):
    (saved,), (plan,) = store.shops(), store.plans()
    result = store.result(plan.id)
    assert (saved.name, len(store.shop(saved).lots), plan.name) == ("Heat treatment", 45, "Re-planned")
    assert result.shop.pins and result.history and check_plan(result.shop, result.plan, result.objective) == []
    assert list(result.plan.measures) == list(TITLES)
    assert result.plan.measures == pytest.approx(measured(result.shop, result.plan).measures)


def test_format_1_is_backed_up_once_and_opens_whole(tmp_path):
    path = sample(tmp_path, 1)
    mark, rows = dump(path)
    for _ in range(2):
        assert_shows_format_1(Store(tmp_path))
    assert {each.name for each in tmp_path.iterdir()} == {path.name, BACKUP}
    assert (mark, dump(tmp_path / BACKUP), dump(path)) == ([(1,)], (mark, rows), ([(2,)], rows))


def test_an_earlier_backup_is_never_overwritten(tmp_path):
    path = sample(tmp_path, 1)
    before = dump(path)
    (tmp_path / BACKUP).write_text("older")
    Store(tmp_path)
    assert (tmp_path / BACKUP).read_text() == "older"
    assert dump(tmp_path / "ovenplan-format-1 (2).sqlite") == before


@pytest.mark.parametrize("cause", ["read-only", "disk is full"])
def test_format_1_is_shown_but_not_changed_until_it_can_be_backed_up(tmp_path, monkeypatch, cause):
    path = sample(tmp_path, 1)
    with monkeypatch.context() as disk:
        if cause == "read-only":
            set_read_only(path)
        else:
            fill_disk(disk)
        before = path.read_bytes()
        store = Store(tmp_path)
        assert_shows_format_1(store)
        assert cause in store.warning()
        with pytest.raises(StoreError, match=cause):
            store.rename_shop(store.shops()[0].id, "new")
        assert (path.read_bytes(), [*tmp_path.iterdir()]) == (before, [path])
    set_read_only(path, False)
    saved = store.add_shop("Friday", friday.SHOP)
    assert (store.warning(), Store(tmp_path).shop(saved)) == (None, friday.SHOP)
    assert dump(tmp_path / BACKUP) == dump(shutil.copyfile(SAMPLES / "saved-work-1.sqlite", tmp_path / "sample"))


def test_a_damaged_page_does_not_stop_the_migration(tmp_path):
    path = sample(tmp_path, 1)
    ((plans_page,),) = run_sql(path, "SELECT rootpage FROM sqlite_master WHERE name = 'plans'")
    overwrite_page(path, plans_page - 1)
    store = Store(tmp_path)
    assert len(store.shop(store.shops()[0]).lots) == 45
    assert store.add_shop("Friday", friday.SHOP) in store.shops() and (tmp_path / BACKUP).exists()


def format_1_shop(recipe, *changeovers):
    lots = [{"name": "a", "oven_time": 1, "recipe": "R"}, {"name": "b", "oven_time": 1, "recipe": recipe}]
    rows = [{"from_recipe": before, "to_recipe": after, "time": time} for before, after, time in changeovers]
    return shop_from(json.dumps({"lots": lots, "ovens": [{"name": "A", "capacity": 1}], "changeovers": rows}))


def test_a_changeover_of_format_1_never_becomes_a_wildcard():
    shop = format_1_shop("S", ("*", "R", 5), ("Any", "R", 6), ("R", "any", 7), ("R", "T", 8))
    for each in (shop, shop_from(shop_json(shop))):
        assert (each.changeover("S", "R"), each.changeover("R", "S"), each.changeover("R", "T")) == (0, 0, 8)
        assert [row.time for row in each.changeovers] == [5, 6, 7, 8]
        assert "'*' matched no recipe" in each.notices[0]


def test_a_recipe_of_format_1_that_is_named_any_keeps_its_changeovers():
    shop = format_1_shop("any", ("any", "R", 5))
    assert (shop.changeover("any", "R"), shop.changeover("S", "R"), shop.notices) == (5, 0, ())


def test_work_saved_in_format_2_opens(tmp_path):
    sample(tmp_path, 2)
    store = Store(tmp_path)
    (saved,), (plan,) = store.shops(), store.plans()
    shop, result = store.shop(saved), store.result(plan.id)
    assert (saved.name, plan.name, result.status, result.value()) == ("Friday", "Lowest cost", "partial", 355)
    assert (shop.shifts[0], shop.days_off) == (Shift(time(6), time(22), (0, 1, 2, 3, 4)), (DayOff(date(2027, 3, 26)),))
    assert (shop.part_pins, shop.wildcards) == ((PartPin("Skin/1", "Big", 7),), ("*",))
    assert (shop.ovens[0].limits["Baskets"], shop.lots[0].amounts["Baskets"], shop.ovens[1].attended) == (4, 2, True)
    assert [entry.lot for entry in result.plan.unplanned] == ["Stale"]
    assert check_plan(shop, result.plan, result.objective) == []

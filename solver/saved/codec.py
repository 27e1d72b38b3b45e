"""Shops and results as JSON. A field added later needs a default, so that what is stored still loads."""

import json
from dataclasses import fields, is_dataclass
from datetime import datetime
from typing import Any

from solver.model import Milestone, Result, Shop
from solver.tables import Batch, Changeover, Downtime, Finishing, Lot, Oven, Plan


def shop_json(shop: Shop) -> str:
    return json.dumps(shop, default=_plain)


def result_json(result: Result) -> str:
    """Without its shop, which is stored once for all its plans."""
    return json.dumps(_plain(result) | {"shop": None}, default=_plain)


def shop_from(text: str) -> Shop:
    data = json.loads(text)
    for lot in data["lots"]:
        lot["ovens"] = tuple(lot.get("ovens", ()))
        lot["extras"] = {header: _value(value) for header, value in lot.get("extras", {}).items()}
    for table, kind in (("lots", Lot), ("ovens", Oven), ("downtime", Downtime), ("changeovers", Changeover)):
        data[table] = [kind(**row) for row in data.get(table, ())]
    return Shop(**data | {"plan_start": _value(data.get("plan_start"))})


def result_from(text: str, shop: Shop) -> Result:
    data = json.loads(text)
    plans = tuple(
        Plan(
            tuple(Batch(**batch | {"lots": tuple(batch["lots"])}) for batch in plan["batches"]),
            tuple(Finishing(**step) for step in plan.get("finishing", ())),
            plan["measures"],
        )
        for plan in data["plans"]
    )
    history = tuple(Milestone(**milestone) for milestone in data.get("history", ()))
    return Result(
        **data | {"shop": shop, "plans": plans, "history": history, "notices": tuple(data.get("notices", ()))}
    )


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return {field.name: item for field in fields(value) if (item := getattr(value, field.name)) is not None}
    return {"date": value.isoformat()} if isinstance(value, datetime) else float(value)


def _value(value: Any) -> Any:
    return datetime.fromisoformat(value["date"]) if isinstance(value, dict) else value

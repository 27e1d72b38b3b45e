"""Shops and results as JSON. A field added later needs a default, so that what is stored still loads."""

import json
from dataclasses import fields, is_dataclass
from datetime import datetime
from typing import Any

from solver.model import Milestone, Result, Shop
from solver.tables import Batch, Changeover, Downtime, Finishing, Lot, Oven, Plan


def shop_json(shop: Shop) -> str:
    """The stored form of a shop. Fields that are None are left out."""
    return json.dumps(shop, default=_encoded)


def result_json(result: Result) -> str:
    """The stored form of a result. It lacks the shop, which is stored once for all its plans."""
    return json.dumps(_encoded(result) | {"shop": None}, default=_encoded)


def shop_from(text: str) -> Shop:
    """Reads what `shop_json` wrote."""
    data = json.loads(text)
    for lot in data["lots"]:
        lot["ovens"] = tuple(lot.get("ovens", ()))
        lot["extras"] = {header: _decoded(value) for header, value in lot.get("extras", {}).items()}
    for table, kind in (("lots", Lot), ("ovens", Oven), ("downtime", Downtime), ("changeovers", Changeover)):
        data[table] = [kind(**row) for row in data.get(table, ())]
    return Shop(**data | {"plan_start": _decoded(data.get("plan_start"))})


def result_from(text: str, shop: Shop) -> Result:
    """Reads what `result_json` wrote, and gives it back its shop."""
    data = json.loads(text)
    data["shop"] = shop
    data["plans"] = tuple(_plan_from(plan) for plan in data["plans"])
    data["history"] = tuple(Milestone(**milestone) for milestone in data.get("history", ()))
    data["notices"] = tuple(data.get("notices", ()))
    return Result(**data)


def _plan_from(data: dict[str, Any]) -> Plan:
    batches = tuple(Batch(**batch | {"lots": tuple(batch["lots"])}) for batch in data["batches"])
    finishing = tuple(Finishing(**step) for step in data.get("finishing", ()))
    return Plan(batches, finishing, data["measures"])


def _encoded(value: Any) -> Any:
    """Stands in for a value that JSON has no form for: a dataclass, a date, or another kind of number."""
    if is_dataclass(value):
        items = {field.name: getattr(value, field.name) for field in fields(value)}
        return {name: item for name, item in items.items() if item is not None}
    if isinstance(value, datetime):
        return {"date": value.isoformat()}
    return float(value)


def _decoded(value: Any) -> Any:
    return datetime.fromisoformat(value["date"]) if isinstance(value, dict) else value

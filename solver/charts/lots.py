"""Each lot from its release to its due date, with its time in the oven."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from solver.charts.style import NEUTRAL, TimeAxis, layout, plain, translucent
from solver.checking import lateness
from solver.model import LATE, Shop, recipe_colours
from solver.tables import Lot, Plan

LEGIBLE = 40  # rows that still get a name each


def lots_over_time(shop: Shop, plan: Plan, lots: Sequence[Lot]) -> go.Figure:
    """In order of leaving the oven. With many lots, names appear on zooming in."""
    axis, colours = TimeAxis(shop), recipe_colours([shop])
    lots = sorted(lots, key=lambda lot: plan.batch_of[lot.name].end)

    def bars(name: str, spans: list[tuple[Lot, float, float]], width: float, colour: Any) -> dict[str, Any]:
        return {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "width": width,
            "hoverinfo": "skip",
            "y": [plain(lot.name) for lot, _, _ in spans],
            "base": [axis.at(shop, start) for _, start, _ in spans],
            "x": [axis.length(shop, end - start) for _, start, end in spans],
            "marker": {"color": colour, "line": {"width": 0}},
        }

    batches = [plan.batch_of[lot.name] for lot in lots]
    windows = [(lot, lot.release, b.end if lot.due is None else lot.due) for lot, b in zip(lots, batches, strict=True)]
    runs = [(lot, batch.start, batch.end) for lot, batch in zip(lots, batches, strict=True)]
    late = [(lot, lot.due or 0, end) for lot, _, end in runs if lateness(lot, plan) > 0]
    in_oven = bars("In the oven", runs, 0.9, [colours[lot.recipe] for lot in lots])
    in_oven |= {"showlegend": False, "hoverinfo": None, "hovertemplate": "%{customdata}<extra></extra>"}
    in_oven["customdata"] = [_describe(shop, plan, lot) for lot in lots]
    traces = [bars("From release to due", windows, 0.9, translucent(NEUTRAL, 0.28)), in_oven]
    traces.append(bars("Late by", late, 0.35, LATE))
    rows = {
        "type": "category",
        "autorange": "reversed",
        "automargin": True,
        "showgrid": False,
        "tickfont": {"size": 11},
    }
    height = 100 + min(LEGIBLE * 14, len(lots) * (22 if len(lots) < 25 else 14))
    return go.Figure(traces, layout(height, barmode="overlay", xaxis=axis.layout(), yaxis=rows))


def _describe(shop: Shop, plan: Plan, lot: Lot) -> str:
    batch = plan.batch_of[lot.name]
    due = "" if lot.due is None else f"<br>Due {shop.when(lot.due)}"
    return f"<b>{plain(lot.name)}</b> in {plain(plan.label[batch])}<br>Out {shop.when(batch.end)}{due}"

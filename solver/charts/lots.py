"""Each lot from its release to its due date, with its time in the oven."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from solver.charts.style import NEUTRAL, TimeAxis, Trace, layout, plain, translucent
from solver.checking import lateness
from solver.model import LATE, Shop, recipe_colours
from solver.tables import Lot, Plan

# As shares of a row's height.
BAR = 0.9
LATE_BAR = 0.35

WINDOW_COLOUR = translucent(NEUTRAL, 0.28)
LOT_AXIS = {
    "type": "category",
    "autorange": "reversed",
    "automargin": True,
    "showgrid": False,
    "tickfont": {"size": 11},
}

MOST_NAMED_ROWS = 40  # the chart grows no higher than these need
MANY_LOTS = 25  # from here on, rows are narrow

# In pixels.
FRAME_HEIGHT = 100  # legend and time axis
WIDE_ROW = 22
NARROW_ROW = 14


def lots_over_time(shop: Shop, plan: Plan, lots: Sequence[Lot]) -> go.Figure:
    """A row for each lot, in order of leaving the oven. With many lots, names appear on zooming in."""
    axis = TimeAxis(shop)
    colours = recipe_colours([shop])
    lots = sorted(lots, key=lambda lot: plan.batch_of[lot.name].end)

    def bars(name: str, spans: list[tuple[Lot, float, float]], width: float, colour: Any) -> Trace:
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

    runs = [(lot, plan.batch_of[lot.name].start, plan.batch_of[lot.name].end) for lot in lots]
    windows = [(lot, lot.release, out if lot.due is None else lot.due) for lot, _, out in runs]
    delays = [(lot, lot.due or 0, out) for lot, _, out in runs if lateness(lot, plan) > 0]
    in_oven = bars("In the oven", runs, BAR, [colours[lot.recipe] for lot in lots])
    in_oven |= {"showlegend": False, "hoverinfo": None, "hovertemplate": "%{customdata}<extra></extra>"}
    in_oven["customdata"] = [_describe(shop, plan, lot) for lot in lots]
    traces = [
        bars("From release to due", windows, BAR, WINDOW_COLOUR),
        in_oven,
        bars("Late by", delays, LATE_BAR, LATE),
    ]
    return go.Figure(traces, layout(_height(len(lots)), barmode="overlay", xaxis=axis.layout(), yaxis=LOT_AXIS))


def _height(rows: int) -> int:
    row_height = WIDE_ROW if rows < MANY_LOTS else NARROW_ROW
    return FRAME_HEIGHT + min(MOST_NAMED_ROWS * NARROW_ROW, rows * row_height)


def _describe(shop: Shop, plan: Plan, lot: Lot) -> str:
    batch = plan.batch_of[lot.name]
    due = "" if lot.due is None else f"<br>Due {shop.when(lot.due)}"
    return f"<b>{plain(lot.name)}</b> in {plain(plan.label[batch])}<br>Out {shop.when(batch.end)}{due}"

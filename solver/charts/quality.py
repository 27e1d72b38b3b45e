"""How far a plan can be from the best: the gauge, and plan and bound over time."""

import plotly.graph_objects as go

from solver.charts.style import ACCENT, FAINT, GOOD, layout, translucent
from solver.checking import measure_title
from solver.model import Result, percent_up


def gauge(gap: float) -> go.Figure:
    top = next((top for top in (5, 10, 25, 50) if 100 * gap <= top), 100)
    colour = GOOD if gap <= 0.02 else ACCENT
    dial = {
        "axis": {"range": [0, top], "tickvals": [0, top], "ticksuffix": "%", "ticks": "", "tickangle": 0},
        "bar": {"color": colour, "thickness": 1},
        "bgcolor": FAINT if gap else translucent(GOOD, 0.55),
        "borderwidth": 0,
    }
    label = {"text": f"<b>{percent_up(gap) if gap else '0%'}</b>", "x": 0.5, "y": 0.04, "showarrow": False}
    label |= {"font": {"size": 22, "color": colour}, "yanchor": "bottom"}
    style = layout(104, annotations=[label]) | {"margin": {"l": 26, "r": 36, "t": 8, "b": 8}}
    return go.Figure(go.Indicator(mode="gauge", value=100 * gap, gauge=dial), style)


def closing_in(result: Result, measure: str) -> go.Figure:
    seconds = [milestone.seconds for milestone in result.history] + [result.seconds]
    values = [milestone.values[measure] for milestone in result.history] + [result.value(measure)]
    bounds = [milestone.bounds[measure] for milestone in result.history] + [result.bounds[measure]]
    lines = [
        go.Scatter(x=seconds, y=bounds, name="No plan can be below", line={"color": GOOD, "shape": "hv"}),
        go.Scatter(x=seconds, y=values, name="Best plan so far", line={"color": ACCENT, "shape": "hv"}),
    ]
    lines[1].update(fill="tonexty", fillcolor=FAINT)
    axes = {"xaxis_title": "Seconds", "yaxis_title": measure_title(measure, result.shop.time_unit)}
    return go.Figure(lines, layout(260, hovermode="x unified", **axes)).update_traces(mode="lines")

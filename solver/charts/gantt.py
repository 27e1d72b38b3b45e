"""Plans as Gantt charts: a lane for each oven, a bar for each batch."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

import plotly.graph_objects as go

from solver.charts.style import ACCENT, NEUTRAL, TimeAxis, layout, plain, translucent
from solver.checking import changeovers_of, fill_of, lateness
from solver.model import LATE, PALETTE, Shop, recipe_colours
from solver.tables import Batch, Plan, count, number

BAR = 0.72  # of a lane's height
BATCHES_IN_VIEW = 70  # a lane; a longer plan gets a slider
LOTS_IN_HOVER = 14

Trace = dict[str, Any]


def gantt(shop: Shop, plan: Plan, marked: Collection[Batch] = ()) -> go.Figure:
    """The first entry of a batch's `customdata` is its index in `plan.batches`."""
    return stacked_gantt([("", shop, plan)], marked)


def stacked_gantt(plans: Sequence[tuple[str, Shop, Plan]], marked: Collection[Batch] = ()) -> go.Figure:
    """Named plans one below another, on one time axis and in the same colours."""
    shops = [shop for _, shop, _ in plans]
    axis, colours = TimeAxis(*shops), recipe_colours(shops)
    traces: list[Trace] = []
    lanes: dict[float, str] = {}
    titles, top = [], 0.0
    for name, shop, plan in plans:
        if name:
            titles.append(
                {
                    "text": f"<b>{plain(name, 90)}</b>",
                    "xref": "paper",
                    "x": 0,
                    "y": top,
                    "showarrow": False,
                    "xanchor": "left",
                }
            )
            top += 0.9
        panel = _Panel(shop, plan, axis, colours, top)
        traces += panel.traces(marked)
        lanes |= {top + index: plain(lane, 24) for index, lane in enumerate(panel.lanes)}
        top += len(panel.lanes) + 0.1 * bool(name)
    shown: set[str] = set()
    for trace in traces:
        trace["showlegend"] = "name" in trace and trace["name"] not in shown
        shown.add(trace.get("name", ""))

    time_axis = axis.layout() | _view(axis, *plans[0][1:])
    lane_axis = {"tickvals": [*lanes], "ticktext": [*lanes.values()], "range": [top - 0.45, -0.6]}
    lane_axis |= {"fixedrange": True, "showgrid": False, "zeroline": False, "automargin": True}
    lane_height = max(24, min(76, 290 / top)) if len(plans) == 1 else max(22, min(44, 520 / top))
    height = int(110 + top * lane_height + 60 * ("rangeslider" in time_axis))
    style = layout(height, barmode="overlay", dragmode="pan", uniformtext={"minsize": 10, "mode": "hide"})
    return go.Figure(
        traces, style | {"xaxis": time_axis, "yaxis": lane_axis, "annotations": titles, "uirevision": "gantt"}
    )


def _view(axis: TimeAxis, shop: Shop, plan: Plan) -> dict[str, Any]:
    busiest = max(plan.by_oven.values(), key=len)
    if len(busiest) <= BATCHES_IN_VIEW:
        return {}
    shown = [axis.at(shop, plan.batches[0].start), axis.at(shop, busiest[BATCHES_IN_VIEW // 2].end)]
    return {"range": shown, "rangeslider": {"visible": True, "thickness": 0.1}}


class _Panel:
    def __init__(self, shop: Shop, plan: Plan, axis: TimeAxis, colours: dict[str, str], top: float) -> None:
        self.shop, self.plan, self.axis, self.colours = shop, plan, axis, colours
        self.lane = {oven.name: top + index for index, oven in enumerate(shop.ovens)}
        self.station = top + len(shop.ovens)
        self.limited = [step for step in plan.finishing if shop.lot[step.lot].max_wait]
        self.lanes = [*self.lane, *["Station"] * bool(plan.finishing), *["Wait, of its limit"] * bool(self.limited)]

    def traces(self, marked: Collection[Batch]) -> list[Trace]:
        traces = [*self._batches(), *self._flags(), self._changeovers(), self._downtime(), *self._station()]
        outline = {"color": "rgba(0,0,0,0)", "line": {"color": ACCENT, "width": 3}}
        spans = [(self.lane[batch.oven], batch.start, batch.end) for batch in marked]
        traces.append(self._bars(spans, width=BAR + 0.18, marker=outline, hoverinfo="skip"))
        return [trace for trace in traces if trace["x"]]

    def _bars(self, spans: Sequence[tuple[float, float, float]], **style: Any) -> Trace:
        """`spans` holds (lane, start, end)."""
        return {
            "type": "bar",
            "orientation": "h",
            "y": [lane for lane, _, _ in spans],
            "base": [self.axis.at(self.shop, start) for _, start, _ in spans],
            "x": [self.axis.length(self.shop, end - start) for _, start, end in spans],
            "width": BAR,
            "unselected": {"marker": {"opacity": 1}},
            **style,
        }

    def _batches(self) -> Iterator[Trace]:
        """A pale bar for the oven's room, and a solid one as high as the batch fills it."""
        shop, few = self.shop, len(self.colours) <= len(PALETTE) + 4
        groups = defaultdict(list)
        for index, batch in enumerate(self.plan.batches):
            groups[shop.recipe_of(batch) if few else self.colours[shop.recipe_of(batch)]].append((index, batch))
        for group, members in sorted(groups.items()):
            colour, batches = self.colours[group] if few else group, [batch for _, batch in members]
            spans = [(self.lane[batch.oven], batch.start, batch.end) for batch in batches]
            heights = [BAR * fill_of(shop, batch) for batch in batches]
            legend = {"name": plain(group, 30) or "Batch, as high as it is full"} if few else {}
            offsets = [BAR / 2 - height for height in heights]
            solid = {"color": colour, "line": {"width": 0}}
            yield self._bars(spans, width=heights, offset=offsets, marker=solid, hoverinfo="skip", **legend)
            yield self._bars(
                spans,
                marker={"color": translucent(colour, 0.2), "line": {"color": "rgba(255,255,255,0.85)", "width": 1}},
                **_hover([self._describe(batch) for batch in batches], [index for index, _ in members]),
            )

    def _describe(self, batch: Batch) -> str:
        shop, recipe = self.shop, self.shop.recipe_of(batch)
        lines = [f"<b>{plain(self.plan.label[batch])}</b>" + (f", {plain(recipe)}" if recipe else "")]
        lines.append(f"{shop.when(batch.start)} to {shop.when(batch.end)}")
        lines.append(f"{count(len(batch.lots), 'lot')}, {fill_of(shop, batch):.0%} full")
        for name in batch.lots[:LOTS_IN_HOVER]:
            delay = lateness(shop.lot[name], self.plan)
            late = f", <b>{shop.span(delay)} late</b>" if delay > 0 else ""
            lines.append(f"{plain(name, 50)}: size {number(shop.lot[name].size)}{late}")
        return "<br>".join(lines + ["…"] * (len(batch.lots) > LOTS_IN_HOVER))

    def _flags(self) -> Iterator[Trace]:
        shop, plan = self.shop, self.plan
        late = [batch for batch in plan.batches if any(lateness(shop.lot[n], plan) > 0 for n in batch.lots)]
        pinned = [batch for batch in plan.batches if shop.lot[batch.lots[0]].pinned]
        for name, batches, side, marker in (
            (
                "Has late lots",
                late,
                -1,
                {"symbol": "triangle-down", "color": LATE, "size": 11 if len(plan.batches) < 150 else 6},
            ),
            ("Pinned", pinned, 0, {"symbol": "diamond", "color": "#22262E", "size": 10}),
        ):
            yield {
                "type": "scatter",
                "mode": "markers",
                "name": name,
                "x": [self.axis.at(shop, (batch.start + batch.end) / 2) for batch in batches],
                "y": [self.lane[batch.oven] + side * BAR / 2 for batch in batches],
                "marker": marker | {"line": {"color": "white", "width": 1 if len(plan.batches) < 150 else 0}},
                "unselected": {"marker": {"opacity": 1}},
                "hoverinfo": "skip",
            }

    def _changeovers(self) -> Trace:
        changes = [(batch, time) for batch, time in changeovers_of(self.shop, self.plan) if time]
        spans = [(self.lane[batch.oven], batch.start - time, batch.start) for batch, time in changes]
        words = [f"Changeover, {self.shop.span(time)}" for _, time in changes]
        return self._bars(spans, name="Changeover", width=BAR / 4, marker={"color": NEUTRAL}, **_hover(words))

    def _downtime(self) -> Trace:
        shop, first, last = self.shop, min(0, self.plan.batches[0].start), self.plan.measures["makespan"]
        stops = [stop for stop in shop.downtime if stop.start < last and stop.end > first]
        spans = [(self.lane[stop.oven], max(first, stop.start), min(last, stop.end)) for stop in stops]
        words = [f"Down from {shop.when(stop.start)} to {shop.when(stop.end)}" for stop in stops]
        hatched = {
            "color": NEUTRAL,
            "pattern": {"shape": "/", "size": 6, "fgcolor": NEUTRAL, "bgcolor": "rgba(0,0,0,0)"},
        }
        return self._bars(spans, name="Downtime", marker=hatched, **_hover(words))

    def _station(self) -> Iterator[Trace]:
        shop, steps = self.shop, self.plan.finishing
        waits = {step.lot: round(step.start - self.plan.batch_of[step.lot].end, 6) for step in steps}
        words = {}
        for step in steps:
            limit = shop.lot[step.lot].max_wait
            wait = f"Waits {shop.span(waits[step.lot])}" + ("" if limit is None else f" of at most {shop.span(limit)}")
            words[step] = f"<b>{plain(step.lot)}</b><br>{shop.when(step.start)} to {shop.when(step.end)}<br>{wait}"
        colours = [self.colours[shop.lot[step.lot].recipe] for step in steps]
        edge = {"color": "rgba(255,255,255,0.85)", "width": 1 if len(steps) < 300 else 0}
        spans = [(self.station, step.start, step.end) for step in steps]
        yield self._bars(spans, marker={"color": colours, "line": edge}, **_hover([*words.values()]))
        spans = [(self.station + 1, step.start, step.end) for step in self.limited]
        heights = [BAR * waits[step.lot] / (shop.lot[step.lot].max_wait or 1) for step in self.limited]
        offsets = [BAR / 2 - height for height in heights]
        yield self._bars(spans, width=heights, offset=offsets, marker={"color": "#66707E"}, hoverinfo="skip")
        pale = {"color": translucent(NEUTRAL, 0.25), "line": edge}
        yield self._bars(spans, marker=pale, **_hover([words[step] for step in self.limited]))


def _hover(words: Sequence[str], indices: Sequence[int] = ()) -> dict[str, Any]:
    data = [[index, text] for index, text in zip(indices or [-1] * len(words), words, strict=True)]
    return {"customdata": data, "hovertemplate": "%{customdata[1]}<extra></extra>"}

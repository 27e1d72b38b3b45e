"""Colours, text and the time axis that all charts share. The colours work on light and dark."""

import html
from datetime import datetime, timedelta
from typing import Any

from solver.model import Shop
from solver.tables import UNIT_SECONDS

GOOD = "#009E73"
ACCENT = "#2B7BD0"
NEUTRAL = "#8A919C"
FAINT = "rgba(138, 145, 156, 0.18)"
EPOCH = datetime(1970, 1, 1)


def plain(text: str, longest: int = 200) -> str:
    """Plotly renders some HTML, links included."""
    return html.escape(text if len(text) <= longest else text[: longest - 1] + "…", quote=False)


def translucent(colour: str, opacity: float) -> str:
    return f"rgba({', '.join(str(int(colour[at : at + 2], 16)) for at in (1, 3, 5))}, {opacity})"


def layout(height: int, **more: Any) -> dict[str, Any]:
    legend = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False, "itemdoubleclick": False}
    margin = {"l": 8, "r": 12, "t": 34, "b": 8}
    return {"height": height, "margin": margin, "legend": legend, "hoverlabel": {"align": "left"}, **more}


class TimeAxis:
    """A calendar if all its shops have a plan start; else time units of the first."""

    def __init__(self, shop: Shop, *others: Shop) -> None:
        self.calendar = all(each.plan_start for each in (shop, *others))
        self.unit = shop.time_unit

    def at(self, shop: Shop, time: float) -> str | float:
        """A moment's place on the axis. A calendar shows each shop's own clock, with no time zone."""
        if not (self.calendar and shop.plan_start):
            return self.length(shop, time, False)
        moment = shop.moment(time)
        if isinstance(moment, datetime):
            return moment.replace(tzinfo=None).isoformat()
        # Plotly's calendar reaches further than Python's, and takes milliseconds too.
        start = (shop.plan_start.replace(tzinfo=None) - EPOCH) / timedelta(milliseconds=1)
        return start + self.length(shop, time)

    def length(self, shop: Shop, time: float, on_axis: bool = True) -> float:
        seconds = time * UNIT_SECONDS[shop.time_unit]
        return seconds * 1000 if self.calendar and on_axis else seconds / UNIT_SECONDS[self.unit]

    def layout(self) -> dict[str, Any]:
        axis = {"showgrid": True, "gridcolor": FAINT, "zeroline": False, "automargin": True}
        if not self.calendar:
            return axis | {"type": "linear", "title": {"text": f"{self.unit.capitalize()} after the plan start"}}
        stops = [
            {"dtickrange": [None, 86_399_999], "value": "%H:%M\n%a %d %b"},
            {"dtickrange": [86_399_999, "M1"], "value": "%a %d %b"},
            {"dtickrange": ["M1", None], "value": "%b %Y"},
        ]
        return axis | {"type": "date", "tickformatstops": stops}

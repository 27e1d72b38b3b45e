"""The views of the Compare page."""

from collections import Counter
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from pages.parts.naming import plan_menu
from pages.parts.overview import gap_gauge
from pages.parts.text import literal
from pages.parts.widgets import chart, column_names, table
from solver.charts import plans_as_points, stacked_gantt
from solver.checking import TITLES, figure
from solver.editing import Candidate, MeasureRow, measure_rows
from solver.model import OBJECTIVES, has_due_dates
from solver.saved import SavedPlan
from solver.sheets import change_rows

BEST = "background-color: rgba(0, 158, 115, 0.2); font-weight: 600"


def cards(saved: Sequence[SavedPlan], candidates: Sequence[Candidate], differ: bool) -> None:
    for column, plan, each in zip(st.columns(len(saved)), saved, candidates, strict=True):
        with column.container(border=True, height="stretch"):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"**{literal(each.name)}**", width="stretch")
                plan_menu(plan)
            st.caption(
                OBJECTIVES[each.result.objective].title + (f" · :orange[{literal(each.basis)}]" if differ else "")
            )
            for measure in each.result.measures:
                gap_gauge(each.result, measure, str(plan.id), brief=True)


def measures(candidates: Sequence[Candidate]) -> None:
    shop, rows = candidates[0].result.shop, measure_rows(candidates)

    def cell(row: MeasureRow, index: int) -> str:
        change = row.values[index] - row.values[0]
        difference = (
            f"  ({'+' if change > 0 else '−'}{figure(shop, row.measure, abs(change))})" if abs(change) > 1e-9 else ""
        )
        return "✓ " * row.is_best(index) + figure(shop, row.measure, row.values[index]) + difference

    numbers = range(len(candidates))
    frame = pd.DataFrame(
        [[cell(row, n) for n in numbers] for row in rows],
        [TITLES[row.measure] for row in rows],
        column_names([each.name for each in candidates]),
    )
    marks = pd.DataFrame([[BEST * row.is_best(n) for n in numbers] for row in rows], frame.index, frame.columns)
    st.dataframe(frame.style.apply(lambda _: marks, axis=None), height="content")
    st.caption("✓ marks the best. Differences are from the first plan.")


def charts(candidates: Sequence[Candidate]) -> None:
    chart(stacked_gantt([(each.name, each.result.shop, each.plan) for each in candidates]), "stacked")


def trade_offs(candidates: Sequence[Candidate]) -> None:
    if any(has_due_dates(each.result.shop) for each in candidates):
        chart(plans_as_points([(each.name, each.result, each.plan) for each in candidates]), "points", tools=False)
        st.caption("Lower and further left is better.")
    else:
        st.caption("Without due dates there is no tardiness to weigh against makespan.")


def moved_lots(candidates: Sequence[Candidate]) -> None:
    first, *others = candidates
    for other in others:
        content = change_rows(first, other)
        kinds = Counter(str(row[1]).lower() for row in content[1])
        summary = ", ".join(f"{kind}: {number:,}" for kind, number in kinds.items()) or "no lot moved"
        st.markdown(f"**{literal(other.name)}**, against {literal(first.name)}. {summary.capitalize()}.")
        if kinds:
            table(content)

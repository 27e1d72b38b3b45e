"""Plans and results as plotly figures."""

"""Results, comparisons and the template as workbooks."""

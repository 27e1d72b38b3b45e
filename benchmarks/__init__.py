"""Measures the product on made-up shops. See docs/benchmarks.md."""

"""Dispatching rules, which build a first plan batch by batch."""

"""The dashboard's navigation."""

from pages.parts.frame import navigate

navigate()

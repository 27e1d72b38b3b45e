"""Users' text, kept as text."""

import re

JOINER = "\u2060"


def literal(text: str) -> str:
    """For anything that renders Markdown. Links, emoji codes and arrows survive escaping, so are broken up unseen."""
    text = re.sub(r":(?=[^\s\d])|:(?=\w+:)|@|www(?=\.)|[-<>](?=[-=>])", lambda found: found[0] + JOINER, text)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text).replace("\n", "  \n")


def file_name(name: str) -> str:
    return (re.sub(r"[^\w\- ()]+", "-", name).strip("- ") or "plan") + ".xlsx"

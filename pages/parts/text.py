"""Users' text, kept as text."""

import re
from collections.abc import Iterable

JOINER = "\u2060"  # the word joiner, which is invisible

# The first characters of what Streamlit turns into a link, an emoji or an arrow even when it is escaped.
AUTO_FORMATTED = re.compile(
    r"""
    :(?=[^\s\d]) | :(?=\w+:)  # https://host and :smile:, but not 12:30
    | @ | www(?=\.)           # mail and web addresses
    | [-<>](?=[-=>])          # arrows, dashes and comparisons
    """,
    re.VERBOSE,
)
ASCII_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")


def literal(text: str) -> str:
    """The text, made to show as it is in anything that renders Markdown."""
    text = AUTO_FORMATTED.sub(lambda found: found[0] + JOINER, text)
    return ASCII_PUNCTUATION.sub(r"\\\1", text).replace("\n", "  \n")


def bullets(texts: Iterable[str]) -> str:
    """A Markdown list of these texts, each shown as it is."""
    return "\n".join(f"- {literal(text)}" for text in texts)


def file_name(name: str) -> str:
    """A workbook's file name, with a dash for any characters that a file system might refuse."""
    return (re.sub(r"[^\w\- ()]+", "-", name).strip("- ") or "plan") + ".xlsx"

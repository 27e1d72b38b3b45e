"""Reads text with commas, semicolons, tabs or bars between its cells."""

import codecs
import csv
import re
from collections import Counter
from io import StringIO

from solver.sheets.columns import TABLES
from solver.sheets.formats.grid import Allowance, Cell, Sheet, error_cell, refusal
from solver.sheets.headers import match
from solver.sheets.options import Findings, Question

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949", "cp950", "cp850", "mac_roman")
ERRORS = re.compile(r"#(N/A|NV|REF!|BEZUG!|VALUE!|WERT!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|#{2,})")
MOST_COLUMNS = 16_384


def read_delimited(file: str, data: bytes, encoding: str | None, findings: Findings) -> list[Sheet]:
    text = _decoded(file, data, encoding, findings).lstrip("\ufeff").rstrip("\x1a\x00")
    if re.search("[\x00-\x08]", text):
        raise ValueError("not text")
    hint = re.match(r'"?sep=(.)"?[\r\n]', text)
    sheet = Sheet(file, "", delimiter=hint[1] if hint else max(";\t,|", key=lambda sign: _fit(text[:20_000], sign)))
    reader = csv.reader(StringIO(text, newline=""), delimiter=sheet.delimiter, skipinitialspace=True, strict=True)
    allowance, line = Allowance(file), 1
    try:
        for cells in reader:
            if any(cells) and not (hint and line == 1):
                if len(cells) > MOST_COLUMNS:
                    raise refusal(
                        f"{file}, line {line}", f"It has over {MOST_COLUMNS:,} cells; expected a row of a table."
                    )
                sheet.widths[line] = len(cells)
                for column, cell in enumerate(cells, 1):
                    allowance.put(sheet, line, column, _cell(cell))
            line = reader.line_num + 1
    except csv.Error as error:
        message = 'A quotation mark is not closed, or text follows the closing one. Inside quotes, write " as "".'
        raise refusal(f"{file}, line {line}", message) from error
    return [sheet]


def _cell(text: str) -> Cell:
    if text.startswith('="') and text.endswith('"'):  # how exports keep leading zeros from Excel
        return text[2:-1]
    return error_cell(text) if text.startswith("#") and ERRORS.fullmatch(text) else text


def _fit(sample: str, delimiter: str) -> tuple[int, int]:
    """How many of our headers one line has under this delimiter, then how many lines agree in length."""
    rows = [row for row in csv.reader(sample.splitlines()[:70], delimiter=delimiter) if len(row) > 1]
    columns = [column for table in TABLES for column in table.columns]
    known = (sum(any(match(cell, column) for column in columns) for cell in row[:40]) for row in rows[:12])
    return max(known, default=0), max(Counter(map(len, rows)).values(), default=0)


def _decoded(file: str, data: bytes, encoding: str | None, findings: Findings) -> str:
    marked = next((name for mark, name in MARKS if data.startswith(mark)), None)
    if not marked and data[:400].count(0) > len(data[:400]) / 4:
        marked = "utf-16-be" if data[:400:2].count(0) > data[1:400:2].count(0) else "utf-16-le"
    try:
        return data.decode(marked or encoding or "utf-8")
    except LookupError as error:
        raise refusal("--encoding", f"There is no encoding '{encoding}'; expected one such as cp1250.") from error
    except UnicodeDecodeError as error:
        if marked or encoding:
            line = data[: error.start].count(b"\n") + 1
            raise refusal(
                f"{file}, line {line}", f"This is not {marked or encoding} text. Save it as UTF-8."
            ) from error
    return _from_code_page(file, data, findings)


def _from_code_page(file: str, data: bytes, findings: Findings) -> str:
    """Nothing in a file names its code page. Western text shows as such; anything else is asked about."""
    text = data.decode("cp1252", "replace")
    odd = re.search(r"[^\x00-\x7f]{3}|\ufffd|\w[£¥¹³¿¾¡¢¤§¨©ª«¬¯±¶·¸»¼÷×‚ƒ„†‡ˆ‰‹˜›Ÿ™]\w|[ÃÂ][^\x00-\x7f]", text)
    spot = odd or re.search(r"[^\x00-\x7f]", text)
    at = spot.start() if spot else 0
    word = (
        re.split(rb'[,;\t|"\r\n]', data[max(0, at - 20) : at])[-1] + re.split(rb'[,;\t|"\r\n]', data[at : at + 20])[0]
    )
    if odd:
        choices = {name: word.decode(name, "replace") for name in CODE_PAGES if _decodes(data, name)}
        place = f"{file}, line {data[:at].count(10) + 1}"
        findings.ask(
            Question(
                place,
                "The file does not say how its letters are encoded.",
                "encoding",
                choices or {"latin-1": "Western"},
            )
        )
    else:
        findings.notice(f"{file}: read as Windows-1252, as in '{word.decode('cp1252', 'replace')}'.")
    return text


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True

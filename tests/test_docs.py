import re
import shlex
import shutil

import pytest

import solver
from solver.cli import main
from solver.methods import METHODS
from solver.sheets.columns import PLAN, SETTING_ROWS, TABLES
from tests.support.books import ROOT


def doc(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", doc("interfaces.md"), re.DOTALL)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("commands", blocks("sh"), ids=["first", "next morning"])
def test_the_commands_run(checkout, commands):
    assert {main(shlex.split(line)[1:]) for line in commands.splitlines()} == {0}


@pytest.mark.parametrize("code", blocks("python"), ids=["shop", "shifts", "routes", "file", "next morning"])
def test_the_python_examples_run(checkout, code):
    assert "assert" in code
    exec(code, {})


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda page: page.name
)
def test_links_lead_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_every_public_name_method_and_column_is_documented():
    assert all(f"`{name}" in doc("interfaces.md") and getattr(solver, name) for name in solver.__all__)
    assert all(f"`{name}`" in doc("methods.md") for name in METHODS)
    columns = [*SETTING_ROWS, *(column for table in (*TABLES, PLAN) for column in table.columns)]
    assert all(column.title in doc("workbook.md") for column in columns)

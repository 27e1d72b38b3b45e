"""What the reader asks when a file can be read in two ways, and the answers."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from solver.sheets.headers import key
from solver.tables import Fault, InputError

CHOICES = {
    "dates": ("day-first", "month-first"),
    "decimal": ("point", "comma"),
    "priority": ("low-first", "high-first", "ignore"),
    "large_numbers": ("dates", "times"),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    capacity: float | None = None  # one oven of this capacity, where there is no Ovens table
    columns: Mapping[str, str] = field(default_factory=dict)  # "Header" or "Lots!Header": a column's title, or ""
    dates: str | None = None
    decimal: str | None = None
    priority: str | None = None
    large_numbers: str | None = None  # whether 46092 among moments is an Excel date
    encoding: str | None = None
    corrections: Mapping[str, str] = field(default_factory=dict)  # a fault's place: the text to read there
    leave_out: Collection[str] = ()  # places of faults whose lots are not to be planned

    def __post_init__(self) -> None:
        for option, choices in CHOICES.items():
            if (value := getattr(self, option)) not in (None, *choices):
                raise InputError(f"The option {option} is '{value}'; expected {' or '.join(choices)}.")

    def choice(self, table: str, header: str) -> str | None:
        """The title, as a key, of the column that this header was said to be."""
        chosen = {key(name): key(title) for name, title in self.columns.items()}
        return chosen.get(key(f"{table}!{header}"), chosen.get(key(header))) if chosen else None

    def answered(self, option: str, value: str) -> "ReadOptions":
        if option == "column":
            header, _, title = value.rpartition("=")
            return replace(self, columns={**self.columns, header: title})
        change: dict[str, Any] = {option: value}
        return replace(self, **change)


@dataclass(frozen=True)
class Question:
    place: str
    text: str
    option: str
    choices: Mapping[str, str]  # value: what it means

    def as_fault(self) -> Fault:
        flag = "--" + self.option.replace("_", "-")
        quote = '"' if self.option == "column" else ""
        ways = " or ".join(f"{flag} {quote}{value}{quote} ({meaning})" for value, meaning in self.choices.items())
        return Fault(f"{self.text} Settle it with {ways}.", self.place)


@dataclass
class Findings:
    """All that the reader has to say."""

    faults: list[Fault] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def notice(self, text: str) -> None:
        if text not in self.notices:
            self.notices.append(text)

    def ask(self, question: Question) -> None:
        if all((asked.option, [*asked.choices]) != (question.option, [*question.choices]) for asked in self.questions):
            self.questions.append(question)

"""A method is a function and a typed settings class.

Forms, the command line, the API and tuning all read the settings class through `describe`.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from processing.messages import Refusal, gettext_noop

Value = bool | int | float | str
V = TypeVar("V", bool, int, float, str)


@dataclass(frozen=True)
class Setting:
    """One field of a settings class. Tuning tries the values in `candidates`."""

    default: Value
    label: str
    low: float = -math.inf
    high: float = math.inf
    choices: Mapping[str, str] = field(default_factory=dict)
    candidates: tuple[Value, ...] = ()

    def parse(self, name: str, value: object) -> Value:
        """Check a value that came from JSON, a form or the command line."""
        if isinstance(self.default, bool):
            if str(value).lower() in ("true", "false"):
                return str(value).lower() == "true"
            raise Refusal(gettext_noop("“%(name)s” must be true or false."), {"name": name})
        if isinstance(self.default, str):
            return check_choice(name, value, self.choices)
        return self._parse_number(name, value)

    def _parse_number(self, name: str, value: object) -> int | float:
        try:
            number = float(str(value))
        except ValueError:
            number = math.nan
        limits: dict[str, object] = {"name": name, "low": self.low, "high": self.high}
        within = math.isfinite(number) and self.low <= number <= self.high
        if isinstance(self.default, int):
            if within and number.is_integer():
                return int(number)
            raise Refusal(
                gettext_noop("“%(name)s” must be a whole number from %(low)s to %(high)s."), limits
            )
        if within:
            return number
        raise Refusal(gettext_noop("“%(name)s” must be a number from %(low)s to %(high)s."), limits)


def check_choice(name: str, value: object, choices: Collection[str]) -> str:
    if isinstance(value, str) and value in choices:
        return value
    raise Refusal(
        gettext_noop("“%(name)s” must be one of: %(choices)s."),
        {"name": name, "choices": ", ".join(choices)},
    )


def setting(default: V, label: str, **limits: Any) -> V:
    """Declare a field of a frozen settings dataclass; `limits` are the fields of `Setting`."""
    return field(default=default, metadata={"setting": Setting(default, label, **limits)})


@dataclass(frozen=True)
class Method:
    """`run` takes its level's inputs and then an instance of `settings`."""

    label: str
    settings: type
    run: Callable[..., Any]
    presets: Mapping[str, Mapping[str, Value]] = field(default_factory=dict)

    def describe(self) -> dict[str, Setting]:
        return {each.name: each.metadata["setting"] for each in dataclasses.fields(self.settings)}

    def configure(self, values: Mapping[str, object]) -> Any:
        """The settings, with `values` checked and laid over the defaults."""
        known = self.describe()
        if unknown := sorted(values.keys() - known.keys()):
            raise Refusal(
                gettext_noop("There is no setting “%(name)s”. The settings are: %(known)s."),
                {"name": unknown[0], "known": ", ".join(known)},
            )
        return self.settings(**{name: known[name].parse(name, values[name]) for name in values})

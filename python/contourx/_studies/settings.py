"""The options that a user gave, for any methods."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .._base.arguments import choice
from .._base.errors import OptionWarning, warn
from .._method.options import Option
from .methods import METHODS, OPTIONS

_ALWAYS_TAKEN = ("seed", "threads")


@dataclass(frozen=True)
class Settings:
    given: Mapping[str, Any]  # What is absent keeps each method's own default.

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Settings":
        """Checks each at once: many sites would otherwise each find the same mistake."""
        for name, value in settings.items():
            check = OPTIONS[choice(name, "a setting", OPTIONS)].check
            if check is not None and value is not None:
                check(value, name)
        known = {"seed": 0, **settings}
        return cls({name: known[name] for name in OPTIONS if known.get(name) is not None})

    def arguments(self, options: Iterable[Option]) -> dict[str, Any]:
        return {o.argument or o.name: self.given[o.name] for o in options if o.name in self.given}

    def warn_of_unused(self, methods: Sequence[str]) -> None:
        for name in self.given:
            takers = [m for m, method in METHODS.items() if OPTIONS[name] in method.all_options]
            if name not in _ALWAYS_TAKEN and not set(takers) & set(methods):
                warn(
                    f"{name} has no effect on {', '.join(methods)}. It is for {', '.join(takers)}.",
                    OptionWarning,
                )

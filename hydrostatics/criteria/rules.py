"""Rule sets: ours and the user's, all read from TOML files."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TypeAlias

from ...offsets.errors import InputError, nearest
from .measures import Criterion

_OURS = Path(__file__).with_name("sets")


@dataclass(frozen=True)
class RuleSet:
    """Criteria that are checked together. Get one from `read_rules`."""

    name: str
    title: str
    criteria: tuple[Criterion, ...]
    path: str


Rules: TypeAlias = RuleSet | str | os.PathLike[str]


def read_rules(source: str | os.PathLike[str]) -> RuleSet:
    """One of our rule sets by its name, or the one in a TOML file."""
    ours = _our_names()
    if source in ours:
        return _our_set(str(source))
    if not os.path.exists(source) and Path(source).suffix.lower() != ".toml":
        raise InputError(
            f"There is no rule set {str(source)!r}. Did you mean {nearest(str(source), ours)!r}? "
            f"Give a TOML file or one of {', '.join(ours)}."
        )
    return _read(Path(source))


@cache
def _our_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in _OURS.glob("*.toml")))


@cache
def _our_set(name: str) -> RuleSet:
    return _read(_OURS / f"{name}.toml")


def _read(path: Path) -> RuleSet:
    from .rule_file import read_rule_file

    title, criteria = read_rule_file(path)
    return RuleSet(path.stem, title or path.stem, criteria, str(path))


def rule_sets(rules: Rules | Iterable[Rules] | None, *, flooded: bool) -> tuple[RuleSet, ...]:
    """The sets asked for, each once; by default those for an intact or a flooded ship."""
    if rules is None:
        rules = "marpol-damage" if flooded else "is2008-general"
    asked = [rules] if isinstance(rules, RuleSet | str | os.PathLike) else list(rules)
    if not asked:
        raise InputError("No rule set was given, so there is nothing to check.")
    return tuple(dict.fromkeys(item if isinstance(item, RuleSet) else read_rules(item) for item in asked))


def criteria_of(sets: Iterable[RuleSet], *, has_openings: bool) -> tuple[Criterion, ...]:
    """Every criterion that applies. An id that an earlier set has used gets its own set's name before it."""
    found: dict[str, Criterion] = {}
    for rules in sets:
        for rule in rules.criteria:
            key = rule.id
            while key in found:
                key = f"{rules.name}:{key}"
            if has_openings or rule.measure != "opening_height":
                found[key] = rule if key == rule.id else replace(rule, id=key)
    if not found:
        raise InputError("These rules ask only about openings, and she has none. Add them to the ship file.")
    return tuple(found.values())

"""The keys of a rule file, and their checks."""

import math
import re
from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, Field, create_model

from ...offsets.errors import InputError, nearest, within
from ..ship.documents import Table, read_document
from .measures import MEASURES, Criterion, Term
from .side import ANGLES
from .weather import GUST, PRESSURE

_NUMBER = r"\d{1,9}(?:\.\d*)?|\.\d+"
_TERM = re.compile(rf"(?:({_NUMBER})\*)?([a-z_]+)(?:([-+])({_NUMBER}))?")
_ALWAYS = ("id", "name", "measure", "at_least", "at_most", "if_deck_dry")


def _hint(word: str, choices: Collection[str]) -> str:
    return f"Did you mean {nearest(word, choices)!r}? There are: {', '.join(choices)}."


def _term(given: Any) -> Term:
    if type(given) in (int, float) and abs(given) < 1e9:
        return Term(float(given))
    match = _TERM.fullmatch("".join(given.split())) if isinstance(given, str) else None
    if match is None:
        raise ValueError(
            f'cannot read {given!r:.60}. Write a number without quotes, "flooding", "rest + 20" or '
            '"0.8 * deck_edge", or a list of such.'
        )
    factor, angle, sign, constant = match.groups()
    if angle not in ANGLES:
        raise ValueError(f"there is no angle {angle!r}. {_hint(angle, ANGLES)}")
    return Term(float(sign + constant) if sign else 0.0, angle, float(factor or 1))


def _terms(given: Any) -> tuple[Term, ...]:
    if given == []:
        raise ValueError("the list is empty.")
    return tuple(map(_term, given if isinstance(given, list) else [given]))


def _angles(given: Any) -> tuple[Term, ...]:
    terms = _terms(given)
    if any(abs(term.constant) > 180 for term in terms):
        raise ValueError("heel runs to 180 degrees at most.")
    return terms


def _measure(name: str) -> str:
    if name not in MEASURES:
        raise ValueError(f"there is no measure {name!r}. {_hint(name, MEASURES)}")
    return name


_Angles = Annotated[Any, AfterValidator(_angles)]
_Limits = Annotated[Any, AfterValidator(_terms)]
_KEYS: dict[str, Any] = {
    "id": (str, Field(min_length=1)),
    "name": (str, ""),
    "measure": (Annotated[str, AfterValidator(_measure)], ...),
    **dict.fromkeys(("at_least", "at_most"), (_Limits, ())),
    **dict.fromkeys(("from", "to", "at", "met_before"), (_Angles, ())),
    "if_deck_dry": (float | None, None),
    "pressure": (float, Field(PRESSURE, gt=0)),
    "gust": (float, Field(GUST, ge=1)),
    "below_deck": (float, Field(0.0, ge=0)),
}
_CriterionTable: Any = create_model("CriterionTable", __base__=Table, **_KEYS)


class _RuleTable(Table):
    title: str = ""
    criterion: list[_CriterionTable]


def read_rule_file(path: Path) -> tuple[str, tuple[Criterion, ...]]:
    """A rule file's title and criteria."""
    table = read_document(path, _RuleTable)
    criteria: dict[str, Criterion] = {}
    for item in table.criterion:
        with within(f"{path}: criterion {item.id!r}"):
            if item.id in criteria:
                raise InputError("an earlier criterion has this id. Give each its own.")
            criteria[item.id] = _criterion(item)
    if not criteria:
        raise InputError(f"{path} has no [[criterion]].")
    return table.title, tuple(criteria.values())


def _criterion(item: Any) -> Criterion:
    measure, start, limit = MEASURES[item.measure], getattr(item, "from"), item.at_least or item.at_most
    if unused := sorted(item.model_fields_set - {*_ALWAYS, *measure.keys}):
        takes = ", ".join(measure.keys) or "no keys of its own"
        raise InputError(f"the measure {item.measure!r} has no use for {unused[0]!r}. It takes {takes}.")
    if "at" in measure.keys and not item.at:
        raise InputError("the key 'at' is missing.")
    if bool(item.at_least) == bool(item.at_most):
        raise InputError("give one of the keys 'at_least' and 'at_most'.")
    if measure.unit != "deg" and any(term.angle for term in limit):
        raise InputError(f"the limit of {item.measure!r} must be a number, not an angle.")
    first = max((term.constant for term in start if not term.angle), default=-math.inf)
    last = min((term.constant for term in item.to if not term.angle), default=math.inf)
    if first >= last:
        raise InputError(f"'from' must be less than 'to', not {first:g} and {last:g}.")
    return Criterion(
        id=item.id,
        name=item.name or item.id,
        measure=item.measure,
        limit=limit,
        at_least=bool(item.at_least),
        start=start,
        stop=item.to or item.at,
        met_before=item.met_before,
        if_deck_dry=item.if_deck_dry,
        pressure=item.pressure,
        gust=item.gust,
        below_deck=item.below_deck,
    )

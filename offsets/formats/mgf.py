"""ShipX and VERES `.mgf`: four lines of text, Lpp, then sections with x aft of amidships."""

from ..model import Offsets, Particulars
from ..options import ReadOptions
from ..tables.log import Log
from .shared.lines import Lines, shape_of
from .shared.sections import Section, body_of, unit_of

DESCRIPTION = "ShipX/VERES geometry"
OPTIONS = ("unit", "ruled")

_TITLES = 4  # lines of text; a file that is named or said to be .mgf may have more or fewer
_SHORT = 0.06  # of Lpp; more than one station spacing is missing at an end


def recognises(text: str) -> bool:
    return _begins_at(text, _TITLES)


def _begins_at(text: str, line: int) -> bool:
    return shape_of(text, start=line)[:5] == [1, 1, 1, 1, 2]


def read(text: str, options: ReadOptions) -> Offsets:
    log = Log("")
    scale = unit_of(options, "m", "as the format has it", log)
    lines = Lines(text, start=next((n for n in (_TITLES, *range(10)) if _begins_at(text, n)), _TITLES))
    lpp = lines.numbers(1, "Lpp", exact=True)[0] * scale
    if lpp <= 0:
        raise lines.error(f"Lpp must be above zero, not {lpp:g}.")
    sections = []
    while lines.peek() is not None:
        label = f"{lines.numbers(1, 'the number of a section', exact=True)[0]:g}"
        line, what = lines.number, f"section {label}"
        x = lines.numbers(1, f"the x of {what}", exact=True)[0]
        points = lines.pairs(lines.numbers(1, f"the number of points of {what}", exact=True)[0], what)
        sections.append(Section(lpp / 2 - x * scale, (points * scale,), line, label))
    body = body_of(sections, scale, options, log)
    aft, fore = body.stations[0].x, body.stations[-1].x
    if max(aft, lpp - fore) > _SHORT * lpp:
        log.warn(
            f"The sections run only from x = {aft:g} to {fore:g} m of an Lpp of {lpp:g} m. Is the "
            "file cut short?"
        )
    log.fact("direction", "x runs aft from amidships in the file; turned, and moved to the aft perpendicular")
    return Offsets(
        (body,), Particulars(name=lines.lines[0].strip(' \t,;"'), lpp=lpp), log.reading(DESCRIPTION)
    )

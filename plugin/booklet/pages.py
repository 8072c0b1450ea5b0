"""The pages: cover, contents, running heads, page numbers and bookmarks.

Page numbers are PDF forms, placed as the pages are set and filled in after the last, so one pass is enough.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageBreak, PageTemplate

from ..drawing import SMALL, Box, Figure, flowable, pens, text_width
from ..drawing.lettering import fitted, font
from .blocks import BODY, HEIGHT, WIDTH, Block, Heading
from .chapter import Chapter

TITLE = "Trim and stability booklet"
PAPER = 210.0, 297.0
_AREA = Box(21, 21, 21 + WIDTH, 21 + HEIGHT)
_RULE = pens.Pen(0.2, pens.GREY)


def _within(text: str, width: float, size: float, bold: bool = False) -> str:
    """Cut short with dots, to be no longer than `width`."""
    while text_width(text, size, bold) > width:
        text = f"{text[: min(len(text) - 2, 200)]}…"
    return text


class _Entry(Block):
    """A line of the contents, which links to its heading."""

    def __init__(self, heading: Heading) -> None:
        self.heading = heading
        super().__init__(4.3, before=0 if heading.level else 1.8)

    def fill(self, figure: Figure, box: Box) -> None:
        heading, bold = self.heading, not self.heading.level
        start = 9 if bold else 21
        title = _within(heading.title, WIDTH - start - 16, BODY, bold)
        figure.text(0 if bold else 9, 1, heading.number, size=BODY, bold=bold)
        figure.text(start, 1, title, size=BODY, bold=bold)
        leader = [(WIDTH - 8, 1), (start + text_width(title, BODY, bold) + 2, 1)]
        figure.line(leader, pens.Pen(0.25, pens.GREY, (0.25, 1.2)))

    def draw(self) -> None:
        super().draw()
        self.canv.doForm(f"entry{self.heading.number}")
        self.canv.linkRect("", self.heading.number, (0, 0, self.width, self.height), relative=1, thickness=0)


class _Document(BaseDocTemplate):
    def __init__(self, path: Path, ship: str, footer: str) -> None:
        super().__init__(
            str(path),
            pagesize=(PAPER[0] * mm, PAPER[1] * mm),
            pageCompression=1,
            initialFontName=font().fontName,
            title=f"{ship}: {TITLE.lower()}",
            author="",
            subject="Not class-approved",
            creator="loftsman",
            lang="en",
        )
        frame = Frame(_AREA.left * mm, _AREA.bottom * mm, WIDTH * mm, HEIGHT * mm, 0, 0, 0, 0)
        self.addPageTemplates(PageTemplate("page", [frame], onPageEnd=self._head_and_foot))
        self._ship, self._footer, self._doSave = ship, footer, False
        self._under, self._running = "", ""
        self.places: list[tuple[Heading, int]] = []

    def afterFlowable(self, block: Flowable) -> None:
        if isinstance(block, Heading):
            self._under, key = block.label, block.number or block.title
            self.canv.bookmarkHorizontalAbsolute(key, self.frame._y + block.height + 10 * mm)
            self.canv.addOutlineEntry(block.label, key, block.level)
            self.places.append((block, self.page))
        if isinstance(block, Block) or hasattr(block, "page"):
            self._running = self._running or self._under

    def _head_and_foot(self, canvas: Canvas, _: Any) -> None:
        running, self._running = self._running, ""
        if self.page == 1:
            return
        figure, (left, right) = Figure(*PAPER), (_AREA.left, _AREA.right)
        style: dict[str, Any] = {"size": SMALL, "colour": pens.GREY}
        figure.text(left, 282, f"{_within(self._ship, 55, SMALL)}: {TITLE.lower()}", **style)
        figure.text(right, 282, _within(running, 75, SMALL), align="right", **style)
        figure.text(left, 11.5, fitted(self._footer, 140, 0, SMALL)[0][0], **style)
        for height in (280, 15):
            figure.line([(left, height), (right, height)], _RULE)
        flowable(figure).drawOn(canvas, 0, 0)
        canvas.doForm(f"page{self.page}")

    def _number(self, form: str, x: float, y: float, text: str, **style: Any) -> None:
        figure = Figure(*PAPER)
        figure.text(x, y, text, align="right", **style)
        self.canv.beginForm(form)
        flowable(figure).drawOn(self.canv, 0, 0)
        self.canv.endForm()

    def finish(self) -> None:
        for page in range(2, self.page + 1):
            self._number(f"page{page}", _AREA.right, 11.5, f"Page {page} of {self.page}", size=SMALL)
        for heading, page in self.places:
            if heading.number:
                self._number(f"entry{heading.number}", WIDTH, 1, str(page), size=BODY, bold=not heading.level)
        self.canv.showOutline()
        self.canv.save()


def typeset(path: Path, cover: Figure, chapters: Sequence[Chapter], *, ship: str, footer: str) -> int:
    """Write the PDF. Returns its count of pages."""
    registerFont(font())
    body = [block for chapter in chapters for block in chapter.story]
    contents = [_Entry(block) for block in body if isinstance(block, Heading)]
    document = _Document(path, ship, footer)
    document.build([flowable(cover), PageBreak(), Heading("", "Contents", 0), *contents, PageBreak(), *body])
    document.finish()
    return document.page

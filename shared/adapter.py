"""The loop of `text` and `rows`, which joins the reader, their steps and the writer."""

from __future__ import annotations

from .dc_lr import Input
from .reporter import report
from .writer import Writer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .arguments import Settings
    from .forms import Pieces, Remarks
    from .pump import Outcome

    Convert = Callable[[Pieces, Remarks], Pieces]


def run(applet: str, convert: Convert, names: list[bytes], settings: Settings) -> Outcome:
    out, quiet = Writer(), not settings.notes
    notes: list[tuple[str, Remarks]] = []
    for name in names or [b"-"]:
        remarks: Remarks = {}
        with Input(name, timed=True) as source:
            for block in convert(source.reads(), remarks):
                out.write(block)
                out.flush()  # The next read may block.
                if source.live and (remarks or notes) and not quiet:
                    report(applet, f"note: {_line(notes or [(source.label, remarks)])}")
                    quiet = True
        if remarks:
            notes.append((source.label, remarks))
    return out.total > 0, "" if quiet or not notes else _line(notes)


def _line(notes: list[tuple[str, Remarks]]) -> str:
    (label, remarks), *others = notes
    more = f"; {len(others)} more of the inputs would draw a note" if others else ""
    return f"{label}: {'; '.join(remarks.values())}{more}"

"""Closing widgets: all the parts of one, and those left from the last run of a notebook cell."""

import sys
from collections.abc import Callable, Collection
from typing import Any

_made_by: dict[str, tuple[str, list[Callable[[], None]]]] = {}  # cell: its run, what that made


def close_all(widget: Any, sparing: Collection[Any] = ()) -> None:
    """Close a widget with its children, layout and style, which are widgets too."""
    if widget is None or widget in sparing:
        return
    parts = [
        *getattr(widget, "children", ()),
        *(getattr(widget, n, None) for n in ("layout", "style")),
    ]
    widget.close()
    for part in parts:
        close_all(part, sparing)


def close_on_rerun(close: Callable[[], None]) -> None:
    """Close what earlier runs of this cell made, and call `close` when it is next run."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    request = getattr(shell, "parent_header", None) or {}
    if request.get("header", {}).get("msg_type") != "execute_request":
        return
    # Not every front end names its cells. A cell's text is the next best thing.
    metadata = request.get("metadata", {})
    cell = metadata.get("cellId") or metadata.get("colab", {}).get("cell_id")
    cell, run = cell or request["content"]["code"], request["header"]["msg_id"]
    last_run, closers = _made_by.get(cell, (run, []))
    while closers and last_run != run:
        closers.pop()()
    _made_by[cell] = run, [*closers, close]

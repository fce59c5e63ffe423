"""Closing widgets, which the kernel otherwise keeps for ever."""

import ipywidgets as widgets
from IPython import get_ipython

_MADE_BY_CELL: dict[str, tuple[str, list[widgets.Widget]]] = {}


def close_tree(widget: widgets.Widget) -> None:
    """Close everything inside a widget, and its layout and style."""
    for child in getattr(widget, "children", ()):
        close_tree(child)
        child.close()
    for name in ("layout", "style"):
        if isinstance(part := getattr(widget, name, None), widgets.Widget):
            part.close()


def close_when_cell_reruns(widget: widgets.Widget) -> None:
    """Close what an earlier run of the current cell made, and note that this run made `widget`."""
    request = getattr(get_ipython(), "parent_header", None) or {}
    cell = request.get("metadata", {}).get("cellId")
    if cell is None:
        return
    run = request["header"]["msg_id"]
    earlier_run, made = _MADE_BY_CELL.get(cell, (run, []))
    if earlier_run != run:
        while made:
            made.pop().close()
    _MADE_BY_CELL[cell] = (run, [*made, widget])

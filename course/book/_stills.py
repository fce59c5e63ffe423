"""Run a lesson, and keep what a reader without a kernel can see."""

import tempfile
from collections.abc import Callable, Mapping
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError
from nbformat import NotebookNode

from course._errors import CourseError

SECONDS_PER_CELL = 120
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"

Caption = Callable[[Mapping[str, Any]], str]


def run(notebook: NotebookNode, name: str, caption: Caption) -> None:
    """Fill in a notebook's outputs, with each widget as its still picture or text.

    `caption` turns what a widget says of itself (a lab's `readouts`, a quick check's `answer`)
    into the Markdown that goes below it.
    """
    # With no folders to search, "python3" is this interpreter, whatever the user has registered.
    kernels = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        client = NotebookClient(
            notebook,
            km=kernels,
            timeout=SECONDS_PER_CELL,
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
            resources={"metadata": {"path": scratch}},
            extra_arguments=["--log-level=ERROR"],
        )
        try:
            client.execute(cleanup_kc=True)
        except (CellExecutionError, CellTimeoutError) as error:
            raise CourseError(f"{name} did not run. {error}") from None
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [kept for out in cell.outputs for kept in _still(out, name, caption)]


def _still(output: NotebookNode, name: str, caption: Caption) -> list[NotebookNode]:
    if output.get("data", {}).pop(WIDGET_VIEW, None) is None:
        return [output]
    said = output.metadata.pop("course", {})
    if said.get("errors"):
        raise CourseError(f"A lab in {name} failed: {'; '.join(said['errors'])}")
    return [output, nbformat.v4.new_output("display_data", {"text/markdown": caption(said)})]

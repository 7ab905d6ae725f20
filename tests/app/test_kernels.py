import asyncio
import logging
import time

from nbformat.v4 import new_code_cell
from small_course import write_notebook
from voila.execute import VoilaExecutor

from macrolab.app import kernels as module
from macrolab.app.course import Course
from macrolab.app.kernels import Kernels, run_lesson


def run(folder, *cells):
    async def in_a_kernel():
        kernels = Kernels(logging.getLogger(__name__))
        try:
            return await asyncio.wait_for(run_lesson(kernels, "kernel", Course(folder).lessons()[0]), 60)
        finally:
            await kernels.shutdown_all(now=True)
            kernels.close()

    write_notebook(folder / "lesson.ipynb", *map(new_code_cell, cells))
    return asyncio.run(in_a_kernel())


def test_a_busy_server_does_not_miss_the_end_of_a_cell_with_an_output_widget(tmp_path, monkeypatch):
    def slowly(self, *arguments):
        time.sleep(0.1)
        return process(self, *arguments)

    process = VoilaExecutor.process_message
    monkeypatch.setattr(VoilaExecutor, "process_message", slowly)
    cell = "import ipywidgets\nwith ipywidgets.Output():\n    print(1, flush=True)\n    print(2)"
    assert "the end" in run(tmp_path, cell, cell, cell, "print('the end')")[3]


def test_a_lesson_runs_where_kernels_cannot_be_forked(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "CAN_FORK", False)
    assert "ipykernel_launcher" in run(tmp_path, "import sys; print(sys.argv[0])")[0]

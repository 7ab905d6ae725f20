"""A process that imports the heavy libraries once and then forks a kernel for each line that it reads.

It runs as a script and imports nothing of macrolab's, so every kernel sees the lessons' code as it is saved now.
A line is JSON, `{"arguments": [...], "cwd": "..."}`, and the reply is a line with the kernel's process id.
"""

import gc
import importlib
import json
import os
import signal
import sys
import warnings

_SHARED = (
    "numpy",
    "scipy.linalg",
    "pandas",
    "ipykernel.kernelapp",
    "ipywidgets",
    "anywidget",
    "latex2mathml.converter",
)


def _fork_until_child() -> dict:
    """Returns only in a new process, with its order. The parent exits when the server closes the pipe."""
    with os.fdopen(os.dup(1), "w") as replies:
        # Whatever a library or a kernel prints must not be taken for a reply.
        os.dup2(2, 1)
        # No debugger can attach to a lesson, so ipykernel is told that there is none to load.
        sys.modules["debugpy"] = None  # type: ignore[assignment]
        for name in _SHARED:
            importlib.import_module(name)
        # The collector would write to every object, and so make each kernel copy the pages that they share.
        gc.freeze()
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        for line in sys.stdin:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                child = os.fork()
            if not child:
                return json.loads(line)
            print(child, file=replies, flush=True)
    sys.exit()


def _become_kernel(arguments: list[str], cwd: str, parent: int) -> None:
    import ipywidgets
    import numpy as np
    from ipykernel.kernelapp import IPKernelApp

    os.setsid()
    os.chdir(cwd)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    np.random.seed()  # noqa: NPY002  Otherwise every visitor would draw the same "random" numbers.
    kernel = IPKernelApp.instance(parent_handle=parent)
    kernel.initialize(arguments)
    # ipywidgets does this as it is imported, but there was no kernel then.
    ipywidgets.register_comm_target()
    kernel.start()


if __name__ == "__main__":
    del sys.path[0]  # This folder, whose modules must not hide an author's own.
    this_process = os.getpid()
    _become_kernel(**_fork_until_child(), parent=this_process)

"""Kernels forked from one process, which start sooner than new interpreters and share most of their memory."""

import asyncio
import contextlib
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.provisioning import LocalProvisioner

# macOS's own libraries do not survive a fork, and Windows has none.
CAN_FORK = sys.platform == "linux"


class Forker:
    """The server's end of forker.py, which is started when first needed, and again if it has died."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None
        self._turn = asyncio.Lock()

    async def fork(self, arguments: list[str], cwd: str, env: dict[str, str]) -> int:
        async with self._turn:
            return await asyncio.to_thread(self._ask, json.dumps({"arguments": arguments, "cwd": cwd}), env)

    def _ask(self, order: str, env: dict[str, str]) -> int:
        if self._process is None or self._process.poll() is not None:
            self.close()
            # In a session of its own, it leaves Ctrl+C to the server.
            command = [sys.executable, str(Path(__file__).with_name("forker.py"))]
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=env, start_new_session=True
            )
        assert self._process.stdin and self._process.stdout
        print(order, file=self._process.stdin, flush=True)
        if reply := self._process.stdout.readline():
            return int(reply)
        raise RuntimeError("The process that starts kernels has stopped.")

    def close(self) -> None:
        if self._process is not None:
            with contextlib.suppress(BrokenPipeError), self._process:
                self._process.kill()
            self._process = None


class _ForkedProcess(psutil.Process):
    """As much of `Popen` as a provisioner uses, for a process that is not our own child."""

    stdin = stdout = stderr = None

    def poll(self) -> int | None:
        with contextlib.suppress(psutil.NoSuchProcess):
            if self.is_running() and self.status() != psutil.STATUS_ZOMBIE:
                return None
        return 0

    def wait(self, timeout: float | None = None) -> int:
        """Called only once `poll` has seen the end. The forker collects its own children."""
        return 0

    def send_signal(self, sig: int) -> None:
        with contextlib.suppress(psutil.NoSuchProcess):
            super().send_signal(sig)


class ForkProvisioner(LocalProvisioner):
    process: Any
    pid: Any
    pgid: Any

    def __init__(self, forker: Forker, **options: Any) -> None:
        super().__init__(**options)
        self.forker = forker

    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        self.pid = self.pgid = await self.forker.fork(cmd[cmd.index("-f") :], options["cwd"], options["env"])
        self.process = _ForkedProcess(self.pid)
        return self.connection_info

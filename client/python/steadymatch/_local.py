"""A private server, for a first try, a notebook or a test."""

import os
import re
import shutil
import subprocess
import tempfile
import time
import weakref
from pathlib import Path

import grpc

from steadymatch._client import Client
from steadymatch._transport import Error

_PROGRAM = "steadymatch-server"
_START_SECONDS = 60
_STOP_SECONDS = 10
# A socket's whole path may have about a hundred bytes, and gRPC reads it as a URL.
_FIT_FOR_A_SOCKET = re.compile(r"[\w./-]{1,70}", re.ASCII)


def local(*, database: str | os.PathLike[str] | None = None,
          program: str | os.PathLike[str] | None = None, timeout: float = 1800) -> Client:
    """Starts a server that only this user can reach, and returns its client.

    The server stops when the client is closed or Python ends. What it stores goes with it, unless
    `database` names an SQLite file or a PostgreSQL URL. `program` is the path of
    steadymatch-server, if that is not on the PATH.
    """
    if database == "":
        raise ValueError("database: is empty; give None for a server that keeps nothing")
    found = shutil.which(_PROGRAM if program is None else os.fspath(program))
    if found is None and program is not None:
        raise FileNotFoundError(f"program: {os.fspath(program)} is not a program that can be run")
    if found is None:
        raise FileNotFoundError(f"{_PROGRAM} is not on the PATH; install the steadymatch package, "
                                f'or give its path: program="build/{_PROGRAM}"')
    return _LocalClient(_Server(found, None if database is None else os.fspath(database)), timeout)


class _Server:
    def __init__(self, program: str, database: str | None) -> None:
        is_fit = _FIT_FOR_A_SOCKET.fullmatch(tempfile.gettempdir())
        folder = Path(tempfile.mkdtemp(prefix="steadymatch-", dir=None if is_fit else "/tmp"))
        self.address = f"unix:{folder}/socket"
        # The variables of a real deployment must not reach this server. Arguments are no place for
        # a database's password.
        environment = {name: value for name, value in os.environ.items()
                       if not name.startswith("STEADYMATCH_")}
        environment["STEADYMATCH_DATABASE"] = ":memory:" if database is None else database
        with open(folder / "log", "wb") as log:
            # In a session of its own, so that Ctrl-C interrupts a call and leaves the server.
            process = subprocess.Popen(
                [program, "--listen", self.address, "--address-file", folder / "ready",
                 "--stop-when-stdin-closes", "--drain-seconds", "0", "--log-level", "warning"],
                env=environment, stdin=subprocess.PIPE, stdout=log, stderr=log,
                start_new_session=True)
        self.stop = weakref.finalize(self, _stop, process, folder, os.getpid())
        try:
            _wait_until_ready(process, folder)
        except BaseException:
            self.stop()
            raise


class _LocalClient(Client):
    def __init__(self, server: _Server, timeout: float) -> None:
        super().__init__(server.address, timeout=timeout, retry_window=3)
        self._server = server

    def close(self) -> None:
        super().close()
        self._server.stop()


def _wait_until_ready(process: "subprocess.Popen[bytes]", folder: Path) -> None:
    deadline = time.monotonic() + _START_SECONDS
    while not (folder / "ready").exists():
        if process.poll() is not None or time.monotonic() > deadline:
            said = (folder / "log").read_text(errors="replace").strip()
            raise Error(grpc.StatusCode.UNAVAILABLE, f"{_PROGRAM} did not start: {said}")
        time.sleep(0.01)


def _stop(process: "subprocess.Popen[bytes]", folder: Path, owner: int) -> None:
    if os.getpid() != owner:  # A forked child shares the server, and leaves it running.
        return
    process.terminate()
    try:
        process.communicate(timeout=_STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    shutil.rmtree(folder, ignore_errors=True)

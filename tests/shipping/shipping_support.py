"""Real servers and databases for the tests of what is shipped, each gone when its test ends."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BUILD_DIR", SOURCE / "build")).resolve()
KEY = "a-key-for-the-tests-alone"
PATIENCE_SECONDS = 240
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items()
       if not name.startswith(("STEADYMATCH_", "PG", "PYTHONPATH"))},
    "PATH": f"{BUILD}:{SOURCE / 'node_modules/.bin'}:{os.environ['PATH']}",
}
# PostgreSQL refuses to run as root.
_AS_POSTGRES: dict[str, Any] = (
    {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {})


def output_of(*command: str | Path, env: Mapping[str, str] | None = None, **options: Any) -> str:
    done = subprocess.run(command, env={**ENVIRONMENT, **(env or {})}, capture_output=True,
                          text=True, timeout=PATIENCE_SECONDS, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command[0]} failed:\n{done.stdout}{done.stderr}")
    return str(done.stdout)


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError("waited in vain")
        time.sleep(0.02)


def _postgres_tool(name: str) -> Path:
    return Path(output_of("pg_config", "--bindir").strip()) / name


class ShippingTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = self.new_folder()

    def new_folder(self) -> Path:
        return Path(self.enterContext(tempfile.TemporaryDirectory()))

    def reserve_port(self) -> int:
        """A port of 127.0.0.1 that refuses connections, and that only the test will listen on."""
        holder = self.enterContext(socket.socket())
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        return int(holder.getsockname()[1])

    def launch(self, *command: str | Path, ready: str, env: Mapping[str, str] | None = None,
               stop: int = signal.SIGKILL, **options: Any) -> subprocess.Popen[bytes]:
        """Returns once the process has written `ready`."""
        log = self.new_folder() / "log"
        with log.open("w") as file:
            process = subprocess.Popen(command, env={**ENVIRONMENT, **(env or {})}, stdout=file,
                                       stderr=file, cwd=options.pop("cwd", self.folder), **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.send_signal, stop)
        wait_until(lambda: ready in log.read_text() or process.poll() is not None)
        self.assertIsNone(process.poll(), log.read_text())
        return process

    def start_server(self) -> str:
        """Returns the address of a server that asks for KEY."""
        address = f"127.0.0.1:{self.reserve_port()}"
        (self.folder / "keys").write_text(f"writer {KEY}\n")
        self.launch("steadymatch-server", "--listen", address, "--keys-file", "keys",
                    ready="listening on")
        return address

    def start_postgres(self, user: str, password: str,
                       database: str) -> tuple[subprocess.Popen[bytes], str]:
        """Returns the process and its address."""
        folder = self._new_postgres_folder()
        (folder / "password").write_text(password)
        (folder / "password").chmod(0o644)  # For PostgreSQL's user. The folder is private.
        output_of(_postgres_tool("initdb"), "--pgdata=data", f"--username={user}",
                  "--pwfile=password", "--auth=scram-sha-256", "--locale=C", "--encoding=UTF8",
                  "--no-sync", cwd=folder, **_AS_POSTGRES)
        process, address = self._launch_postgres(folder, ready="ready to accept connections")
        output_of(_postgres_tool("createdb"), database,
                  f"--maintenance-db=postgresql://{user}@{address}/postgres",
                  env={"PGPASSWORD": password})
        return process, address

    def start_standby(self, url_of_primary: str) -> tuple[subprocess.Popen[bytes], str]:
        """Returns the process and its address."""
        folder = self._new_postgres_folder()
        output_of(_postgres_tool("pg_basebackup"), f"--dbname={url_of_primary}", "--pgdata=data",
                  "--write-recovery-conf", "--checkpoint=fast", "--no-sync", cwd=folder,
                  **_AS_POSTGRES)
        return self._launch_postgres(folder, ready="ready to accept read-only connections")

    def _new_postgres_folder(self) -> Path:
        folder = self.new_folder()
        if _AS_POSTGRES:
            shutil.chown(folder, **_AS_POSTGRES)
        return folder

    def _launch_postgres(self, folder: Path, ready: str) -> tuple[subprocess.Popen[bytes], str]:
        port = str(self.reserve_port())
        process = self.launch(
            _postgres_tool("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", "", "-F",
            ready=ready, stop=signal.SIGQUIT, cwd=folder, **_AS_POSTGRES)
        return process, f"127.0.0.1:{port}"

"""Runs the built command and server as processes, in a folder of each test's own."""

import json
import os
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

Json = dict[str, Any]

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BUILD_DIR", SOURCE / "build")).resolve()
COMMAND = str(BUILD / "steadymatch")
EXAMPLE = str(SOURCE / "examples" / "residency.json")
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if not name.startswith("STEADYMATCH_")}
PATIENCE_SECONDS = 120


def market_of(applicants: dict[str, list[str]], programs: dict[str, list[str]],
              **fields: Any) -> Json:
    def side(lists: dict[str, list[str]]) -> list[Json]:
        return [{"id": name, "preferences": choices} for name, choices in lists.items()]

    return {"applicants": side(applicants), "programs": side(programs), **fields}


def paper_market() -> Json:
    """Three stable matchings, of which the best changes at nu = 5/11."""
    return market_of(
        {"m1": ["w1", "w2", "w3"], "m2": ["w2", "w3", "w1"], "m3": ["w3", "w1", "w2"]},
        {"w1": ["m2", "m3", "m1"], "w2": ["m3", "m1", "m2"], "w3": ["m1", "m2", "m3"]},
        leave_model={"single": {"applicants": {"m1": 0.75}}})


def matching_of(**places: str) -> Json:
    return {"assignments": [{"applicant": a, "program": p} for a, p in places.items()]}


def places_of(matching: Json) -> dict[str, str]:
    return {pair["applicant"]: pair["program"] for pair in matching["assignments"]}


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.environment = dict(ENVIRONMENT)
        self.write("paper.json", paper_market())

    def write(self, name: str, content: Json | str) -> str:
        text = content if isinstance(content, str) else json.dumps(content)
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def execute(self, *words: str, stdout: int | IO[str] = subprocess.PIPE,
                ) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [COMMAND, *words], cwd=self.folder, env=self.environment, stdin=subprocess.DEVNULL,
            stdout=stdout, stderr=subprocess.PIPE, encoding="utf-8", timeout=PATIENCE_SECONDS)

    def output(self, *words: str) -> str:
        done = self.execute(*words)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def answer(self, *words: str) -> Json:
        answer: Json = json.loads(self.output(*words, "--json"))
        return answer

    def assert_refused(self, naming: str, *words: str, code: int = 1) -> None:
        done = self.execute(*words)
        self.assertEqual((done.returncode, done.stdout), (code, ""), done.stderr)
        self.assertIn(naming, done.stderr)

    def start_server(self, *flags: str) -> None:
        """Starts a server on a free port, and points later commands at it."""
        address = self.folder / "address"
        address.unlink(missing_ok=True)
        self.server = server = subprocess.Popen(
            [BUILD / "steadymatch-server", "--listen", "127.0.0.1:0", "--address-file", address,
             "--database", "store.db", *flags],
            cwd=self.folder, env=ENVIRONMENT,
            stderr=self.enterContext((self.folder / "server.log").open("w")))
        self.addCleanup(server.wait)
        self.addCleanup(server.kill)
        self.wait_until(lambda: address.exists() or server.poll() is not None)
        self.assertIsNone(server.poll(), self.server_log())
        self.environment["STEADYMATCH_SERVER"] = address.read_text().strip()

    def restart_server(self) -> None:
        self.server.kill()
        self.server.wait()
        self.start_server()

    def server_log(self) -> str:
        return (self.folder / "server.log").read_text()

    def wait_until(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            self.assertLess(time.monotonic(), deadline, "waited in vain")
            time.sleep(0.01)

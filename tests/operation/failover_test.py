"""A server whose primary database freezes, and whose standby takes over."""

import contextlib
import os
import re
import signal
import sys
import time
from pathlib import Path

from operation_support import MARKET, Code, OperationTest, Server, api, code_of
from shipping_support import output_of

TIMEOUT_SECONDS = int(os.environ.get("FAILOVER_TIMEOUT_SECONDS", "3"))
CONNECTIONS = 8
# One timeout should do. A server that finds each stale connection by itself takes longer than this.
PATIENCE_SECONDS = CONNECTIONS * TIMEOUT_SECONDS


def url_of(*addresses: str) -> str:
    return f"postgresql://match:secret@{','.join(addresses)}/match"


def sql(address: str, statement: str) -> str:
    return output_of("psql", "--no-psqlrc", "-Atc", statement, url_of(address)).strip()


def children_of(parent: int) -> list[int]:
    children = []
    for status in Path("/proc").glob("[0-9]*/status"):
        with contextlib.suppress(OSError):  # It has ended.
            if re.search(rf"^PPid:\s+{parent}$", status.read_text(), re.M):
                children.append(int(status.parent.name))
    return children


class FailoverTest(OperationTest):
    def setUp(self) -> None:
        super().setUp()
        self.primary_process, self.primary = self.start_postgres("match", "secret", "match")
        _, self.standby = self.start_standby(url_of(self.primary))

    def start_with_full_pool(self, url_settings: str = "") -> Server:
        server: Server = self.start(
            "--database", url_of(self.primary, self.standby) + url_settings,
            "--database-timeout", str(TIMEOUT_SECONDS), "--database-connections", str(CONNECTIONS))
        server.create()
        sessions = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'steadymatch'"
        self.soon(lambda: Code.OK in self.call_at_once(server)
                  and int(sql(self.primary, sessions)) == CONNECTIONS)
        written = sql(self.primary, "SELECT pg_current_wal_lsn()")
        self.soon(lambda: sql(self.standby, f"SELECT pg_last_wal_replay_lsn() >= '{written}'")
                  == "t")
        return server

    def call_at_once(self, server: Server, timeout: float | None = None) -> set[Code]:
        calls = [server.stub.ListMarkets.future(api.ListMarketsRequest(), timeout=timeout)
                 for _ in range(4 * CONNECTIONS)]
        return {call.code() for call in calls}

    def freeze(self, process: int) -> None:
        with contextlib.suppress(ProcessLookupError):
            os.kill(process, signal.SIGSTOP)
            self.addCleanup(os.kill, process, signal.SIGCONT)

    def freeze_primary(self) -> None:
        """Its sockets stay open, and the kernel still accepts connections for it."""
        self.frozen_at = time.monotonic()
        self.freeze(self.primary_process.pid)
        for child in children_of(self.primary_process.pid):
            self.freeze(child)

    def promote_standby(self) -> None:
        self.assertEqual(sql(self.standby, "SELECT pg_promote()"), "t")

    def check_recovered(self, server: Server) -> None:
        print(f"{self.id()}: served again {time.monotonic() - self.frozen_at:.1f} s after the "
              f"freeze, with --database-timeout {TIMEOUT_SECONDS}", file=sys.stderr)
        self.assertEqual(server.get().applicants, MARKET.applicants)
        server.create("later")
        self.assertEqual(sql(self.standby, "SELECT count(*) FROM steadymatch_records"), "2")
        self.soon(lambda: server.healthy("readiness"))

    def test_the_whole_pool_is_dropped_after_one_timeout(self) -> None:
        # A new connection that tried the frozen host first would outlast the test.
        server = self.start_with_full_pool("?connect_timeout=3600")
        self.freeze_primary()
        self.promote_standby()
        self.assertIn(code_of(server.get), (Code.UNAVAILABLE, Code.OK))
        self.assertEqual(self.call_at_once(server), {Code.OK})
        self.check_recovered(server)

    def test_the_server_recovers_with_no_call_to_prompt_it(self) -> None:
        server = self.start_with_full_pool()
        self.freeze_primary()
        self.promote_standby()
        self.soon(lambda: "info ready" in server.log().partition("not ready")[2],
                  seconds=PATIENCE_SECONDS)
        self.assertEqual(server.log().count("not ready"), 1)
        self.check_recovered(server)

    def test_calls_that_expire_meanwhile_do_not_hold_the_pool(self) -> None:
        server = self.start_with_full_pool()
        self.freeze_primary()
        self.assertEqual(self.call_at_once(server, timeout=0.3), {Code.DEADLINE_EXCEEDED})
        self.promote_standby()
        self.soon(lambda: self.call_at_once(server, timeout=1) == {Code.OK},
                  seconds=PATIENCE_SECONDS)
        self.check_recovered(server)

    def test_a_standby_that_is_promoted_late_is_found(self) -> None:
        server = self.start_with_full_pool()
        self.freeze_primary()
        for _ in range(2):
            self.assertEqual(self.call_at_once(server), {Code.UNAVAILABLE})
        self.assertTrue(server.healthy("liveness"))
        self.assertFalse(server.healthy("readiness"))
        self.promote_standby()
        self.soon(lambda: self.call_at_once(server) == {Code.OK}, seconds=PATIENCE_SECONDS)
        self.check_recovered(server)

"""A server whose database is held up, emptied, read-only or misnamed."""

import collections
import os
import re
import shlex
import signal
import sqlite3
import subprocess
import time

from operation_support import MARKET, Code, OperationTest, api, code_of
from shipping_support import ENVIRONMENT, SOURCE, output_of

DELETE = api.DeleteMarketRequest(name="markets/m", force=True)
PATIENT = ("--database-timeout", "600")


class PostgresTest(OperationTest):
    def setUp(self):
        super().setUp()
        _, address = self.start_postgres("match", "secret", "match")
        self.url = f"postgresql://match:secret@{address}/match"

    def sql(self, statement):
        return output_of("psql", "--no-psqlrc", "-Atc", statement, self.url).strip()

    def hold(self, statement):
        """Keeps the statement's locks until the returned function is called."""
        session = self.enterContext(subprocess.Popen(
            ["psql", "--no-psqlrc", "-Atq", "-v", "ON_ERROR_STOP=1", self.url], env=ENVIRONMENT,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True))
        print(f"BEGIN; {statement}; SELECT 'held';", file=session.stdin, flush=True)
        self.assertIn("held\n", iter(session.stdout.readline, ""))
        return session.communicate

    def waiting_sessions(self):
        return int(self.sql("SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock'"))

    def delete_late(self, timeout):
        """Holds up a deletion on one replica while the other deletes and creates the market."""
        slow = self.start("--database", self.url, "--database-connections", "1", *PATIENT)
        other = self.start("--database", self.url)
        other.create("m")
        other.create("obstacle")
        release = self.hold("SELECT FROM steadymatch_records WHERE id = 'obstacle' FOR UPDATE")
        obstacle = slow.stub.DeleteMarket.future(api.DeleteMarketRequest(name="markets/obstacle"))
        self.soon(lambda: self.waiting_sessions() == 1)
        late = slow.stub.DeleteMarket.future(DELETE, timeout=timeout)
        time.sleep(1)  # Nothing shows that it has arrived.
        other.stub.DeleteMarket(DELETE)
        other.create("m")
        saved = other.stub.Solve(api.SolveRequest(market="markets/m", matching_id="x"))
        release()
        obstacle.result()
        self.soon(lambda: slow.log().count("method=DeleteMarket") == 2)
        self.assertEqual(other.stub.GetMatching(api.GetMatchingRequest(name=saved.name)), saved)
        return late.code()

    def test_an_expired_deletion_never_runs(self):
        self.assertEqual(self.delete_late(timeout=0.5), Code.DEADLINE_EXCEEDED)

    def test_a_slow_deletion_spares_a_market_created_since(self):
        self.assertEqual(self.delete_late(timeout=None), Code.NOT_FOUND)

    def test_a_write_that_expires_midway_is_not_committed(self):
        server = self.start("--database", self.url, *PATIENT)
        release = self.hold("LOCK steadymatch_chunks")
        self.assertEqual(code_of(server.create, timeout=1), Code.DEADLINE_EXCEEDED)
        self.soon(lambda: self.waiting_sessions() == 0)
        release()
        self.assertEqual(code_of(server.get), Code.NOT_FOUND)
        server.create()

    def test_a_wait_ends_though_its_call_expired_before_the_statement_was_read(self):
        server = self.start("--database", self.url, "--database-connections", "1", *PATIENT)
        server.create()
        session = int(self.sql(
            "SELECT pid FROM pg_stat_activity WHERE application_name = 'steadymatch'"))
        self.hold("LOCK steadymatch_records")
        os.kill(session, signal.SIGSTOP)
        try:
            self.assertEqual(code_of(server.get, timeout=0.3), Code.DEADLINE_EXCEEDED)
            time.sleep(0.3)
        finally:
            os.kill(session, signal.SIGCONT)
        time.sleep(0.2)  # The session reads the statement, and begins to wait.
        self.soon(lambda: self.waiting_sessions() == 0)

    def test_waits_end_with_their_calls_and_overload_is_named(self):
        server = self.start("--database", self.url, "--max-queued-solves", "0",
                            "--max-concurrent-solves", "2", *PATIENT)
        self.hold("LOCK steadymatch_records")
        calls = [server.stub.ListMarkets.future(api.ListMarketsRequest()) for _ in range(600)]
        self.soon(lambda: sum(call.done() for call in calls) >= 600 - 514)
        answers = collections.Counter(call.details() for call in calls if call.done())
        self.assertEqual(list(answers), ["overloaded: 514 calls are open; try again later"])
        self.assertIn("514 calls are open", server.log())
        self.assertTrue(server.healthy("liveness"))
        self.assertEqual(self.waiting_sessions(), 8)

        for call in calls:
            call.cancel()
        self.soon(lambda: server.status("Threads") < 50)
        self.soon(lambda: self.waiting_sessions() == 0)

    def run_from_the_manual(self, program):
        manual = (SOURCE / "docs/operations.md").read_text().replace("\\\n", "")
        [line] = re.findall(rf"^{program} .*", manual, re.M)
        output_of(*(self.url if word.startswith("postgresql://") else word
                    for word in shlex.split(line)), cwd=self.folder)

    def test_lost_tables_are_reported_until_a_backup_is_restored(self):
        server = self.start("--database", self.url)
        created = server.create()
        self.run_from_the_manual("pg_dump")
        for tables in ("steadymatch_chunks, steadymatch_format, steadymatch_records",
                       "steadymatch_chunks", "steadymatch_format"):
            self.sql(f"DROP TABLE {tables}")
            self.soon(lambda: not server.healthy("readiness"))
            self.assertEqual(code_of(server.get), Code.DATA_LOSS)
            self.assertEqual(code_of(server.create), Code.DATA_LOSS)
            self.run_from_the_manual("pg_restore")
            self.soon(lambda: server.healthy("readiness"))
            self.assertEqual(server.get().create_time, created.create_time)
        self.assertIn("the store has lost steadymatch_chunks; restore a backup", server.log())

    def test_a_backup_is_restored_where_a_server_has_been(self):
        self.start("--database", self.url).create()
        self.run_from_the_manual("pg_dump")
        self.sql("CREATE DATABASE empty")
        self.url = self.url.removesuffix("match") + "empty"
        server = self.start("--database", self.url)
        self.assertIn("an empty one was set up", server.log())
        self.run_from_the_manual("pg_restore")
        self.assertEqual(server.get().applicants, MARKET.applicants)

    def set_read_only(self, value):
        output_of("psql", "--no-psqlrc", self.url, "-c", "SET default_transaction_read_only = off",
                  "-c", f"ALTER SYSTEM SET default_transaction_read_only = {value}",
                  "-c", "SELECT pg_reload_conf()")
        self.soon(lambda: self.sql("SHOW transaction_read_only") == value)

    def test_a_read_only_database_still_serves_reads(self):
        server = self.start("--database", self.url, "--database-connections", "1")
        server.create()
        self.set_read_only("on")
        for replica in (server, self.start("--database", self.url)):
            self.assertEqual(code_of(replica.create, "other"), Code.UNAVAILABLE)
            self.assertEqual(replica.get().name, "markets/m")
            self.soon(lambda: replica.metric("database_read_only") == 1)
            self.assertIn("the database is read-only", replica.log())
            self.assertTrue(replica.healthy("readiness"))
        self.set_read_only("off")
        self.soon(lambda: server.metric("database_read_only") == 0)
        server.create("other")


class SqliteTest(OperationTest):
    def open_database_of(self, server):
        database = sqlite3.connect(server.folder / "steadymatch.db", isolation_level=None)
        self.addCleanup(database.close)
        return database

    def test_expired_writes_stop_waiting_for_the_lock_and_never_run(self):
        server = self.start(*PATIENT)
        server.create("m")
        database = self.open_database_of(server)
        database.execute("BEGIN IMMEDIATE")
        self.assertEqual(code_of(server.create, "new", timeout=0.5), Code.DEADLINE_EXCEEDED)
        self.assertEqual(code_of(server.stub.DeleteMarket, DELETE, timeout=0.5),
                         Code.DEADLINE_EXCEEDED)
        self.soon(lambda: server.log().count(" call ") == 3)
        database.execute("ROLLBACK")
        self.assertEqual([code_of(server.get, name) for name in ("m", "new")],
                         [Code.OK, Code.NOT_FOUND])

    def test_lost_tables_are_not_made_anew(self):
        server = self.start()
        server.create()
        database = self.open_database_of(server)
        database.executescript("BEGIN; DROP TABLE steadymatch_chunks;"
                               "DROP TABLE steadymatch_format;"
                               "DROP TABLE steadymatch_records; COMMIT")
        self.soon(lambda: not server.healthy("readiness"))
        self.assertEqual(code_of(server.get), Code.DATA_LOSS)
        self.assertEqual(database.execute("SELECT name FROM sqlite_master").fetchall(), [])

    def test_nothing_is_written_to_a_file_that_is_gone(self):
        server = self.start()
        server.create()
        file = server.folder / "steadymatch.db"
        moved = file.rename(server.folder / "moved")
        self.assertEqual(code_of(server.create, "other"), Code.DATA_LOSS)
        self.soon(lambda: not server.healthy("readiness"))
        moved.rename(file)
        self.soon(lambda: server.healthy("readiness"))
        self.assertEqual(server.get().name, "markets/m")

    def test_a_connection_string_does_not_become_a_file(self):
        for text in ("dbname=match user=match", "service=match", " port = 5432", "localhost:5432",
                     "Server=db;Database=match", "match:secret@db", "sqlite:match.db", "$DATABASE",
                     ":memory", "file:match.db?mode=memory"):
            with self.subTest(text):
                done = subprocess.run(
                    ["steadymatch-server", "--listen", "127.0.0.1:0", "--database", text],
                    cwd=self.folder, env=ENVIRONMENT, capture_output=True, text=True, timeout=10)
                self.assertEqual(done.returncode, 1)
                self.assertIn("postgresql:// URL", done.stderr)
                self.assertNotIn("secret", done.stderr)
                self.assertEqual(list(self.folder.iterdir()), [])
        for name in ("./dbname=match", "nu=0.5.db", "run-12:00.db"):
            self.assertTrue((self.start("--database", name).folder / name).exists())

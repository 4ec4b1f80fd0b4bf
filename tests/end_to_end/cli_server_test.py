"""The command against a real server: stored things, access, progress, and the demo."""

import os
import pty
import re
import select
import signal
import subprocess

from cli_support import BUILD, COMMAND, PATIENCE_SECONDS, SOURCE, CommandTest, places_of

PUBLISHED = "markets/spring/matchings/published"


class StoreTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.start_server("--threads", "1")  # Keeps a long call long on any machine.
        self.assertIn("3 applicants", self.output("market", "create", "spring", "paper.json"))

    def test_a_season(self) -> None:
        self.assertIn(PUBLISHED, self.output("solve", "markets/spring", "--save", "published"))
        self.output("rematch", "--matching", PUBLISHED, "--leave-applicant", "m1", "--save", "one")
        second = self.answer("rematch", "--matching", "markets/spring/matchings/one",
                             "--leave-applicant", "m2")
        self.assertEqual(places_of(second), {"m3": "w3"})
        self.assertRegex(self.output("matching", "list", "spring"), "matchings/one .* published\n")

        self.output("matching", "get", PUBLISHED, "--output", "copy.csv")
        copy = self.answer("matching", "create", "spring", "copy", "copy.csv")
        self.assertEqual(places_of(copy), {"m1": "w2", "m2": "w3", "m3": "w1"})
        self.output("matching", "delete", PUBLISHED)
        self.assert_refused("published", "matching", "get", PUBLISHED)

        self.assert_refused("force", "market", "delete", "spring")
        self.output("market", "delete", "markets/spring", "--force")
        self.assertEqual(self.answer("market", "list")["markets"], [])
        self.assert_refused("spring", "market", "delete", "spring")

    def test_a_stored_market_takes_a_leave_model_but_no_options(self) -> None:
        flags = ["--leave-rate", "0.3", "--samples", "20"]
        score = self.answer("solve", "markets/spring", *flags)["score"]
        self.assertEqual(score["estimate"]["samples"], 20)
        self.assertEqual(score, self.answer("solve", "paper.json", *flags)["score"])
        self.assert_refused("--norm cannot change", "solve", "markets/spring", "--norm", "l1")
        self.assert_refused("spring", "market", "create", "spring", "paper.json", "--norm", "l1")

    def test_the_sample_flags_keep_a_stored_markets_rates(self) -> None:
        self.output("market", "create", "rates", "paper.json", "--leave-rate", "0.3")
        flags = ["--samples", "50", "--sample-seed", "7"]
        score = self.answer("solve", "markets/rates", *flags)["score"]
        self.assertEqual(score["estimate"]["samples"], 50)
        self.assertEqual(score,
                         self.answer("solve", "paper.json", "--leave-rate", "0.3", *flags)["score"])
        self.assert_refused("an independent leave model", "solve", "markets/spring", *flags)

    def test_saving_again_shows_what_was_saved(self) -> None:
        save = ["solve", "markets/spring", "--save", "published", "--nu"]
        first = self.output(*save, "0.6")
        self.assertIn("Score at nu = 0.6", first)
        second = self.execute(*save, "0.9")
        self.assertEqual(second.stdout, first)
        self.assertIn("saved under that id before", second.stderr)

    def test_a_stored_market_comes_back_as_a_market_file(self) -> None:
        self.write("back.json", self.answer("market", "get", "spring"))
        self.output("market", "create", "spring", "back.json")

    def test_several_calls_on_a_file_store_nothing(self) -> None:
        for market in ("paper.json", "markets/spring"):
            self.assertIn("3 applicants, 3 programs", self.output("report", market))
        self.output("risk", "paper.json")
        self.assertEqual(len(self.answer("market", "list")["markets"]), 1)

    def test_health_and_a_server_that_is_gone(self) -> None:
        self.assertEqual(self.output("health"), "ready\n")
        self.assertEqual(self.output("health", "--liveness"), "alive\n")
        gone = f"unix:{self.folder}/nothing.sock"
        for words in (["health"], ["market", "list"]):
            self.assert_refused(f"cannot reach the server at {gone}", *words, "--server", gone)

    def test_progress_shows_on_a_terminal_and_ctrl_c_cancels(self) -> None:
        self.output("generate", "dense", "--applicant-count", "300", "--output", "dense.json")
        terminal, stderr = pty.openpty()
        self.addCleanup(os.close, terminal)
        self.addCleanup(os.close, stderr)
        with subprocess.Popen(
                [COMMAND, "solve", "dense.json", "--leave-rate", "0.2", "--samples", "40000"],
                cwd=self.folder, env={**self.environment, "TERM": "xterm"}, stderr=stderr,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as solve:
            shown = b""
            while not re.search(rb"\d of \d", shown) and solve.poll() is None:
                if select.select([terminal], [], [], 0.1)[0]:
                    shown += os.read(terminal, 1000)
            solve.send_signal(signal.SIGINT)
            self.assertEqual(solve.wait(PATIENCE_SECONDS), -signal.SIGINT, shown)
        self.wait_until(lambda: "CANCELLED" in self.server_log())


class AccessTest(CommandTest):
    def make_certificate(self, name: str) -> None:
        subprocess.run(
            ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
             "-nodes", "-days", "2", "-subj", f"/CN={name}", "-addext",
             f"subjectAltName=DNS:{name}", "-keyout", f"{name}.key", "-out", f"{name}.pem"],
            cwd=self.folder, check=True, capture_output=True)

    def test_mutual_tls_and_keys(self) -> None:
        self.make_certificate("server")
        self.make_certificate("client")
        reader, writer = "r" * 32, "w" * 32
        self.start_server("--tls-cert", "server.pem", "--tls-key", "server.key", "--tls-client-ca",
                          "client.pem", "--keys-file",
                          self.write("keys", f"reader {reader}\nwriter {writer}\n"))
        self.assert_refused("cannot reach", "health")
        self.environment |= {"STEADYMATCH_TLS_CA": "server.pem",
                             "STEADYMATCH_TLS_SERVER_NAME": "server"}
        self.output("health")
        self.assert_refused("certificate", "market", "list", "--key-file",
                            self.write("key", writer + "\n"))
        self.environment |= {"STEADYMATCH_TLS_CLIENT_CERT": "client.pem",
                             "STEADYMATCH_TLS_CLIENT_KEY": "client.key"}
        self.assert_refused("cannot reach", "health", "--tls-ca", "client.pem")
        self.assert_refused("cannot reach", "health", "--tls-server-name", "another")

        create = ["market", "create", "spring", "paper.json"]
        self.assert_refused("STEADYMATCH_KEY", "solve", "paper.json")
        self.environment["STEADYMATCH_KEY"] = reader
        self.output("solve", "paper.json")
        self.assert_refused("writer", *create)
        self.output(*create, "--key-file", "key")


class DemoTest(CommandTest):
    def test_the_demo_moves_someone_and_cleans_up(self) -> None:
        scratch = self.folder / "scratch"
        scratch.mkdir()
        os.utime(scratch, (0, 0))
        done = subprocess.run(
            [SOURCE / "examples" / "demo.sh", BUILD], capture_output=True, text=True,
            env={**self.environment, "TMPDIR": str(scratch)}, timeout=PATIENCE_SECONDS)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, r"\w+ +moved +\S+ +-> +\S+")
        moves = dict(re.findall(r"matchings/(\S+) +\d+ +\d+ +(\d+) ", done.stdout))
        self.assertLess(2 * int(moves["round-2"]), int(moves["usual-round-2"]))
        self.assertGreater(scratch.stat().st_mtime, 0, "the demo kept its files elsewhere")
        self.assertEqual(list(scratch.iterdir()), [])

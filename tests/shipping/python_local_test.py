"""The Python client's private server, and its results as rows."""

import os
import subprocess
import sys
from pathlib import Path
from unittest import mock

import steadymatch
from shipping_support import BUILD, ShippingTest, wait_until

MARKET = steadymatch.market(
    {"ann": ["north"], "bob": ["north", "south"], "cy": ["north", "south"]},
    {"north": ["ann", "bob", "cy"], "south": ["bob", "cy"]},
    leave_model={"single": {"applicants": {"ann": 0.5}}})


def servers_under(folder: Path) -> list[Path]:
    """The running processes whose arguments name the folder."""
    found = []
    for arguments in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            if f"unix:{folder}".encode() in arguments.read_bytes():
                found.append(arguments.parent)
        except OSError:  # It has ended meanwhile.
            continue
    return found


class LocalTest(ShippingTest):
    def setUp(self) -> None:
        super().setUp()
        self.enterContext(mock.patch("tempfile.tempdir", str(self.folder)))
        self.enterContext(mock.patch.dict(os.environ, PATH=str(BUILD), TMPDIR=str(self.folder)))

    def test_it_is_private_and_leaves_nothing(self) -> None:
        os.environ["STEADYMATCH_DATABASE"] = str(self.folder / "production.db")
        os.environ["STEADYMATCH_KEYS_FILE"] = str(self.folder / "keys.txt")
        with steadymatch.local() as client, steadymatch.local() as other:
            client.create_market("spring", MARKET)
            self.assertEqual(other.list_markets(), [])
            self.assertEqual([folder.stat().st_mode & 0o777 for folder in self.folder.iterdir()],
                             [0o700, 0o700])
            self.assertEqual(len(servers_under(self.folder)), 2)
        self.assertEqual(servers_under(self.folder), [])
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_database_outlasts_it(self) -> None:
        with steadymatch.local(database=self.folder / "kept.db") as client:
            client.create_market("spring", MARKET)
        with steadymatch.local(database=self.folder / "kept.db") as client:
            self.assertEqual(client.get_market("markets/spring").applicants, MARKET.applicants)

    def test_it_stops_when_python_is_killed(self) -> None:
        script = "import steadymatch; client = steadymatch.local(); print(flush=True); input()"
        with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as python:
            assert python.stdout is not None
            python.stdout.readline()
            self.assertEqual(len(servers_under(self.folder)), 1)
            python.kill()
        wait_until(lambda: not servers_under(self.folder))

    def test_a_failure_to_start_says_why(self) -> None:
        with self.assertRaisesRegex(steadymatch.Error, "did not start.*no-folder"):
            steadymatch.local(database=self.folder / "no-folder/kept.db")
        self.assertEqual(list(self.folder.iterdir()), [])
        os.environ["PATH"] = str(self.folder)
        with self.assertRaisesRegex(FileNotFoundError, "not on the PATH"):
            steadymatch.local()
        steadymatch.local(program=BUILD / "steadymatch-server").close()

    def test_a_forked_process_cannot_use_the_client(self) -> None:
        client = self.enterContext(steadymatch.local())
        client.list_markets()
        with mock.patch("os.getpid", return_value=os.getpid() + 1):
            self.assertRaisesRegex(RuntimeError, "spawn", client.list_markets)
            client.close()
        self.assertEqual(client.list_markets(), [])

    def test_a_market_without_its_lists_is_not_an_empty_one(self) -> None:
        client = self.enterContext(steadymatch.local())
        stored = client.create_market("spring", MARKET)
        self.assertEqual(steadymatch.places(client.solve(stored)), {"ann": "north", "bob": "south"})
        self.assertIn("basic view", client.validate_market(stored).faults[0].description)
        self.assertRaisesRegex(steadymatch.Error, "basic view", client.create_market, "m", stored)

    def test_rows(self) -> None:
        client = self.enterContext(steadymatch.local())
        matching = client.solve(MARKET)
        self.assertEqual([tuple(row.values()) for row in steadymatch.rows(matching)],
                         [("ann", "north", None), ("bob", "south", None), ("cy", None, None)])
        repaired = client.rematch(matching, market=MARKET, leave_applicants=["ann"])
        self.assertIn({"applicant": "cy", "kind": "CHANGE_KIND_PLACED", "from_program": None,
                       "to_program": "south"}, steadymatch.rows(repaired.changes))
        waiting = steadymatch.rows(client.get_waiting_lists(matching, market=MARKET))
        self.assertEqual([(row["program"], row["position"], row["applicant"]) for row in waiting],
                         [("north", 1, "bob"), ("north", 2, "cy"), ("south", 1, "cy")])

        plan = client.plan_season(MARKET)
        ways = steadymatch.rows(plan)
        self.assertEqual([way["figures.moves"] for way in ways if way["recommended"]],
                         [plan.rows[plan.recommended_row].figures.moves])
        [segment] = steadymatch.rows(client.trace_frontier(MARKET))
        self.assertEqual(segment["statistics.placed_count"], 2)
        first, second = steadymatch.rows([matching, repaired])
        self.assertEqual(list(first), list(second))
        self.assertEqual((first["departures.applicants"], second["departures.applicants"]),
                         (None, ["ann"]))
        with self.assertRaisesRegex(TypeError, "one of its lists: leavers, applicants, programs"):
            steadymatch.rows(client.assess_risk(matching, market=MARKET))

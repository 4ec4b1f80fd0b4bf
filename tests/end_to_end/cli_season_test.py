"""Before a match is published: plan, overbook, and fit a leave model."""

import json
import shlex
import shutil
import sqlite3
from contextlib import closing

from cli_support import SOURCE, CommandTest, places_of

SCHOOLS = str(SOURCE / "examples" / "schools.json")
WITHDRAWALS = str(SOURCE / "examples" / "withdrawals.csv")


class SeasonTest(CommandTest):
    def test_the_commands_that_a_plan_prints_do_what_its_row_says(self) -> None:
        shutil.copy(SCHOOLS, self.folder / "it's here.json")
        shutil.copy(WITHDRAWALS, self.folder / "left.csv")
        given = ("it's here.json", "--leave-rate", "8..12%", "--samples", "80",
                 "--lottery-seed", "3", "--overbook", "5%", "--overbook", "0.5")
        plan = self.answer("plan", *given)
        self.assertEqual([row["overbook_risk"] for row in plan["rows"][-2:]], [0.05, 0.5])
        solve, rematch = [shlex.split(line)[1:] for line in self.output("plan", *given).splitlines()
                          if line.startswith("  steadymatch ")]
        published = self.answer(*solve)
        self.assertEqual(published["overbooking"]["prices"][0]["overbooked"],
                         plan["rows"][plan["recommended_row"]]["figures"])
        self.assertIn("--lottery-seed", rematch)
        repaired = self.answer(*rematch)
        self.assertTrue(repaired["statistics"]["stable"])
        self.assertLess(repaired["move_count"], plan["rows"][0]["figures"]["moves"] / 2)

    def test_a_range_is_a_rate_and_a_spread(self) -> None:
        for text in ("8%..12%", "0.08..0.12", "8..12%"):
            self.write("a.csv", "applicant,choice 1\nann,north\n")
            market = self.output("import", "--applicants", "a.csv", "--leave-rate", text)
            model = json.loads(market)["leave_model"]["independent"]
            self.assertAlmostEqual(model["default_applicant_probability"], 0.1)
            self.assertAlmostEqual(model["rate_spread"], 0.2)
        for text in ("12%..8%", "8%..", "0.1..0.2..0.3"):
            self.assert_refused("rising range", "solve", SCHOOLS, "--leave-rate", text, code=2)

    def test_a_column_bounds_the_extra_seats(self) -> None:
        self.write("a.csv", "applicant,choice 1,choice 2\nann,north,south\n")
        self.write("p.csv", "Project,Max extra seats,Seats\nnorth,0,5\nsouth,,6\n")
        for flag in ("--programs", "--capacities"):
            market = json.loads(self.output("import", "--applicants", "a.csv", flag, "p.csv"))
            self.assertEqual([(program["capacity"], program.get("max_extra_seats"))
                              for program in market["programs"]], [(5, 0), (6, None)])
            self.assert_refused("give 0 for no extra seats", "import", "--applicants", "a.csv",
                                flag, self.write("q.csv", "id,Seats,Extra seats\nnorth,5,none\n"))

    def test_the_summary_says_when_nothing_is_overbooked(self) -> None:
        summary = self.output("solve", "paper.json", "--overbook", "1%")
        self.assertIn("Nothing is overbooked", summary)

    def test_a_fitted_model_is_one_that_other_commands_take(self) -> None:
        published = self.answer("solve", SCHOOLS, "--output", "first.csv")
        self.write("unplaced.json", {"applicants": published["unplaced"]})
        season = ("--season", SCHOOLS, "first.csv", WITHDRAWALS)
        fit = ("fit", SCHOOLS, "--matching", "first.csv", "--departures", WITHDRAWALS)
        self.assertIn("One season", self.execute(*fit).stderr)
        classes = self.answer(*fit, "--departures", "unplaced.json", *season * 3)["classes"]
        self.assertEqual(sum(int(places["rate"]["agent_count"]) for places in classes), 5 * 600)
        self.assertTrue(classes[-1]["unplaced"])
        self.assertGreater(classes[-1]["rate"]["low"], classes[0]["rate"]["high"])

        self.write("model.json", self.output(*fit, *season))
        self.assertTrue(self.answer("solve", SCHOOLS, "--leave-model", "model.json", "--samples",
                                    "80", "--overbook", "0.05")["extra_seats"])
        self.output("rematch", SCHOOLS, "--matching", "first.csv", "--departures", WITHDRAWALS,
                    "--output", "second.csv")
        self.assert_refused("as it was first published", "fit", SCHOOLS, "--matching", "second.csv",
                            "--departures", WITHDRAWALS)
        self.write("nobody.json", {})
        later = ["fit", SCHOOLS, "--matching", "second.csv", "--departures", "nobody.json"]
        self.assert_refused("as it was first published", *later)
        self.assertIn("already has 60 of the leavers", self.execute(*later, *season).stderr)
        self.write("typo.csv", "applicant\nq1\n")
        self.assert_refused("typo.csv, row 2: the market has no", *fit, "--departures", "typo.csv")

    def test_simulated_seasons_count_against_the_servers_limit(self) -> None:
        self.start_server("--max-scenario-work", str(500 * 10_000))
        self.assert_refused("--max-scenario-work", "solve", "paper.json", "--overbook", "0.001")
        self.assert_refused("--max-scenario-work", "plan", "paper.json")
        report = self.execute("report", "paper.json")
        self.assertIn("Main findings", report.stdout)
        self.assertIn("The page has no plan", report.stderr)

    def test_an_overbooked_matching_is_saved_like_any_other(self) -> None:
        self.start_server()
        self.output("market", "create", "schools", SCHOOLS)
        with closing(sqlite3.connect(self.folder / "store.db")) as store:
            self.assertEqual(store.execute("SELECT * FROM steadymatch_format").fetchall(), [(2,)])
        made = self.answer("solve", "markets/schools", "--overbook", "0.05", "--save", "first")
        self.restart_server()
        self.assertEqual(self.answer("matching", "get", made["name"]), made)
        self.assertEqual(places_of(self.answer("rematch", "--matching", made["name"])),
                         places_of(made))
        forced = self.execute("rematch", "--matching", made["name"], "--policy", "reoptimize")
        self.assertRegex(forced.stderr, r"takes the place of \d+ applicants away")

"""Later rounds as organisers and backends run them: waiting lists, the settled, amendments."""

import sqlite3
from contextlib import closing
from typing import Any

from cli_support import CommandTest, Json, market_of, places_of

WAITING = ("--policy", "waiting-list")


def queue_market(*late: str, without: str = "", **fields: Any) -> Json:
    """North and south have a seat each, and take applicants in the order of this list."""
    names = [name for name in (*late, "ann", "bob", "cy", "dee") if name != without]
    return market_of({name: ["north", "south"] for name in names},
                     {"north": names, "south": names}, **fields)


class FilesTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("queue.json", queue_market())
        self.output("solve", "queue.json", "--output", "first.csv")

    def rematch(self, *words: str) -> Json:
        return self.answer("rematch", "queue.json", "--matching", "first.csv", *WAITING, *words)

    def test_a_roster_that_is_taken_for_leavers_gets_a_warning(self) -> None:
        def said(table: str) -> str:
            return self.execute("rematch", "queue.json", "--matching", "first.csv", *WAITING,
                                "--departures", self.write("left.csv", table)).stderr

        self.assertIn("Most applicants leave: 3, while 1 stay",
                      said("applicant,settled\nann,\nbob,yes\ncy,\ndee,\n"))
        self.assertNotIn("Most applicants", said("applicant\nann\nbob\n"))

    def test_the_settled_and_extra_seats_pass_through_both_kinds_of_file(self) -> None:
        for name in ("second.csv", "second.json"):
            self.rematch("--settled", "BOB", "--capacity", "south=0", "--output", name)
            third = self.answer("rematch", "queue.json", "--matching", name,
                                "--leave-applicant", "ann")
            self.assertEqual(places_of(third), {"bob": "south", "cy": "north"})
            self.assertEqual(third["departures"]["settled"], ["bob"])
            self.assertEqual(third["extra_seats"], {"south": 1})
            self.assertRegex(self.output("evaluate", "queue.json", "--matching", name),
                             r"over capacity:\n +south +\+1")

    def test_a_departures_file_marks_or_lists_the_settled(self) -> None:
        for table in ("applicant,settled\nann,\nbob,yes\n", "applicant,Settled?\nann,bob\n",
                      "applicant,status\nbob,settled\nann,settled\nann,left\n",
                      "applicant,program,settled\nann,,\nbob,south,X\n", "left,settled\nann,bob\n",
                      "Student,Withdrawn?,Settled\nann,yes,no\nbob,no,yes\ncy,,\n"):
            result = self.rematch("--departures", self.write("left.csv", table))
            self.assertEqual(places_of(result), {"bob": "south", "cy": "north"}, table)
        alone = self.rematch("--departures", self.write("left.csv", "settled\nbob\ncy\n"))
        self.assertEqual(alone["departures"]["settled"], ["bob", "cy"])

    def test_a_departures_file_that_may_mean_something_else_is_refused(self) -> None:
        self.output("waiting-lists", "queue.json", "--output", "waiting.csv")
        waiting_lists = (self.folder / "waiting.csv").read_text("utf-8")
        for cause, table in (('does "ann" leave', "applicant,settled\nann,no\n"),
                             ('under "Signed"', "applicant,Signed\nann,yes\n"),
                             ('row 3, column B: "soon"', "applicant,settled\nann,yes\nbob,soon\n"),
                             ('under "Withdrawn"', "applicant,Withdrawn\nann,\nbob,\n"),
                             ('under "Left on"', "applicant,Left on\nann,2030-05-01\nbob,\n"),
                             ('under "Coming"', "applicant,Coming\nann,yes\nbob,no\ncy,maybe\n"),
                             ('under "Reply"', "applicant,Reply\nann,declined\nbob,accepted\n"),
                             ('"?" is not yes', "applicant,Withdrawn (Y/N)\nann,Y\nbob,N\ncy,?\n"),
                             ('heading "applicant"', "Name,Withdrawn\nann,yes\nbob,no\n"),
                             ("only an applicant", "program,settled\nnorth,yes\n"),
                             ("give the new capacity", "program,Extra seats\nnorth,1\n"),
                             ("has waiting lists", waiting_lists)):
            self.assert_refused(cause, "rematch", "queue.json", "--matching", "first.csv", *WAITING,
                                "--departures", self.write("left.csv", table))

    def test_a_roster_without_ticks_and_remarks_are_read_as_meant(self) -> None:
        for leavers, table in (([], "applicant,left,settled\nann,,yes\nbob,,\n"),
                               ([], "applicant,left\nann,no\n"),
                               (["bob"], "applicant,left,Notified\nann,,yes\nbob,\u2713,no\n"),
                               (["ann"], "applicant,round,left,Reason\nann,1,2030-05-01,\n")):
            result = self.rematch("--departures", self.write("left.csv", table))
            self.assertEqual(result.get("departures", {}).get("applicants", []), leavers, table)
        said = self.execute("rematch", "queue.json", "--matching", "first.csv", "--departures",
                            "left.csv").stderr
        self.assertRegex(said, '1 applicant and 0 programs leave.*ignored "round", "left"')

    def test_flags_that_would_have_no_effect_are_refused(self) -> None:
        rematch = ("rematch", "queue.json", "--matching", "first.csv")
        self.assert_refused("use the waiting-list policy", *rematch, "--settled", "bob")
        self.assert_refused("needs the waiting-list", *rematch, "--waiting-order", "lottery")

    def test_an_edited_market_needs_the_flag(self) -> None:
        self.write("edited.json", queue_market("eve", without="ann"))
        rematch = ("rematch", "edited.json", "--matching", "first.csv", *WAITING)
        self.assert_refused("add --amended", *rematch)
        summary = self.output(*rematch, "--amended")
        self.assertRegex(summary, "New applicants: eve\n  Applicants who are gone: ann")
        self.assertRegex(summary, r"eve +placed +\(unplaced\) +-> +north")

    def test_the_summary_counts_moves_between_tied_programs(self) -> None:
        market = queue_market(tie_break="TIE_BREAK_LISTED_ORDER")
        market["applicants"][1]["costs"] = [1, 1]
        summary = self.output("rematch", self.write("tied.json", market), "--matching", "first.csv",
                              "--leave-applicant", "ann")
        self.assertRegex(summary, "1 of the moves is .* --policy waiting-list")

    def test_waiting_lists_are_shown_and_written(self) -> None:
        given = ("queue.json", "--matching", "first.csv")
        self.assertRegex(self.output("waiting-lists", *given), "north +1 +full +3 +bob, cy, dee")
        self.assertRegex(self.output("waiting-lists", *given, "--program", "South"),
                         r"1 +cy +2nd +\(unplaced\)")
        self.output("waiting-lists", *given, "--top", "1", "--output", "waiting.csv")
        self.assertEqual((self.folder / "waiting.csv").read_text("utf-8-sig").splitlines()[1:],
                         ["north,1,bob,1,south", "south,1,cy,2,"])
        self.assert_refused('"west"', "waiting-lists", *given, "--program", "west")

        model = self.write("model.json", {"single": {"applicants": {"ann": 0.25}}})
        explanation = self.output("explain", *given, "--applicant", "cy", "--leave-model", model)
        self.assertRegex(explanation, r"north +2 of 3 +0% +0%\n.*south +1 of 2 +25.0% +25.0%")
        self.assertIn("the waiting-list policy, in lottery order: 0.25",
                      self.output("risk", *given, *WAITING, "--leave-model", model))


class ServerTest(CommandTest):
    def store_format(self) -> int:
        with closing(sqlite3.connect(self.folder / "store.db")) as store:
            return int(store.execute("SELECT format FROM steadymatch_format").fetchone()[0])

    def test_a_season_with_an_amendment_survives_restarts(self) -> None:
        first, second = "markets/may/matchings/first", "markets/may/matchings/second"
        third = "markets/june/matchings/third"
        self.start_server()
        self.output("market", "create", "may", self.write("may.json", queue_market()))
        self.output("solve", "markets/may", "--save", "first")
        self.output("rematch", "--matching", first, *WAITING, "--save", "unchanged")
        self.assertEqual(self.store_format(), 1)
        self.output("rematch", "--matching", first, *WAITING, "--leave-applicant", "ann",
                    "--settled", "bob", "--save", "second")
        self.assertEqual(self.store_format(), 2)

        self.restart_server()
        self.write("june.json", queue_market("eve", without="cy"))
        self.output("market", "create", "june", "june.json")
        self.output("market", "create", "redrawn", "june.json", "--lottery-seed", "7")
        amend = ("--matching", second, *WAITING, "--save", "third")
        self.assert_refused("another market", "rematch", "markets/june", *amend)
        self.assert_refused("lottery number", "rematch", "markets/redrawn", *amend, "--amended")
        made = self.answer("rematch", "markets/june", *amend, "--amended")
        self.assertEqual(places_of(made), {"bob": "south", "eve": "north"})
        self.assertEqual(made["parent_matching"], second)
        self.assertEqual(made["amendment"]["removed_applicants"], ["cy"])

        self.restart_server()
        self.assertEqual(self.answer("matching", "get", third), made)
        self.assertEqual(self.answer("rematch", "markets/june", *amend, "--amended"), made)
        self.assertIn(second, self.output("matching", "list", "june"))
        self.output("market", "delete", "may", "--force")
        last = self.answer("rematch", "--matching", third, *WAITING, "--leave-applicant", "eve")
        self.assertEqual(places_of(last), {"bob": "south", "dee": "north"})

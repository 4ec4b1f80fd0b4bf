"""Every command that takes a matching notices that it was made with another lottery."""

import json

from cli_support import CommandTest

DOUBT = "WARNING_KIND_PUBLISHED_NOT_STABLE"
SEED = ("--lottery-seed", "7")
WAITING_LIST = ("--policy", "waiting-list")
SMALL = ("--applicant-count", "200", "--program-count", "10")
CLASSES = ("city", *SMALL, "--seat-count", "160", "--choice-count", "4", "--priority-classes", "2")
MARKETS = {
    "classes": CLASSES,
    "reserves and guarantees": ("district", *SMALL),
    "shared caps": (*CLASSES, "--programs-per-cap", "2"),
    "couples": (*CLASSES, "--couple-count", "5", "--pair-count", "4"),
}


class LotteryTest(CommandTest):
    def publish(self, shape: tuple[str, ...], *flags: str) -> None:
        self.output("generate", *shape, "--output", "m.json")
        solved = self.answer("solve", "m.json", *SEED, *flags, "--output", "first.csv")
        self.placed = [pair["applicant"] for pair in solved["assignments"]]
        self.write("left.csv", "\n".join(["applicant", *self.placed[::10]]))
        self.going_on = [("waiting-lists",), ("explain", "--applicant", self.placed[1]),
                         ("risk", *WAITING_LIST), ("rematch", *WAITING_LIST)]

    def doubts(self, *words: str) -> bool:
        return DOUBT in [warning["kind"] for warning in self.answer(*words)["warnings"]]

    def next_round(self, *flags: str) -> None:
        self.output("rematch", "m.json", *SEED, *WAITING_LIST, "--matching", "first.csv",
                    "--departures", "left.csv", "--output", "second.csv", *flags)

    def test_in_the_first_round(self) -> None:
        for name, shape in MARKETS.items():
            self.publish(shape)
            for command in [*self.going_on, ("evaluate",), ("fit", "--departures", "left.csv")]:
                with self.subTest(market=name, command=command[0]):
                    words = (*command, "m.json", "--matching", "first.csv")
                    self.assertFalse(self.doubts(*words, *SEED))
                    self.assertTrue(self.doubts(*words))
                    self.assertTrue(self.doubts(*words, *SEED, "--tie-break", "multiple-lottery"))

    def test_in_a_later_round(self) -> None:
        for name, shape in MARKETS.items():
            self.publish(shape)
            self.next_round("--settled", self.placed[2])
            for command in [*self.going_on, ("rematch", *WAITING_LIST, "--amended")]:
                with self.subTest(market=name, command=command):
                    words = (*command, "m.json", "--matching", "second.csv")
                    self.assertFalse(self.doubts(*words, *SEED))
                    self.assertTrue(self.doubts(*words))

    def test_late_arrivals_are_no_sign_of_another_lottery(self) -> None:
        self.publish(CLASSES)
        market = json.loads((self.folder / "m.json").read_text())
        late = {applicant["id"] for applicant in market["applicants"][::3]}
        self.write("late.csv", "\n".join(["applicant", *late]))
        self.output("rematch", "m.json", *SEED, "--matching", "first.csv", "--policy", "reoptimize",
                    "--departures", "late.csv", "--output", "early.json")
        early = json.loads((self.folder / "early.json").read_text())
        self.write("early.json", {key: early.get(key, []) for key in ("assignments", "unplaced")})
        words = ("rematch", "m.json", "--matching", "early.json", *WAITING_LIST, "--amended")
        self.assertFalse(self.doubts(*words, *SEED))

    def test_another_waiting_order_is_doubted_only_where_it_is_dropped(self) -> None:
        order = ("--waiting-order", "reverse-lottery")
        self.publish(CLASSES)
        self.next_round(*order)
        words = ("m.json", *SEED, "--matching", "second.csv")
        self.assertFalse(self.doubts("waiting-lists", *words, *order))
        self.assertFalse(self.doubts("evaluate", *words))
        self.assertTrue(self.doubts("waiting-lists", *words))

    def test_no_way_to_solve_is_taken_for_another_lottery(self) -> None:
        for flags in (("--goal", "program-optimal"), ("--overbook", "5%", "--leave-rate", "0.2")):
            self.publish(CLASSES, *flags)
            self.assertFalse(
                self.doubts("waiting-lists", "m.json", *SEED, "--matching", "first.csv"))
        self.assertFalse(self.doubts("waiting-lists", "m.json", "--relaxed"))

    def test_the_warning_is_printed_whatever_the_output(self) -> None:
        self.publish(CLASSES)
        for output in ((), ("--output", "lists.csv"), ("--output", "-")):
            done = self.execute("waiting-lists", "m.json", "--matching", "first.csv", *output)
            self.assertEqual(done.stderr.count("check that the lottery seed"), 1)

    def test_a_saved_matching_is_doubted_when_it_is_saved_and_used(self) -> None:
        self.publish(CLASSES)
        self.start_server()
        self.output("market", "create", "m", "m.json")
        self.assertTrue(self.doubts("matching", "create", "markets/m", "first", "first.csv"))
        self.assertTrue(self.doubts("waiting-lists", "--matching", "markets/m/matchings/first"))

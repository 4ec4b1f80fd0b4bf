"""The command's answers, without a server."""

import json
import re

from cli_support import EXAMPLE, SOURCE, CommandTest, Json, market_of, matching_of, places_of

FIRST = {"m1": "w1", "m2": "w2", "m3": "w3"}
MIDDLE = {"m1": "w2", "m2": "w3", "m3": "w1"}
LAST = {"m1": "w3", "m2": "w1", "m3": "w2"}


def queue_market() -> Json:
    """Everyone agrees, so each departure moves all who are behind."""
    applicants, programs = ["ann", "bob", "cy"], ["north", "a=b"]
    return market_of(dict.fromkeys(applicants, programs), dict.fromkeys(programs, applicants))


class SolveTest(CommandTest):
    def test_nu_and_the_goal_choose_the_matching(self) -> None:
        for flags, places in ((["--nu", "0"], FIRST), (["--nu", "0.5"], MIDDLE),
                              (["--goal", "program-optimal"], LAST)):
            self.assertEqual(places_of(self.answer("solve", "paper.json", *flags)), places)

    def test_json_has_the_protos_names_and_its_zeros(self) -> None:
        matching = self.answer("solve", "paper.json")
        self.assertAlmostEqual(matching["score"]["expected_cost"], 30)
        self.assertEqual(matching["statistics"]["blocking_pair_count"], 0)
        self.assertEqual(matching["unplaced"], [])

    def test_the_summary(self) -> None:
        summary = self.output("solve", self.write("queue.json", queue_market()))
        for pattern in ("Placed 2 of 3 applicants", r"1st choice +1 +33\.3%", "2nd choice +1",
                        "no blocking pairs", "objective", "nu cannot change the stable result",
                        "ann +-> +north", "Unplaced: cy"):
            self.assertRegex(summary, pattern)

    def test_market_options_reach_the_service(self) -> None:
        score = self.answer("solve", "paper.json", "--norm", "l1", "--applicant-weight", "10",
                            "--program-weight", "2", "--cost-scale", "relative", "--goal",
                            "applicant-optimal")["statistics"]
        self.assertAlmostEqual(score["applicant_cost"], 10 * 3 * 1 / 4)
        self.assertAlmostEqual(score["program_cost"], 2 * 3 * 3 / 4)

    def test_improved_ties_are_set_against_the_plain_tie_break(self) -> None:
        market = market_of({"ann": ["north", "south"], "bob": ["north"]},
                           {"north": ["ann", "bob"], "south": ["ann"]})
        market["applicants"][0]["costs"] = [1, 1]
        words = [self.write("tied.json", market), "--improve-ties", "--tie-break", "listed-order"]
        self.assertRegex(self.output("solve", *words), r"placed +1 +2 +\+1")
        self.assertIn("places 1 more applicant.", self.output("report", *words))

    def test_a_leave_rate_is_the_same_as_its_model_in_a_file(self) -> None:
        self.write("model.json", {"independent": {
            "default_applicant_probability": 0.2, "default_program_probability": 0.1,
            "samples": 30, "seed": 10}})
        by_flags = self.answer("solve", "paper.json", "--leave-rate", "20%", "--samples", "30",
                               "--program-leave-rate", "0.1", "--sample-seed", "010")
        self.assertEqual(by_flags["score"]["estimate"]["samples"], 30)
        self.assertEqual(by_flags,
                         self.answer("solve", "paper.json", "--leave-model", "model.json"))

    def test_spreadsheets_stand_in_for_a_market_file(self) -> None:
        self.write("a.csv", "Name,Choice 1,Choice 2\nann,north,south\nbob,north,south\n")
        self.write("p.csv", "Name,Choice 1,Choice 2\nnorth,bob,ann\nsouth,ann,bob\n")
        matching = self.answer("solve", "--applicants", "a.csv", "--programs", "p.csv")
        self.assertEqual(places_of(matching), {"ann": "south", "bob": "north"})

    def test_a_generated_market_is_valid_and_follows_its_seed(self) -> None:
        flags = ["generate", "city", "--applicant-count", "300", "--program-count", "20"]
        self.output(*flags, "--seed", "2", "--output", "city.json")
        text = (self.folder / "city.json").read_text()
        self.assertEqual(len(json.loads(text)["programs"]), 20)
        self.assertEqual(self.output(*flags, "--seed", "2"), text)
        self.assertNotEqual(self.output(*flags, "--seed", "3"), text)
        self.assertEqual(self.output("validate", "city.json"), "The market is valid.\n")


class RematchTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("queue.json", queue_market())
        self.write("published.json", matching_of(ann="north", bob="a=b"))

    def test_says_who_moves_where(self) -> None:
        summary = self.output("rematch", "--leave-applicant", "ann", "queue.json", "--matching",
                              "published.json")
        for pattern in ("1 move; 1 newly placed", "bob +moved +a=b +-> +north",
                        r"cy +placed +\(unplaced\) +-> +a=b", "ann +left +north\n"):
            self.assertRegex(summary, pattern)

    def test_a_second_round_remembers_the_first(self) -> None:
        for name in ("round.csv", "round.json"):
            self.output("rematch", "queue.json", "--matching", "published.json",
                        "--leave-applicant", "ann", "--output", name)
            second = self.answer("rematch", "queue.json", "--matching", name,
                                 "--leave-program", "a=b")
            self.assertEqual(places_of(second), {"bob": "north"})
            self.assertEqual(second["departures"]["applicants"], ["ann"])

    def test_departures_from_a_file_and_from_flags_add_up(self) -> None:
        self.write("left.json", {"programs": ["north"]})
        changes = self.answer("rematch", "queue.json", "--matching", "published.json",
                              "--departures", "left.json", "--capacity", "a=b=3", "--changes-only")
        self.assertEqual([(c["applicant"], c["to_program"]) for c in changes["changes"]],
                         [("ann", "a=b"), ("cy", "a=b")])
        self.assertEqual(changes["assignments"], [])

    def test_typed_ids_take_the_markets_spelling(self) -> None:
        self.write("typed.json", matching_of(ANN="North", bob="a=b"))
        matching = self.answer("rematch", "queue.json", "--matching", "typed.json",
                               "--leave-applicant", "Bob")
        self.assertEqual(places_of(matching), {"ann": "north", "cy": "a=b"})

    def test_explain_takes_the_markets_spelling_too(self) -> None:
        explanation = self.answer("explain", "queue.json", "--applicant", "BOB")
        self.assertEqual(explanation["program"], "a=b")

    def test_the_relaxed_policy_moves_nobody(self) -> None:
        matching = self.answer("rematch", "queue.json", "--matching", "published.json",
                               "--leave-applicant", "ann", "--policy", "relaxed")
        self.assertEqual(places_of(matching), {"bob": "a=b", "cy": "north"})


class AnalysisTest(CommandTest):
    def test_evaluate_gives_the_papers_table(self) -> None:
        for places, cost, regret in ((FIRST, 34.5, 2.25), (MIDDLE, 30, 6), (LAST, 34.5, 20.25)):
            score = self.answer("evaluate", "paper.json", "--nu", "0.25", "--matching",
                                self.write("matching.json", matching_of(**places)))["score"]
            self.assertAlmostEqual(score["expected_cost"], cost)
            self.assertAlmostEqual(score["expected_regret"], regret)
            self.assertAlmostEqual(score["objective"], 0.25 * cost + 0.75 * regret)

    def test_evaluate_caps_the_blocking_pairs(self) -> None:
        summary = self.output("evaluate", "paper.json", "--max-blocking-pairs", "2", "--matching",
                              self.write("nobody.json", matching_of()))
        self.assertIn("Not stable: 9 blocking pairs", summary)
        self.assertIn("Blocking pairs (2 of 9)", summary)

    def test_the_frontier(self) -> None:
        segments = self.answer("frontier", "paper.json")["segments"]
        self.assertEqual([places_of(segment) for segment in segments], [FIRST, MIDDLE])
        self.assertRegex(self.output("frontier", "paper.json"), r"0\.4545 +1 +30\.00 +6\.00 ")
        self.assertIn("price of stability", self.output("frontier", "paper.json", "--relaxed"))

    def test_risk_and_explain_solve_first(self) -> None:
        self.write("queue.json", queue_market())
        self.write("model.json", {"single": {"applicants": {"ann": 0.25}}})
        risk = self.output("risk", "queue.json", "--leave-model", "model.json")
        self.assertRegex(risk, r"fewest-moves policy: 0\.25\n")
        self.assertRegex(risk, r"bob +a=b +25\.0%")
        explanation = self.output("explain", "queue.json", "--applicant", "bob")
        self.assertIn("bob is placed at a=b (2nd choice)", explanation)
        self.assertRegex(explanation, "1st +north")

    def test_nu_matters_in_the_example(self) -> None:
        self.assertGreaterEqual(len(self.answer("frontier", EXAMPLE)["segments"]), 3)


class HelpTest(CommandTest):
    def test_the_readme_and_the_guide_show_what_the_commands_print(self) -> None:
        (self.folder / "examples").symlink_to(SOURCE / "examples")
        for page, count in (("README.md", 3), ("docs/guide.md", 6), ("docs/rules.md", 3),
                            ("docs/residency.md", 4)):
            text = (SOURCE / page).read_text(encoding="utf-8")
            steps = re.findall(r"^\$ build/steadymatch (.*?)\n(.*?)^(?=```|\$)", text, re.M | re.S)
            self.assertEqual(len(steps), count)
            for command, shown in steps:
                printed = self.output(*command.split()).splitlines()
                for line in shown.splitlines():
                    self.assertIn(line, printed)

    def test_every_command_shows_an_example_of_itself(self) -> None:
        commands: list[list[str]] = [[]]
        for words in commands:
            text = self.output(*words, "--help")
            self.assertIn(" ".join(["steadymatch", *words]), text.partition("Examples:")[2])
            listing = text.partition("Commands:\n")[2].partition("\n\n")[0]
            commands += [[*words, name] for name in re.findall(r"^  (\S+)", listing, re.MULTILINE)]
        self.assertIn(["matching", "delete"], commands)
        # The program, its commands, and those of `market` and of `matching`.
        self.assertEqual(len(commands), 1 + 16 + 4 + 4)

    def test_the_main_flags_come_first_and_only_once(self) -> None:
        flags = re.findall(r"^  (--\S+)", self.output("solve", "--help"), re.MULTILINE)
        self.assertEqual(flags[:7], ["--applicants", "--programs", "--merit-column", "--goal",
                                     "--leave-rate", "--overbook", "--output"])
        self.assertEqual(len(flags), len(set(flags)))
        self.assertIn("--tls-ca", flags)

    def test_an_unknown_flag_is_named_whatever_follows_it(self) -> None:
        self.assert_refused("has no flag --matching", "report", "--applicants", "a.csv",
                            "--matching", "m.csv", code=2)

    def test_the_version(self) -> None:
        self.assertRegex(self.output("--version"), r"^steadymatch \d+\.\d+\.\d+\n$")

"""Results count only the choices that applicants made, and use the organiser's own numbers."""

import json

import openpyxl

from cli_support import CommandTest, Json, market_of, matching_of

SHEETS = ("--applicants", "a.csv", "--programs", "p.csv")
EVERYONE = (*SHEETS, "--accept-unlisted")


class UnlistedTest(CommandTest):
    """Ines gets her choice. Omar lost it to her, and Pia never answered."""

    def setUp(self) -> None:
        super().setUp()
        self.write("a.csv", "Name,Merit,Choice 1\nInes,90,Kiln\nOmar,80,Kiln\nPia,70,\n")
        self.write("p.csv", "Project,Seats\nKiln,1\nLoom,2\n")

    def test_summaries_and_the_report_count_them_apart(self) -> None:
        self.assertEqual(self.answer("solve", *EVERYONE)["statistics"]["choice_counts"], [1])
        self.assertRegex(self.output("solve", *EVERYONE), r"unlisted place +2 ")
        page = self.output("report", *EVERYONE)
        self.assertIn("First choices go to 1, and one of the first three to 1 ", page)
        self.assertIn("A place that they did not list goes to 2.", page)

    def test_explain_calls_it_no_choice(self) -> None:
        for name in ("Omar", "Pia"):
            self.assertEqual(self.answer("explain", *EVERYONE, "--applicant", name)["choice"], 0)
            self.assertIn("Loom (not on this applicant's own list)",
                          self.output("explain", *EVERYONE, "--applicant", name))

    def test_a_market_file_keeps_the_difference(self) -> None:
        self.output("import", *EVERYONE, "--output", "m.json")
        self.output("solve", "m.json", "--output", "m.xlsx")
        rows = list(openpyxl.load_workbook(self.folder / "m.xlsx")["By applicant"].values)
        self.assertEqual([row[rows[0].index("choice")] for row in rows[1:]],
                         [1, "unlisted", "unlisted"])

    def test_a_market_that_was_stored_without_the_difference_can_be_created_again(self) -> None:
        market = json.loads(self.output("import", *EVERYONE))
        for agent in market["applicants"] + market["programs"]:
            agent.pop("unlisted_count", None)
            agent.pop("rank_labels", None)
        self.start_server()
        self.output("market", "create", "m", self.write("m.json", market))
        again = self.execute("market", "create", "m", *EVERYONE)
        self.assertEqual(again.returncode, 0)
        self.assertIn("Store it under a new id", again.stderr)
        self.assert_refused("markets/m", "market", "create", "m", *SHEETS)

    def test_she_waits_for_no_choice(self) -> None:
        self.write("p.csv", "Project,Seats\nKiln,1\nLoom,1\n")
        self.assertIn("Loom,1,Pia,unlisted,",
                      self.output("waiting-lists", *EVERYONE, "--output", "-"))
        missed = self.answer("explain", *EVERYONE, "--applicant", "Pia")["missed"]
        self.assertEqual([program["choice"] for program in missed], [0, 0])

    def test_a_guaranteed_place_is_no_first_choice_of_one_who_listed_nothing(self) -> None:
        self.write("a.csv", "Name,Choice 1,Guaranteed school\nInes,Kiln,Kiln\nPia,,Loom\n")
        for sheets in (SHEETS, EVERYONE):
            self.assertEqual(self.answer("solve", *sheets)["statistics"]["choice_counts"], [1])

    def test_she_leaves_at_the_rate_of_the_last_choices(self) -> None:
        self.write("model.json", {"independent": {"by_place": {"choices": [0, 0, 1]}}})
        risk = self.answer("risk", *EVERYONE, "--leave-model", "model.json")
        empty_seats = {row["program"]: row["expected_empty_seats"] for row in risk["programs"]}
        self.assertAlmostEqual(empty_seats["Kiln"], 0)
        self.assertAlmostEqual(empty_seats["Loom"], 2)

    def test_a_fit_keeps_her_out_of_the_first_choices(self) -> None:
        self.write("a.csv", "Name,Choice 1\n" + "".join(f"a{i},Kiln\nb{i},\n" for i in range(100)))
        self.write("p.csv", "Project,Seats\nKiln,100\nLoom,100\n")
        self.write("left.csv", "applicant\n" + "".join(f"b{i}\n" for i in range(80)))
        self.output("solve", *EVERYONE, "--output", "m.csv")
        fit = self.answer("fit", *EVERYONE, "--matching", "m.csv", "--departures", "left.csv")
        self.assertEqual(fit["leave_model"]["independent"]["by_place"]["choices"], [0, 0.8])

    def test_a_count_must_fit_the_list(self) -> None:
        market = market_of({"ann": ["north"]}, {"north": ["ann"]})
        for count in (-1, 2):
            market["applicants"][0]["unlisted_count"] = count
            self.assert_refused("from 0 to the length of the list", "solve",
                                self.write("m.json", market))


def market_of_classes(**north: object) -> Json:
    """North's one seat goes to Ann, in class 1, before Bob, in class 3."""
    market = market_of({"ann": ["north"], "bob": ["north"]}, {"north": ["ann", "bob"]})
    market["programs"][0].update(costs=[1, 3], **north)
    return market


class RankTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("a.csv", "Name,Choice 1\nann,north\nbob,north\n")

    def why_not(self, *market: str) -> str:
        return self.output("explain", *market, "--applicant", "bob")

    def test_a_priority_class_keeps_its_number(self) -> None:
        self.write("p.csv", "School,Student,Priority class\nnorth,ann,1\nnorth,bob,3\n")
        sheets = (*SHEETS, "--program-values", "ranks")
        self.output("import", *sheets, "--output", "m.json")
        for market in (sheets, ("m.json",), ("m.json", "--cost-scale", "relative")):
            text = self.why_not(*market)
            self.assertIn("was Priority class 1, and this applicant has Priority class 3.", text)
            self.assertNotIn("rank", text)

    def test_a_score_keeps_its_number(self) -> None:
        self.write("p.csv", "School,ann,bob\nnorth,87.5,61\n")
        self.assertIn("was score 87.5, and this applicant has score 61.",
                      self.why_not(*SHEETS, "--program-values", "scores"))

    def test_a_merit_keeps_its_number_under_a_cap_and_beside_a_guarantee(self) -> None:
        self.write("a.csv", "Name,Merit,Choice 1,Guaranteed school\n"
                            "ann,90,north,\nbob,80,north,\ncy,10,north,north\n")
        for programs in ("School,Seats\nnorth,2\n",
                         "School,Seats,Supervisor,Supervisor's max\nnorth,3,Lee,2\n"):
            self.write("p.csv", programs)
            self.assertIn("was Merit 90, and this applicant has Merit 80.", self.why_not(*SHEETS))

    def test_costs_speak_where_there_are_no_labels(self) -> None:
        market = market_of_classes()
        said = "was cost 1, and this applicant has cost 3."
        self.assertIn(said, self.why_not(self.write("m.json", market)))
        market["applicants"].append({"id": "cy", "guaranteed_program": "north"})
        market["programs"][0].update(capacity=2, costs=[1, 4])
        self.assertIn(said.replace("3", "4"), self.why_not(self.write("m.json", market)))

    def test_a_plain_list_has_ranks_and_no_labels(self) -> None:
        self.write("p.csv", "School,Student,Rank\nnorth,ann,1\nnorth,bob,2\n")
        self.assertIn("was rank 1, and this applicant has rank 2.", self.why_not(*SHEETS))
        self.assertNotIn("rank_labels", json.loads(self.output("import", *SHEETS))["programs"][0])

    def test_labels_must_fit_the_ranks_and_stay_text(self) -> None:
        self.write("m.json", market_of_classes(rank_labels=["A"]))
        self.assert_refused("needs a label for each of its ranks", "solve", "m.json")
        text = self.why_not(self.write("m.json", market_of_classes(rank_labels=["A", "B\x1b[2J"])))
        self.assertIn("was A, and this applicant has B", text)
        self.assertNotIn("\x1b", text)


class GoalWarningsTest(CommandTest):
    def test_a_result_has_only_the_warnings_that_bear_on_it(self) -> None:
        market = market_of({"ann": ["north"]}, {"north": ["ann"]})
        market["programs"][0]["costs"] = [300]
        self.write("m.json", market)
        self.write("pair.json", matching_of(ann="north"))
        cases = {"solve": {"LOPSIDED_COSTS", "NO_DEPARTURES", "SINGLE_STABLE_MATCHING"},
                 "solve --goal least-cost": {"LOPSIDED_COSTS"},
                 "solve --goal applicant-optimal": set(),
                 "solve --goal program-optimal": set(),
                 "risk --matching pair.json": {"NO_DEPARTURES"}}
        for words, expected in cases.items():
            with self.subTest(words=words):
                warnings = self.answer(*words.split(), "m.json")["warnings"]
                self.assertEqual(
                    {warning["kind"].removeprefix("WARNING_KIND_") for warning in warnings},
                    expected)

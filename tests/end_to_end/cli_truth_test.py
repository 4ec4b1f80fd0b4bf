"""What the summaries and the report say of stability is true."""

from cli_support import CommandTest, Json, market_of, matching_of, paper_market


def unacceptable_market() -> Json:
    """Ann would rather stay unplaced, but north's empty seat costs more than her place."""
    market = market_of({"ann": ["north"]}, {"north": ["ann"]})
    market["applicants"][0].update(costs=[5], unmatched_cost=1)
    market["programs"][0].update(unmatched_cost=10)
    return market


def tied_market() -> Json:
    """Ann's first listed choice leaves Bob out; her other, which she likes as well, does not."""
    market = market_of({"ann": ["north", "south"], "bob": ["north"]},
                       {"north": ["ann", "bob"], "south": ["ann"]},
                       tie_break="TIE_BREAK_LISTED_ORDER")
    market["applicants"][0]["costs"] = [1, 1]
    return market


class UnacceptablePairTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("m.json", unacceptable_market())
        self.write("pair.json", matching_of(ann="north"))

    def test_no_summary_calls_it_stable(self) -> None:
        for words in (["solve", "--relaxed", "--nu", "1"], ["evaluate", "--matching", "pair.json"],
                      ["rematch", "--matching", "pair.json", "--policy", "relaxed"]):
            self.assertIn("Not stable: 1 unacceptable pair", self.output(*words, "m.json"))
            statistics = self.answer(*words, "m.json")["statistics"]
            self.assertEqual((statistics["stable"], statistics["blocking_pair_count"],
                              statistics["unacceptable_pair_count"]), (False, 0, 1))
        self.assertRegex(self.output("evaluate", "m.json", "--matching", "pair.json"),
                         r"Unacceptable pairs:\n +ann +north\n")
        self.assertRegex(self.output("frontier", "m.json", "--relaxed"), r" 0 +yes\n.* 0 +no\n")

    def test_the_stable_matching_leaves_it_out(self) -> None:
        self.assertIs(self.answer("solve", "m.json")["statistics"]["stable"], True)
        self.assertIn("Stable: no blocking pairs.", self.output("solve", "m.json"))

    def test_the_report_names_it(self) -> None:
        page = self.output("report", "m.json", "--nu", "1")
        self.assertIn("but has 1 unacceptable pair.", page)
        self.assertIn("<th>Stable</th>" + "<td>yes</td>" * 4 + "<td>no</td>", page)


class GoalTest(CommandTest):
    def test_only_one_who_names_no_goal_is_told_of_the_default(self) -> None:
        self.write("m.json", paper_market())
        self.assertIn("The default balances", self.output("solve", "m.json"))
        self.assertNotIn("The default", self.output("solve", "m.json", "--goal", "minimax"))


class TiesTest(CommandTest):
    CLAIMS = ("only one stable matching", "can be made stable again.", "will force")

    def test_without_ties_the_report_speaks_of_all_stable_matchings(self) -> None:
        market = tied_market()
        del market["applicants"][0]["costs"]
        page = self.output("report", self.write("m.json", market), "--leave-rate", "0.1")
        self.assertEqual([claim in page for claim in self.CLAIMS], [True] * 3)
        self.assertNotIn("tie-break", page)

    def test_with_ties_it_speaks_of_this_tie_break(self) -> None:
        self.write("m.json", tied_market())
        page = self.output("report", "m.json", "--leave-rate", "0.1")
        self.assertEqual([claim in page for claim in self.CLAIMS], [False] * 3)
        self.assertIn("With this tie-break, the weight ν cannot change the result.", page)
        self.assertIn("Breaking the ties another way would place 1 more applicant.", page)
        self.assertIn("With this tie-break the market has a single", self.output("solve", "m.json"))

        improved = self.output("report", "m.json", "--improve-ties")
        self.assertIn("Making the most of ties places 1 more applicant.", improved)
        self.assertNotIn("another way would place", improved)

    def test_with_ties_the_frontier_is_that_of_this_tie_break(self) -> None:
        market = paper_market()
        market["applicants"].append({"id": "tied", "preferences": ["w1", "w2"], "costs": [1, 1]})
        self.assertIn("chooses among 2 matchings for this tie-break.",
                      self.output("report", self.write("m.json", market)))
        self.assertIn("With this tie-break, the weight ν makes no difference.",
                      self.output("report", "m.json", "--leave-rate", "0"))

    def test_a_stable_relaxed_matching_is_not_called_the_price_of_stability(self) -> None:
        page = self.output("report", self.write("m.json", tied_market()), "--nu", "1")
        self.assertIn("The relaxed matching places 2 applicants, and is stable too.", page)
        self.assertNotIn("Giving up stability", page)

    def test_relative_costs_are_described_as_they_are_computed(self) -> None:
        flags = ["paper.json", "--cost-scale", "relative", "--goal", "applicant-optimal"]
        self.assertEqual(self.answer("solve", *flags)["statistics"]["applicant_cost"], 3 / 4**2)
        self.assertIn("cost of staying unmatched, then squared", self.output("report", *flags[:3]))

"""Odd input that must work, bad input that must be named, and failures to write."""

import json

from cli_support import CommandTest, Json, market_of, matching_of, places_of


def pair_market(applicant: Json | None = None, program: Json | None = None,
                **fields: Json) -> Json:
    market = market_of({"ann": ["north"]}, {"north": ["ann"]}, **fields)
    market["applicants"][0].update(applicant or {})
    market["programs"][0].update(program or {})
    return market


class OddInputTest(CommandTest):
    def test_odd_markets_are_solved(self) -> None:
        cases = [
            (market_of({"ann": ["north"], "bob": ["north"]}, {"north": ["bob"]}), {"bob": "north"}),
            (market_of({"ann": [], "bob": ["east"]}, {"north": ["ann"], "east": []}), {}),
            (market_of({"1": ["2"], "2": ["1"]}, {"1": ["2"], "2": ["1"]}), {"1": "2", "2": "1"}),
            (pair_market(program={"capacity": 0}), {}),
            (pair_market(program={"capacity": 2_000_000_000}), {"ann": "north"}),
        ]
        for market, places in cases:
            with self.subTest(market=market):
                self.assertEqual(places_of(self.answer("solve", self.write("m.json", market))),
                                 places)

    def test_a_file_under_markets_is_a_file(self) -> None:
        (self.folder / "markets").mkdir()
        self.assertIn("Placed 1", self.output("solve", self.write("markets/m", pair_market())))

    def test_ids_cannot_steer_the_terminal(self) -> None:
        evil = "é\x1b[2J\x9b\u202e\nPlaced 9"
        self.write("m.json", market_of({evil: [evil], "bob": [evil]}, {evil: [evil, "bob"]}))
        self.write("published.json", matching_of(**{evil: evil}))
        for words in (["solve"], ["explain", "--applicant", "bob"], ["risk", "--leave-rate", "0.5"],
                      ["rematch", "--matching", "published.json", "--leave-applicant", evil],
                      ["explain", "--applicant", evil + "?"]):
            done = self.execute(*words, "m.json")
            self.assertIn("é\\u001b[2J", done.stdout + done.stderr, words)
            self.assertNotRegex(done.stdout + done.stderr, "[\x1b\x9b\u202e]|\nPlaced 9")


class BadInputTest(CommandTest):
    def test_each_fault_of_a_market_is_named(self) -> None:
        twice = pair_market()
        twice["applicants"].append({"id": "ann"})
        cases: list[tuple[str, Json | str]] = [
            ("north", pair_market({"preferences": ["north", "north"]})),
            ("nort", pair_market({"preferences": ["nort"]})),
            ("ann", twice),
            ("capacity", pair_market(program={"capacity": -2})),
            ("costs", pair_market({"costs": [1, 2]})),
            ("costs", pair_market({"costs": ["NaN"]})),
            ("costs", pair_market({"costs": ["Infinity"]})),
            ("probabilit", pair_market(leave_model={
                "single": {"applicants": {"ann": 0.6}, "programs": {"north": 0.6}}})),
            ("zed", pair_market(leave_model={"single": {"applicants": {"zed": 0.1}}})),
            ("seats", pair_market(program={"seats": 2})),
            ("m.json", '{"applicants": ['),
            ("m.json", ""),
        ]
        for naming, market in cases:
            with self.subTest(market=market):
                self.assert_refused(naming, "solve", self.write("m.json", market),
                                    "--output", "out.csv")
                self.assertFalse((self.folder / "out.csv").exists())

    def test_validate_lists_every_fault(self) -> None:
        self.write("m.json", pair_market({"preferences": [f"p{i}" for i in range(12)]}))
        done = self.execute("validate", "m.json")
        self.assertEqual((done.returncode, len(done.stdout.splitlines())), (1, 12))
        done = self.execute("validate", "m.json", "--json")
        self.assertEqual((done.returncode, len(json.loads(done.stdout)["faults"])), (1, 12))

    def test_bad_requests(self) -> None:
        self.write("full.json", matching_of(m1="w1", m2="w1"))
        rematch = ["rematch", "paper.json", "--matching", self.write("ok.json", matching_of())]
        for naming, words in [
            ("nu", ["solve", "paper.json", "--nu", "1.5"]),
            ("absent.json", ["solve", "absent.json"]),
            ("no market", ["solve"]),
            ("--server", ["solve", "markets/spring"]),
            ("--server", ["market", "list"]),
            ("--save", ["solve", "paper.json", "--save", "published"]),
            ("--leave-rate", ["solve", "paper.json", "--samples", "10"]),
            ("w1", ["rematch", "paper.json", "--matching", "full.json"]),
            ("zed", [*rematch, "--leave-applicant", "zed"]),
            ("ID=N", [*rematch, "--capacity", "w1"]),
            ("two different", [*rematch, "--capacity", "w1=1", "--capacity", "w1=2"]),
        ]:
            with self.subTest(words=words):
                self.assert_refused(naming, *words)

    def test_bad_usage(self) -> None:
        solve = ["solve", "paper.json"]
        for naming, words in [
            ("Commands", list[str]()),
            ("slove", ["slove"]),
            ("least-cost", [*solve, "--goal", "best"]),
            ("--nu", [*solve, "--nu", "0,5"]),
            ("--nu", [*solve, "--nu", ""]),
            ("10%", [*solve, "--leave-rate", "10"]),
            ("--lottery-seed", [*solve, "--lottery-seed", "-1"]),
            ("UTF-8", ["explain", "paper.json", "--applicant", "\udcff"]),
            ("--matching", ["risk", "paper.json", "--matching", "m.json", "--nu", "1"]),
            (".csv", [*solve, "--output", "out.doc"]),
            ("no folder", [*solve, "--output", "absent/out.csv"]),
            ("overwrite", [*solve, "--output", "./paper.json"]),
        ]:
            with self.subTest(words=words):
                self.assert_refused(naming, *words, code=2)

    def test_a_full_standard_output_is_a_failure(self) -> None:
        with open("/dev/full", "w") as full:
            for words in (["solve", "paper.json"], ["--version"]):
                done = self.execute(*words, stdout=full)
                self.assertEqual(done.returncode, 1)
                self.assertIn("standard output", done.stderr)

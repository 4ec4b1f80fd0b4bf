"""Markets with rules, from their spreadsheets to later rounds and the report."""

import csv

from cli_support import SOURCE, CommandTest, places_of

DISTRICT = ["--applicants", str(SOURCE / "examples/district/pupils.csv"),
            "--programs", str(SOURCE / "examples/district/schools.csv")]
DEPARTMENT = ["--applicants", str(SOURCE / "examples/department/students.csv"),
              "--programs", str(SOURCE / "examples/department/projects.csv"),
              "--shared-caps", str(SOURCE / "examples/department/supervisors.csv")]

RESIDENCY = ["--applicants", str(SOURCE / "examples/couples/doctors.csv"),
             "--programs", str(SOURCE / "examples/couples/hospitals.csv")]


class RulesTest(CommandTest):
    def reserved_at_north(self, name: str) -> list[str]:
        with (self.folder / name).open(encoding="utf-8-sig") as file:
            return [row["applicant"] for row in csv.DictReader(file)
                    if row["program"] == "North" and row["reserve"] == "low-income"]

    def test_a_reserve_is_a_minimum_or_comes_on_top(self) -> None:
        self.output("solve", *DISTRICT, "--output", "minimum.csv")
        self.output("solve", *DISTRICT, "--open-seats-first", "--output", "on-top.csv")
        self.assertEqual(self.reserved_at_north("minimum.csv"), ["p01", "p06"])
        self.assertEqual(self.reserved_at_north("on-top.csv"), ["p06", "p08"])

    def test_a_reserved_seat_that_comes_free_goes_to_a_member(self) -> None:
        for name in ("first.csv", "first.xlsx", "first.json"):
            self.output("solve", *DISTRICT, "--output", name)
            for policy in ("waiting-list", "fewest-moves", "reoptimize"):
                self.output("rematch", *DISTRICT, "--matching", name, "--leave-applicant", "p06",
                            "--policy", policy, "--output", "second.csv")
                self.assertEqual(self.reserved_at_north("second.csv"), ["p01", "p08"])

    def test_a_couple_moves_together_from_any_result_file(self) -> None:
        for name in ("first.csv", "first.xlsx", "first.json"):
            self.output("solve", *RESIDENCY, "--output", name)
            places = places_of(self.answer("rematch", *RESIDENCY, "--matching", name,
                                           "--leave-applicant", "d3", "--leave-applicant", "d5"))
            self.assertEqual((places["d1"], places["d2"]), ("City", "City"))

    def test_the_report_shows_the_rules(self) -> None:
        for market, shown in ((DISTRICT, "low-income"), (DEPARTMENT, "Ceramics"),
                              (RESIDENCY, "Couples: 1 of 1")):
            self.output("report", *market, "--leave-rate", "0.1", "--output", "report.html")
            self.assertIn(shown, (self.folder / "report.html").read_text(encoding="utf-8"))

    def test_generated_markets_keep_their_rules_through_a_server(self) -> None:
        for shape in ("district", "department"):
            self.output("generate", shape, "--applicant-count", "100", "--output", f"{shape}.json")
        local = [self.answer("solve", f"{shape}.json") for shape in ("district", "department")]
        self.start_server()
        for shape, expected in zip(("district", "department"), local):
            self.output("market", "create", shape, f"{shape}.json")
            self.restart_server()
            remote = self.answer("solve", f"markets/{shape}")
            self.assertEqual(places_of(remote), places_of(expected))
            self.assertEqual(remote["rule_report"], expected["rule_report"])

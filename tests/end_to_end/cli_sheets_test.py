"""An organiser's season on spreadsheets: a form's export in, a workbook out, and typing errors."""

import openpyxl

from cli_support import CommandTest, places_of

FORM = """ID,Start time,Completion time,Email,Name,Class,Please rank the projects
1,3/4/30 9:00:00,3/4/30 9:01:00,ines@example.org,Ines,=7+1,Kiln;Loom;
2,3/4/30 9:02:00,3/4/30 9:03:00,omar@example.org,Omar,007,Kiln;
3,3/4/30 9:04:00,3/4/30 9:05:00,pia@example.org,Pia,7c,
"""
PROJECTS = "Project,Seats,Ranking\nKiln,1,Ines;Omar\nLoom,1,Ines\nMill,1,\n"
SHEETS = ("--applicants", "form.csv", "--programs", "projects.csv")


class SheetsTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("form.csv", FORM)
        self.write("projects.csv", PROJECTS)

    def test_a_workbook_holds_text_and_serves_the_next_round(self) -> None:
        self.output("solve", *SHEETS, "--output", "round-1.xlsx")
        book = openpyxl.load_workbook(self.folder / "round-1.xlsx")
        self.assertEqual(book.sheetnames, ["By applicant", "By program", "Waiting lists"])
        rows = list(book["By applicant"].rows)
        column = [cell.value for cell in rows[0]].index("Class")
        self.assertEqual([(row[column].value, row[column].data_type) for row in rows[1:3]],
                         [("=7+1", "s"), ("007", "s")])
        self.assertEqual(list(book["Waiting lists"].values)[1][:3], ("Kiln", 1, "Omar"))

        self.output("rematch", *SHEETS, "--matching", "round-1.xlsx", "--leave-applicant", "Ines",
                    "--settled", "Pia", "--capacity", "Mill=0", "--policy", "waiting-list",
                    "--output", "round-2.xlsx")
        third = self.answer("rematch", *SHEETS, "--matching", "round-2.xlsx",
                            "--leave-program", "Loom", "--policy", "waiting-list")
        self.assertEqual(places_of(third), {"Omar": "Kiln"})
        self.assertEqual(third["departures"], {"applicants": ["Ines"], "programs": ["Loom"],
                                               "capacities": {"Mill": 0}, "settled": ["Pia"]})

    def test_unlisted_programs_take_the_rest(self) -> None:
        places = places_of(self.answer("solve", *SHEETS, "--accept-unlisted"))
        self.assertEqual(places["Ines"], "Kiln")
        self.assertEqual({places["Omar"], places["Pia"]}, {"Loom", "Mill"})

    def test_a_matching_by_response_number_is_told_its_flag(self) -> None:
        self.write("old.csv", "applicant,program\n1,Kiln\n2,\n3,\n")
        for flags in ((), ("--amended",)):
            self.assert_refused("--applicant-id-column ID", "rematch", *SHEETS,
                                "--matching", "old.csv", *flags)
        self.write("projects.csv", "Project,Seats\nKiln,1\nLoom,1\n")
        later = self.answer("rematch", *SHEETS, "--matching", "old.csv", "--leave-applicant", "1",
                            "--applicant-id-column", "ID")
        self.assertEqual(places_of(later), {"2": "Kiln"})

    def test_a_misspelt_name_has_its_file_row_and_nearest(self) -> None:
        self.write("m.csv", "applicant,program\nPia,\nInes,Kiln\n")
        self.write("bad.csv", "applicant,program\nPia,\nInes,Kilm\n")
        self.write("left.csv", "Student\nPia\nInez\n")
        self.write("left.json", {"applicants": ["Inez"]})
        inez = 'the market has no applicant "Inez"; the nearest is "Ines"'
        kilm = 'bad.csv, row 3: the market has no program "Kilm"; the nearest is "Kiln"'
        cases = [("left.csv, row 3: " + inez, "rematch", "m.csv", "--departures", "left.csv"),
                 ("left.csv, row 3: " + inez, "fit", "m.csv", "--departures", "left.csv"),
                 ("left.json, applicants[0]: " + inez, "rematch", "m.csv",
                  "--departures", "left.json"),
                 ("--leave-applicant: " + inez, "rematch", "m.csv", "--leave-applicant", "Inez"),
                 (kilm, "evaluate", "bad.csv")]
        for naming, command, matching, *flags in cases:
            with self.subTest(command=command, flags=flags):
                self.assert_refused(naming, command, *SHEETS, "--matching", matching, *flags)

    def test_validate_lists_the_faults_that_a_refusal_counts(self) -> None:
        self.write("form.csv", "Name,1st\n" + "".join(f"s{i},W{i}\n" for i in range(40)))
        self.write("projects.csv", "Project\nKiln\n")
        self.assert_refused("and 35 more faults of this kind", "solve", *SHEETS)
        self.assert_refused('row 41, column B: there is no program "W39"', "validate", *SHEETS)

"""The HTML report, as headless Chromium lays it out."""

import html
import json
import os
import re
import shutil
import subprocess

from cli_support import EXAMPLE, PATIENCE_SECONDS, CommandTest, Json, market_of

# A page beside the report, which itself allows no script, looks into it at two widths.
INSPECTOR = """<!DOCTYPE html><meta charset="utf-8">
<iframe src="report.html" width="1000"></iframe><iframe src="report.html" width="380"></iframe>
<pre></pre>
<script>
onload = () => {
  const pages = [...document.querySelectorAll("iframe")].map(frame => frame.contentDocument);
  const all = selector => [...pages[0].querySelectorAll(selector)];
  document.querySelector("pre").textContent = JSON.stringify({
    text: pages[0].body.innerText,
    active: all("script, img, link, iframe, object, [src], [href], [onerror]").length,
    chart_heights: all("svg").map(chart => chart.getBoundingClientRect().height),
    overflows: pages.map(page => page.documentElement.scrollWidth -
                                 page.documentElement.clientWidth),
    first_heading: all("h2")[0].innerText,
    recommended: all("#plan .chosen > *").map(cell => cell.innerText),
    clipped: all(".wide").filter(box => box.scrollWidth > box.clientWidth).length,
    comparison: all(".comparison tr").map(row => [...row.cells].map(cell => cell.innerText)),
  });
};
</script>"""


class ReportTest(CommandTest):
    def inspect(self, *words: str) -> Json:
        self.output("report", *words, "--output", "report.html")
        self.write("inspector.html", INSPECTOR)
        chromium = shutil.which("chromium")
        assert chromium, "chromium is not on PATH"
        dom = subprocess.run(
            [chromium, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
             "--disable-background-networking", "--disable-component-update", "--disable-sync",
             "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files",
             *(["--no-sandbox"] if os.geteuid() == 0 else []),
             f"--user-data-dir={self.folder / 'profile'}", "--dump-dom",
             (self.folder / "inspector.html").as_uri()],
            capture_output=True, encoding="utf-8", check=True, timeout=PATIENCE_SECONDS).stdout
        page: Json = json.loads(html.unescape(re.findall("<pre>(.*?)</pre>", dom, re.DOTALL)[0]))
        self.assertEqual(page["active"], 0)
        self.assertEqual(page["overflows"], [0, 0])
        self.assertEqual([height > 40 for height in page["chart_heights"]], [True] * 4)
        return page

    def test_the_papers_figures_are_on_the_page(self) -> None:
        page = self.inspect("paper.json")
        rows = {row[0]: row[1:] for row in page["comparison"]}
        self.assertEqual(rows[""], ["Robust", "Applicant-optimal", "Program-optimal", "Least-cost",
                                    "Relaxed"])
        self.assertEqual(rows["Expected cost"][:4], ["30.00", "34.50", "34.50", "30.00"])
        self.assertEqual(rows["Expected regret"][:4], ["6.00", "2.25", "20.25", "6.00"])
        self.assertIn("best for ν from 0.4545 to 1", page["text"])

    def test_the_page_leads_with_the_plan(self) -> None:
        self.output("generate", "city", "--applicant-count", "900", "--choice-count", "4",
                    "--priority-classes", "3", "--output", "city.json")
        given = ("city.json", "--leave-rate", "8%..12%")
        page = self.inspect(*given, "--stable-only")
        self.assertIn("The plan", page["first_heading"])
        self.assertEqual(page["clipped"], 0)
        [row] = re.findall(r"^  \* +(.*)", self.output("plan", *given), re.MULTILINE)
        self.assertEqual(page["recommended"], re.split("  +", row))
        self.write("still.json", market_of({"ann": ["north"]}, {"north": ["ann"]}))
        self.assertNotIn("The plan", self.output("report", "still.json"))

    def test_names_stay_text(self) -> None:
        names = ["<script>alert(1)</script>", "\"><img src=x onerror=alert(1)>", "{{title}} &amp;",
                 "W" * 200]
        self.write("m.json", market_of(dict.fromkeys(names, names), dict.fromkeys(names, names)))
        text = self.inspect("m.json", "--leave-rate", "0.3", "--title", "</title><script>")["text"]
        for name in [*names, "</title><script>", "only one stable matching"]:
            self.assertIn(name, text)

    def test_the_page_does_not_grow_with_the_market(self) -> None:
        self.output("generate", "--applicant-count", "3000", "--output", "large.json")
        large = self.output("report", "large.json", "--stable-only")
        small = self.output("report", EXAMPLE)
        self.assertIn("3,000 applicants", large)
        self.assertEqual(large.count("</svg>"), 4)
        self.assertLess(len(large), 1.2 * len(small))
        self.assertIn("Relaxed", small)
        self.assertNotIn("Relaxed", large)

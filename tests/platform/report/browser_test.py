"""Uses the report in headless Chromium as a reader would.

usage: browser_test.py WRITE_REPORT_SAMPLES [UNITTEST_ARGUMENT...]
CHROMIUM names the browser if it is not on PATH. SCREENSHOTS names a folder for a picture from each test.
"""
import itertools
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from browser import Browser

SKIPPED = 77
PROGRAM = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
MARKUP = """"'></title></text></svg></script><img src=x onerror=alert(1)><script>alert(2)</script>&amp;{{css}}<!--"""


class ReportInBrowser(unittest.TestCase):
    writer = ""

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        subprocess.run([cls.writer, folder.name, MARKUP], check=True)
        cls.browser = Browser(PROGRAM)
        cls.addClassCleanup(cls.browser.close)

    def open(self, name):
        self.page = self.folder / name
        self.browser.open(self.page)

    def tearDown(self):
        if "SCREENSHOTS" in os.environ:
            self.browser.screenshot(Path(os.environ["SCREENSHOTS"], self._testMethodName + ".png"))
        requests = [event["request"]["url"] for event in self.browser.seen("Network.requestWillBeSent")]
        self.assertEqual(requests, [self.page.as_uri()])
        for trouble in ("Runtime.exceptionThrown", "Page.javascriptDialogOpening", "Log.entryAdded"):
            self.assertEqual(self.browser.seen(trouble), [])

    def lit(self):
        return self.browser.each("#map .lit", "e.id")

    def text(self, selector):
        return " ".join(self.browser.each(selector, "e.innerText")[0].split())

    def elements(self):
        """The graticule is left out, since longer names widen the map."""
        return self.browser.each(":not(.graticule *)", "e.tagName")

    def visible_labels(self):
        return self.browser.each(".label", "getComputedStyle(e).visibility").count("visible")

    def view(self):
        return [float(number) for number in self.browser.each("#map", "e.getAttribute('viewBox')")[0].split()]

    def test_states_the_design_and_its_changes(self):
        self.open("plain.html")
        self.assertRegex(self.text(".figures"), r"^Exposed 5 of 6 links Down 1 1 degraded ring Unprotected 1 of 6 links"
                                                r" Cost 1,220.5 .* Lower bound 1,200 gap 1.7% Rings 2 6 ADMs")
        self.assertIn("b-c b – c 10 R2: its ring has lost a link", self.text("#exposed"))
        self.assertIn("R2 degraded new a – b – c 1,210.5 3 300", self.text("#rings"))
        self.assertIn("a-b a – b 10 R2", self.text("#down"))
        self.assertIn("d-e d – e 1 on no cycle", self.text("#unprotected"))
        self.assertIn("Cost 1,300 → 1,220.5 (−79.5) Rings 0 kept, 2 added, 1 removed Added R2, R3 "
                      "Removed R1, cost 1,300 a – b – c – d Now protected a-c", self.text("#changes"))
        colours = self.browser.each(".ring", "e.getAttribute('stroke')")
        self.assertEqual(self.browser.each("#rings .sample path", "e.getAttribute('stroke')"), colours)

    def test_row_lights_its_ring_and_a_click_keeps_it(self):
        self.open("plain.html")
        row = "#rings tbody tr:nth-child(2)"
        self.browser.point_at(row)
        self.assertEqual(self.lit(), ["r1", "n0", "n2", "n3"])
        self.assertEqual(self.browser.each(".ring", "getComputedStyle(e).opacity < 0.5"), [True, False])
        self.browser.point_at("h1")
        self.assertEqual(self.lit(), [])
        self.browser.click(row)
        self.browser.point_at("h1")
        self.assertEqual(self.lit(), ["r1", "n0", "n2", "n3"])
        self.assertIn("Links: a-d, c-d, a-c", self.text(row))
        self.browser.press("Escape")
        self.assertEqual(self.lit(), [])
        self.browser.press("Enter")
        self.assertEqual(self.lit()[0], "r1")

    def test_node_lights_its_rings_in_the_table(self):
        self.open("plain.html")
        self.browser.click("#n1 circle")
        self.browser.point_at("h1")
        self.assertEqual(self.browser.each("#rings .lit b", "e.textContent"), ["R2"])

    def test_removed_ring_shows_only_on_request(self):
        self.open("plain.html")
        self.assertEqual(self.browser.each(".removed", "getComputedStyle(e).visibility"), ["hidden"])
        self.browser.point_at("#changes [data-shows=x0]")
        self.assertEqual(self.browser.each(".removed", "getComputedStyle(e).visibility"), ["visible"])

    def test_names_that_look_like_markup_stay_text(self):
        for kind in ("svg", "html"):
            self.open(f"plain.{kind}")
            elements = self.elements()
            self.open(f"hostile.{kind}")
            self.assertEqual(self.elements(), elements)
            self.assertEqual(self.browser.each(".node > title", "e.textContent"), [n + MARKUP for n in "abcde"])
        self.assertEqual(self.browser.evaluate("document.title"), "Sample" + MARKUP)
        self.browser.click("#find")
        self.browser.call("Input.insertText", text="e" + MARKUP)
        self.assertEqual(self.text("#readout"), "e" + MARKUP)
        self.assertEqual(self.elements(), elements)
        self.assertLessEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 1440)

    def test_labels_of_a_medium_network_are_all_shown_and_apart(self):
        self.open("medium.html")
        self.assertEqual(self.visible_labels(), 49)
        boxes = self.browser.each(".label text:last-child", "e.getBoundingClientRect().toJSON()")
        self.assertGreater(min(box["height"] for box in boxes), 9)
        for a, b in itertools.combinations(boxes, 2):
            self.assertTrue(a["right"] <= b["left"] or b["right"] <= a["left"]
                            or a["bottom"] <= b["top"] + 1 or b["bottom"] <= a["top"] + 1)

    def test_large_network_zooms_to_what_is_found_and_pans(self):
        self.open("large.html")
        whole = self.view()
        self.assertEqual(self.visible_labels(), 0)
        self.browser.click("#find")
        self.browser.call("Input.insertText", text="ROW 2 col 1")
        self.assertEqual(len(self.browser.each("#rings .selected", "0")), 4)
        self.assertGreater(self.visible_labels(), 500)
        found = self.view()
        self.assertLess(found[2], whole[2] / 2)

        x, y = self.browser.point_at("#map")
        self.browser.mouse("mousePressed", x, y, button="left", clickCount=1)
        self.browser.mouse("mouseMoved", x + 100, y, button="left", buttons=1)
        self.browser.mouse("mouseReleased", x + 100, y, button="left", clickCount=1)
        self.assertLess(self.view()[0], found[0] - 50)
        self.assertEqual(len(self.browser.each("#rings .selected", "0")), 4)
        self.browser.click("#zoom-in")
        self.assertLess(self.view()[2], found[2])
        self.browser.click("#zoom-fit")
        self.assertEqual(self.view(), whole)

    def test_empty_network_says_so(self):
        self.open("empty.html")
        self.assertIn("No ring", self.text("#rings"))


if __name__ == "__main__":
    if not PROGRAM:
        print("skipped: install chromium, or name it in CHROMIUM")
        sys.exit(SKIPPED)
    ReportInBrowser.writer = sys.argv.pop(1)
    unittest.main()

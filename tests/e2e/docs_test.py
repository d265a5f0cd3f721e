"""Runs the commands that the README, the manual and ringctl's --help show.

The ```sh blocks of a page run in order in one shell, in a folder that looks like the checkout, with an agent that has
the NSFNET example; the page on adoption gets a new agent under the guard "hold".
A block under a line <!-- not run: REASON --> is only checked: for syntax, and that the scripts and
options that it names exist.
"""
import os
import re
import shlex
import shutil
import signal
import subprocess
import unittest

from harness import BIN, DEADLINE_SECONDS, NSFNET, SOURCE, ProductTest

PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]
BLOCK = re.compile(r"^( *<!-- not run: .+? -->\n+)? *```(?:sh|bash|shell|console)\n((?s:.*?))^ *```$", re.MULTILINE)
OPTION = re.compile(r"(?<![\w-])--[a-z][a-z-]*")


class ManualTest(ProductTest):
    def helps(self, *command):
        """The help of a command and of all below it, as {command: text}."""
        text = self.ctl(*command, "--help")
        found = {command: text}
        for section in re.findall(r"^Commands:\n((?:.+\n)+)", text, re.MULTILINE):
            for name in re.findall(r"^  (\S+)", section, re.MULTILINE):
                found |= self.helps(*command, name)
        return found

    def check_without_running(self, block):
        self.run_program("bash", "-n", stdin=block)
        for path in re.findall(r"(?<![\w/.-])(?:deploy|tests|\.ci)/[\w/.-]+", block):
            self.assertTrue((SOURCE / path).exists(), path)
        for program, rest in re.findall(r"\b(ringd|ringctl) ([^|;&#\n]*)", block.replace("\\\n", " ")):
            known = "".join(self.helps().values()) if program == "ringctl" else self.run_program("ringd", "-h").stdout
            self.assertLessEqual(set(OPTION.findall(rest)), set(OPTION.findall(known)))

    def run_script(self, script, adopting):
        for name in ("deploy", "docs", "proto", "tests"):
            shutil.copytree(SOURCE / name, self.folder / name)
        (self.folder / "build").mkdir()
        (self.folder / "build/bin").symlink_to(BIN)
        if adopting:
            self.start_agent("--guard", "hold")
        else:
            self.start_agent()
            self.ctl("load", NSFNET, "--wait")
        # A session of its own, so that whatever the page starts in the background can be ended.
        with open(self.folder / "output", "w+", errors="replace") as output:
            shell = self.spawn("bash", "-ex", "-c", script, stdin=subprocess.DEVNULL, stdout=output,
                               stderr=output, start_new_session=True)
            try:
                status = shell.wait(3 * DEADLINE_SECONDS)
            finally:
                try:
                    os.killpg(shell.pid, signal.SIGKILL)
                except ProcessLookupError:
                    pass
            output.seek(0)
            self.assertEqual(status, 0, output.read()[-3000:])

    def check_page(self, page):
        script = ""
        for excuse, block in BLOCK.findall(page.read_text(encoding="utf-8")):
            if excuse:
                self.check_without_running(block)
            else:
                script += block
        if script:
            self.run_script(script, adopting=page.name == "adopting.md")

    def test_links_lead_to_files_and_headings(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\((?!\w+:)([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
                with self.subTest(page=page.name, link=f"{name}#{anchor}"):
                    target = page.parent / name if name else page
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8").lower(), re.MULTILINE)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings])

    def test_readme_lists_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text(encoding="utf-8"))

    def test_command_reference_has_every_command_and_option(self):
        reference = (SOURCE / "docs/commands.md").read_text(encoding="utf-8")
        others = "".join((SOURCE / f"docs/{page}.md").read_text("utf-8") for page in ("formats", "integration"))
        for command, text in self.helps().items():
            self.assertIn("`" + " ".join(command), reference)
            self.assertLessEqual(set(OPTION.findall(text)), set(OPTION.findall(reference + others)))

    def test_every_help_has_examples_that_are_well_formed(self):
        for command, text in self.helps().items():
            examples = re.findall(r"^  ringctl ([^>\n]*)", text.partition("\nExample")[2], re.MULTILINE)
            self.assertTrue(examples, command)
            for example in examples:
                # There is neither an agent nor the example's file, so it may fail, but not for its usage.
                done = self.run_program("ringctl", *shlex.split(example), status=None)
                self.assertIn(done.returncode, (0, 1), f"{example}: {done.stderr}")


for page in PAGES:
    setattr(ManualTest, "test_page_" + page.stem.replace("-", "_"), lambda self, page=page: self.check_page(page))

if __name__ == "__main__":
    unittest.main()

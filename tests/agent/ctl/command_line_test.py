"""ringctl without an agent: its grammar, its help, and the commands that work on files."""
import json
import os
import pty
import re
import signal
import subprocess
import unittest

from harness import BIN, DEADLINE_SECONDS, METRO, NSFNET, ProductTest, grid_csv


class UsageTest(ProductTest):
    def test_wrong_usage_exits_with_2_and_names_the_fault(self):
        for line, complaint in [("", "a command is needed"),
                                ("desing", "unknown command 'desing'; did you mean 'design'?"),
                                ("link remvoe L1", "did you mean 'remove'?"),
                                ("down L1", "did you mean 'link down'?"),
                                ("link down L1 --wiat", "did you mean '--wait'?"),
                                ("link down L1 --dry", "did you mean '--dry-run'?"),
                                ("--sever=x status", "did you mean '--server'?"),
                                ("plan f --format grapml", "did you mean 'graphml'?"),
                                ("link down", "ID is required"),
                                ("link", "ringctl link --help"),
                                ("link cut L1", "unknown command 'cut'"),
                                ("status design", "unexpected argument 'design'"),
                                ("design --version 3", "'--version'"),
                                ("design 0", "VERSION"),
                                ("approve -1", "VERSION"),
                                ("design --json --csv", "not both"),
                                ("link add L1 a", "B is required"),
                                ("link add -x a b", "then -- and the names"),
                                ("link add -- -x a b --wait", "options go before --"),
                                ("link add L1 a b --weight 1,5", "--weight"),
                                ("link add L1 a b --weight 1 --weight 2", "--weight"),
                                ("link set L1", "nothing to set"),
                                ("node add a --longitude 3", "--latitude"),
                                ("plan", "FILE is required"),
                                ("plan f --objective min", "max or sum"),
                                ("plan f --method best", "exact"),
                                ("plan f --format pdf", "graphml"),
                                ("plan f --column nonsense", "--column"),
                                ("plan f --max-ring-nodes 1", "--max-ring-nodes"),
                                ("plan f --max-ring-km -3", "--max-ring-km"),
                                ("plan f --time-limit nan", "--time-limit"),
                                ("plan f --threads 0", "--threads"),
                                ("plan f --model flow", "--export-model"),
                                ("report", "--output"),
                                ("report -o x.html --max-ring-nodes 8", "only with a FILE"),
                                ("status --tls-cert c.pem", "--tls-key")]:
            with self.subTest(line=line):
                self.assertIn(complaint, self.fails(2, *line.split()))

    def test_empty_or_binary_values_are_wrong_usage(self):
        self.assertIn("--weight", self.fails(2, "link", "set", "L1", "--weight", ""))
        self.assertIn("--server", self.fails(2, "--server", "", "status"))
        self.assertIn("'K\\xF6ln'", self.fails(2, "node", "add", b"K\xf6ln"))
        self.assertIn("'\\x1B[2J'", self.fails(2, "\x1b[2J"))

    def test_every_help_fits_80_columns(self):
        commands = [()]
        for command in commands:
            text = self.ctl(*command, "--help")
            self.assertEqual([line for line in text.splitlines() if len(line) > 80], [], command)
            listed = text.partition("\nCommands:\n")[2].partition("\n\n")[0]
            commands += [(*command, name) for name in re.findall(r"^  (\S+)", listed, re.MULTILINE)]
        self.assertIn(("link", "down"), commands)

    def test_version(self):
        self.assertRegex(self.ctl("--version"), r"^ringctl \d+\.\d+\.\d+\n$")

    def test_missing_agent_is_reported_with_the_address_wherever_it_was_given(self):
        self.assertIn(self.address, self.fails(1, "status"))
        other = f"unix:{self.folder}/other.sock"
        for line in ("--server {} link down x", "link --server {} down x", "link down x --server={}"):
            self.assertRegex(self.fails(1, *line.format(other).split()), re.escape(other) + ".*start ringd")

    def test_unusable_tls_files_are_named(self):
        self.assertIn("absent.pem", self.fails(1, "status", "--tls-ca", "absent.pem"))
        self.assertIn("not a PEM", self.fails(1, "status", "--tls-ca", METRO))

    def test_manual_pages_are_sound_and_complete(self):
        for page, words in [("ringctl.1", ["ringctl link add", "--new-nodes", "--pair-directions", "--tls-ca"]),
                            ("ringd.8", ["--state-dir", "--change-cost"])]:
            shown = self.run_program("groff", "-man", "-ww", "-Tascii", "-P-cbou", BIN.parent / "deploy/man" / page)
            self.assertEqual(shown.stderr, "")
            for word in words:
                self.assertIn(word, shown.stdout)


class FileCommandsTest(ProductTest):
    def test_json_has_the_promised_fields_with_zero_values(self):
        design = self.json("plan", "-", stdin="source,target\na,b\n")
        self.assertEqual([design[name] for name in ("version", "topology_version", "cost", "lower_bound", "optimal")],
                         ["0", "0", 0, 0, True])
        self.assertEqual((design["rings"], design["unprotected"][0]["reason"]), ([], "BRIDGE"))
        self.assertLessEqual({"solve_seconds", "columns_reused", "columns_generated", "lp_iterations", "branch_nodes"},
                             design["stats"].keys())
        [link] = json.loads(self.ctl("convert", "-", "--json", stdin="id,source,target\nx,a,b\n"))["links"]
        self.assertEqual([link[name] for name in ("id", "source", "target", "weight", "length_km")],
                         ["x", "a", "b", 1, 0])

    def test_results_and_remarks_go_apart(self):
        done = self.run_program("ringctl", "plan", METRO)
        self.assertRegex(done.stdout, r"(?s)^Design: \d rings, cost \d+, lower bound \d+, gap 0% \(optimal\).*BRIDGE")
        self.assertRegex(done.stderr, r"^format: csv; weights: .*; lengths: .*\nwarning: .* 1 link\n$")

    def test_planning_options_reach_the_solver(self):
        square = self.write("square.csv", "source,target,weight,length_km\na,b,1,5\nb,c,2,5\nc,d,3,5\nd,a,4,5\n")
        for options, cost in [("", 4), ("--objective sum", 10), ("--max-ring-nodes 3", 0), ("--max-ring-km 19.5", 0),
                              ("--weights unit", 1), ("--weight-attribute length_km", 5), ("--threads 2", 4),
                              ("--method acg --lookahead 1", 4), ("--time-limit 0", 4)]:
            with self.subTest(options=options):
                self.assertEqual(self.json("plan", square, *options.split())["cost"], cost)

    def test_converted_files_read_back_the_same(self):
        self.assertEqual(self.json("convert", "-", stdin=self.ctl("convert", NSFNET, "--json")),
                         self.json("convert", NSFNET))
        table = self.ctl("convert", METRO)
        self.assertEqual(self.ctl("convert", "-", stdin=table), table)

    def test_compare_lists_every_method_and_says_why_one_did_not_run(self):
        network = self.write("k4.csv", "source,target\na,b\na,c\na,d\nb,c\nb,d\nc,d\n")
        rows = {row["method"]: row for row in self.json("compare", network)["methods"]}
        self.assertCountEqual(rows, ["cut-mip", "flow-mip", "acg", "dfs", "end-pairing", "exact"])
        self.assertEqual((rows["exact"]["cost"], rows["exact"]["excess_percent"]), (2, 0))
        self.assertIsNone(rows["end-pairing"]["design"])
        self.assertIn("sum", rows["end-pairing"]["error"])
        self.assertRegex(self.ctl("compare", network), r"\nexact +[\d.]+ +\d+ +\d+ +2 +0% +2 +optimal\n")

    def test_file_names_choose_the_kind_of_output(self):
        for name, word in [("m.lp", "Minimize"), ("m.MPS", "ENDATA")]:
            self.ctl("plan", NSFNET, "--export-model", name)
            self.assertIn(word.lower(), (self.folder / name).read_text().lower())
        self.assertEqual(self.ctl("plan", NSFNET, "--export-model", "-"), (self.folder / "m.lp").read_text())
        for name, is_page in [("r.html", True), ("r.svg", False)]:
            self.assertEqual(self.json("report", NSFNET, "-o", name)["bytes"], (self.folder / name).stat().st_size)
            self.assertEqual("<html" in (self.folder / name).read_text(), is_page)

    def test_failures_exit_with_1_and_lose_nothing(self):
        page = self.write("page.html", "earlier")
        self.assertIn("absent.csv", self.fails(1, "report", "absent.csv", "-o", page))
        self.assertIn("no/page.html", self.fails(1, "report", METRO, "-o", "no/page.html"))
        self.assertIn("input too", self.fails(2, "report", page, "-o", "./page.html"))
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["earlier"])
        full = self.run_program("sh", "-c", 'ringctl convert "$0" > /dev/full', METRO, status=1)
        self.assertIn("No space", full.stderr)

    def test_terminal_shows_progress_and_ctrl_c_prints_the_best_design(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        planner = self.spawn("ringctl", "plan", self.write("grid.csv", grid_csv(30)), "--json",
                             "--time-limit", str(2 * DEADLINE_SECONDS), stdout=subprocess.PIPE, stderr=terminal)
        os.close(terminal)
        shown = b""
        while not re.search(rb"[\d.]+ s  cost \d+, lower bound", shown):
            shown += os.read(screen, 4096)
        planner.send_signal(signal.SIGINT)
        design = json.loads(planner.communicate(timeout=DEADLINE_SECONDS)[0])
        self.assertEqual(planner.returncode, 0)
        self.assertEqual(len({link for ring in design["rings"] for link in ring["links"]}), 2 * 30 * 29)


class CompletionTest(ProductTest):
    def offers(self, line):
        script = '''source <(ringctl completion bash); COMP_LINE=$1; COMP_POINT=${#1}
                    _ringsmith "${1%% *}" "${1##* }"; printf '%s\\n' "${COMPREPLY[@]}"'''
        return self.run_program("bash", "-c", script, "bash", line).stdout.split("\n")[:-1]

    def test_completes_commands_options_and_choices(self):
        for line, expected in [("ringctl rep", ["report", "replan"]),
                               ("ringctl --server unix:/x --json link r", ["remove"]),
                               ("ringctl link add x --new", ["--new-nodes"]),
                               ("ringctl design --ser", ["--server"]),
                               ("ringctl plan f --objective ", ["max", "sum", "equipment"]),
                               ("ringctl plan f --format te", ["teraflow"]),
                               ("ringctl plan f --decimal-mark ", ["point", "comma"]),
                               ("ringctl plan ", [""]),
                               ("ringd --state", ["--state-dir"]),
                               ("ringd --log-format j", ["json"])]:
            with self.subTest(line=line):
                self.assertCountEqual(self.offers(line), expected)

    def test_completes_the_agents_ids_as_quoted_text(self):
        self.start_agent()
        self.ctl("link", "add", "L1", "Oslo", "O $(id)", "--new-nodes")
        self.assertEqual(self.offers("ringctl link down "), ["L1"])
        self.assertCountEqual(self.offers("ringctl link add L2 Oslo O"), ["Oslo", r"O\ \$\(id\)"])


if __name__ == "__main__":
    unittest.main()

"""What an operator reads from ringctl while changing, guarding, adopting and maintaining a network."""
import json
import re
import unittest

from harness import METRO, NSFNET, SOURCE, ProductTest, grid_csv, routes

RINGS = SOURCE / "deploy/examples/nsfnet-rings.csv"
SQUARE = "id,source,target,weight,length_km\nab,a,b,1,10\nbc,b,c,2,10\ncd,c,d,3,10\nda,d,a,4,10\n"
# Paired as given, the four fibres cost 200; paired by their loads, 101.
PAIRS = "id,source,target,weight\np1,a,b,100\np2,a,b,1\np3,a,b,100\np4,a,b,1\n"
BAD_PAIRING = "ring,nodes,links\nWest 1,a|b,p1|p2\nWest 2,a|b,p3|p4\n"


class OperatorTest(ProductTest):
    def deploy(self, network, *options):
        self.start_agent(*options)
        return self.json("load", "-", "--wait", stdin=network)

    def both(self, *arguments, status=0, stdin=""):
        done = self.run_program("ringctl", *arguments, status=status, stdin=stdin)
        return done.stdout, done.stderr

    def page(self, *options):
        """The words of the report."""
        body = re.sub(r"(?s)<(style|script|svg)\b.*?</\1>", "", self.ctl("report", "-o", "-", *options))
        return " ".join(re.sub(r"<[^>]*>", " ", body).split())


class JudgeTest(OperatorTest):
    def test_tells_the_cost_the_saving_and_the_rings_to_replace(self):
        arguments = ("plan", self.write("n.csv", PAIRS), "--rings", self.write("r.csv", BAD_PAIRING))
        self.assertRegex(self.ctl(*arguments),
                         r"(?s)^Given: 2 rings, cost 200.*West 1.*saves 49.5% by replacing 2 rings")
        answer = self.json(*arguments)
        self.assertEqual([answer["cost"], answer["lower_bound"], answer["optimal"], answer["best"]["cost"]],
                         [200, 101, False, 101])
        self.assertEqual((answer["offer"]["cost"], answer["offer"]["rings_replaced"]), (101, 2))
        self.assertNotIn("offer", self.json(*arguments, "--max-replaced-rings", "0"))

    def test_repair_keeps_every_given_ring_and_covers_the_links_left_out(self):
        answer = self.json("plan", NSFNET, "--rings", RINGS)
        self.assertEqual({entry["link"]: entry["reason"] for entry in answer["given"]["unprotected"]},
                         {"L8": "NO_RING", "L12": "NO_RING"})
        self.assertLess(routes(answer["given"]).items(), routes(answer).items())
        self.assertEqual((answer["unprotected"], answer["diff"]["removed_rings"]), ([], []))
        self.assertEqual(answer["best"]["cost"], self.json("plan", NSFNET)["cost"])

    def test_our_own_best_design_cannot_be_bettered(self):
        for form in ("--json", "--csv"):
            shown = self.ctl("plan", METRO, "--rings", "-", stdin=self.ctl("plan", METRO, form))
            self.assertIn("No design is cheaper than these rings.", shown)

    def test_saving_that_drops_protection_says_so(self):
        rings = self.write("r.csv", "ring,nodes\nBig,a|b|c|d\n")
        shown = self.ctl("plan", "-", "--rings", rings, "--max-ring-km", "30", stdin=SQUARE)
        self.assertIn("Against a rule: R1 (over max-ring-km)", shown)
        self.assertIn("cannot protect 4 links", shown)

    def test_bad_rings_are_refused_by_row(self):
        rings = self.write("r.csv", "ring,nodes\nGood,a|b|c|d\nOpen,a|b|c\n")
        self.assertIn("r.csv:3", self.fails(1, "plan", "-", "--rings", rings, stdin=SQUARE))
        self.assertIn("standard input", self.fails(2, "plan", "-", "--rings", "-"))
        self.assertIn("'load'", self.fails(2, "plan", METRO, "--rings", "devices"))
        self.assertIn("input too", self.fails(2, "report", METRO, "--rings", rings, "-o", rings))

    def test_map_of_the_difference_names_its_network_and_date(self):
        self.assertRegex(self.page(NSFNET, "--rings", RINGS),
                         r"nsfnet.json As of \d{4}-.*Exposed 2 of 21 links.*saves .*"
                         r"Against the rings in service.*Pacific")


class PlainWordsTest(OperatorTest):
    def test_ring_beyond_common_gear_gets_one_note_unless_a_limit_is_set(self):
        def cycle(size):
            return "source,target,length_km\n" + "".join(f"n{i},n{(i + 1) % size},10\n" for i in range(size))

        shown, remarks = self.both("plan", "-", stdin=cycle(17))
        self.assertRegex(shown, r"KM .*\nR1 +1 +17 +170 ")
        self.assertEqual(remarks.count("--max-ring-nodes 16"), 1)
        self.assertNotIn("gear", self.both("plan", "-", stdin=cycle(16))[1])
        self.assertNotIn("gear", self.both("plan", "-", "--max-ring-nodes", "20", stdin=cycle(17))[1])

    def test_limits_that_are_called_enough_are_enough(self):
        shown = self.ctl("plan", NSFNET, "--max-ring-nodes", "4", "--max-ring-km", "3000")
        enough = re.search(r"Enough for RING_LIMITS: (.*)", shown)[1].split()
        self.assertEqual(self.json("plan", NSFNET, *enough)["unprotected"], [])


class ChangeTest(OperatorTest):
    def test_text_tells_what_changed_while_json_stays_whole(self):
        first = self.deploy(grid_csv(12), "--max-ring-nodes", "4", "--search-limit", "0")
        link = first["rings"][0]["links"][0]
        for mode in ("--dry-run", "--wait"):
            shown = self.ctl("link", "set", link, "--weight", "500", mode)
            self.assertRegex(shown, rf"(?s){len(first['rings'])} rings.*resized R\d+ +capacity \d+ -> 500")
            self.assertLess(shown.count("\n"), 12)
        self.assertEqual(routes(self.json("link", "set", link, "--weight", "600", "--wait")), routes(first))
        self.assertRegex(self.ctl("history", "--limit", "1"), r"weight 500 -> 600")

    def test_dry_run_of_a_file_lists_the_links_that_change(self):
        self.deploy(SQUARE)
        shown = self.ctl("load", "-", "--dry-run", stdin=SQUARE.replace("b,c,2", "b,c,9") + "ac,a,c,1,5\n")
        self.assertRegex(shown, r"link bc +weight 2 -> 9")
        self.assertRegex(shown, r"link ac +added")

    def test_offer_is_shown_and_taken_by_its_id(self):
        self.start_agent()
        self.ctl("load", "-", "--rings", self.write("r.csv", BAD_PAIRING), "--wait", stdin=PAIRS)
        offer = self.eventually(lambda: re.search(r"saves 49.5% by replacing 2 rings.*--offer ([^']+)",
                                                  self.ctl("status")), "there is an offer")[1]
        self.assertIn("saves 49.5% by replacing 2 rings", self.page())
        self.fails(1, "replan", "--offer", "no-such-offer")
        self.assertEqual(self.json("replan", "--max-replaced-rings", "0", "--dry-run")["cost"], 200)
        self.assertEqual(self.json("replan", "--offer", offer, "--wait")["cost"], 101)

    def test_report_of_an_earlier_design_has_its_own_rules(self):
        self.deploy(SQUARE, "--max-ring-nodes", "5")
        self.stop_agent()
        self.start_agent("--max-ring-nodes", "9")
        self.ctl("replan", "--wait")
        self.assertRegex(self.page("--design", "1"), r"At most 5 nodes.*not in service")
        self.assertIn("At most 9 nodes", self.page())
        self.assertIn("ringctl history", self.fails(1, "report", "-o", "-", "--design", "77"))


class CutTest(OperatorTest):
    def test_cut_leads_with_what_is_exposed_in_every_mode(self):
        self.deploy(SQUARE)
        for mode in (["--dry-run"], ["--wait"], []):
            shown = self.ctl("link", "down", "ab", *mode)
            self.assertRegex(shown, r"(?s)^(Topology [^\n]*\n)?Traffic exposed on 4 links.*da +d - a +4 +R1")
            self.assertNotIn("none", shown)
            self.ctl("link", "up", "ab", "--wait")

    def test_second_cut_on_a_ring_is_lost_traffic_everywhere(self):
        self.deploy(SQUARE)
        self.assertRegex(self.ctl("status", "--check"), "^OK")
        self.assertRegex(self.ctl("link", "down", "ab", "cd", "--dry-run"), "^TRAFFIC LOST on 2 links")
        self.assertEqual(self.json("link", "down", "ab", "cd", "--wait")["topology_version"], "2")
        self.assertRegex(self.ctl("status"), r"(?s)^TRAFFIC LOST on 2 links.*cd +c - d +3\n.*ab .* operator\n")
        self.assertIn("cd", self.both("status", "--check", status=1)[0])
        self.assertEqual(json.loads(self.both("status", "--check", "--json", status=1)[0])["lost_links"], ["ab", "cd"])
        self.assertNotIn("none", self.ctl("design"))
        version = self.json("design")["version"]
        live = self.page()
        self.ctl("link", "up", "ab", "cd", "--wait")
        for page in (live, self.page("--design", version)):
            self.assertRegex(page, r"Traffic lost 2 of 4 links Exposed 2 .* cd c – d 3 no ring carries it")
            self.assertNotIn("Unprotected 0", page)

    def test_whole_duct_goes_down_as_one_batch_and_a_slip_changes_nothing(self):
        self.deploy(METRO.read_text())
        self.assertIn("did you mean", self.fails(1, "link", "down", "M9", "--srlg", "harbor-tunnel"))
        self.assertEqual(self.json("link", "down", "--srlg", "harbour-tunnel")["links_changed"], 2)
        self.assertEqual(self.json("status")["down_links"], ["M1", "M6"])
        self.ctl("link", "up", "--srlg", "harbour-tunnel")
        self.assertEqual(self.json("status")["down_links"], [])

    def test_any_id_in_a_list_is_just_an_id(self):
        self.deploy('id,source,target\n"[a,b]",a,b\n-x,a,b\nup,a,b\n')
        self.ctl("link", "down", "up", "[a,b]", "--", "-x")
        self.assertEqual(len(self.json("status")["down_links"]), 3)


class GuardTest(OperatorTest):
    def test_warn_says_what_was_lost(self):
        self.deploy(SQUARE, "--max-ring-km", "50")
        shown, remarks = self.both("link", "set", "ab", "--length-km", "100", "--wait")
        self.assertRegex(remarks, r"warning: .*protection")
        self.assertIn("--max-ring-km 130", shown)

    def test_hold_says_how_to_approve_or_reject(self):
        design = self.deploy(SQUARE, "--max-ring-km", "50", "--guard", "hold")
        slip = ("link", "set", "ab", "--length-km", "100")
        self.assertIn("would hold", self.ctl(*slip, "--dry-run"))
        version = re.search(r"ringctl reject (\d+)", self.both(*slip, "--wait")[1])[1]
        self.assertRegex(self.ctl("status"), rf"(?s)ringctl approve {version}.*Held back.*Flagged rings +R1")
        self.assertIn("is rejected", self.ctl("reject", version))
        self.assertIn("rejected by", self.ctl("history"))
        self.assert_adms_match(design)

    def test_table_without_a_stored_column_needs_force(self):
        self.deploy(SQUARE, "--guard", "hold")
        bare = re.sub(r",[^,]*\n", "\n", SQUARE)
        self.assertIn("--force", self.fails(1, "load", "-", stdin=bare))
        for option in ("--force", "--reset-unstated"):
            self.assertTrue(self.json("load", "-", option, stdin=bare)["changed"])
            self.ctl("load", "-", stdin=SQUARE)


class MaintenanceTest(OperatorTest):
    def test_pinned_ring_outlasts_a_replan_until_it_is_unpinned(self):
        self.start_agent()
        self.ctl("load", "-", "--rings", self.write("r.csv", BAD_PAIRING), "--wait", stdin=PAIRS)
        self.ctl("ring", "pin", "West 1")
        self.assertRegex(self.ctl("design"), r"West 1 .* pinned")
        self.assertEqual(self.json("replan", "--wait")["cost"], 200)
        self.assertIn("did you mean", self.fails(1, "ring", "unpin", "Wets 1"))
        self.ctl("ring", "unpin", "West 1")
        self.assertEqual(self.json("replan", "--wait")["cost"], 101)

    def test_agent_that_lost_its_state_adopts_the_devices_without_a_write(self):
        design = self.deploy(METRO.read_text())
        self.stop_agent()
        for path in self.state.glob("state.db*"):
            path.unlink()
        files = self.adm_files()
        self.start_agent()
        self.assertEqual(self.json("load", METRO, "--rings", "devices", "--wait")["rings"], design["rings"])
        self.assertEqual(self.adm_files(), files)

    def test_pause_holds_writes_and_resume_catches_up(self):
        self.deploy(SQUARE)
        files = self.adm_files()
        self.assertIn("paused since", self.ctl("pause"))
        self.assertIn("paused", self.both("link", "set", "ab", "--weight", "9", "--wait", status=1)[1])
        self.assertRegex(self.ctl("status"), r"(?s)above its ring's capacity.*Writes paused +since")
        self.assertEqual(self.adm_files(), files)
        self.assertIn("caught up", self.ctl("resume", "--wait"))
        self.assert_adms_match(self.json("design"))
        self.assertFalse(self.json("resume")["was_paused"])

    def test_device_check_reports_on_a_node(self):
        self.deploy(SQUARE)
        self.assertRegex(self.ctl("device", "check", "a"), r"^ok ")
        self.assertIn("nowhere", self.both("device", "check", "nowhere", status=1)[1])


class SecondMistakeTest(OperatorTest):
    """What happens while, or around what, the guard holds. Three rings share the link ab."""

    FAN = "id,source,target,weight,length_km\n" + "".join(
        f"{a}{b},{a},{b},5,10\n" for a, b in ("ab", "bc", "ca", "bd", "da", "be", "ea"))
    TRIANGLES = "ring,nodes,capacity\nR1,a|b|d,5\nR2,a|b|c,5\nR3,a|b|e,5\n"
    HOLD = ("--guard", "hold", "--max-ring-km", "100")

    def adopt(self, *options):
        self.start_agent(*options)
        self.ctl("load", self.write("n.csv", self.FAN), "--rings", self.write("r.csv", self.TRIANGLES), "--wait")
        return self.adm_files()

    def settle(self):
        self.eventually(lambda: not self.json("status")["planning"], "the agent has planned")

    def test_neither_a_cut_nor_a_pin_releases_a_held_mistake(self):
        files = self.adopt(*self.HOLD)
        typo = ("link", "set", "ab", "--length-km", "1000")
        for commands in ([typo, ("link", "down", "ca")], [("link", "down", "ca"), typo], [typo, ("ring", "pin", "R2")]):
            for command in commands:
                self.ctl(*command)
                self.settle()
            self.assertTrue(self.json("design")["pending_approval"], commands)
            self.ctl("link", "up", "ca")
            self.assertFalse(self.json("link", "set", "ab", "--length-km", "10", "--wait")["pending_approval"])
            self.assertEqual(self.adm_files(), files)

    def test_flaps_during_a_hold_leave_the_history(self):
        self.adopt(*self.HOLD, "--history-limit", "10")
        self.ctl("link", "set", "ab", "--length-km", "1000", "--wait")
        for state in ("down", "up") * 6:
            self.ctl("link", state, "ca", "--wait")
            self.settle()
        self.assertEqual(self.json("design", "1")["version"], "1")

    def test_given_rings_that_would_take_protection_away_need_force(self):
        files = self.adopt(*self.HOLD)
        self.ctl("ring", "pin", "R3")
        self.ctl("link", "down", "ca", "--wait")
        refusal = self.fails(1, "load", "n.csv", "--rings", "-", stdin="ring,nodes,capacity\nWest,a|b|d,1\n")
        for words in ("load on 1 ring: 'West'", "1 degraded ring: 'R2'", "1 pinned ring: 'R3'", "2 links: 'bc', 'ca'"):
            self.assertIn(words, refusal)
        again = self.json("load", "n.csv", "--rings", "r.csv", "--wait")
        self.assertEqual(([ring["id"] for ring in again["rings"] if ring["pinned"]], self.adm_files()), (["R3"], files))

    def test_flagged_rings_count_in_a_step(self):
        self.adopt("--max-ring-nodes", "2")
        for limit in (0, 1, 2):
            step = self.json("replan", "--max-replaced-rings", str(limit), "--dry-run")
            judged = self.json("plan", "n.csv", "--rings", "r.csv", "--max-ring-nodes", "2",
                               "--max-replaced-rings", str(limit))
            self.assertEqual((len(step["diff"]["removed_rings"]), len(judged["best"]["rings"])), (limit, 3 - limit))

    def test_unapproved_change_takes_no_pin_with_it_and_stays_out_after_its_rejection(self):
        self.adopt(*self.HOLD, "--require-approval")
        self.ctl("approve", "1", "--wait")
        files = self.adm_files()
        self.ctl("link", "set", "bc", "--weight", "9", "--wait")
        self.assertIn("awaits approval", self.fails(1, "ring", "pin", "R1"))
        self.ctl("reject", "2")
        self.stop_agent()
        self.start_agent(*self.HOLD)
        self.assertTrue(self.json("link", "down", "ea", "--wait")["pending_approval"])
        self.assertEqual(self.adm_files(), files)

    def test_new_ring_that_a_cut_overtakes_is_taken_back(self):
        for number, options in enumerate((["--max-replaced-rings", "0"], [])):
            self.state = self.folder / f"state{number}"
            self.start_agent("--state-dir", self.state, *options)
            first = self.json("load", "-", "--wait", stdin=SQUARE)
            self.ctl("pause")
            self.ctl("link", "add", "ac", "a", "c", "--weight", "9")
            self.settle()
            overtaken, = (ring for ring in self.json("design")["rings"] if "ac" in ring["owned_links"])
            cut = next(link for link in overtaken["links"] if link != "ac")
            self.ctl("link", "down", cut)
            self.settle()
            self.ctl("resume", "--wait")
            design = self.json("design")
            self.assertEqual([ring["id"] for ring in design["rings"] if ring["degraded"]], list(routes(first)))
            self.assertNotIn("ac", [entry["link"] for entry in self.json("status")["exposed_links"]])
            self.assert_adms_match(design)
            self.stop_agent()

    def test_dry_run_of_a_cut_goes_by_what_the_devices_hold(self):
        self.adopt()
        self.ctl("pause")
        self.ctl("link", "add", "cd", "c", "d")
        self.settle()
        self.assertEqual(self.json("link", "down", "cd", "--dry-run")["exposure"]["lost_links"], ["cd"])


if __name__ == "__main__":
    unittest.main()

"""The equipment objective through both programs: plans, the bill, and a live network whose loads are split."""
import collections
import csv
import io
import json
import random
import signal
import unittest

from harness import METRO, NSFNET, ProductTest, routes

PRICES = {16: 10, 48: 20}
GEAR = ("--objective", "equipment", "--ring-rate", "48=20", "--ring-rate", "16=10", "--km-price", "0.01")
# One route, so 100 takes rings of 48, 48 and 16: 3 * (20 + 20 + 10) for the ADMs, and 3 * 0.3 for their length.
TRIANGLE = "id,source,target,weight,length_km\nab,a,b,100,10\nbc,b,c,5,10\nca,c,a,0,10\n"


def shares(design):
    return {(ring["id"], link): share
            for ring in design["rings"] for link, share in zip(ring["links"], ring["working"])}


def rates(design):
    return {ring["id"]: ring["capacity"] for ring in design["rings"]}


class EquipmentTest(ProductTest):
    def deploy(self, network=TRIANGLE, *options):
        self.start_agent(*GEAR, *options)
        return self.json("load", "-", "--wait", stdin=network)

    def assert_sound(self, design, topology):
        """Prices and shares, worked out here afresh. Shares are frozen around a cut, so those links are left out."""
        links = {link["id"]: link for link in topology["links"]}
        carried, frozen = collections.Counter(), set()
        for ring in design["rings"]:
            km = sum(links[link]["length_km"] for link in ring["links"])
            self.assertLessEqual(max(ring["working"]), ring["capacity"])
            carried.update(dict(zip(ring["links"], ring["working"])))
            if ring["degraded"]:
                frozen |= set(ring["links"])
            else:
                self.assertAlmostEqual(ring["cost"], PRICES[ring["capacity"]] * len(ring["nodes"]) + 0.01 * km)
        self.assertAlmostEqual(design["cost"], sum(ring["cost"] for ring in design["rings"]))
        self.assertLessEqual(design["lower_bound"], design["cost"] * (1 + 1e-9))
        for link in links.keys() - frozen - {entry["link"] for entry in design["unprotected"]}:
            self.assertIn(link, carried)
            self.assertAlmostEqual(carried[link], links[link]["weight"], msg=link)

    def assert_in_service(self, design):
        self.assert_sound(design, self.json("topology"))
        self.assert_adms_match(design)
        told = collections.defaultdict(list)
        for path in self.state.glob("adm/*.json"):
            for ring in json.loads(path.read_text())["rings"]:
                for side in (ring["east"], ring["west"]):
                    told[ring["id"], side["link"]].append(side["working"])
        self.assertEqual(told, {key: [share] * 2 for key, share in shares(design).items()})


class FileTest(EquipmentTest):
    def test_heavy_link_gets_a_stack_of_rings(self):
        design = self.json("plan", "-", *GEAR, stdin=TRIANGLE)
        self.assertEqual((sorted(rates(design).values()), design["optimal"]), ([16, 48, 48], True))
        self.assertAlmostEqual(design["cost"], 150.9)
        self.assert_sound(design, self.json("convert", "-", stdin=TRIANGLE))

    def test_bill_adds_up_in_every_form(self):
        plan = ("plan", self.write("n.csv", TRIANGLE.replace("ab,", "=ab,")), *GEAR)
        self.assertRegex(self.ctl(*plan), r"rate 16 +3 +30\nADMs of rate 48 +6 +120\nRing kilometres +90 +0.9\n")
        self.assertRegex(self.ctl(*plan, "--bill"), r"(?s)\na +48 +2 +40\n.*\n=ab +100 +112 +12\n")
        self.assertEqual(self.json(*plan, "--bill"), self.json(*plan)["bill"])
        rows = list(csv.DictReader(io.StringIO(self.ctl(*plan, "--bill", "--csv"))))
        for items in (("rate", "km"), ("site", "km")):
            self.assertAlmostEqual(sum(float(row["cost"]) for row in rows if row["item"] in items), 150.9)
        self.assertEqual([(row["name"], row["load"], row["reserved"]) for row in rows if row["item"] == "link"],
                         [("'=ab", "100", "112"), ("bc", "5", "112"), ("ca", "0", "112")])
        self.assertIn("ADMs by site", self.ctl("report", "n.csv", *GEAR, "-o", "-"))

    def test_our_own_exports_are_judged_as_they_are(self):
        design = self.json("plan", METRO, *GEAR)
        for form in ("--json", "--csv"):
            judged = self.json("plan", METRO, *GEAR, "--rings", "-", stdin=self.ctl("plan", METRO, *GEAR, form))
            self.assertEqual((shares(judged), rates(judged)), (shares(design), rates(design)))
            self.assertNotIn("offer", judged)

    def test_mistakes_are_named(self):
        equipment = ("--objective", "equipment")
        many = [word for rate in range(1, 18) for word in ("--ring-rate", f"{rate}=1")]
        for options, words in ((equipment, "--ring-rate"), (GEAR[2:], "--objective equipment"), (["--bill"], "prices"),
                               ((*equipment, "--ring-rate", "16"), "16=10"),
                               ((*equipment, "--ring-rate", "0=1"), "above 0"),
                               ((*GEAR, "--ring-rate", "16=3"), "repeats"), ((*equipment, *many), "limit is 16")):
            self.assertIn(words, self.fails(2, "plan", METRO, *options))
            if "--bill" not in options:
                self.assertIn(words, self.run_program("ringd", "--check-config", *options, status=2).stderr)
        self.assertIn("'ab'", self.fails(1, "plan", "-", *GEAR, stdin=TRIANGLE.replace("100", "100000")))
        self.assertIn("length_km", self.fails(1, "plan", "-", *GEAR, stdin="source,target\na,b\nb,a\n"))
        self.assertIn("no rates", self.fails(1, "plan", METRO, *GEAR, "--method", "dfs"))

    def test_under_max_the_owner_carries_all_and_the_adms_hear_of_no_share(self):
        self.start_agent()
        ring, = self.json("load", "-", "--wait", stdin=TRIANGLE)["rings"]
        self.assertEqual(dict(zip(ring["links"], ring["working"])), {"ab": 100, "bc": 5, "ca": 0})
        self.assertNotIn("working", (self.state / "adm/a.json").read_text() + self.ctl("adm", "a", "--json"))
        self.assertIn("--objective equipment", self.fails(1, "design", "--bill"))


class LiveTest(EquipmentTest):
    def test_load_within_its_rings_changes_only_shares_and_one_beyond_gets_another_ring(self):
        first = self.deploy(TRIANGLE, "--max-replaced-rings", "0")
        files = self.adm_files()
        within = self.json("link", "set", "ab", "--weight", "110", "--wait")
        self.assertEqual((rates(within), within["optimal"]), (rates(first), True))
        self.assertEqual([name for name, copy in sorted(self.adm_files().items()) if copy != files[name]],
                         ["a.json", "b.json"])
        beyond = self.json("link", "set", "ab", "--weight", "120", "--wait")
        self.assertEqual(rates(beyond), rates(first) | {"R4": 16})
        self.assert_in_service(beyond)
        self.ctl("status", "--check")
        self.assertIn("'ab'", self.fails(1, "link", "set", "ab", "--weight", "100000"))

    def test_offer_replaces_small_rings_by_a_large_one_and_a_rollback_undoes_that(self):
        self.deploy(TRIANGLE.replace("100", "16"), "--max-replaced-rings", "0")
        self.ctl("link", "set", "ab", "--weight", "32", "--wait")
        stacked = self.json("link", "set", "ab", "--weight", "48", "--wait")
        offer = self.eventually(lambda: self.json("status").get("offer"), "there is an offer")
        self.assertEqual(offer["rings_replaced"], 3)
        taken = self.json("replan", "--offer", offer["id"], "--wait")
        self.assertEqual((list(rates(taken).values()), taken["cost"]), ([48], offer["cost"]))
        back = self.json("rollback", stacked["version"], "--wait")
        self.assertEqual(list(rates(back).values()), [16, 16, 16])
        self.assert_in_service(back)
        self.ctl("ring", "pin", back["rings"][0]["id"])
        self.assertIn(back["rings"][0]["id"], rates(self.json("replan", "--wait")))

    def test_load_that_no_device_carries_yet_is_exposed_and_then_lost(self):
        self.deploy()
        self.ctl("pause")
        self.ctl("link", "set", "ab", "--weight", "200")
        self.assertEqual([entry["link"] for entry in self.json("status")["exposed_links"]], ["ab"])
        self.ctl("link", "down", "ab")
        self.assertEqual(self.json("status")["lost_links"], ["ab"])
        self.ctl("link", "up", "ab")
        self.ctl("resume", "--wait")
        self.ctl("status", "--check")

    def test_stacked_rings_are_adopted_with_no_write(self):
        design = self.deploy()
        table = self.write("rings.csv", self.ctl("design", "--csv"))
        for rings in ("devices", table):
            self.stop_agent()
            for path in self.state.glob("state.db*"):
                path.unlink()
            files = self.adm_files()
            self.start_agent(*GEAR)
            adopted = self.json("load", "-", "--rings", rings, "--wait", stdin=TRIANGLE)
            self.assertEqual((shares(adopted), self.adm_files()), (shares(design), files))

    def test_agent_changes_its_objective_both_ways(self):
        self.start_agent()
        self.ctl("load", "-", "--wait", stdin=TRIANGLE)
        for options, version, capacities in ((GEAR, "2", [16, 48, 48]), ((), "3", [100])):
            self.stop_agent()
            self.start_agent(*options)
            self.eventually(lambda: self.json("status")["applied_version"] == version, "the new design is pushed")
            self.assertEqual(sorted(rates(self.json("design")).values()), capacities)
            self.assert_adms_match(self.json("design"))
            self.ctl("status", "--check")

    def test_suggestion_is_priced_by_the_equipment(self):
        self.deploy("id,source,target,weight,length_km\nab,a,b,1,10\nbc,b,c,1,10\n")
        best, = self.json("suggest", "-", stdin="source,target,length_km\na,c,80\n")["suggestions"]
        self.assertEqual((best["cost"], best["newly_protected_links"]), (31, ["ab", "bc"]))

    def test_promises_hold_through_a_seeded_day(self):
        chance = random.Random(1)
        options = ("--time-limit", "0.2", "--search-limit", "0.2", "--max-ring-nodes", "8")
        design = self.deploy(NSFNET.read_text(), *options)
        known = rates(design)
        for step in range(40):
            topology = self.json("topology")
            link, weight = chance.choice(topology["links"])["id"], str(chance.choice([0, 0.5, 16, 47, 130]))
            a, b = (node["id"] for node in chance.sample(topology["nodes"], 2))
            down = [link["id"] for link in topology["links"] if link["down"]]
            command = chance.choice([
                ("link", "add", f"new{step}", a, b, "--weight", weight, "--length-km", "900"), ("link", "remove", link),
                ("link", "set", link, "--weight", weight), ("link", "set", link, "--weight", weight),
                ("link", "down", link), ("link", "up", *(down or [link])), ("replan",)])
            before, design = design, self.json(*command, "--wait")
            if step % 15 == 14:
                self.stop_agent(signal.SIGKILL)
                self.start_agent(*GEAR, *options)
                self.assertEqual(self.json("design"), design)
            self.assert_in_service(design)
            for ring in design["rings"]:
                self.assertEqual(known.setdefault(ring["id"], ring["capacity"]), ring["capacity"], command)
                if ring["degraded"]:
                    self.assertEqual(routes(before)[ring["id"]], ring["links"])
                    self.assertEqual([shares(before)[ring["id"], link] for link in ring["links"]], ring["working"])


if __name__ == "__main__":
    unittest.main()

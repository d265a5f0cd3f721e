"""ringctl follow with a real agent: each controller's shape, several sources, and restarts."""
import json
import random
import re
import shutil
import signal
import socket
import unittest
import urllib.request

from controller import NETBOX, ONOS, TAPI, TERAFLOW, TRANSPORTPCE, Controller, Fibre
from follow_case import FollowCase, square
from harness import BIN, SOURCE


class ShapesTest(FollowCase):
    def check_life_of_a_fibre(self, path, directed=True, has_state=True):
        self.once(path)
        self.fibres.append(Fibre(6, "b", "d"))
        self.assertIn("1 link added", self.once(path))
        self.assertIn("nothing to change", self.once(path))
        self.ctl("resume", "--wait")
        self.assert_adms_match(self.json("design"))
        healthy = self.links()
        self.assertEqual(len(healthy), 6)
        cuts = [square()[1:]]
        cuts += [[Fibre(1, "a", "b", ways=1), *square()[1:]]] if directed else []
        cuts += [[Fibre(1, "a", "b", down=True), *square()[1:]]] if has_state else []
        for cut in cuts:
            self.fibres[:-1] = cut
            self.once(path)
            self.assertEqual(self.links(), {**healthy, "ab": {**healthy["ab"], "down": True}})
            self.fibres[:-1] = square()
            self.once(path)
            self.assertEqual(self.links(), healthy)
        return healthy

    def test_onos(self):
        self.assertEqual(self.check_life_of_a_fibre(ONOS)["ab"]["length_km"], 50)

    def test_onos_devices_tell_the_amplifiers(self):
        self.fibres[:1] = [Fibre(1, "a", "hut"), Fibre(7, "hut", "b")]
        self.controller.amplifiers = {"hut"}
        self.once()
        self.assertEqual(self.links()["ab"]["length_km"], 100)
        self.controller.fault = lambda x: "devices" in x.path and x.send({}, 503)
        self.assert_refused("503")

    def test_transportpce(self):
        self.assertEqual(self.check_life_of_a_fibre(TRANSPORTPCE)["ab"]["length_km"], 50)

    def test_teraflow(self):
        self.check_life_of_a_fibre(TERAFLOW, has_state=False)

    def test_tapi_in_pieces(self):
        link = self.check_life_of_a_fibre(TAPI)["ab"]
        self.assertEqual((link["weight"], link["srlgs"]), (10, []))
        self.assertNotIn(TAPI, [path for path, _ in self.controller.requests])
        self.controller.fault = lambda x: x.path.endswith("/node") and x.send({}, 500)
        self.assert_refused("500", TAPI)

    def test_tapi_whole_where_the_server_takes_no_fields(self):
        self.controller.fault = lambda x: "fields" in x.query and x.send({}, 400)
        self.once(TAPI)
        self.assertEqual(len(self.links()), 5)

    def test_netbox(self):
        self.check_life_of_a_fibre(NETBOX + "?tag=dark&ordering=cid", directed=False)
        self.assertTrue(all("tag=dark" in path for path, _ in self.controller.requests))

    def test_netbox_pages_that_fail_shift_or_loop_change_nothing(self):
        self.once(NETBOX)
        self.controller.fault = lambda x: x.query.get("offset") == "4" and x.send({}, 502)
        self.assert_refused("502", NETBOX)
        self.controller.fault = lambda x: x.query.get("offset") == "2" and self.fibres.pop(0) and False
        self.assert_refused("lost or repeated", NETBOX)
        self.controller.fault = lambda x: x.send({"results": [], "next": "?offset=2"})
        self.assert_refused("last one", NETBOX)

    def test_load_keeps_the_state_that_an_export_calls_unknown(self):
        def export(state):
            return json.dumps({"network": [{"network-id": "n", "link": [
                {"link-id": "k", "source": {"source-node": "a"}, "destination": {"dest-node": "b"},
                 "te": {"oper-status": state}}]}]})

        for state, down in ("down", ["ab"]), ("unknown", ["ab"]), ("up", []), ("unknown", []):
            self.ctl("load", "-", stdin=export(state))
            self.assertEqual(self.down(), down, state)


class SourcesTest(FollowCase):
    def test_a_loaded_network_keeps_its_ids_and_loads_and_a_dry_run_changes_nothing(self):
        self.ctl("load", "-", stdin="id,source,target,weight\nL1,b,a,7\nL2,b,c,8\nown,a,z,9\n")
        self.assertRegex(self.ctl("follow", self.controller.origin + ONOS, "--dry-run"), "3 links added")
        self.assertEqual((len(self.links()), self.source()), (3, {}))
        self.once()
        del self.fibres[0]
        self.assertIn("reported down: 'L1'", self.once())
        self.assertEqual([self.links()["ab"][key] for key in ("id", "weight", "down")], ["L1", 7, True])
        self.assertEqual(self.down(), ["ab"])

    def test_an_inventory_and_a_controller_together(self):
        self.fibres[0].risk = 3
        self.once(NETBOX, "--fields", "lengths,srlgs", name="inventory")
        inventory = self.controller
        self.controller = self.enterContext(Controller([*square(), Fibre(6, "b", "d")]))
        self.controller.fibres[0] = Fibre(1, "of:1", "b", km=99, load=30, down=True)
        printed = self.once(TAPI, "--rename", "of:1=a", "--fields", "state,weights,ports")
        self.assertRegex(printed, "(?s)'inventory' adds links already.*left out 1 link")
        self.controller = inventory
        self.assertIn("nothing to change", self.once(NETBOX, "--fields", "lengths,srlgs", name="inventory"))
        link = self.links()["ab"]
        self.assertEqual([link[key] for key in ("id", "length_km", "srlgs", "weight", "source_port", "down")],
                         ["DF-1", 50, ["duct3"], 30, "1", True])
        self.assertEqual(len(self.links()), 5)

    def test_each_holds_its_own_mark(self):
        self.once()
        cut = self.links()["ab"]["id"]
        self.ctl("link", "down", cut)
        self.fibres[0].down = True
        self.once()
        self.fibres[0].down = False
        self.once()
        self.assertEqual(self.down(), ["ab"])
        self.fibres[0].down = True
        self.ctl("link", "up", cut)
        self.once()
        self.assertEqual(self.down(), ["ab"])

    def test_a_source_that_never_answered_takes_no_right_and_can_be_forgotten(self):
        self.assertIn("--forget", self.once("/onos/v1/lniks", status=1, name="typo"))
        self.once()
        self.assertEqual(len(self.links()), 5)
        self.assertIn("'nms', 'typo'", self.fails(1, "follow", "--forget", "other"))
        self.ctl("follow", "--forget", "typo")
        self.ctl("resume", "--wait")
        self.ctl("status", "--check")

    def test_forgetting_a_source_with_cuts_needs_force(self):
        self.fibres[0].down = True
        self.once()
        self.assertIn("--force", self.fails(1, "follow", "--forget", "nms"))
        self.ctl("follow", "--forget", "nms", "--force")
        self.assertEqual((len(self.links()), self.down(), self.source()), (5, [], {}))

    def test_the_loss_of_most_links_needs_force(self):
        self.once()
        del self.fibres[2:]
        self.assert_refused("lost 3 of its 5 links")
        self.once(ONOS, "--force")
        self.assertEqual(self.down(), ["ac", "ad", "cd"])
        self.once()

    def test_a_refused_value_holds_up_no_cut(self):
        self.stop_agent()
        self.start_agent("--max-ring-km", "1200")
        self.once(NETBOX)
        self.fibres[0].down = True
        self.fibres.append(Fibre(6, "b", "d", km=None))
        self.assertIn("no length", self.once(NETBOX, status=1))
        self.assertEqual(self.down(), ["ab"])

    def test_the_command_of_the_systemd_unit(self):
        unit = (SOURCE / "deploy/systemd/ringsmith-follow@.service").read_text()
        self.env.update(URL=self.controller.origin + ONOS, OPTIONS="--once --rename a=z")
        self.run_program("sh", "-c", re.search("^ExecStart=(.*)", unit, re.M)[1].replace("%i", "onos"))
        self.assertEqual((self.source()["name"], min(self.links())), ("onos", "bc"))

    def test_wrong_usage(self):
        url = self.controller.origin + ONOS
        for arguments, words in [((), "URL is required"), ((url, "--force"), "--once"),
                                 ((url, "--fields", "load"), "weights"), ((url, "--rename", "a"), "THEIRS=OURS"),
                                 ((url, "--interval", "0"), "--interval"), ((url, "--login-url", "/x"), "--netrc-file"),
                                 (("network.csv",), "no HTTP or HTTPS address")]:
            self.assertIn(words, self.fails(2, "follow", *arguments))
        self.assertIn("choose another", self.fails(1, "follow", url, "--name", "operator"))
        self.assertEqual(self.links(), {})

    def test_the_agent_links_no_http_library(self):
        libraries = {name: self.run_program("readelf", "--dynamic", BIN / name).stdout for name in ("ringd", "ringctl")}
        for library in ("libcurl", "libzip"):
            self.assertEqual([name for name, text in libraries.items() if library in text], ["ringctl"])


class RunningTest(FollowCase):
    def await_links(self, count):
        self.eventually(lambda: len(self.links()) == count, f"the agent has {count} links")

    def test_loads_that_jitter_cause_one_update_at_most_and_a_step_comes_at_once(self):
        draw = random.Random(1)

        def jitter(_):
            for fibre in self.fibres:
                fibre.load = level * draw.uniform(0.97, 1.03)

        level = 100
        self.controller.fault = jitter
        follower = self.follow(TAPI)
        self.await_requests(100)
        self.assertIn(int(self.json("topology")["version"]), (1, 2))
        level = 200
        self.eventually(lambda: self.links()["ab"]["weight"] > 190, "the load has doubled")
        self.assertEqual(self.stop(follower).count("ignored the shared risks"), 1)

    def test_rides_out_restarts_of_the_source_the_agent_and_itself(self):
        self.stop_agent()
        follower = self.follow()
        self.await_requests(4)
        self.start_agent()
        self.await_links(5)

        self.controller.fault = lambda x: x.send({}, 503)
        self.eventually(lambda: "503" in self.source()["last_error"], "the agent knows of the failure")
        self.await_requests(3)
        self.controller.fault = lambda x: False
        self.eventually(lambda: not self.source()["last_error"], "the source is back")

        self.stop_agent(signal.SIGKILL)
        shutil.rmtree(self.state)
        self.start_agent()
        self.await_links(5)
        log = self.stop(follower)
        self.assertEqual(log.count("503"), 1)
        self.assertIn("in step again", log)

        self.stop_agent()
        del self.fibres[0]
        self.start_agent()
        self.follow()
        self.eventually(lambda: self.down() == ["ab"], "the link that went meanwhile is down")

    def test_marks_again_what_an_operator_reports_up_too_soon(self):
        self.fibres[0].down = True
        self.follow()
        self.await_links(5)
        self.ctl("link", "up", self.links()["ab"]["id"])
        self.eventually(lambda: self.down() == ["ab"], "the link is down again")

    def test_a_dead_follower_shows_in_the_status_and_the_metrics(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            address = f"127.0.0.1:{probe.getsockname()[1]}"
        self.stop_agent()
        self.agent = self.spawn("ringd", "--metrics-listen", address, "--log-level", "error")
        self.eventually(lambda: self.run_program("ringctl", "status", status=None).returncode == 0, "it answers")

        def metric(name):
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://{address}/metrics") as page:
                found = re.search(rf'^ringsmith_source_{name}{{source="nms"}} (\S+)', page.read().decode(), re.M)
            return float(found[1]) if found else None

        follower = self.follow()
        self.eventually(lambda: metric("up") == 1, "the source is up")
        self.assertGreater(metric("last_answer_timestamp_seconds"), 1e9)
        follower.kill()
        self.eventually(lambda: metric("up") == 0, "the follower is missed")
        self.assertRegex(self.ctl("status"), r"nms +follower silent")
        self.assertIn("'nms'", self.run_program("ringctl", "status", "--check", status=1).stdout)


if __name__ == "__main__":
    unittest.main()

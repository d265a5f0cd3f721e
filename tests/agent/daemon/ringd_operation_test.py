"""ringd's settings, defaults, logs and metrics."""
import http.client
import json
import os
import re
import shutil
import socket
import subprocess
import unittest

from api_client import PATIENCE_SECONDS, RINGD, SOURCE, api, eventually, set_weight
from ringd_case import TRIANGLE, RingdCase, bare_environment

CONFIG = SOURCE / "deploy/ringd.conf"


class OperationTest(RingdCase):
    def write_config(self, text):
        path = self.folder / "ringd.conf"
        path.write_text(text)
        return path

    def first_log_line(self, environment, *flags):
        """Of a ringd without an address, once a bare ringctl has found it."""
        with subprocess.Popen([RINGD, "--metrics-listen", "off", *flags], env=environment, text=True,
                              stderr=subprocess.PIPE) as process:
            try:
                line = process.stderr.readline()
                self.assertIn("event=ready", line)
                subprocess.run([RINGD.with_name("ringctl"), "status"], env=environment, check=True, capture_output=True)
            finally:
                process.terminate()
        return line

    def test_version_and_wrong_usage(self):
        self.assertRegex(self.run_ringd(0, "--version"), r"^ringd \d+\.\d+\.\d+\n$")
        for flags in (["--bogus"], ["stray"], ["--time-limit", "nan"], ["--time-limit", "-1"], ["--threads", "0"],
                      ["--max-ring-nodes", "1"], ["--objective", "min"], ["--change-cost", "x"], ["--state-dir"]):
            self.assertIn(flags[0], self.run_ringd(2, "--check-config", *flags))
        for address in ("7470", "localhost:99999", "unix:", "unix:/" + "x" * 107, "dns:///x:1"):
            self.assertIn("--listen", self.run_ringd(2, "--check-config", "--listen", address))

    def test_help_fits_80_columns_and_a_slip_gets_a_hint(self):
        self.assertLessEqual(max(map(len, self.run_ringd(0, "--help").splitlines())), 80)
        self.assertIn("did you mean '--guard'", self.run_ringd(2, "--gaurd", "hold"))

    def test_change_cost_alone_keeps_searching_the_whole_network(self):
        config = self.write_config("change-cost = 7\n")
        for flags, expected in (((), 2), (("--config", config), None), (("--change-cost", 5), None),
                                (("--config", config, "--max-replaced-rings", 1), 1),
                                (("--max-replaced-rings", "any"), None)):
            settings = self.start(*flags, folder=self.new_folder()).status().settings
            self.assertEqual(settings.max_replaced_rings if settings.HasField("max_replaced_rings") else None, expected)

    def test_defaults_follow_the_users_or_the_services_folders(self):
        user = bare_environment(XDG_RUNTIME_DIR=self.folder, HOME=self.folder / "home")
        self.assertRegex(self.first_log_line(user),
                         rf"^time=\S+Z level=info event=ready .*listen=unix:{self.folder}/ringsmith/ringd.sock "
                         rf".*state_dir={self.folder}/home/.local/state/ringsmith$")
        self.assertIn(f"listen=unix:{self.folder}/ringsmith/ringd.sock ",
                      self.first_log_line(user, "--state-dir", self.folder / ("long" * 40)))
        service = {**user, "RUNTIME_DIRECTORY": f"{self.folder}/run/ringsmith",
                   "STATE_DIRECTORY": f"{self.folder}/lib/ringsmith"}
        self.assertRegex(self.first_log_line(service),
                         rf"unix:{self.folder}/run/ringsmith/ringd.sock .*/lib/ringsmith$")

    def test_systemd_is_told_when_the_agent_is_ready(self):
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
            manager.bind(str(self.folder / "notify"))
            manager.settimeout(PATIENCE_SECONDS)
            self.start(env={**os.environ, "NOTIFY_SOCKET": str(self.folder / "notify")})
            self.assertEqual(manager.recv(100), b"READY=1")

    def test_shipped_config_lists_every_setting_with_its_true_default(self):
        self.assertIn("valid", self.run_ringd(0, "--config", CONFIG, "--check-config"))
        self.assertEqual(list(self.folder.iterdir()), [])
        keys = dict(re.findall(r"^#([a-z-]+) = (.*)", CONFIG.read_text().split("#[device]")[0], re.MULTILINE))
        flags = set(re.findall(r"^  --([a-z-]+)", self.run_ringd(0, "--help"), re.MULTILINE))
        self.assertEqual(set(keys), flags - {"version", "config", "check-config"})
        examples = {"listen", "tls-cert", "tls-key", "tls-client-ca", "writer", "reader", "state-dir", "ring-rate"}
        config = self.write_config("".join(f"{key} = {keys[key]}\n" for key in keys.keys() - examples))
        self.assertEqual(self.start("--config", config).status().settings,
                         self.start(folder=self.new_folder()).status().settings)

    def test_flags_win_over_the_config_file(self):
        config = self.write_config("\ufeffobjective = 'sum'  # quoted\r\nmax-ring-nodes=8 # bare\r\nthreads = 2\r\n"
                                   "require-approval = true\n\n[device.St. Paul]\ndriver = file\n")
        settings = self.start("--config", config, "--threads", 3).status().settings
        self.assertEqual((settings.objective, settings.max_ring_nodes, settings.threads, settings.require_approval),
                         ("sum", 8, 3, True))

    def test_every_fault_of_a_config_file_is_reported_with_its_line(self):
        config = self.write_config('thraeds = 2\nthreads = many\nthreads = 1\nnonsense\nwriter = ["a", "b"]\n'
                                   "[solver]\nthreads = 1\n[device.x]\ncolour = red\n")
        output = self.run_ringd(1, "--config", config, "--check-config")
        for fault in (":1: unknown key 'thraeds'", ":2: threads: expected a whole number", ":3: threads is set twice",
                      ":4: cannot read", ":5: write one value", ":7: unknown section 'solver'", "colour"):
            self.assertIn(fault, output)
        self.assertIn("No such file", self.run_ringd(1, "--config", self.folder / "absent"))

    def test_log_keeps_odd_names_inside_one_field(self):
        agent = self.start()
        name = 'x" level=error \\ {} %v å'
        agent.stub.ApplyChanges(api.ApplyChangesRequest(changes=[{"add_node": {"id": name}}]))
        event = eventually(lambda: agent.events("design"), "the design is logged")[0]
        self.assertEqual((event["level"], event["version"], event["trigger"]), ("info", 1, f"node add {name}"))
        for line in agent.log_path.read_text().splitlines():
            self.assertIn("time", json.loads(line))

    def scrape(self, agent):
        connection = http.client.HTTPConnection(agent.ready["metrics"], timeout=PATIENCE_SECONDS)
        self.addCleanup(connection.close)
        connection.request("GET", "/metrics")
        return connection.getresponse().read().decode()

    def test_metrics_follow_the_network(self):
        agent = self.start("--metrics-listen", "127.0.0.1:0")
        agent.load([*TRIANGLE, {"id": "spur", "source": "a", "target": "d"}])
        agent.wait()
        self.refusal("INVALID_ARGUMENT", agent.stub.ApplyChanges, set_weight("ab", -1))
        (agent.state / "adm/e.json").mkdir()
        agent.stub.ApplyChanges(api.ApplyChangesRequest(changes=[{"link_down": "ab"}, {"add_node": {"id": "e"}}]))
        self.refusal("ABORTED", agent.stub.WaitForPush, api.WaitForPushRequest())
        samples = dict(re.findall(r"^ringsmith_(\S+) (\S+)$", self.scrape(agent), re.MULTILINE))
        expected = {"replan_duration_seconds_count": 2, "design_cost": 3, "design_gap_ratio": 0, "unprotected_links": 1,
                    "degraded_rings": 1, "exposed_links": 4, "devices_out_of_sync": 1, "updates_accepted_total": 2,
                    "updates_refused_total": 1, "intended_version": 2, "applied_version": 1}
        self.assertEqual({name: float(samples[name]) for name in expected}, expected)

    def test_losses_reach_the_log_and_the_metrics(self):
        agent = self.start_loaded("--metrics-listen", "127.0.0.1:0")
        agent.stub.ReportSource(api.ReportSourceRequest(name='o"nos', error="HTTP 500"))
        agent.stub.ApplyChanges(api.ApplyChangesRequest(changes=[{"link_down": "ab"}, {"link_down": "bc"}]))
        [event] = eventually(lambda: agent.events("traffic_lost"), "the loss is logged")
        self.assertEqual((event["level"], event["links"]), ("error", "'ab', 'bc'"))
        self.assertRegex(self.scrape(agent), r'(?s)\nringsmith_lost_links 2\n.*source_up\{source="o\\"nos"\} 0\n')
        self.assertEqual(agent.load([]).losses.links, ["ab", "bc", "ca"])
        self.assertIn("3 protected links", eventually(lambda: agent.events("guard"), "the guard logs")[0]["loss"])
        self.assertIn("\nringsmith_guard_warnings_total 1\n", self.scrape(agent))

    @unittest.skipUnless(shutil.which("promtool"), "promtool is not installed")
    def test_metrics_pass_promtool(self):
        agent = self.start_loaded("--metrics-listen", "127.0.0.1:0")
        self.scrape(agent)  # The server's own metrics get their values with the first request.
        done = subprocess.run(["promtool", "check", "metrics"], input=self.scrape(agent), text=True,
                              capture_output=True)
        self.assertEqual((done.returncode, done.stdout + done.stderr), (0, ""))


if __name__ == "__main__":
    unittest.main()

"""Who may reach ringd, and what they may do."""
import getpass
import shutil
import stat
import subprocess
import tempfile
import unittest
from pathlib import Path

import grpc

from api_client import PATIENCE_SECONDS, Stub, api, set_weight
from ringd_case import RingdCase


class AccessTest(RingdCase):
    @classmethod
    def setUpClass(cls):
        cls.keys = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        for ca in ("ca", "other-ca"):
            cls.request(ca, ca, "-x509", "-out", f"{ca}.pem")
        for name, common_name, ca, days in (
                ("server", "localhost", "ca", 1), ("writer", "Ops Team", "ca", 1), ("reader", "viewer", "ca", 1),
                ("stranger", "Ops", "ca", 1), ("expired", "Ops Team", "ca", -1),
                ("foreign", "Ops Team", "other-ca", 1)):
            cls.request(name, common_name, "-out", "csr")
            cls.openssl("x509", "-req", "-in", "csr", "-CA", f"{ca}.pem", "-CAkey", f"{ca}.key", "-days", str(days),
                        "-out", f"{name}.pem")
        cls.openssl("req", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", "nameless.key",
                    "-subj", "/O=Lab", "-addext", "subjectAltName=DNS:other.example,DNS:sdn.example", "-out", "csr")
        cls.sign_with_extensions("nameless")
        cls.request("two-names", "viewer", "-addext", "subjectAltName=DNS:sdn.example", "-out", "csr")
        cls.sign_with_extensions("two-names")
        cls.config = cls.keys / "ringd.conf"
        cls.config.write_text("tls-cert = server.pem\ntls-key = server.key\ntls-client-ca = ca.pem\n"
                              "writer = Ops Team\nreader = viewer\n")

    @classmethod
    def openssl(cls, *arguments):
        subprocess.run(["openssl", *arguments], cwd=cls.keys, check=True, capture_output=True)

    @classmethod
    def sign_with_extensions(cls, name):
        cls.openssl("x509", "-req", "-in", "csr", "-CA", "ca.pem", "-CAkey", "ca.key", "-copy_extensions", "copy",
                    "-out", f"{name}.pem")

    @classmethod
    def request(cls, name, common_name, *arguments):
        cls.openssl("req", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", f"{name}.key",
                    "-subj", f"/CN={common_name}", *arguments)

    def start_with_tls(self, *flags):
        agent = self.start_loaded("--config", self.config, "--listen", "127.0.0.1:0", *flags)
        self.target = agent.ready["listen"].split()[1]
        return agent

    def client(self, name):
        pair = [(self.keys / f"{name}.{kind}").read_bytes() for kind in ("key", "pem")] if name else []
        credentials = grpc.ssl_channel_credentials((self.keys / "ca.pem").read_bytes(), *pair)
        options = [("grpc.ssl_target_name_override", "localhost"), ("grpc.enable_http_proxy", 0)]
        return Stub(self.enterContext(grpc.secure_channel(self.target, credentials, options)))

    def plain_client(self, target):
        return Stub(self.enterContext(grpc.insecure_channel(target, [("grpc.enable_http_proxy", 0)])))

    def test_socket_and_state_are_for_owner_and_group_whatever_the_umask(self):
        agent = self.start_loaded(wrapper=["sh", "-c", 'umask 0; exec "$@"', "sh"])
        self.assertEqual(stat.S_IMODE((self.folder / "socket").stat().st_mode), 0o660)
        self.assertEqual({path.stat().st_mode & 0o027 for path in [agent.state, *agent.state.rglob("*")]}, {0})

    def test_history_names_the_certificate_or_the_local_user(self):
        agent = self.start_with_tls()
        self.client("writer").ApplyChanges(set_weight("ab", 9))
        agent.wait()
        self.assertEqual([entry.triggers[0].actor for entry in agent.history()], ["Ops Team", getpass.getuser()])

    def test_plain_loopback_client_is_named_by_its_address(self):
        agent = self.start_loaded("--listen", "127.0.0.1:0")
        self.plain_client(agent.ready["listen"].split()[1]).Replan(api.ReplanRequest())
        self.assertEqual(agent.history()[0].triggers[0].actor, "127.0.0.1")

    def test_reader_may_read_and_preview_but_not_write(self):
        agent = self.start_with_tls()
        reader = self.client("reader")
        self.assertEqual(reader.GetDesign(api.GetDesignRequest()).design.cost, 3)
        self.assertEqual(reader.Preview(api.PreviewRequest(apply_changes=set_weight("ab", 9))).design.cost, 9)
        for call, request in ((reader.ApplyChanges, set_weight("ab", 9)),
                              (reader.StreamChanges, iter([api.StreamChangesRequest(batch=set_weight("ab", 9))])),
                              (reader.ReplaceTopology, api.ReplaceTopologyRequest(topology={})),
                              (reader.Replan, api.ReplanRequest()),
                              (reader.RollbackDesign, api.RollbackDesignRequest(version=1)),
                              (reader.ApproveDesign, api.ApproveDesignRequest(version=1)),
                              *((getattr(reader, name), getattr(api, name + "Request")()) for name in (
                                  "RejectDesign", "PinRing", "PauseDevices", "ResumeDevices", "ReportSource",
                                  "CheckDevice"))):
            self.assertIn("'viewer' is read-only", self.refusal("PERMISSION_DENIED", call, request))
        self.assertEqual((agent.topology().version, len(agent.history())), (1, 1))

    def test_certificate_without_a_role_is_refused_every_call(self):
        self.start_with_tls()
        stranger = self.client("stranger")
        for method in api.DESCRIPTOR.services_by_name["RingService"].methods:
            with self.subTest(method.name):
                request = getattr(api, method.input_type.name)()
                message = self.refusal("PERMISSION_DENIED", getattr(stranger, method.name),
                                       iter([request]) if method.name == "StreamChanges" else request)
                self.assertIn("'Ops' has no role", message)

    def test_star_gives_every_signed_certificate_the_role(self):
        self.start_with_tls("--reader", "*")
        stranger = self.client("stranger")
        self.assertEqual(stranger.GetStatus(api.GetStatusRequest()).status.link_count, 3)
        self.refusal("PERMISSION_DENIED", stranger.Replan, api.ReplanRequest())

    def test_no_certificate_a_wrong_ca_or_an_expired_one_cannot_connect(self):
        agent = self.start_with_tls()
        for client in (self.client(None), self.client("foreign"), self.client("expired"),
                       self.plain_client(self.target)):
            self.refusal("UNAVAILABLE", client.ApplyChanges, set_weight("ab", 9))
        self.assertEqual(agent.topology().version, 1)

    def test_alternative_names_give_a_role_only_where_there_is_no_common_name(self):
        agent = self.start_with_tls("--writer", "sdn.example")
        self.client("nameless").Replan(api.ReplanRequest())
        self.assertEqual(agent.history()[0].triggers[0].actor, "sdn.example")
        self.refusal("PERMISSION_DENIED", self.client("two-names").Replan, api.ReplanRequest())

    def test_expired_certificate_fails_the_check_and_its_renewal_needs_no_restart(self):
        own = {kind: shutil.copy(self.keys / f"expired.{kind}", self.folder) for kind in ("pem", "key")}
        flags = ("--tls-cert", own["pem"], "--tls-key", own["key"])
        self.assertIn("expired on", self.run_ringd(1, "--check-config", "--config", self.config, *flags))
        agent = self.start_with_tls(*flags)
        self.assertIn("renew it", agent.events("certificate")[0]["error"])
        self.refusal("UNAVAILABLE", self.client("reader").GetStatus, api.GetStatusRequest())
        for kind, path in own.items():
            shutil.copy(self.keys / f"server.{kind}", path)
        status = self.client("reader").GetStatus(api.GetStatusRequest(), wait_for_ready=True, timeout=PATIENCE_SECONDS)
        self.assertEqual(status.status.link_count, 3)

    def test_public_metrics_open_nothing_else(self):
        flags = ("--check-config", "--public-metrics", "--metrics-listen", "0.0.0.0:9747")
        self.run_ringd(0, *flags)
        self.assertIn("--insecure", self.run_ringd(2, *flags, "--listen", "0.0.0.0:7470"))

    def test_addresses_beyond_loopback_need_tls_or_insecure(self):
        for host in ("0.0.0.0", "[::]", "192.0.2.1", "127.0.0.1.example"):
            listen = ("--check-config", "--listen", f"{host}:7470")
            self.assertIn("--insecure", self.run_ringd(2, *listen))
            self.run_ringd(0, *listen, "--insecure")
            self.run_ringd(0, *listen, "--config", self.config)
        for host in ("localhost", "127.8.0.1", "[::1]"):
            self.run_ringd(0, "--check-config", "--listen", f"{host}:7470")
        self.assertIn("--insecure", self.run_ringd(2, "--check-config", "--metrics-listen", "0.0.0.0:9747"))

    def test_half_a_tls_setup_is_refused(self):
        self.assertIn("needs all of", self.run_ringd(2, "--check-config", "--tls-cert", self.keys / "server.pem"))
        self.assertIn("need --tls-cert", self.run_ringd(2, "--check-config", "--reader", "viewer"))
        for flag, name, message in (("--tls-key", "reader.key", "is not the key of"),
                                    ("--tls-cert", "server.key", "no PEM certificate"),
                                    ("--tls-client-ca", "absent", "No such file")):
            self.assertIn(message, self.run_ringd(1, "--check-config", "--config", self.config, flag, self.keys / name))


if __name__ == "__main__":
    unittest.main()

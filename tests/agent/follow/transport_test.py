"""ringctl follow against a local server: logins, certificates, limits and broken replies."""
import base64
import gzip
import ssl
import threading
import unittest

from controller import NETBOX, ONOS, TERAFLOW, Controller, teraflow
from follow_case import FollowCase, square

PASSWORD = "open se&same"
BASIC = "Basic " + base64.b64encode(f"ada:{PASSWORD}".encode()).decode()


class RepliesTest(FollowCase):
    def test_a_failed_partial_or_empty_reply_changes_nothing(self):
        def cut_table(exchange):
            exchange.wfile.write(b"HTTP/1.0 200 OK\r\n\r\nsource,target,weight\na,b,1\nb,c,1\nc,d,1\nd,a,1")
            exchange.close_connection = True
            return True

        self.once(TERAFLOW)
        some = teraflow(square()[1:])
        for words, fault in [("HTTP status 500", lambda x: x.send(some, 500)),
                             ("HTTP status 206", lambda x: x.send(some, 206)),
                             ("HTTP status 204", lambda x: x.send(b"", 204)),
                             ("broke off", lambda x: x.send(some, missing=1)),
                             ("not valid JSON", lambda x: x.send(b'{"optical_links": [')),
                             ("may be cut short", cut_table),
                             ("empty", lambda x: x.send(b"")),
                             ("no topology", lambda x: x.send({})),
                             ("no links", lambda x: x.send({"links": []})),
                             ("no links", lambda x: x.send(teraflow([]))),
                             ("web page", lambda x: x.send(b"\n<!DOCTYPE html><p>Log in")),
                             ("without end", lambda x: x.send(b"", 302, Location=TERAFLOW))]:
            with self.subTest(words):
                self.controller.fault = fault
                self.assert_refused(words, TERAFLOW)
        self.controller.fault = lambda x: False
        self.assertIn("nothing to change", self.once(TERAFLOW))
        self.assertEqual(self.source()["last_error"], "")

    def test_replies_are_bounded_in_size_and_time(self):
        large = gzip.compress(bytes(129 << 20), 1)
        self.controller.fault = lambda x: x.send(large, Content_Encoding="gzip")
        self.assert_refused("more than the limit", ONOS, "--reply-timeout", "100")
        ended = threading.Event()
        self.addCleanup(ended.set)
        self.controller.fault = lambda x: ended.wait()
        self.assert_refused("did not answer in time", ONOS, "--reply-timeout", "0.2")
        self.controller.requests.clear()
        follower = self.follow(ONOS, "--reply-timeout", "1000")
        self.eventually(lambda: self.controller.requests, "the follower waits for a reply")
        self.stop(follower)

    def test_certificates_are_checked(self):
        def serve(name, alternative):
            self.run_program("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                             "-nodes", "-subj", f"/CN={name}", "-addext", f"subjectAltName={alternative}",
                             "-keyout", f"{name}.key", "-out", f"{name}.pem")
            tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            tls.load_cert_chain(self.folder / f"{name}.pem", self.folder / f"{name}.key")
            self.controller = self.enterContext(Controller(square(), tls))

        serve("misnamed", "DNS:nms.example")
        self.assert_refused("not trusted", ONOS, "--ca-file", "misnamed.pem")
        serve("right", "IP:127.0.0.1")
        self.assert_refused("not trusted")
        self.assert_refused("not trusted", ONOS, "--ca-file", "misnamed.pem")
        self.assert_refused("PEM", ONOS, "--ca-file", "right.key")
        self.assertEqual(self.controller.requests, [])
        self.once(ONOS, "--ca-file", "right.pem")


class LoginTest(FollowCase):
    def netrc(self, password=PASSWORD):
        return "--netrc-file", self.write("netrc", f'machine 127.0.0.1 login ada password "{password}"\n')

    def test_basic_and_a_wrong_password_is_tried_once(self):
        self.controller.authorization = BASIC
        self.assert_refused("401", ONOS, *self.netrc("wrong"))
        self.assertEqual(len(self.controller.requests), 1)
        self.once(ONOS, *self.netrc())

    def test_unusable_files_are_named_before_any_request(self):
        for option, name, words in [("--token-file", "absent", "absent"), ("--ca-file", "absent", "absent"),
                                    ("--token-file", self.write("two", "sesame\nsesame\n"), "one line"),
                                    ("--netrc-file", self.write("other", "machine x password sesame"), "'127.0.0.1'")]:
            message = self.fails(1, "follow", self.controller.origin, option, name)
            self.assertIn(words, message)
            self.assertNotIn("sesame", message)
        self.assertEqual(self.controller.requests, [])

    def test_a_token_file_is_read_again_when_it_is_refused(self):
        self.controller.authorization = "Bearer first"
        self.follow(NETBOX, "--token-file", self.write("token", "first\r\n"))
        self.eventually(self.links, "the links are there")
        self.write("token", "Token second\n")
        self.controller.authorization = "Token second"
        self.fibres[0].down = True
        self.eventually(self.down, "the cut is known")

    def test_tokens_are_asked_for_in_each_style_and_renewed_without_a_failed_poll(self):
        # As at Nokia, the login has a port of its own.
        gate = self.enterContext(Controller([]))
        for style, login, form, key in [
                ("username", None, {"username": ["ada"], "password": [PASSWORD]}, "token"),
                ("user", None, {"user": ["ada"], "password": [PASSWORD]}, "token"),
                ("oauth", BASIC, {"grant_type": ["client_credentials"]}, "access_token")]:
            def issue(exchange):
                if (exchange.command, exchange.headers["Authorization"], exchange.form) != ("POST", login, form):
                    return exchange.send({}, 400)
                token = f"sesame{len(gate.requests)}"
                self.controller.authorization = f"Bearer {token}"
                return exchange.send({key: token}, 201)

            gate.fault = issue
            gate.requests.clear()
            follower = self.follow(ONOS, *self.netrc(), "--login-url", gate.origin + "/tokens", "--login-style", style)
            self.await_requests(6)
            self.controller.authorization = "expired"
            self.await_requests(6)
            self.assertNotRegex(self.stop(follower), "warning|sesame")
            self.assertEqual(len(gate.requests), 2)
        self.assertTrue(all(login.startswith("Bearer ") for _, login in self.controller.requests))
        self.assert_refused("--login-style", ONOS, *self.netrc("wrong"), "--login-url", gate.origin)

    def test_a_secret_goes_to_no_other_origin(self):
        other = self.enterContext(Controller(square()))
        token = ("--token-file", self.write("token", "sesame"))
        self.env["http_proxy"] = self.controller.next_origin = other.origin
        self.env.pop("no_proxy", None)
        self.env.pop("NO_PROXY", None)
        self.once(NETBOX, *token)
        self.controller.fault = lambda x: x.path == "/old" and x.send(b"", 301, Location=ONOS)
        self.once("/old", *token)
        self.controller.fault = lambda x: x.send(b"", 302, Location=other.origin + ONOS)
        self.assert_refused("another origin", ONOS, *token)
        self.assertEqual(other.requests, [])

    def test_a_secret_that_the_server_repeats_reaches_no_log(self):
        token = ("--token-file", self.write("token", "sesame"))
        for status in (200, 401, 500):
            self.controller.fault = lambda x: x.send({x.headers["Authorization"]: 1}, status)
            printed = self.once(TERAFLOW + "?key=sesame", *token, status=1)
            self.assertNotIn("sesame", printed + self.ctl("status") + (self.folder / "ringd.log").read_text())


if __name__ == "__main__":
    unittest.main()

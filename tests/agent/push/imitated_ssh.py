"""An SSH server on loopback with a `netconf` subsystem, and NETCONF's two framings."""
import contextlib
import functools
import logging
import socket
import threading
import time

import paramiko

logging.getLogger("paramiko").setLevel(logging.CRITICAL)

USER = "adm"
PASSWORD = "tr0ub4dor &3"
MARKER = b"]]>]]>"
OLD_ONLY = {"kex": [name for name in paramiko.Transport._preferred_kex if name != "diffie-hellman-group14-sha1"],
            "keys": ["rsa-sha2-256", "rsa-sha2-512"], "pubkeys": ["rsa-sha2-256", "rsa-sha2-512"]}


@functools.cache
def rsa_key():
    return paramiko.RSAKey.generate(2048)


class Pipe:
    """One client's messages."""

    def __init__(self, channel):
        self.channel, self.chunked, self.buffer, self.sending = channel, False, b"", threading.Lock()

    def send(self, text):
        data = text.encode()
        if self.chunked:  # Uneven chunks, which also split characters.
            pieces = [piece for piece in (data[:1], data[1:77], data[77:]) if piece]
            data = b"".join(b"\n#%d\n%s" % (len(piece), piece) for piece in pieces) + b"\n##\n"
        else:
            data += MARKER + b"\n"
        with self.sending:
            self.channel.sendall(data)

    def receive(self):
        if not self.chunked:
            return self.read_until(MARKER)
        message = b""
        while True:
            self.read_until(b"\n#")
            if (size := self.read_until(b"\n")) == b"#":
                return message
            while len(self.buffer) < int(size):
                self.fill()
            message, self.buffer = message + self.buffer[:int(size)], self.buffer[int(size):]

    def read_until(self, end):
        while end not in self.buffer:
            self.fill()
        text, self.buffer = self.buffer.split(end, 1)
        return text

    def fill(self):
        if not (data := self.channel.recv(65536)):
            raise EOFError
        self.buffer += data


class Gate(paramiko.ServerInterface):
    def __init__(self, server):
        self.server, self.habits, self.started = server, server.habits, threading.Event()

    def get_allowed_auths(self, username):
        return self.habits.login

    def verdict(self, method, right):
        self.server.logins.append(method)
        time.sleep(self.habits.login_seconds)
        return paramiko.AUTH_SUCCESSFUL if right and method == self.habits.login else paramiko.AUTH_FAILED

    def check_auth_publickey(self, username, key):
        return self.verdict("publickey", username == USER)

    def check_auth_password(self, username, password):
        return self.verdict("password", (username, password) == (USER, PASSWORD))

    def check_auth_interactive(self, username, submethods):
        return paramiko.InteractiveQuery("", "", ("Password: ", False))

    def check_auth_interactive_response(self, responses):
        return self.verdict("keyboard-interactive", responses == [PASSWORD])

    def check_channel_request(self, kind, chanid):
        return paramiko.OPEN_SUCCEEDED

    def check_channel_subsystem_request(self, channel, name):
        self.started.set()
        return name == "netconf"


class SshServer:
    """Calls `serve(pipe)` on a thread for each client. Any key lets the user in."""

    def __init__(self, habits, serve):
        self.habits, self.serve = habits, serve
        self.key = rsa_key() if habits.old_ssh else paramiko.ECDSAKey.generate()
        self.logins, self.transports = [], []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        self.known_hosts_line = f"[127.0.0.1]:{self.port} {self.key.get_name()} {self.key.get_base64()}"
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                threading.Thread(target=self.admit, args=(self.listener.accept()[0],), daemon=True).start()

    def admit(self, connection):
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        gate = Gate(self)
        with paramiko.Transport(connection, disabled_algorithms=OLD_ONLY if self.habits.old_ssh else None) as transport:
            self.transports.append(transport)
            transport.add_server_key(self.key)
            with contextlib.suppress(EOFError, OSError, paramiko.SSHException):
                transport.start_server(server=gate)
                if (channel := transport.accept(120)) and gate.started.wait(120):
                    self.serve(Pipe(channel))

    def drop_all(self):
        for transport in list(self.transports):
            transport.close()

    def close(self):
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()
        self.drop_all()

"""Real NETCONF servers on loopback: for each node, Debian's netconfd behind an sshd of its own.

Everything lives in one private temporary folder, and ends with the process that started it.
"""
import os
import pwd
import shutil
import signal
import socket
import subprocess
import sysconfig
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
YANG = SOURCE / "deploy/yang"
USER = "adm"
NSS_WRAPPER = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH") or "", "libnss_wrapper.so")
EMPTY_CONFIG = '<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"/>\n'
START_SECONDS = 60
INTERFACE_MODULES = [f"--module={name}" for name in ("ietf-interfaces", "iana-if-type", "interfaces-notifications")]
# Runs a command with a /sys of its own, which shows the interfaces of its network namespace.
OWN_SYSFS = ["unshare", "--mount", "sh", "-c", 'mount -t sysfs sysfs /sys && exec "$@"', "sh"]


class LabError(Exception):
    """The lab cannot start; the message says why."""


def find_sshd() -> Path:
    """The system's sshd, or else one unpacked under build/: installing its package would start a service."""
    system, unpacked = Path("/usr/sbin/sshd"), SOURCE / "build/lab/sshd"
    if system.exists():
        return system
    if not unpacked.exists():
        unpacked.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=unpacked.parent) as folder:
            fetch = subprocess.run(["apt-get", "download", "openssh-server"],
                                   cwd=folder, capture_output=True, text=True)
            if fetch.returncode != 0:
                raise LabError(f"cannot download openssh-server; try 'apt-get update' as root\n{fetch.stderr}")
            subprocess.run(["dpkg-deb", "--extract", next(Path(folder).glob("*.deb")), folder], check=True)
            Path(folder, "usr/sbin/sshd").replace(unpacked)
    return unpacked


def make_key(path: Path, passphrase: str = "") -> str:
    """Writes a new key pair, and returns the public half."""
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", passphrase, "-C", "", "-f", path], check=True)
    return path.with_suffix(".pub").read_text().strip()


def end(process: subprocess.Popen[bytes] | None) -> None:
    if process is not None:
        process.kill()
        process.wait()


class Device:
    """One simulated ADM."""

    def __init__(self, lab: "Lab", node: str, module: str, options: Sequence[str]) -> None:
        self.lab, self.node, self.module, self.options = lab, node, module, options
        self.folder = lab.servers / f"n{len(lab.devices)}"
        self.netconfd: subprocess.Popen[bytes] | None = None
        self.sshd: subprocess.Popen[bytes] | None = None
        self.namespace: subprocess.Popen[bytes] | None = None  # Keeps a network namespace for its ports.
        # Bound but not listening: this keeps the port from others, and lets sshd have it.
        self.reservation = socket.socket()
        self.reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self.reservation.bind(("127.0.0.1", 0))
        self.port: int = self.reservation.getsockname()[1]

        self.folder.mkdir()
        self.host_key = make_key(self.folder / "host")
        (self.folder / "startup-cfg.xml").write_text(EMPTY_CONFIG)
        (self.folder / "sshd_config").write_text(f"""\
ListenAddress 127.0.0.1:{self.port}
HostKey {self.folder}/host
PidFile none
AuthorizedKeysFile {lab.servers}/authorized_keys
StrictModes no
UsePAM no
PasswordAuthentication no
KbdInteractiveAuthentication no
DisableForwarding yes
PermitTTY no
PermitUserRC no
Subsystem netconf /usr/sbin/netconf-subsystem --ncxserver-sockname={self.port}@{self.folder}/socket
""")

    def enter(self) -> list[str]:
        """The start of a command that runs among this device's ports. The first call makes their namespace."""
        if self.namespace is None:
            self.namespace = subprocess.Popen(
                ["setpriv", "--pdeathsig=KILL", "unshare", "--net", "sh", "-c", "echo; exec sleep infinity >&-"],
                stdout=subprocess.PIPE, start_new_session=True)
            assert self.namespace.stdout is not None
            with self.namespace.stdout as ready:
                if not ready.read():
                    raise LabError("fibres need network namespaces; run the lab as root")
        return ["nsenter", f"--net=/proc/{self.namespace.pid}/ns/net"]

    def set_port(self, port: str, up: bool) -> None:
        subprocess.run([*self.enter(), "ip", "link", "set", port, "up" if up else "down"], check=True)

    def start(self) -> None:
        """Starts what is not running. `wait` tells when it is ready."""
        if self.sshd is None:
            self.sshd = self.lab.spawn(self.folder, f"{self.lab.servers}/sshd", "-D", "-e", "-f", "sshd_config")
        if self.netconfd is None:
            (self.folder / "socket").unlink(missing_ok=True)
            self.netconfd = self.lab.spawn(
                self.folder, "/usr/sbin/netconfd", f"--module={self.lab.servers}/{self.module}.yang",
                f"--port={self.port}", f"--ncxserver-sockname={self.folder}/socket", f"--superuser={USER}",
                f"--startup={self.folder}/startup-cfg.xml", *self.options,
                *(INTERFACE_MODULES if self.namespace else []),
                within=[*self.enter(), *OWN_SYSFS] if self.namespace else [])

    def wait(self) -> None:
        deadline = time.monotonic() + START_SECONDS
        while not ((self.folder / "socket").exists() and "Server listening" in self.log()):
            exited = any(process is None or process.poll() is not None for process in (self.sshd, self.netconfd))
            if exited or time.monotonic() > deadline:
                raise LabError(f"the server of {self.node} did not start:\n{self.log()[-2000:]}")
            time.sleep(0.02)

    def log(self) -> str:
        return (self.folder / "log").read_text(errors="replace")

    def kill(self, wipe: bool = False) -> None:
        """A power cut. With `wipe`, the device also loses its configuration."""
        end(self.netconfd)
        self.netconfd = None
        if wipe:
            (self.folder / "startup-cfg.xml").write_text(EMPTY_CONFIG)

    def restart(self, wipe: bool = False) -> None:
        self.kill(wipe)
        self.start()
        self.wait()

    def set_silent(self, silent: bool) -> None:
        """A silent device accepts connections and answers nothing."""
        if self.netconfd is not None:
            self.netconfd.send_signal(signal.SIGSTOP if silent else signal.SIGCONT)

    def close(self) -> None:
        self.kill()
        end(self.sshd)
        end(self.namespace)
        self.reservation.close()


class Lab:
    """Call `add` for each node and `lay_fibre` for any link, then `start`; and `close` in any case."""

    def __init__(self) -> None:
        missing = [str(path) for path in (Path("/usr/sbin/netconfd"), NSS_WRAPPER) if not path.exists()]
        if missing:
            raise LabError(f"missing {' and '.join(missing)}; run 'deploy/setup.sh test'")
        sshd = find_sshd()
        # As root, sshd would want a system user and a folder under /run, and would log us in as root.
        nobody = pwd.getpwnam("nobody")
        self.ids = (nobody.pw_uid, nobody.pw_gid) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
        self.devices: dict[str, Device] = {}
        self.folder = Path(tempfile.mkdtemp(prefix="ringsmith-lab.", dir="/tmp"))
        self.folder.chmod(0o711)
        self.key = self.folder / "client"
        self.known_hosts = self.folder / "known_hosts"
        self.servers = self.folder / "servers"
        self.servers.mkdir(mode=0o700)
        for file in (sshd, *YANG.glob("*.yang")):
            shutil.copy(file, self.servers)
        (self.servers / "authorized_keys").write_text(make_key(self.key) + "\n")
        # Through nss_wrapper, these give the servers a login shell and a home of their own.
        (self.servers / "passwd").write_text(f"{USER}:x:{self.ids[0]}:{self.ids[1]}::{self.servers}:/bin/sh\n")
        (self.servers / "group").write_text(f"{USER}:x:{self.ids[1]}:\n")
        (self.servers / ".yuma").mkdir()
        # netconfd's ietf-interfaces aborts without this program, which Debian does not ship.
        shutil.copy("/bin/true", self.servers / "get-interface-ipv4")

    def add(self, node: str, module: str = "ringsmith-adm", options: Sequence[str] = ("--target=candidate",)) -> Device:
        """`module` is one of deploy/yang, and `options` go to netconfd."""
        self.devices[node] = Device(self, node, module, options)
        return self.devices[node]

    def lay_fibre(self, source: str, source_port: str, target: str, target_port: str) -> None:
        """Joins two devices by a pair of kernel interfaces, whose state they serve as ietf-interfaces."""
        near, far = self.devices[source], self.devices[target]
        far.enter()
        assert far.namespace is not None
        subprocess.run([*near.enter(), "ip", "link", "add", source_port, "type", "veth",
                        "peer", "name", target_port, "netns", str(far.namespace.pid)], check=True)
        near.set_port(source_port, up=True)
        far.set_port(target_port, up=True)

    def start(self) -> None:
        self.known_hosts.write_text("".join(f"[127.0.0.1]:{d.port} {d.host_key}\n" for d in self.devices.values()))
        for path in (self.servers, *self.servers.rglob("*")):
            os.chown(path, *self.ids)
        for device in self.devices.values():
            device.start()
        for device in self.devices.values():
            device.wait()

    def spawn(self, folder: Path, *command: str, within: Sequence[str] = ()) -> subprocess.Popen[bytes]:
        become = [f"--reuid={self.ids[0]}", f"--regid={self.ids[1]}", "--clear-groups"] if os.geteuid() == 0 else []
        settings = [f"HOME={folder}", f"LD_PRELOAD={NSS_WRAPPER}", f"NSS_WRAPPER_PASSWD={self.servers}/passwd",
                    f"NSS_WRAPPER_GROUP={self.servers}/group", f"PATH={self.servers}:/usr/sbin:/usr/bin"]
        with (folder / "log").open("ab") as log:
            return subprocess.Popen(
                [*within, "setpriv", *become, "--pdeathsig=KILL", "env", "-i", *settings, *command],
                cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True)

    def config(self) -> str:
        """The part of ringd's config file that points it at these devices."""
        text = f"[device]\nuser = {USER}\nkey-file = {self.key}\nknown-hosts = {self.known_hosts}\n"
        for device in self.devices.values():
            quote = "'" if '"' in device.node else '"'
            text += f"\n[device.{device.folder.name}]\nnode = {quote}{device.node}{quote}\n"
            text += f"address = 127.0.0.1:{device.port}\n"
            if device.module != "ringsmith-adm":
                text += f"template = {YANG / device.module}.mustache\n"
            if device.namespace is not None:
                text += "port-state = ietf-interfaces\n"
        return text

    def close(self) -> None:
        for device in self.devices.values():
            device.close()
        shutil.rmtree(self.folder)

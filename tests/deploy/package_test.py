"""Ringsmith as installed: by `cmake --install` and from the .deb, into temporary folders only."""
import json
import os
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ["RINGSMITH_BUILD_DIR"])


def run(*command, **options):
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=600, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done


class InstalledTests:
    """What holds however it was installed. `prefix` and `config` say where it is."""

    def test_runs_the_main_job_outside_the_checkout(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory(dir="/tmp")))  # Short, for the socket.
        state, runtime = folder / "lib/ringsmith", folder / "run/ringsmith"
        state.mkdir(parents=True)
        runtime.mkdir(parents=True)
        # The variables by which systemd hands the service its folders.
        env = {"PATH": str(self.prefix / "bin"), "STATE_DIRECTORY": str(state), "RUNTIME_DIRECTORY": str(runtime)}
        ringctl = ["ringctl", "--server", f"unix:{runtime}/ringd.sock"]
        log = self.enterContext(open(folder / "log", "w"))
        agent = self.enterContext(subprocess.Popen(["ringd", "--config", self.config, "--metrics-listen", "off"],
                                                   env=env, cwd="/", stdin=subprocess.DEVNULL, stderr=log))
        self.addCleanup(agent.kill)
        deadline = time.monotonic() + 120
        while subprocess.run([*ringctl, "status"], env=env, capture_output=True).returncode != 0:
            self.assertTrue(agent.poll() is None and time.monotonic() < deadline, (folder / "log").read_text())
            time.sleep(0.05)

        run(*ringctl, "load", self.prefix / "share/ringsmith/examples/nsfnet.json", "--wait", env=env, cwd="/")
        added = run(*ringctl, "link", "add", "new", "Boulder", "Atlanta", "--wait", "--json", env=env, cwd="/")
        rings = json.loads(added.stdout)["rings"]
        self.assertTrue(any("new" in ring["links"] for ring in rings))
        adm = json.loads((state / "adm/Boulder.json").read_text())
        self.assertCountEqual([ring["id"] for ring in adm["rings"]],
                              [ring["id"] for ring in rings if "Boulder" in ring["nodes"]])
        run(*ringctl, "report", "-o", folder / "page.html", env=env, cwd="/")
        self.assertIn("Boulder", (folder / "page.html").read_text())
        agent.terminate()
        self.assertEqual(agent.wait(120), 0)

    def test_brings_the_manual_and_the_interfaces(self):
        for name in ("man/man1/ringctl.1", "man/man8/ringd.8", "bash-completion/completions/ringctl",
                     "doc/ringsmith/README.md", "doc/ringsmith/docs/install.md",
                     "ringsmith/proto/ringsmith/v1/service.proto", "ringsmith/yang/*.yang"):
            self.assertTrue(any((self.prefix / "share").glob(name)), name)

    def test_nothing_refers_to_the_checkout(self):
        programs = [self.prefix / "bin/ringd", self.prefix / "bin/ringctl"]
        texts = [run("readelf", "--dynamic", program).stdout for program in programs]
        texts += [file.read_text() for file in self.prefix.rglob("*.cmake")]
        self.assertGreater(len(texts), len(programs))
        for text in texts:
            self.assertNotIn(f"{HERE.parent.parent}/", text)
            self.assertNotIn(f"{BUILD}/", text)


class CmakeInstallTest(InstalledTests, unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.staged = cls.folder / "root"
        run("cmake", "--install", BUILD, "--prefix", "/opt/ring smith", env={**os.environ, "DESTDIR": str(cls.staged)})
        cls.prefix = cls.staged / "opt/ring smith"
        cls.config = cls.prefix / "share/ringsmith/ringd.conf"

    def test_writes_only_under_its_prefix(self):
        self.assertEqual(list(self.staged.glob("*/*")), [self.prefix])

    def test_an_outside_project_embeds_the_solver(self):
        source, build = shutil.copytree(HERE / "embed", self.folder / "embed"), self.folder / "build"
        run("cmake", "-S", source, "-B", build, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        run("cmake", "--build", build)
        self.assertEqual(run(build / "embed").stdout, "2 rings cost 47\n")


class Machine:
    """A folder for the real dpkg to install into. Programs that would change this system only record their calls."""

    def __init__(self, folder, failing=()):
        self.root, self.stubs = folder / "root", folder / "stubs"
        self.config = self.root / "etc/ringsmith/ringd.conf"
        (self.root / "var/lib/dpkg").mkdir(parents=True)
        self.stubs.mkdir()
        for name in ("getent", "groupadd", "useradd", "systemctl", "deb-systemd-invoke"):
            stub = self.stubs / name
            stub.write_text(f'#!/bin/sh\necho {name} "$*" >>{self.stubs}/calls\nexit {int(name in failing)}\n')
            stub.chmod(0o755)

    def dpkg(self, *arguments):
        """Returns the calls that the package's scripts made."""
        (self.stubs / "calls").write_text("")
        run("dpkg", f"--root={self.root}", f"--log={self.stubs}/log", "--force-script-chrootless,depends,not-root",
            *arguments, env={"PATH": f"{self.stubs}:/usr/sbin:/usr/bin:/sbin:/bin"})
        return (self.stubs / "calls").read_text()

    def install(self, deb):
        self.dpkg("--install", deb)
        return self


@unittest.skipUnless(shutil.which("dpkg-shlibdeps") and shutil.which("file"), "needs dpkg-dev and file")
class DebTest(InstalledTests, unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", cls.folder, umask=0o077)
        (cls.deb,) = cls.folder.glob("ringsmith_*.deb")
        cls.root = cls.folder / "root"
        run("dpkg-deb", "--raw-extract", cls.deb, cls.root)
        cls.prefix = cls.root / "usr"
        cls.config = Machine(cls.folder / "first").install(cls.deb).config

    def test_depends_on_its_libraries(self):
        depends = run("dpkg-deb", "--field", self.deb, "Depends").stdout
        for package in ("lp-solve", "libgrpc++", "libsqlite3"):
            self.assertIn(package, depends)

    def test_all_may_read_its_files_and_only_root_may_write_them(self):
        for line in run("dpkg-deb", "--contents", self.deb).stdout.splitlines():
            self.assertRegex(line, r"^(-rw-r--r--|[-d]rwxr-xr-x) root/root ")

    @unittest.skipUnless(shutil.which("systemd-analyze"), "needs systemd")
    def test_the_units_are_valid_and_hardened(self):
        for name in ("ringd.service", "ringsmith-follow@.service"):
            text = (self.prefix / "lib/systemd/system" / name).read_text()
            self.assertIn("\nUser=ringsmith\n", text)
            unit = self.folder / name.replace("@", "@onos")
            unit.write_text(text.replace("ExecStart=", f"ExecStart={self.prefix}/bin/"))
            # It only warns of a misspelt setting, so there must be no word about the unit.
            self.assertNotIn(unit.name, run("systemd-analyze", "verify", "--man=no", unit).stderr)
            run("systemd-analyze", "security", "--offline=true", "--threshold=20", unit)

    def machine(self, **options):
        return Machine(Path(self.enterContext(tempfile.TemporaryDirectory())), **options)

    def first_release(self):
        """A package that ships its configuration as a conffile, as the first release's did."""
        tree = Path(self.enterContext(tempfile.TemporaryDirectory())) / "old"
        for name, text in (("etc/ringsmith/ringd.conf", "#objective = max\n"),
                           ("DEBIAN/conffiles", "/etc/ringsmith/ringd.conf\n"),
                           ("DEBIAN/control", "Package: ringsmith\nVersion: 0.0.1\nArchitecture: all\n"
                                              "Maintainer: none\nDescription: none\n")):
            (tree / name).parent.mkdir(parents=True, exist_ok=True)
            (tree / name).write_text(text)
        (tree / "DEBIAN").chmod(0o755)
        run("dpkg-deb", "--root-owner-group", "--build", tree)
        return tree.with_suffix(".deb")

    def test_a_first_installation_holds_and_makes_the_user_even_without_systemd(self):
        machine = self.machine(failing=("getent", "systemctl"))
        self.assertRegex(machine.dpkg("--install", self.deb), "useradd --system .* ringsmith\n")
        self.assertEqual([line for line in machine.config.read_text().splitlines() if line and line[0] != "#"],
                         ["guard = hold"])

    def test_an_upgrade_changes_no_setting(self):
        machine = self.machine().install(self.first_release()).install(self.deb)
        self.assertEqual(machine.config.read_text(), "#objective = max\n")
        machine.config.write_text("guard = warn\n")
        machine.install(self.deb).dpkg("--remove", "ringsmith")
        self.assertEqual(machine.install(self.deb).config.read_text(), "guard = warn\n")
        machine.dpkg("--purge", "ringsmith")
        self.assertFalse(machine.config.exists())

    def test_restarts_and_stops_only_through_the_helper_that_obeys_policy(self):
        machine = self.machine()
        install, upgrade = machine.dpkg("--install", self.deb), machine.dpkg("--install", self.deb)
        removal = machine.dpkg("--remove", "ringsmith")
        self.assertNotIn("deb-systemd-invoke", install)
        self.assertIn("deb-systemd-invoke try-restart ringd.service", upgrade)
        self.assertNotRegex(upgrade, "useradd|stop")
        self.assertRegex(removal, "deb-systemd-invoke stop .*ringd.service")
        self.assertNotRegex(install + upgrade + removal, "systemctl .*(start|stop)")


if __name__ == "__main__":
    unittest.main()

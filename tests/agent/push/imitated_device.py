"""A NETCONF server whose habits are options. They follow makers' published hellos, modules and bug reports."""
import copy
import dataclasses
import itertools
import re
import threading
import time
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from imitated_ssh import USER, SshServer

YANG = Path(__file__).resolve().parents[3] / "deploy/yang"
NETCONF = "urn:ietf:params:xml:ns:netconf:base:1.0"
MONITORING = "urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring"
WRITES = {"edit-config", "commit", "copy-config"}
MODERN = ("candidate:1.0", "confirmed-commit:1.1", "validate:1.1")
WARNING = ("<rpc-error><error-severity>warning</error-severity>"
           "<error-message>statement has no effect</error-message></rpc-error>")
# By model: the top element, its namespace, the list, and what an entry has beside its name.
PORT_MODELS = {
    "rfc7223": ("interfaces-state", "urn:ietf:params:xml:ns:yang:ietf-interfaces", "interface",
                "<oper-status>{}</oper-status>"),
    "rfc8343": ("interfaces", "urn:ietf:params:xml:ns:yang:ietf-interfaces", "interface",
                "<oper-status>{}</oper-status>"),
    "openconfig": ("interfaces", "http://openconfig.net/yang/interfaces", "interface",
                   "<state><oper-status>{}</oper-status></state>"),
    "own": ("optics", "urn:example:optics", "port", "<rx><signal>{}</signal></rx>")}


def own_module(name):
    return {name: (YANG / f"{name}.yang").read_text()}


def tangled(modules):
    """Gives the module two submodules, in the order that makes libyang 2.1 use freed memory."""
    (name, text), = modules.items()
    head = f"belongs-to {name} {{ prefix m; }} import marks {{ prefix x; }}"
    tail = 'revision 2020-01-01; x:mark "1"; grouping {0} {{ leaf {0} {{ x:mark "2"; type string; }} }}'
    return {name: re.sub(r"prefix \w+;", rf"\g<0> include {name}-s1; include {name}-s2;", text, count=1),
            f"{name}-s1": f"submodule {name}-s1 {{ {head} include {name}-s2; {tail.format('one')} }}",
            f"{name}-s2": f"submodule {name}-s2 {{ {head} {tail.format('two')} }}",
            "marks": 'module marks { namespace "urn:marks"; prefix x; extension mark { argument text; } }'}


def many_modules(count):
    modules = {f"m{i}": f'module m{i} {{ namespace "http://example.com/ns/yang/some-platform-feature-{i}-cfg"; '
                        f"prefix m; revision 2020-01-01; container c {{ leaf l {{ type string; }} }} }}"
               for i in range(count - 2)}
    return modules | tangled({"m-last": 'module m-last { namespace "urn:last"; prefix m; }'})


@dataclasses.dataclass
class Habits:
    capabilities: tuple = MODERN  # By URN alone.
    chunks: bool = True
    modules: dict = dataclasses.field(default_factory=lambda: own_module("ringsmith-adm"))  # Texts by name.
    parameters: str = ""  # For each module in the hello.
    advertises_modules: bool = True
    serves_modules: bool = True
    lists_sessions: bool = False
    quirky_replies: bool = False  # Prefixes, comments, warnings, and errors in elements of its own.
    login: str = "publickey"
    login_seconds: float = 0
    old_ssh: bool = False
    commit_seconds: float = 0
    keeps_dead_sessions: bool = False
    rolls_back_at_close: bool = True  # A confirmed commit without `persist`.
    port_model: str = "rfc7223"


class Refusal(Exception):
    def __init__(self, tag, info=""):
        self.tag, self.info = tag, info


def local(element):
    return element.tag.rpartition("}")[2]


def merge(target, edit):
    """An element with an operation is a list entry whose first child is its key. The others are containers."""
    for element in edit:
        operation = element.attrib.pop(f"{{{NETCONF}}}operation", None)
        old = next((o for o in target.findall(element.tag) if not operation or o[0].text == element[0].text), None)
        if not operation:
            merge(ElementTree.SubElement(target, element.tag) if old is None else old, element)
            continue
        if old is not None:
            target.remove(old)
        if operation == "replace":
            target.append(element)


@dataclasses.dataclass
class Session:
    id: int
    login_time: str
    pipe: object
    subscribed: bool = False


class ImitatedDevice:
    """`requests` lists what it was asked. `hooks[NAME](session)` runs before a request, and may answer it."""

    def __init__(self, **habits):
        self.habits = Habits(**habits)
        self.mutex = threading.RLock()
        self.requests, self.hooks, self.ports = [], {}, {}
        self.stores = {"startup": ElementTree.Element("config")}
        self.boots = self.rollbacks = 0
        self.timer = None
        self.ssh = SshServer(self.habits, self.serve)
        self.reboot()

    def close(self):
        self.ssh.close()
        self.settle()

    def reboot(self):
        with self.mutex:
            self.settle()
            self.boots += 1
            self.sessions, self.locks, self.ids = {}, {}, itertools.count(1)
            self.copy("startup", "running", "candidate")
            self.ssh.drop_all()

    def open_session(self, pipe=None):
        """Without a pipe, it is an operator's."""
        with self.mutex:
            session = Session(next(self.ids), f"2026-01-01T00:00:{self.boots:02}Z", pipe)
            self.sessions[session.id] = session
            return session

    def end_session(self, session):
        with self.mutex:
            if self.sessions.get(session.id) is not session:
                return
            del self.sessions[session.id]
            if self.timer and self.committer == session.id and self.habits.rolls_back_at_close:
                self.roll_back()
            self.locks = {store: holder for store, holder in self.locks.items() if holder != session.id}

    def keys(self, store="running"):
        """Of the entries of all lists of rings."""
        with self.mutex:
            return {entry[0].text for entry in self.stores[store].iter()
                    if local(entry) in ("ring", "group", "squelch-table")}

    def names(self):
        return [name for name, _ in self.requests]

    def writes(self):
        return [name for name in self.names() if name in WRITES]

    def notify(self):
        for session in list(self.sessions.values()):
            if session.subscribed:
                session.pipe.send('<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">'
                                  '<eventTime>2026-01-01T00:00:00Z</eventTime><odd xmlns="urn:odd"/></notification>')

    def namespaces(self):
        found = {name: re.search(r'namespace "(.*?)"', text) for name, text in self.habits.modules.items()}
        return {name: match[1] for name, match in found.items() if match}

    def hello(self, session):
        habits = self.habits
        uris = [f"urn:ietf:params:netconf:base:{version}" for version in ("1.0", "1.1")[:1 + habits.chunks]]
        uris += [f"urn:ietf:params:netconf:capability:{name}" for name in habits.capabilities]
        uris += [f"{NETCONF}?module=ietf-netconf&revision=2011-06-01", MONITORING]
        if habits.advertises_modules:
            uris += [f"{uri}?module={name}{habits.parameters}" for name, uri in self.namespaces().items()]
        listed = "".join(f"<capability>\n  {escape(uri)}\n</capability>" for uri in uris)
        return self.wrap("hello", "", f"<capabilities>{listed}</capabilities><session-id>{session.id}</session-id>")

    def wrap(self, name, attributes, content):
        if not self.habits.quirky_replies:
            return f'<{name} xmlns="{NETCONF}"{attributes}>{content}</{name}>'
        content = re.sub(r"<(/?)(ok|data|capabilit\w+|session-id|rpc-error|error-\w+)\b", r"<\1nc:\2", content)
        return f'<!-- user {USER} -->\n<nc:{name} xmlns:nc="{NETCONF}"{attributes}>\n{content}\n</nc:{name}>\n'

    def serve(self, pipe):
        session = self.open_session(pipe)
        try:
            pipe.send(self.hooks.get("hello", self.hello)(session))
            pipe.chunked = b"base:1.1" in pipe.receive() and self.habits.chunks
            while session.id in self.sessions:
                rpc = ElementTree.fromstring(pipe.receive())
                reply = self.answer(session, rpc[0])
                pipe.send(self.wrap("rpc-reply", f' message-id="{rpc.get("message-id")}"', reply))
        finally:
            if not self.habits.keeps_dead_sessions:
                self.end_session(session)

    def answer(self, session, request):
        name, quirky = local(request), self.habits.quirky_replies
        self.requests.append((name, request))
        try:
            if session.subscribed and "interleave:1.0" not in self.habits.capabilities:
                raise Refusal("resource-denied")
            if reply := self.hooks.get(name, lambda session: None)(session):
                return reply
            if name == "commit" and not self.timer:
                time.sleep(self.habits.commit_seconds)
            with self.mutex:
                reply = getattr(self, "on_" + name.replace("-", "_"))(session, request)
        except Refusal as refusal:
            error = (f"<rpc-error><error-tag>{refusal.tag}</error-tag><error-severity>error</error-severity>"
                     f"<source-daemon>mgd</source-daemon><error-info>{refusal.info}</error-info></rpc-error>")
            return f"{WARNING}<results><engine>{error}</engine></results>" if quirky else error
        if not quirky:
            return reply or "<ok/>"
        return WARNING + (reply or ("" if name == "validate" else "<ok/>"))

    def copy(self, source, *targets):
        for target in targets:
            self.stores[target] = copy.deepcopy(self.stores[source])

    def settle(self):
        if self.timer:
            self.timer.cancel()
        self.timer = None

    def roll_back(self):
        with self.mutex:
            if self.timer:
                self.settle()
                self.rollbacks += 1
                self.copy("backup", "running", "candidate")

    def require(self, capability):
        if not any(name.startswith(capability) for name in self.habits.capabilities):
            raise Refusal("operation-not-supported")

    def on_lock(self, session, request):
        store = local(request[0][0])
        if store in self.locks:
            raise Refusal("lock-denied", f"<session-id>{self.locks[store]}</session-id>")
        self.locks[store] = session.id

    def on_unlock(self, session, request):
        del self.locks[local(request[0][0])]

    def on_kill_session(self, session, request):
        self.end_session(self.sessions[int(request[0].text)])

    def on_close_session(self, session, request):
        self.end_session(session)

    def on_create_subscription(self, session, request):
        self.require("notification")
        session.subscribed = True

    def on_discard_changes(self, session, request):
        self.require("candidate")
        self.copy("running", "candidate")

    def on_validate(self, session, request):
        self.require("validate")

    def on_copy_config(self, session, request):
        self.require("startup")
        self.copy(local(request.find("{*}source")[0]), local(request.find("{*}target")[0]))

    def on_edit_config(self, session, request):
        store = local(request.find("{*}target")[0])
        self.require("candidate" if store == "candidate" else "writable-running")
        merge(self.stores[store], copy.deepcopy(request.find("{*}config")))

    def on_commit(self, session, request):
        self.require("candidate")
        if request.find("{*}persist") is not None or request.find("{*}persist-id") is not None:
            self.require("confirmed-commit:1.1")
        if request.find("{*}persist-id") is not None and not self.timer:
            raise Refusal("invalid-value")
        self.settle()
        if request.find("{*}confirmed") is not None:
            self.require("confirmed-commit")
            self.copy("running", "backup")
            self.committer = session.id if request.find("{*}persist") is None else None
            self.timer = threading.Timer(int(request.findtext("{*}confirm-timeout")), self.roll_back)
            self.timer.start()
        self.copy("candidate", "running")

    def on_cancel_commit(self, session, request):
        self.require("confirmed-commit:1.1")
        if not self.timer:
            raise Refusal("operation-failed")
        self.roll_back()

    def on_get_config(self, session, request):
        content = "".join(ElementTree.tostring(top, encoding="unicode") for top in self.stores["running"])
        return f"<data>{content}</data>"

    def on_get_schema(self, session, request):
        text = self.habits.modules.get(request.findtext("{*}identifier"))
        if text is None or not self.habits.serves_modules:
            raise Refusal("operation-not-supported")
        return f'<data xmlns="{MONITORING}">{escape(text)}</data>'

    def on_get(self, session, request):
        wanted = request.find("{*}filter")[0]
        top, namespace, entry, state = PORT_MODELS[self.habits.port_model]
        if wanted.tag == f"{{{namespace}}}{top}":
            content = "".join(f"<{entry}><name>{escape(port)}</name>{state.format(word)}</{entry}>"
                              for port, word in self.ports.items())
            return f'<data><{top} xmlns="{namespace}">{content}</{top}></data>'
        if wanted.find("{*}sessions") is not None and self.habits.lists_sessions:
            content = "".join(f"<session><session-id>{s.id}</session-id><username>{USER}</username>"
                              f"<login-time>{s.login_time}</login-time></session>" for s in self.sessions.values())
        elif wanted.find("{*}schemas") is not None and self.habits.serves_modules:
            content = "".join(f"<schema><identifier>{name}</identifier><namespace>{uri}</namespace></schema>"
                              for name, uri in self.namespaces().items())
        else:
            raise Refusal("unknown-element")
        return (f'<data><netconf-state xmlns="{MONITORING}"><{local(wanted[0])}>{content}</{local(wanted[0])}>'
                "</netconf-state></data>")

#include "platform/adm/netconf/protocol/session.h"

#include <algorithm>
#include <chrono>

#include "absl/strings/str_cat.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

using Traffic = SshChannel::Traffic;

constexpr char kHello[] =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"
    "<hello xmlns=\"urn:ietf:params:xml:ns:netconf:base:1.0\"><capabilities>"
    "<capability>urn:ietf:params:netconf:base:1.0</capability>"
    "<capability>urn:ietf:params:netconf:base:1.1</capability></capabilities></hello>";

absl::Status Garbled(const absl::Status& what) {
  return absl::UnavailableError(absl::StrCat("the device sent ", what.message()));
}

std::string Bare(const std::string& name) { return name.substr(0, name.find(' ')); }

std::string Subtree(const std::string& filter) {
  return absl::StrCat("<filter type=\"subtree\">", filter, "</filter>");
}

}  // namespace

absl::Status Refused(const std::string& name, const Refusal& refusal) {
  return absl::FailedPreconditionError(
      absl::StrCat("the device refused ", Bare(name), ": ", refusal.text));
}

NetconfSession::NetconfSession(Line& line, const DeviceSettings& device)
    : line_(line),
      commit_timeout_(absl::Seconds(device.commit_timeout_seconds)),
      channel_(line, [this](std::string_view bytes) { reader_.Feed(bytes); }) {}

// On a busy machine, netconfd 2.13 now and then overlooks the first request of a session. So it
// gets a short time for that request, twice, before a third session gives it the full time.
absl::StatusOr<std::unique_ptr<NetconfSession>> NetconfSession::Open(Line& line,
                                                                     const DeviceSettings& device,
                                                                     absl::Duration timeout,
                                                                     LoginTrace* trace) {
  for (int attempt = 1;; ++attempt) {
    std::unique_ptr<NetconfSession> session(new NetconfSession(line, device));
    LoginTrace steps;
    absl::Status status = line.Within(timeout, [&] { return session->Greet(device, steps); });
    if (trace != nullptr) *trace = steps;
    if (absl::IsDeadlineExceeded(status) && !steps.fingerprint.empty()) {
      return absl::DeadlineExceededError(
          absl::StrCat(status.message(), steps.credential.empty() ? " to the login" : " to hello",
                       "; if the device is that slow, raise --device-timeout"));
    }
    RINGSMITH_RETURN_IF_ERROR(status);

    const bool hasty = session->capabilities().is_netconfd && attempt <= 2;
    session->set_timeout(hasty ? std::min(timeout, absl::Seconds(attempt)) : timeout);
    status = session->LearnIdentity();
    session->set_timeout(timeout);
    if (status.ok()) return session;
    if (!hasty || !absl::IsDeadlineExceeded(status)) return status;
  }
}

absl::Status NetconfSession::Greet(const DeviceSettings& device, LoginTrace& trace) {
  RINGSMITH_RETURN_IF_ERROR(channel_.Open(device, trace));
  channel_.Write(Frame(kHello, framing_));  // A failure shows in the wait.
  const absl::StatusOr<XmlDocument> message = AwaitMessage();
  if (!message.ok()) {
    return absl::UnavailableError(
        absl::StrCat("NETCONF did not start: ", message.status().message()));
  }
  absl::StatusOr<Hello> hello = ReadHello(message->root());
  if (!hello.ok()) return Garbled(hello.status());
  hello_ = *std::move(hello);
  if (hello_.capabilities.base_1_1) framing_ = Framing::kChunks;
  return absl::OkStatus();
}

absl::Status NetconfSession::LearnIdentity() {
  identity_.id = hello_.session_id;
  RINGSMITH_ASSIGN_OR_RETURN(identity_.login, LoginOf(identity_.id));
  return absl::OkStatus();
}

absl::StatusOr<std::string> NetconfSession::LoginOf(std::uint32_t id) {
  if (!capabilities().monitoring) return std::string();
  const absl::StatusOr<Reply> reply =
      Get(absl::StrCat("<netconf-state xmlns=\"", kMonitoringNamespace, "\"><sessions><session>",
                       "<session-id>", id, "</session-id></session></sessions></netconf-state>"));
  if (absl::IsFailedPrecondition(reply.status())) return std::string();
  if (!reply.ok()) return reply.status();
  const pugi::xml_node sessions = Child(Child(reply->data(), "netconf-state"), "sessions");
  for (const pugi::xml_node session : Children(sessions, "session")) {
    if (ChildText(session, "session-id") != std::to_string(id)) continue;
    const std::string login =
        absl::StrCat(ChildText(session, "login-time"), " ", ChildText(session, "username"), " ",
                     ChildText(session, "source-host"));
    return login == "  " ? "" : OneLine(login);
  }
  return std::string();
}

absl::Duration NetconfSession::Limit(Pace pace) const {
  return pace == Pace::kCommit ? std::max(timeout_, commit_timeout_) : timeout_;
}

absl::StatusOr<Reply> NetconfSession::Get(const std::string& filter) {
  return Fetch("get", Subtree(filter));
}

absl::StatusOr<Reply> NetconfSession::GetRunning(const std::string& filter) {
  return Fetch("get-config", "<source><running/></source>" + Subtree(filter));
}

absl::StatusOr<Reply> NetconfSession::Fetch(const std::string& name, const std::string& content) {
  absl::StatusOr<Reply> reply = Call(name, content);
  if (!reply.ok() || reply->data()) return reply;
  return absl::FailedPreconditionError(absl::StrCat("the reply to ", name, " has no data"));
}

absl::StatusOr<Reply> NetconfSession::Call(const std::string& name, const std::string& content,
                                           Pace pace) {
  absl::StatusOr<Reply> reply = Ask(name, content, pace);
  if (!reply.ok()) return reply;
  if (const std::optional<Refusal>& refusal = reply->refusal) return Refused(name, *refusal);
  return reply;
}

absl::StatusOr<Reply> NetconfSession::Ask(const std::string& name, const std::string& content,
                                          Pace pace) {
  if (!IsOpen()) return absl::UnavailableError("the session has ended");
  // netconfd 2.13 says <ok/> to <discard-changes></discard-changes>, and does nothing.
  const std::string rest =
      content.empty() ? "/>" : absl::StrCat(">", content, "</", Bare(name), ">");
  const std::string request = absl::StrCat("<rpc message-id=\"", ++message_id_, "\" xmlns=\"",
                                           kNetconfNamespace, "\"><", name, rest, "</rpc>");
  absl::StatusOr<XmlDocument> message;
  const absl::Status status = line_.Within(Limit(pace), [&] {
    if (!channel_.Write(Frame(request, framing_))) line_.Cut();
    message = AwaitReply();
    return message.status();
  });
  if (status.ok()) {
    std::optional<Refusal> refusal = FindRefusal(message->root());
    return Reply{*std::move(message), std::move(refusal)};
  }
  line_.Cut();
  if (absl::IsDeadlineExceeded(status)) {
    return absl::DeadlineExceededError(absl::StrCat(
        status.message(), " to ", Bare(name),
        pace == Pace::kCommit ? "; if the device is that slow, raise 'commit-timeout'" : ""));
  }
  return absl::UnavailableError(
      absl::StrCat("the session broke during ", Bare(name), ": ", status.message()));
}

// A device that cannot read a request answers with no message-id.
absl::StatusOr<XmlDocument> NetconfSession::AwaitReply() {
  while (true) {
    RINGSMITH_ASSIGN_OR_RETURN(XmlDocument message, AwaitMessage());
    const pugi::xml_node root = message.root();
    const pugi::xml_attribute id = root.find_attribute([](pugi::xml_attribute attribute) {
      return std::string_view(attribute.name()).ends_with("message-id");
    });
    if (LocalName(root) == "rpc-reply" && (!id || id.as_ullong() == message_id_)) return message;
    notified_ |= LocalName(root) == "notification";
  }
}

absl::StatusOr<XmlDocument> NetconfSession::AwaitMessage() {
  for (bool ended = false;; ended = channel_.Receive(absl::Seconds(1)) == Traffic::kEnded) {
    absl::StatusOr<std::optional<std::string>> next = reader_.Next(framing_);
    if (!next.ok()) return Garbled(next.status());
    if (std::optional<std::string>& text = *next) {
      absl::StatusOr<XmlDocument> message = XmlDocument::Parse(*std::move(text));
      if (!message.ok()) return Garbled(message.status());
      return message;
    }
    if (ended) return absl::UnavailableError("the device ended it");
  }
}

// Whatever comes unasked counts as a notification, so none is parsed.
bool NetconfSession::Listen(absl::Duration wait) {
  constexpr int kMostReads = 256;  // A device that never pauses does not keep the caller.
  const auto start = std::chrono::steady_clock::now();
  for (int reads = 0; IsOpen() && reads < kMostReads;) {
    const absl::StatusOr<std::optional<std::string>> message = reader_.Next(framing_);
    if (message.ok() && message->has_value()) {
      notified_ = true;
      continue;
    }
    const absl::Duration left = wait - absl::FromChrono(std::chrono::steady_clock::now() - start);
    const Traffic traffic = message.ok()
                                ? channel_.Receive(notified_ ? absl::ZeroDuration()
                                                             : std::max(left, absl::ZeroDuration()))
                                : Traffic::kEnded;
    if (traffic == Traffic::kEnded) line_.Cut();
    if (traffic != Traffic::kSome) break;
    ++reads;
  }
  return std::exchange(notified_, false);
}

}  // namespace ringsmith::netconf

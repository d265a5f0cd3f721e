#include "platform/adm/netconf/port_watch.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "platform/adm/netconf/port_states.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

constexpr absl::Duration kShortestGap =
    absl::Milliseconds(200);  // However many notifications come.
constexpr absl::Duration kFirstRetry = absl::Seconds(1);
constexpr absl::Duration kLongestRetry = absl::Seconds(30);

bool Subscribe(NetconfSession& session) {
  return session
      .Call("create-subscription xmlns=\"urn:ietf:params:xml:ns:netconf:notification:1.0\"")
      .ok();
}

}  // namespace

PortWatch::PortWatch(DeviceSettings device, FleetListener listener)
    : device_(std::move(device)),
      listener_(std::move(listener)),
      backoff_(kFirstRetry),
      thread_([this] { Run(); }) {}

PortWatch::~PortWatch() {
  stop_.Notify();
  line_.Interrupt();
  second_line_.Interrupt();
  thread_.join();
}

void PortWatch::Run() {
  do {
    Report(Follow());
  } while (Rest(std::exchange(backoff_, std::min(2 * backoff_, kLongestRetry))));
}

absl::Status PortWatch::Follow() {
  RINGSMITH_ASSIGN_OR_RETURN(const std::unique_ptr<NetconfSession> session,
                             NetconfSession::Open(line_, device_, listener_.poll_timeout));
  session->TakeModules();
  const Capabilities& can = session->capabilities();
  std::unique_ptr<NetconfSession> second;
  if (can.notification && can.interleave) {
    Subscribe(*session);  // If it is refused, polls still find each cut.
  } else if (can.notification) {
    Report(Poll(*session));  // A device may be slow to let us in again, or never do so.
    second = NetconfSession::Open(second_line_, device_, listener_.poll_timeout).value_or(nullptr);
    if (second != nullptr) second->TakeModules();
    if (second != nullptr && !Subscribe(*second)) second.reset();
  }
  NetconfSession& subscriber = second != nullptr ? *second : *session;
  const absl::Duration interval = absl::Seconds(device_.port_poll_seconds);
  while (true) {
    absl::Status status = Poll(*session);
    if (!status.ok() && !session->IsOpen()) return status;
    Report(status);
    if (Rest(kShortestGap)) subscriber.Listen(interval - kShortestGap);
    if (!subscriber.IsOpen()) return absl::UnavailableError("the session has ended");
    backoff_ = kFirstRetry;
  }
}

absl::Status PortWatch::Poll(NetconfSession& session) {
  RINGSMITH_ASSIGN_OR_RETURN(const PortStates states, ReadPortStates(session, device_.port_paths));
  std::map<std::string, bool> up_by_port;
  for (const auto& [port, word] : states) {
    if (const std::optional<bool> up = device_.port_words.IsUp(word)) up_by_port[port] = *up;
  }
  if (up_by_port.empty()) {
    return absl::FailedPreconditionError(absl::StrCat("no port is up or down; put ",
                                                      Quote(states.begin()->second),
                                                      " into 'port-up' or 'port-down'"));
  }
  listener_.on_ports(device_.node, up_by_port);
  return absl::OkStatus();
}

void PortWatch::Report(const absl::Status& status) {
  const std::string error = OneLine(std::string(status.message()));
  if (std::exchange(reported_, error) == error || status.ok() || stop_.HasBeenNotified()) return;
  if (listener_.on_poll_error)
    listener_.on_poll_error(device_.node, "cannot read its ports: " + error);
}

}  // namespace ringsmith::netconf

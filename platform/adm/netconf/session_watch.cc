#include "platform/adm/netconf/session_watch.h"

namespace ringsmith::netconf {
namespace {

constexpr absl::Duration kInterval = absl::Milliseconds(200);

bool HasJustEnded(Connection& connection) {
  if (!connection.mutex.TryLock()) return false;
  const bool was_open = connection.session != nullptr && connection.session->IsOpen();
  if (was_open) connection.session->Listen(absl::ZeroDuration());
  const bool ended = was_open && !connection.session->IsOpen();
  connection.mutex.Unlock();
  return ended;
}

}  // namespace

SessionWatch::SessionWatch(std::function<void(const std::string& node)> on_lost)
    : on_lost_(std::move(on_lost)), thread_([this] { Run(); }) {}

SessionWatch::~SessionWatch() {
  stop_.Notify();
  thread_.join();
}

void SessionWatch::Add(const std::shared_ptr<Connection>& connection) {
  const absl::MutexLock lock(&mutex_);
  connections_.push_back(connection);
}

void SessionWatch::Run() {
  while (!stop_.WaitForNotificationWithTimeout(kInterval)) {
    absl::ReleasableMutexLock lock(&mutex_);
    std::erase_if(connections_, [](const auto& entry) { return entry.expired(); });
    const std::vector<std::weak_ptr<Connection>> connections = connections_;
    lock.Release();
    for (const std::weak_ptr<Connection>& entry : connections) {
      const std::shared_ptr<Connection> connection = entry.lock();
      if (connection != nullptr && HasJustEnded(*connection)) on_lost_(connection->node);
    }
  }
}

}  // namespace ringsmith::netconf

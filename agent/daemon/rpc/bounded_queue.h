// A queue from one thread to another that holds the producer back when it is full.
#ifndef RINGSMITH_AGENT_DAEMON_RPC_BOUNDED_QUEUE_H_
#define RINGSMITH_AGENT_DAEMON_RPC_BOUNDED_QUEUE_H_

#include <cstddef>
#include <deque>
#include <optional>
#include <utility>

#include "absl/synchronization/mutex.h"

namespace ringsmith {

template <typename Item>
class BoundedQueue {
 public:
  explicit BoundedQueue(std::size_t capacity) : capacity_(capacity) {}

  void Push(Item item) {
    const absl::MutexLock lock(&mutex_);
    while (items_.size() >= capacity_) changed_.Wait(&mutex_);
    items_.push_back(std::move(item));
    changed_.SignalAll();
  }

  void Close() {
    const absl::MutexLock lock(&mutex_);
    closed_ = true;
    changed_.SignalAll();
  }

  // None once the queue is closed and empty.
  std::optional<Item> Pop() {
    const absl::MutexLock lock(&mutex_);
    while (!closed_ && items_.empty()) changed_.Wait(&mutex_);
    if (items_.empty()) return std::nullopt;
    std::optional<Item> item = std::move(items_.front());
    items_.pop_front();
    changed_.SignalAll();
    return item;
  }

 private:
  const std::size_t capacity_;
  absl::Mutex mutex_;
  absl::CondVar changed_;
  std::deque<Item> items_ ABSL_GUARDED_BY(mutex_);
  bool closed_ ABSL_GUARDED_BY(mutex_) = false;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_RPC_BOUNDED_QUEUE_H_

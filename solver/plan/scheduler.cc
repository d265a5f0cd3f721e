#include "solver/plan/scheduler.h"

#include <algorithm>
#include <deque>
#include <mutex>
#include <thread>

namespace ringsmith::internal {
namespace {

// A turn is in proportion to the block's size, as its steps are, up to a limit.
constexpr double kSecondsPerTurn = 0.002;
constexpr double kSecondsPerEdge = 1e-4;
constexpr int kMostEdgesCounted = 500;
constexpr double kSecondsPerReport = 0.1;

int Size(const BlockTask* task) { return task->input().block.graph.num_edges(); }

class Scheduler {
 public:
  Scheduler(const std::vector<std::unique_ptr<BlockTask>>& tasks, const Deadline& deadline,
            const std::function<void()>& report)
      : deadline_(deadline), report_(report) {
    for (const auto& task : tasks) {
      if (!task->finished()) by_size_.push_back(task.get());
    }
    std::stable_sort(by_size_.begin(), by_size_.end(),
                     [](const BlockTask* a, const BlockTask* b) { return Size(a) < Size(b); });
    waiting_.assign(by_size_.begin(), by_size_.end());
  }

  void Work(int number) {
    BlockTask* task = nullptr;
    while ((task = Swap(task)) != nullptr) {
      const double until = deadline_.elapsed() + kSecondsPerTurn +
                           kSecondsPerEdge * std::min(Size(task), kMostEdgesCounted);
      while (!task->finished() && !deadline_.Expired() && deadline_.elapsed() < until) task->Step();
    }
    // Each unfinished task now has a thread of its own, until it ends.
    for (auto it = by_size_.rbegin(); it != by_size_.rend() && number > 0; ++it) Help(**it, number);
  }

  const SolveStats& stats() const { return stats_; }

 private:
  // Gives a task back, and takes the one that has waited longest.
  BlockTask* Swap(BlockTask* task) {
    const std::scoped_lock lock(mutex_);
    if (deadline_.elapsed() >= next_report_) {
      next_report_ = deadline_.elapsed() + kSecondsPerReport;
      report_();
    }
    if (task != nullptr && !task->finished()) waiting_.push_back(task);
    if (waiting_.empty() || deadline_.Expired()) return nullptr;
    task = waiting_.front();
    waiting_.pop_front();
    return task;
  }

  void Help(BlockTask& task, int number) {
    if (task.finished() || deadline_.Expired()) return;
    const std::unique_ptr<Searcher> helper = task.NewHelper(number);
    while (!task.finished() && !helper->finished() && !deadline_.Expired()) helper->Step();
    const std::scoped_lock lock(mutex_);
    AddStats(helper->stats(), stats_);
  }

  const Deadline& deadline_;
  const std::function<void()>& report_;
  std::vector<BlockTask*> by_size_;
  std::mutex mutex_;  // Guards the members below.
  std::deque<BlockTask*> waiting_;
  double next_report_ = 0;
  SolveStats stats_;
};

}  // namespace

SolveStats RunTasks(const std::vector<std::unique_ptr<BlockTask>>& tasks, int threads,
                    const Deadline& deadline, const std::function<void()>& report) {
  Scheduler scheduler(tasks, deadline, report);
  if (threads == 1) {
    scheduler.Work(0);
  } else {
    std::vector<std::jthread> workers;
    for (int number = 1; number <= threads; ++number) {
      workers.emplace_back([&scheduler, number] { scheduler.Work(number); });
    }
  }
  for (const auto& task : tasks) task->Finish();
  return scheduler.stats();
}

}  // namespace ringsmith::internal

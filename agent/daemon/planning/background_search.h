// Searches the whole network while nothing else is to do, for a better bound and a cheaper design.
#ifndef RINGSMITH_AGENT_DAEMON_PLANNING_BACKGROUND_SEARCH_H_
#define RINGSMITH_AGENT_DAEMON_PLANNING_BACKGROUND_SEARCH_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

#include "absl/synchronization/mutex.h"
#include "platform/store/records.h"
#include "solver/planner.h"

namespace ringsmith {

using PlanFunction = std::function<decltype(PlanRings)>;

// A design that is cheaper than the one in service, as its difference from that.
struct Offer {
  std::string id{};  // The same for the same difference.
  double cost = 0;
  std::vector<std::string> removed_rings{};
  std::vector<RatedRoute> added_routes{};

  std::vector<RatedRoute> RoutesAfter(const Design& in_service) const;
};

struct SearchFindings {
  bool running = false;

  // These three speak of the design of this version.
  std::uint64_t design_version = 0;
  double lower_bound = 0;  // For designs in which no ring that is not pinned breaks a rule.
  std::vector<std::shared_ptr<const Offer>> offers{};  // The best comes last.

  // These two are the work that is carried from one search to the next, whatever has changed.
  std::shared_ptr<const std::vector<RatedRoute>> best_routes{};
  std::optional<WarmStart> warm{};
};

// Has one thread, of the lowest priority. It stores nothing and pushes nothing. No method waits for
// that thread. Thread-safe.
class BackgroundSearch {
 public:
  // `on_change` runs on the search's thread, with no lock held, when an offer appears or a search
  // ends.
  BackgroundSearch(PlanFunction plan, std::function<void()> on_change);
  ~BackgroundSearch();

  // Searches from `design`, unless a search of it is running or has run to its end. `warm`, if
  // given, takes the place of the work carried so far.
  void Start(DesignPtr design, PlanOptions options, std::optional<WarmStart> warm);
  // Breaks off the search. What it has found stays.
  void GiveWay();

  SearchFindings findings() const;

 private:
  struct Task {
    DesignPtr design;
    PlanOptions options;
  };

  void Work();
  std::optional<Task> AwaitTask();
  void Search(Task task);
  void NoteBound(const DesignRecord& from, double lower_bound);
  void NoteDesign(const DesignRecord& from, const Design& found);

  const PlanFunction plan_;
  const std::function<void()> on_change_;

  mutable absl::Mutex mutex_;
  absl::CondVar task_arrived_;
  std::optional<Task> next_ ABSL_GUARDED_BY(mutex_);
  std::stop_source stop_ ABSL_GUARDED_BY(mutex_);  // Of the last search that was started.
  std::uint64_t warm_starts_given_ ABSL_GUARDED_BY(mutex_) = 0;
  SearchFindings findings_ ABSL_GUARDED_BY(mutex_);
  bool closing_ ABSL_GUARDED_BY(mutex_) = false;

  std::thread thread_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PLANNING_BACKGROUND_SEARCH_H_

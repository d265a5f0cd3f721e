#include "agent/daemon/planning/background_search.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "agent/daemon/planning/ring_facts.h"
#include "platform/system/log.h"
#include "platform/system/posix.h"
#include "solver/base/design_diff.h"

namespace ringsmith {
namespace {

// Offers that better ones have overtaken are kept, for an operator who saw one, up to these limits.
constexpr std::size_t kMaxOffers = 256;
constexpr std::size_t kMaxOfferedRings = 20'000;

std::string IdOf(const Offer& offer) {
  std::vector<std::string> parts = offer.removed_rings;
  for (auto [links, capacity] : offer.added_routes) {
    std::sort(links.begin(), links.end());
    parts.push_back(absl::StrFormat("%a\t%s", capacity, absl::StrJoin(links, "\t")));
  }
  std::sort(parts.begin(), parts.end());
  constexpr std::size_t kTenDigits = (std::size_t{1} << 40) - 1;
  return absl::StrFormat("%010x",
                         std::hash<std::string>()(absl::StrJoin(parts, "\n")) & kTenDigits);
}

// Null unless `found` is cheaper than `in_service`, and protects all that it does.
std::shared_ptr<const Offer> OfferOf(const Design& in_service, const Design& found) {
  if (!(found.cost < in_service.cost * (1 - kOptimalityTolerance))) return nullptr;
  const DesignDiff diff = CompareDesigns(in_service, found, RingIdentity::kId);
  if (!diff.newly_unprotected.empty()) return nullptr;
  auto offer = std::make_shared<Offer>();
  offer->cost = found.cost;
  for (const Ring* ring : diff.removed) offer->removed_rings.push_back(ring->id);
  for (std::size_t i = 0; i < found.rings.size(); ++i) {
    if (diff.earlier[i] == nullptr) offer->added_routes.push_back(RouteOf(found.rings[i]));
  }
  offer->id = IdOf(*offer);
  return offer;
}

void Remember(std::shared_ptr<const Offer> offer,
              std::vector<std::shared_ptr<const Offer>>& offers) {
  std::erase_if(offers, [&](const auto& old) { return old->id == offer->id; });
  offers.push_back(std::move(offer));
  std::size_t rings = 0;
  for (const auto& kept : offers) rings += kept->added_routes.size();
  while (offers.size() > 1 && (offers.size() > kMaxOffers || rings > kMaxOfferedRings)) {
    rings -= offers.front()->added_routes.size();
    offers.erase(offers.begin());
  }
}

}  // namespace

std::vector<RatedRoute> Offer::RoutesAfter(const Design& in_service) const {
  const absl::flat_hash_set<std::string_view> removed(removed_rings.begin(), removed_rings.end());
  std::vector<RatedRoute> routes = added_routes;
  for (const Ring& ring : in_service.rings) {
    if (!removed.contains(ring.id)) routes.push_back(RouteOf(ring));
  }
  return routes;
}

BackgroundSearch::BackgroundSearch(PlanFunction plan, std::function<void()> on_change)
    : plan_(std::move(plan)), on_change_(std::move(on_change)), thread_([this] { Work(); }) {}

BackgroundSearch::~BackgroundSearch() {
  {
    const absl::MutexLock lock(&mutex_);
    closing_ = true;
    stop_.request_stop();
    task_arrived_.Signal();
  }
  thread_.join();
}

void BackgroundSearch::Start(DesignPtr design, PlanOptions options, std::optional<WarmStart> warm) {
  const absl::MutexLock lock(&mutex_);
  if (warm) {
    findings_.warm = std::move(warm);
    findings_.best_routes.reset();
    ++warm_starts_given_;
  }
  const bool same_design = findings_.design_version == design->header.version;
  if (same_design && !stop_.stop_requested()) return;
  stop_.request_stop();
  stop_ = std::stop_source();
  if (!same_design) {
    findings_.design_version = design->header.version;
    findings_.lower_bound = 0;
    findings_.offers.clear();
  }
  next_.reset();
  findings_.running = !design->design.optimal && options.time_limit_seconds > 0;
  if (!findings_.running) return;
  options.stop = stop_.get_token();
  next_ = {std::move(design), std::move(options)};
  task_arrived_.Signal();
}

void BackgroundSearch::GiveWay() {
  const absl::MutexLock lock(&mutex_);
  if (!std::exchange(findings_.running, false)) return;
  stop_.request_stop();
  next_.reset();
}

SearchFindings BackgroundSearch::findings() const {
  const absl::MutexLock lock(&mutex_);
  return findings_;
}

void BackgroundSearch::Work() {
  LowerThreadPriority();
  while (std::optional<Task> task = AwaitTask()) {
    Search(*std::move(task));
    on_change_();
  }
}

std::optional<BackgroundSearch::Task> BackgroundSearch::AwaitTask() {
  const absl::MutexLock lock(&mutex_);
  while (!closing_ && !next_) task_arrived_.Wait(&mutex_);
  return closing_ ? std::nullopt : std::exchange(next_, std::nullopt);
}

void BackgroundSearch::Search(Task task) {
  const DesignRecord& from = *task.design;
  PlanOptions& options = task.options;
  absl::ReleasableMutexLock before(&mutex_);
  const SearchFindings carried = findings_;
  const std::uint64_t warm_starts_given = warm_starts_given_;
  before.Release();

  WarmStart warm = carried.warm.value_or(WarmStart());
  if (carried.best_routes) options.start = *carried.best_routes;
  options.on_progress = [&](const PlanProgress& progress) {
    NoteBound(from, progress.lower_bound);
  };
  options.on_design = [&](const Design& found) { NoteDesign(from, found); };
  const absl::StatusOr<Design> found = plan_(*from.topology, options, from.design, &warm);
  if (found.ok()) {
    NoteBound(from, found->lower_bound);
    NoteDesign(from, *found);
  } else if (!options.stop.stop_requested()) {
    Log(LogLevel::kWarning, "search_failed", {{"error", std::string(found.status().message())}});
  }

  absl::ReleasableMutexLock after(&mutex_);
  if (found.ok() && warm_starts_given == warm_starts_given_) findings_.warm = warm;
  const bool ran_to_its_end = !options.stop.stop_requested();
  if (ran_to_its_end) findings_.running = false;
  after.Release();
  if (ran_to_its_end) ReleaseFreeMemory();
}

void BackgroundSearch::NoteBound(const DesignRecord& from, double lower_bound) {
  const absl::MutexLock lock(&mutex_);
  if (findings_.design_version != from.header.version) return;
  findings_.lower_bound = std::max(findings_.lower_bound, lower_bound);
}

void BackgroundSearch::NoteDesign(const DesignRecord& from, const Design& found) {
  std::shared_ptr<const Offer> offer = OfferOf(from.design, found);
  if (!offer) return;
  auto routes = std::make_shared<std::vector<RatedRoute>>(offer->RoutesAfter(from.design));
  {
    const absl::MutexLock lock(&mutex_);
    const bool current = findings_.design_version == from.header.version;
    if (current || findings_.best_routes) findings_.best_routes = std::move(routes);
    if (current) Remember(std::move(offer), findings_.offers);
  }
  on_change_();
}

}  // namespace ringsmith

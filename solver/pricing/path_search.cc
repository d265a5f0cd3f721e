#include "solver/pricing/path_search.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>
#include <utility>

#include "solver/graph/work.h"

namespace ringsmith::internal {
namespace {

constexpr int kMaxWalkHops = 40;  // Longer walks loop so much that they bound nothing.
constexpr int kHome = 0;
constexpr int kStart = 1;

class PathPricer final : public Pricer {
 public:
  PathPricer(const Graph& graph, const Levels& levels)
      : graph_(graph), levels_(levels), search_(graph, levels) {}

  Pricing Price(const Prices& prices, const CycleSet& skip, std::int64_t effort,
                const Deadline& deadline) override {
    Pricing pricing{.rings = {}, .least = std::vector<double>(levels_.size(), -kInfinity)};
    std::vector<double> gains(graph_.num_edges());
    for (int level = 0; level < levels_.size(); ++level) {
      prices.Raise(level, gains);
      const double price = prices.price[level];
      PathSearch::Query query{0, gains, price + prices.tolerance, prices.tolerance, effort};
      if (levels_.rated()) query.rate = level;
      double most_gain = -kInfinity;
      for (int leader : levels_.edges(level)) {
        if (deadline.Expired()) {
          pricing.complete = false;
          return pricing;
        }
        query.leader = leader;
        PathSearch::Result result = search_.Run(query, skip, deadline);
        most_gain = std::max(most_gain, result.most_gain);
        pricing.complete = pricing.complete && result.complete;
        pricing.work += result.work;
        if (!result.ring.empty()) pricing.rings.push_back(std::move(result.ring));
      }
      pricing.least[level] = price - most_gain;
    }
    return pricing;
  }

 private:
  const Graph& graph_;
  const Levels& levels_;
  PathSearch search_;
};

}  // namespace

PathSearch::PathSearch(const Graph& graph, const Levels& levels)
    : graph_(graph), levels_(levels), local_(graph.num_nodes(), -1), srlgs_(graph) {}

PathSearch::Result PathSearch::Run(const Query& query, const CycleSet& skip,
                                   const Deadline& deadline) {
  query_ = query;
  skip_ = &skip;
  deadline_ = &deadline;
  result_ = {};
  FindReach();
  MeasureKm();
  MeasureWalks();
  Search();
  for (int node : reach_) local_[node] = -1;
  return std::move(result_);
}

// A node of the ring is at most half of the path's hops away from the nearer end of the leader.
void PathSearch::FindReach() {
  const Edge& leader = graph_.edge(query_.leader);
  const std::pair rank = query_.top_level >= 0
                             ? std::pair(query_.top_level + 1, 0)
                             : std::pair(levels_.of_edge(query_.leader), query_.leader);
  const int radius = (graph_.limits().hops - leader.hops) / 2;
  reach_ = {leader.u, leader.v};
  distance_ = {0, 0};
  local_[leader.u] = kHome;
  local_[leader.v] = kStart;
  steps_.clear();
  first_step_.assign(1, 0);
  potential_.clear();
  for (std::size_t i = 0; i < reach_.size(); ++i) {
    double best = -kInfinity;
    double second = -kInfinity;
    for (const Arc& arc : graph_.arcs(reach_[i])) {
      if (std::pair(levels_.of_edge(arc.edge), arc.edge) >= rank || arc.edge == query_.leader)
        continue;
      if (local_[arc.to] < 0) {
        if (distance_[i] >= radius) continue;
        local_[arc.to] = static_cast<int>(reach_.size());
        reach_.push_back(arc.to);
        distance_.push_back(distance_[i] + 1);
      }
      const double gain = query_.gains[arc.edge];
      steps_.push_back({arc.edge, local_[arc.to], graph_.edge(arc.edge).hops, gain});
      second = std::max(second, std::min(best, gain));
      best = std::max(best, gain);
    }
    first_step_.push_back(static_cast<int>(steps_.size()));
    potential_.push_back(i <= kStart ? best / 2 : std::max(0.0, (best + second) / 2));
  }
  result_.work += static_cast<std::int64_t>(steps_.size()) + work::kPathSearchSetUp;
}

void PathSearch::MeasureKm() {
  km_home_.assign(reach_.size(), graph_.limits().has_km() ? kInfinity : 0);
  if (!graph_.limits().has_km()) return;
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  queue.emplace(0, kHome);
  while (!queue.empty() && queue.top().first <= graph_.limits().km) {
    const auto [km, node] = queue.top();
    queue.pop();
    if (km_home_[node] < kInfinity) continue;
    km_home_[node] = km;
    for (const Step& step : steps(node)) queue.emplace(km + graph_.edge(step.edge).km, step.to);
  }
  result_.work += work::kPathDistancePerArc * static_cast<std::int64_t>(steps_.size());
}

void PathSearch::MeasureWalks() {
  walks_.clear();
  const int budget = graph_.limits().hops - graph_.edge(query_.leader).hops;
  if (budget > kMaxWalkHops) return;
  const int size = static_cast<int>(reach_.size());
  walks_.assign((budget + 1) * size, {-kInfinity, -kInfinity, -1});
  for (int hops = 0; hops <= budget; ++hops) {
    walks_[hops * size + kHome] = {0, 0, -1};
    // A node further out cannot get home in `hops`, or cannot be reached with that many left.
    const int radius = std::min(hops, budget - hops);
    for (int node = kStart + 1; node < size && distance_[node] <= radius; ++node) {
      Walk& walk = walks_[hops * size + node];
      for (const Step& step : steps(node)) {
        if (step.hops > hops) continue;
        const double gain =
            step.gain + walks_[(hops - step.hops) * size + step.to].Avoiding(step.edge);
        walk.second = std::max(walk.second, std::min(walk.best, gain));
        if (gain > walk.best) walk.best_edge = step.edge;
        walk.best = std::max(walk.best, gain);
      }
      result_.work += work::kPathWalkPerNode;
    }
  }
}

void PathSearch::Search() {
  const Edge& leader = graph_.edge(query_.leader);
  const Step first{query_.leader, kStart, leader.hops, query_.gains[query_.leader]};
  double spare = potential_[kHome];
  for (std::size_t node = kStart + 1; node < reach_.size(); ++node) spare += potential_[node];
  on_path_.assign(reach_.size(), false);
  stack_.assign(1, {&first, leader.hops, leader.km, first.gain, spare, kInfinity, 0});
  const auto retreat = [&](int depth) {
    for (; static_cast<int>(path_.size()) > depth; path_.pop_back()) {
      on_path_[path_.back()->to] = false;
      srlgs_.Remove(graph_.edge(path_.back()->edge));
    }
  };
  std::int64_t taken = 0;
  while (!stack_.empty() && taken <= query_.effort) {
    const Move move = stack_.back();
    if (++taken % 4096 == 0 && deadline_->Expired()) break;
    stack_.pop_back();
    if (!(move.bound > query_.to_beat)) continue;
    retreat(move.depth);
    path_.push_back(move.step);
    on_path_[move.step->to] = true;
    srlgs_.Add(graph_.edge(move.step->edge));
    if (srlgs_.clash()) continue;
    move.step->to == kHome ? Accept(move) : Expand(move);
  }
  retreat(0);
  result_.work += taken * (1 + static_cast<std::int64_t>(steps_.size() / reach_.size()));
  result_.most_gain = query_.to_beat;
  for (const Move& move : stack_) result_.most_gain = std::max(result_.most_gain, move.bound);
  result_.complete = result_.most_gain == query_.to_beat;
}

// Pushes the ways on, the most promising last.
void PathSearch::Expand(const Move& move) {
  const auto first = static_cast<std::ptrdiff_t>(stack_.size());
  for (const Step& step : steps(move.step->to)) {
    const int hops_left = graph_.limits().hops - move.hops - step.hops;
    if (on_path_[step.to] || hops_left < distance_[step.to]) continue;
    const double km = move.km + graph_.edge(step.edge).km;
    if (km + km_home_[step.to] > graph_.limits().km) continue;
    Move next{&step, move.hops + step.hops, km, move.gain + step.gain, move.spare,
              0,     move.depth + 1};
    double rest = 0;
    if (step.to != kHome) {
      rest = move.spare - step.gain / 2;  // The other half of this step counts against its node.
      next.spare -= potential_[step.to];
      if (!walks_.empty()) {
        rest = std::min(rest, walks_[hops_left * reach_.size() + step.to].Avoiding(step.edge));
      }
    }
    next.bound = next.gain + rest;
    if (!(next.bound > query_.to_beat)) continue;
    const auto place = std::upper_bound(stack_.begin() + first, stack_.end(), next.bound,
                                        [](double a, const Move& b) { return a < b.bound; });
    stack_.insert(place, next);
  }
}

void PathSearch::Accept(const Move& move) {
  Cycle ring;
  ring.reserve(path_.size());
  for (const Step* step : path_) ring.push_back(step->edge);
  std::sort(ring.begin(), ring.end());
  ring.rate = query_.rate;
  if (skip_->contains(ring)) return;
  result_.ring = std::move(ring);
  query_.to_beat = move.gain + query_.tolerance;
}

bool RingsAreShort(const Graph& graph) {
  constexpr double kFewPaths = 1e11;  // The bounds prune all but a few thousand of them.
  double hops = 0;
  double km = 0;
  for (int e = 0; e < graph.num_edges(); ++e) {
    hops += graph.edge(e).hops;
    km += graph.edge(e).km;
  }
  const double share = std::min(graph.limits().hops / hops, graph.limits().km / km);
  const double edges = std::min<double>(share * graph.num_edges(), graph.num_nodes());
  return std::pow(2.0 * graph.num_edges() / graph.num_nodes() - 1, edges) <= kFewPaths;
}

std::unique_ptr<Pricer> NewPathPricer(const Graph& graph, const Levels& levels) {
  return std::make_unique<PathPricer>(graph, levels);
}

}  // namespace ringsmith::internal

// End-pairing: join the nodes of odd degree in pairs by paths of least total weight, double the
// links of those paths, and split the Eulerian graph into rings.
//
// Such paths are the lightest set of links that crosses the boundary of every node set with an odd
// number of odd nodes (Edmonds and Johnson), and are found as that. Any design passes each node an
// even number of times, so it costs at least all links plus those paths: a true lower bound.
#include <algorithm>
#include <numeric>
#include <random>
#include <utility>

#include "solver/base/status_macros.h"
#include "solver/paper/algorithms.h"
#include "solver/paper/branch_and_bound.h"
#include "solver/paper/paths.h"

namespace ringsmith::paper {
namespace {

bool IsOdd(const Graph& graph, int node) { return graph.arcs(node).size() % 2 == 1; }

// The links of a spanning forest of `allowed` that pair the odd nodes. Each connected part of
// `allowed` must hold an even number of them.
Mask PairWithin(const Graph& graph, const Mask& allowed) {
  const Forest forest(graph, allowed);
  Mask paths(graph.num_edges());
  std::vector<int> ends_from_below(graph.num_nodes());
  for (auto node = forest.order.rbegin(); node != forest.order.rend(); ++node) {
    const int link = forest.via[*node];
    if (link < 0 || IsOdd(graph, *node) == (ends_from_below[*node] % 2 == 1)) continue;
    paths[link] = true;
    ++ends_from_below[graph.edge(link).Other(*node)];
  }
  return paths;
}

Mask LinksAbove(double least, const std::vector<double>& values) {
  Mask links(values.size());
  for (std::size_t link = 0; link < values.size(); ++link) links[link] = values[link] > least;
  return links;
}

// Tries as node sets the connected parts of the links that are used at all, mostly, or wholly.
std::vector<LinearModel::Constraint> OddSetCuts(const Graph& graph,
                                                const std::vector<double>& values) {
  std::vector<LinearModel::Constraint> cuts;
  for (const double least : {1e-6, 0.3, 0.6, 0.9}) {
    const Forest forest(graph, LinksAbove(least, values));
    std::vector<int> odd_nodes(forest.num_parts);
    for (int node = 0; node < graph.num_nodes(); ++node) {
      odd_nodes[forest.part[node]] += IsOdd(graph, node);
    }
    for (int part = 0; part < forest.num_parts; ++part) {
      if (odd_nodes[part] % 2 == 0) continue;
      LinearModel::Constraint cut{"odd", {}, LinearModel::kAtLeast, 1};
      double crossing = 0;
      for (const int link : forest.Boundary(graph, part)) {
        cut.terms.push_back({link, 1});
        crossing += values[link];
      }
      if (crossing < 0.999) cuts.push_back(std::move(cut));
    }
    if (!cuts.empty()) break;
  }
  return cuts;
}

// Returns the links to double, and sets the bound of `outcome`.
Mask PairOddNodes(const Instance& instance, const Deadline& deadline, Outcome& outcome) {
  const Graph& graph = instance.graph();
  const std::vector<double>& weights = instance.weights();
  const auto weight_of = [&](const Mask& links) {
    return std::inner_product(weights.begin(), weights.end(), links.begin(), 0.0);
  };
  const Mask all(graph.num_edges(), true);
  Mask best = PairWithin(graph, all);
  SearchProblem problem{.cost_unit = instance.cost_unit(),
                        .cost_step = instance.cost_step(),
                        .known_cost = weight_of(best)};
  for (const double weight : weights) {
    problem.model.Add({.cost = weight / instance.cost_unit(), .binary = true});
  }
  problem.model.rows = OddSetCuts(graph, std::vector<double>(weights.size()));
  problem.separate = [&](const std::vector<double>& values) { return OddSetCuts(graph, values); };
  problem.accept = [&](const std::vector<double>& values) {
    Mask paths = PairWithin(graph, LinksAbove(0.5, values));
    if (weight_of(paths) < weight_of(best)) best = std::move(paths);
    return weight_of(best);
  };
  outcome.lower_bound =
      weight_of(all) + BranchAndBound(std::move(problem), deadline, outcome.stats);
  if (!Proves(outcome.lower_bound, weight_of(all) + weight_of(best))) {
    outcome.notes.emplace_back("the pairing is not proven the lightest");
  }
  return best;
}

// Rings that use up the copies of the links. A link and its double are no ring, so doubled links
// are spent first, while there are many ways round. Some may still be stranded, with both copies
// left.
class Split {
 public:
  Split(const Instance& instance, const Mask& doubled) : instance_(&instance) {
    for (const char twice : doubled) copies_.push_back(1 + twice);
  }

  void TakeRings(std::mt19937& random) {
    constexpr double kSparing = 10;
    std::vector<double> noise, lengths;
    const auto length = [&](int link) {
      return copies_[link] == 0 ? kInfinity : noise[link] * (copies_[link] == 1 ? kSparing : 1);
    };
    for (int link = 0; link < instance_->num_links(); ++link) {
      noise.push_back(1U << (random() % 8));
      lengths.push_back(length(link));
    }
    for (const int wanted : {2, 1}) {
      std::vector<int> links = LinksWith(wanted);
      std::shuffle(links.begin(), links.end(), random);
      for (const int link : links) {
        if (copies_[link] != wanted) continue;
        Cycle ring = ShortestCycle(instance_->graph(), link, lengths);
        for (const int member : ring) {
          --copies_[member];
          lengths[member] = length(member);
        }
        if (!ring.empty()) rings_.push_back(std::move(ring));
      }
    }
  }

  // Gives back the rings that a short random walk from a stranded link meets.
  void UndoNearStrandedLink(std::mt19937& random) {
    constexpr int kSteps = 8;
    const Graph& graph = instance_->graph();
    const std::vector<int> stranded = LinksWith(2);
    const Edge& start = graph.edge(stranded[random() % stranded.size()]);
    Mask met(graph.num_edges());
    for (int node : {start.u, start.v}) {
      for (int step = 0; step < kSteps; ++step) {
        const Arc arc = graph.arcs(node)[random() % graph.arcs(node).size()];
        met[arc.edge] = true;
        node = arc.to;
      }
    }
    std::erase_if(rings_, [&](const Cycle& ring) {
      if (std::none_of(ring.begin(), ring.end(), [&](int link) { return met[link]; })) return false;
      for (const int link : ring) ++copies_[link];
      return true;
    });
  }

  std::size_t num_stranded() const { return LinksWith(2).size(); }

  // A whole design: a stranded link gets the cheapest ring of the whole graph.
  std::vector<Cycle> Rings() const {
    std::vector<Cycle> rings = rings_;
    for (const int link : LinksWith(2)) {
      rings.push_back(ShortestCycle(instance_->graph(), link, instance_->weights()));
    }
    return rings;
  }

 private:
  std::vector<int> LinksWith(int copies) const {
    std::vector<int> links;
    for (int link = 0; link < instance_->num_links(); ++link) {
      if (copies_[link] == copies) links.push_back(link);
    }
    return links;
  }

  const Instance* instance_;
  std::vector<int> copies_;  // Of each link, that no ring uses yet.
  std::vector<Cycle> rings_;
};

absl::Status CheckRules(const Instance& instance) {
  const Graph& graph = instance.graph();
  if (!instance.sums_weights()) {
    return absl::FailedPreconditionError("it is a method for the sum objective only");
  }
  if (graph.limits().has_hops() || graph.limits().has_km()) {
    return absl::FailedPreconditionError(
        "it cannot limit the nodes or kilometres of a ring; drop the limits or use exact");
  }
  for (int srlg = 0; srlg < graph.num_srlgs(); ++srlg) {
    if (graph.srlg_edges(srlg).size() < 2) continue;
    return absl::FailedPreconditionError("it cannot keep the links of an SRLG apart; use exact");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Outcome> RunEndPairing(const Instance& instance, const Deadline& for_pairing,
                                      const Deadline& deadline) {
  constexpr int kRetries = 2000;
  RINGSMITH_RETURN_IF_ERROR(CheckRules(instance));
  Outcome outcome;
  const Mask doubled = PairOddNodes(instance, for_pairing, outcome);
  std::mt19937 random;  // Its default seed, so that the design is repeatable.
  Split split(instance, doubled);
  split.TakeRings(random);
  KeepIfCheaper(instance, split.Rings(), outcome.rings);
  for (int retry = 0; retry < kRetries && split.num_stranded() > 0 && !deadline.Expired();
       ++retry) {
    Split other = split;
    other.UndoNearStrandedLink(random);
    other.TakeRings(random);
    if (other.num_stranded() > split.num_stranded()) continue;
    split = std::move(other);
    KeepIfCheaper(instance, split.Rings(), outcome.rings);
  }
  return outcome;
}

}  // namespace ringsmith::paper

#include "solver/paper/methods.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "solver/assemble.h"
#include "solver/base/status_macros.h"
#include "solver/paper/algorithms.h"
#include "solver/paper/paths.h"
#include "solver/verifier.h"

namespace ringsmith {
namespace {

using internal::Deadline;
using paper::Cycle;
using paper::Instance;
using paper::LinearModel;
using paper::Outcome;
using paper::SlotModel;

absl::StatusOr<Instance> Prepare(const Topology& topology, const MethodOptions& options) {
  if (!(options.plan.time_limit_seconds >= 0)) {
    return absl::InvalidArgumentError("the time limit must be 0 or more seconds");
  }
  if (options.lookahead < 1 || options.lookahead > kMaxLookahead) {
    return absl::InvalidArgumentError(absl::StrCat("the lookahead is ", options.lookahead,
                                                   "; it must be from 1 to ", kMaxLookahead));
  }
  if (options.max_rings < 0) {
    return absl::InvalidArgumentError("the number of rings in a model must not be negative");
  }
  return Instance::Create(topology, options.plan.rules);
}

absl::StatusOr<Outcome> Search(Method method, const Instance& instance,
                               const MethodOptions& options, const Deadline& deadline) {
  if (instance.num_links() == 0) return Outcome{};
  // A method of two steps leaves some time for the second.
  constexpr double kFirstStepShare = 0.7;
  const double seconds_left = options.plan.time_limit_seconds - deadline.elapsed();
  const Deadline first_step(kFirstStepShare * seconds_left, options.plan.stop);
  switch (method) {
    case Method::kCutMip:
      return RunMip(instance, SlotModel::kCut, options.max_rings, deadline);
    case Method::kFlowMip:
      return RunMip(instance, SlotModel::kFlow, options.max_rings, deadline);
    case Method::kAcg:
      return RunAcg(instance, options.lookahead, first_step, deadline);
    case Method::kDfs:
      return RunDfs(instance, deadline);
    case Method::kEndPairing:
      return RunEndPairing(instance, first_step, deadline);
    case Method::kExact:
      break;
  }
  return absl::InternalError("not one of the paper's methods");
}

absl::StatusOr<MethodResult> RunPaperMethod(Method method, const Topology& topology,
                                            const MethodOptions& options) {
  const Deadline deadline(options.plan.time_limit_seconds, options.plan.stop);
  RINGSMITH_ASSIGN_OR_RETURN(const Instance instance, Prepare(topology, options));
  if (instance.network().tariff().rated()) {
    return absl::FailedPreconditionError(
        "the paper's methods know no rates; use exact, or --objective max or sum");
  }
  RINGSMITH_ASSIGN_OR_RETURN(const Outcome outcome, Search(method, instance, options, deadline));

  std::vector<Route> routes;
  for (const Cycle& ring : outcome.rings) routes.push_back(instance.network().ToRoute(ring));
  const RingRules& rules = options.plan.rules;
  absl::StatusOr<Design> design = AssembleDesign(topology, rules, routes, outcome.lower_bound);
  if (!design.ok()) return absl::InternalError(design.status().message());
  RINGSMITH_RETURN_IF_ERROR(VerifyDesign(topology, rules, *design));
  design->stats = outcome.stats;
  design->stats.solve_seconds = deadline.elapsed();
  return MethodResult{*std::move(design), outcome.lp_value, absl::StrJoin(outcome.notes, "; ")};
}

// Each of these adds what its variables mean to `comments`.
absl::StatusOr<LinearModel> WholeCycleModel(const Instance& instance, const Deadline& deadline,
                                            std::vector<std::string>& comments) {
  constexpr std::size_t kMostEntries = 5'000'000;
  std::vector<Cycle> rings;
  const internal::Tariff& tariff = instance.network().tariff();
  std::size_t entries = 0;
  const bool whole = paper::ForEachRing(instance.graph(), deadline, [&](Cycle ring) {
    entries += ring.size() * tariff.size();
    rings.push_back(std::move(ring));
    return entries <= kMostEntries;
  });
  if (!whole) {
    return absl::FailedPreconditionError(absl::StrCat(
        "the cycle model has a column for every ring, and this network has over ", rings.size(),
        entries > kMostEntries ? ", too many to write" : ", too many to list in the time limit",
        "; limit the nodes of a ring"));
  }
  if (tariff.rated()) {
    comments.emplace_back("x_R_T counts the rings of route R and rate T.");
    comments.emplace_back("Row load_L adds up the capacities of the rings that pass link L.");
    for (int rate = 0; rate < tariff.size(); ++rate)
      comments.push_back(absl::StrCat("rate ", rate + 1, ": capacity ", tariff.capacity(rate)));
    return EquipmentModel(instance, rings);
  }
  comments.emplace_back("EBRCP. x_R buys ring R. Row eq21_L lists the rings that pass link L.");
  return CycleModel(instance, rings, 1);
}

absl::StatusOr<LinearModel> FlowModel(const Instance& instance, int max_rings,
                                      const Deadline& deadline,
                                      std::vector<std::string>& comments) {
  constexpr std::int64_t kMostRows = 1'000'000;
  if (instance.network().tariff().rated()) {
    return absl::FailedPreconditionError(
        "the flow model knows no rates; use --model cycle, or --objective max or sum");
  }
  const paper::RingCount count(instance);
  const int enough = count.Enough(instance.TotalCost(RunDfs(instance, deadline).rings));
  RINGSMITH_ASSIGN_OR_RETURN(const int rings, count.Choose(max_rings, enough));
  const std::int64_t rows = SlotModel::EstimateRows(instance, SlotModel::kFlow, rings);
  if (rows > kMostRows) {
    return absl::FailedPreconditionError(
        absl::StrCat("a flow model of ", rings, " rings would have about ", rows,
                     " rows, over the limit of ", kMostRows, "; try the cycle model"));
  }
  comments.push_back(absl::StrCat("FBRCP with ", rings, " rings; ", enough,
                                  " are known to be enough for an optimal design."));
  comments.emplace_back("w_K is the cost of ring K, and s_K_N says that it passes node N.");
  comments.emplace_back("x_K_Lf says that it passes link L from source to target; x_K_Lb, back.");
  const std::vector<Node>& nodes = instance.network().topology().nodes;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    comments.push_back(absl::StrCat("node ", node + 1, ": ", nodes[node].id));
  }
  return SlotModel(instance, SlotModel::kFlow, rings, 1).model();
}

}  // namespace

std::vector<Method> AllMethods() {
  using enum Method;
  return {kCutMip, kFlowMip, kAcg, kDfs, kEndPairing, kExact};
}

std::string MethodName(Method method) {
  constexpr const char* kNames[] = {"cut-mip", "flow-mip", "acg", "dfs", "end-pairing", "exact"};
  return kNames[static_cast<int>(method)];
}

absl::StatusOr<Method> ParseMethod(std::string_view name) {
  std::vector<std::string> names;
  for (const Method method : AllMethods()) {
    if (names.emplace_back(MethodName(method)) == name) return method;
  }
  return absl::InvalidArgumentError(absl::StrCat("there is no method '", std::string(name),
                                                 "'; use one of ", absl::StrJoin(names, ", ")));
}

absl::StatusOr<MethodResult> RunMethod(Method method, const Topology& topology,
                                       const MethodOptions& options) {
  if (method == Method::kExact) {
    RINGSMITH_ASSIGN_OR_RETURN(Design design, PlanRings(topology, options.plan));
    return MethodResult{std::move(design)};
  }
  absl::StatusOr<MethodResult> result = RunPaperMethod(method, topology, options);
  if (!absl::IsFailedPrecondition(result.status())) return result;
  return absl::FailedPreconditionError(
      absl::StrCat(MethodName(method), " cannot plan this: ", result.status().message()));
}

absl::StatusOr<std::vector<ComparisonRow>> CompareMethods(const Topology& topology,
                                                          const MethodOptions& options) {
  std::vector<ComparisonRow> rows;
  double best = paper::kInfinity;
  for (const Method method : AllMethods()) {
    absl::StatusOr<MethodResult> result = RunMethod(method, topology, options);
    if (absl::IsInvalidArgument(result.status())) return result.status();
    if (result.ok()) best = std::min(best, result->design.cost);
    rows.push_back({method, std::move(result)});
  }
  for (ComparisonRow& row : rows) {
    if (!row.result.ok()) continue;
    const double excess = row.result->design.cost - best;
    if (excess == 0 || best > 0) row.excess_percent = excess == 0 ? 0 : 100 * excess / best;
  }
  return rows;
}

absl::StatusOr<std::string> ExportModel(const Topology& topology, const MethodOptions& options,
                                        ModelKind kind, ModelFormat format) {
  const Deadline deadline(options.plan.time_limit_seconds, options.plan.stop);
  RINGSMITH_ASSIGN_OR_RETURN(const Instance instance, Prepare(topology, options));
  if (instance.num_links() == 0) {
    return absl::FailedPreconditionError(
        "no ring fits this network, so there is no model to write");
  }
  std::vector<std::string> comments = {"Ring cover, written by Ringsmith."};
  RINGSMITH_ASSIGN_OR_RETURN(const LinearModel model,
                             kind == ModelKind::kCycle
                                 ? WholeCycleModel(instance, deadline, comments)
                                 : FlowModel(instance, options.max_rings, deadline, comments));
  const std::vector<Link>& links = instance.network().topology().links;
  for (std::size_t link = 0; link < links.size(); ++link) {
    comments.push_back(absl::StrCat("link ", link + 1, ": ", links[link].id));
  }
  return format == ModelFormat::kLp ? ToLpFormat(model, comments) : ToMpsFormat(model, comments);
}

}  // namespace ringsmith

#include "solver/search/searcher.h"

#include <algorithm>

namespace ringsmith::internal {
namespace {

// Each heuristic gets a share of the work that the proof has had, and some a start per edge.
constexpr double kAnnealerStart = 1000;
constexpr double kAnnealerShare = 0.1;
constexpr double kDiverShare = 0.25;
constexpr double kFillerStart = 5000;
constexpr double kFillerShare = 0.2;
constexpr double kShareBesideSlowTree = 5;
// With rates. Annealing and rebuilding also match the proof's work at first, up to a limit per
// edge; but rebuilding waits until the proof has shown itself to be long.
constexpr double kRatedAnnealerStart = 3000;
constexpr double kRatedAnnealerShare = 0.25;
constexpr double kRatedDiverShare = 0.1;
constexpr double kRatedRebuilderShare = 0.25;
constexpr double kMostMatchedWork = 3e5;
constexpr double kProofBeforeRebuilding = 4e6;
constexpr int kDivesPerFullDive = 4;  // The others rebuild a part of the incumbent.
constexpr int kDenseDegree = 7;
// On a large block, local search has a start per edge, so that a short time limit gets a fair
// design. It then yields to the dual ascent, and after that takes most of the time.
constexpr double kLocalStart = 15'000;
constexpr double kLocalShareBesideAscent = 0.15;
constexpr double kLocalShareBesideTightening = 2;
constexpr double kLocalShareBesideTree = 8;
constexpr double kRebuilderShare = 3;                // Of the annealer's work, after the start.
constexpr int kMaxTreeEdges = 20'000;                // A larger LP would only take memory.
constexpr std::uint64_t kSeedsPerGeneration = 1000;  // More than there are threads.

// Whether the witnesses make up most of the design, as they do where nothing is deployed yet.
bool StartsFromScratch(const Problem& problem, const std::vector<Cycle>& witnesses) {
  const Mask held = EdgesOf(witnesses, problem.graph().num_edges());
  const Mask& required = problem.required();
  return 2 * std::count(held.begin(), held.end(), true) >
         std::count(required.begin(), required.end(), true);
}

}  // namespace

Searcher::Searcher(const Context& context, const Problem& problem, Incumbent& incumbent, int number)
    : context_(context),
      number_(number),
      workspace_{problem, incumbent, context.deadline, context.tuning},
      bound_(CountingBound(problem)) {
  if (rated()) {
    rebuilds_ = context.tuning.rebuild_parts;
    return;
  }
  const bool short_rings = large() && RingsAreShort(problem.graph());
  rebuilds_ = short_rings && context.tuning.rebuild_parts;
  if (short_rings && problem.charge() == 0) stage_ = kAscending;
  if (short_rings && number == 0 && context.tuning.heuristics &&
      StartsFromScratch(problem, context.witnesses)) {
    first_fit_ = std::make_unique<FirstFit>(workspace_);
  }
}

std::uint64_t Searcher::seed() const {
  return kSeedsPerGeneration * context_.hints.generation + number_;
}

void Searcher::RaiseBound(double bound) { bound_ = std::max(bound_, bound); }

double Searcher::lower_bound() const {
  const double bound = tree_ ? std::max(bound_, tree_->lower_bound()) : bound_;
  return std::min(workspace_.problem.RoundUp(bound), workspace_.incumbent.cost());
}

bool Searcher::finished() const {
  return workspace_.problem.Closes(bound_, workspace_.incumbent.cost()) ||
         (tree_ && tree_->finished());
}

bool Searcher::large() const {
  return workspace_.problem.graph().num_edges() > context_.tuning.max_lp_edges;
}

Searcher::Worker Searcher::NextWorker() const {
  if (!context_.tuning.heuristics) return kProof;
  if (number_ > 0) return NextWorkerOfHelper();
  if (large() && !has_root()) return NextWorkerOfLargeBlock();
  if (rated()) return NextWorkerWithRates();
  const auto due = [&](Worker worker, double start, double share) {
    return static_cast<double>(spent_[worker]) < start * workspace_.problem.graph().num_edges() +
                                                     share * static_cast<double>(spent_[kProof]);
  };
  if (filler_ && (filler_->searching()
                      ? due(kFiller, kFillerStart, 2 * kFillerShare)
                      : filled_solution_ < tree_->solutions() && due(kFiller, 0, kFillerShare))) {
    return kFiller;
  }
  const double share = slow_tree_ && !has_root() ? kShareBesideSlowTree : kAnnealerShare;
  if (greedy_ && due(kGreedy, kAnnealerStart, share)) return kGreedy;
  if (context_.anneals && due(kAnnealer, kAnnealerStart, share)) return kAnnealer;
  const bool first_dive = dives_ == 0 || (dives_ == 1 && diver_->diving());
  return has_root() && (first_dive || due(kDiver, 0, kDiverShare)) ? kDiver : kProof;
}

Searcher::Worker Searcher::NextWorkerWithRates() const {
  const auto proof = static_cast<double>(spent_[kProof]);
  const auto due = [&](Worker worker, double work) {
    return static_cast<double>(spent_[worker]) < work;
  };
  const int edges = workspace_.problem.graph().num_edges();
  const double matched = std::min(proof, kMostMatchedWork * edges);
  const double start = kRatedAnnealerStart * edges + matched;
  const double share = slow_tree_ && !has_root() ? kShareBesideSlowTree : kRatedAnnealerShare;
  if (context_.anneals && due(kAnnealer, start + share * proof)) return kAnnealer;
  if (rebuilds_ && due(kRebuilder, matched + kRatedRebuilderShare * proof - kProofBeforeRebuilding))
    return kRebuilder;
  const bool first_dive = dives_ == 0 || (dives_ == 1 && diver_->diving());
  return has_root() && (first_dive || due(kDiver, kRatedDiverShare * proof)) ? kDiver : kProof;
}

Searcher::Worker Searcher::NextWorkerOfLargeBlock() const {
  if (first_fit_) return kFirstFit;
  const int edges = workspace_.problem.graph().num_edges();
  if (stage_ == kBranching && edges > kMaxTreeEdges) return NextLocalSearch();
  const double start = stage_ == kAscending ? kLocalStart : kAnnealerStart;
  const double share = stage_ == kAscending    ? kLocalShareBesideAscent
                       : stage_ == kTightening ? kLocalShareBesideTightening
                                               : kLocalShareBesideTree;
  const auto local = static_cast<double>(LocalWork() - local_before_stage_);
  const auto proof = static_cast<double>(spent_[kProof] - proof_before_stage_);
  return local < start * edges + share * proof ? NextLocalSearch() : kProof;
}

std::int64_t Searcher::LocalWork() const {
  return spent_[kAnnealer] + spent_[kGreedy] + spent_[kRebuilder];
}

Searcher::Worker Searcher::NextLocalSearch() const {
  if (greedy_ && spent_[kGreedy] < spent_[kAnnealer]) return kGreedy;
  const Graph& graph = workspace_.problem.graph();
  const double annealed = static_cast<double>(spent_[kAnnealer]) - kLocalStart * graph.num_edges();
  return rebuilds_ && static_cast<double>(spent_[kRebuilder]) < kRebuilderShare * annealed
             ? kRebuilder
             : kAnnealer;
}

// A helper solves the root, if that is quick, and then only dives and anneals.
Searcher::Worker Searcher::NextWorkerOfHelper() const {
  if (large() || slow_tree_) return NextLocalSearch();
  if (!has_root()) return kProof;
  return spent_[kDiver] < 4 * spent_[kAnnealer] ? kDiver : kAnnealer;
}

void Searcher::Step() {
  const Worker worker = NextWorker();
  const std::int64_t before = workspace_.work;
  if (worker == kAnnealer) {
    if (!annealer_) annealer_ = std::make_unique<Annealer>(workspace_, context_.witnesses, seed());
    annealer_->Step();
  } else if (worker == kFirstFit) {
    first_fit_->Step();
    if (first_fit_->finished()) first_fit_.reset();
  } else if (worker == kRebuilder) {
    if (!rebuilder_) rebuilder_ = std::make_unique<Rebuilder>(workspace_, seed());
    rebuilder_->Step();
  } else if (worker == kGreedy) {
    greedy_->Step();
  } else if (worker == kDiver) {
    StepDiver();
  } else if (worker == kFiller) {
    StepFiller();
  } else {
    StepProof();
  }
  spent_[worker] += ++workspace_.work - before;
}

void Searcher::EnterStage(Stage stage) {
  stage_ = stage;
  proof_before_stage_ = spent_[kProof];
  local_before_stage_ = LocalWork();
}

void Searcher::StepProof() {
  if (stage_ == kBranching) return tree_ ? tree_->Step() : PlantTree();
  if (stage_ == kTightening) {
    tightener_->Step();
    RaiseBound(tightener_->lower_bound());
    if (!tightener_->finished()) return;
    tightener_.reset();
    return EnterStage(kBranching);
  }
  if (!soft_diver_) soft_diver_ = std::make_unique<SoftDiver>(workspace_, context_.witnesses);
  if (!soft_diver_->finished()) {
    soft_diver_->Step();
    return RaiseBound(soft_diver_->lower_bound());
  }
  tightener_ = soft_diver_->TakeTightener();
  soft_diver_.reset();
  EnterStage(tightener_ ? kTightening : kBranching);
}

void Searcher::PlantTree() {
  const Problem& problem = workspace_.problem;
  const Graph& graph = problem.graph();
  const LevelDiagrams* diagrams = context_.pricers.Diagrams(context_.deadline);
  workspace_.pricer = context_.pricers.NewPricer(context_.deadline);
  tree_ = std::make_unique<BranchTree>(workspace_, RootState(context_.hints, workspace_), bound_,
                                       context_.hints.pseudo_costs);
  slow_tree_ = large() || (diagrams == nullptr && !RingsAreShort(graph));
  if (rated()) return;
  if (diagrams == nullptr && 2 * graph.num_edges() >= kDenseDegree * graph.num_nodes()) {
    greedy_ = std::make_unique<Greedy>(workspace_, number_);
  }
  if (diagrams == nullptr || problem.levels().cost(problem.levels().size() - 1) == 0) return;
  filler_ = std::make_unique<SlotFiller>(workspace_, *diagrams, number_);
  if (problem.charge() > 0) return;
  // After a small change, rings of the deployed levels can often still be made to fit.
  std::vector<Share> deployed;
  deployed.reserve(context_.deployed.size());
  for (const Cycle& ring : context_.deployed) deployed.push_back({workspace_.pool.Intern(ring), 1});
  filler_->Start(deployed);
}

void Searcher::StepDiver() {
  if (!diver_) diver_ = std::make_unique<Diver>(workspace_, number_);
  if (diver_->diving()) return diver_->Step();
  if (dives_++ % kDivesPerFullDive == 0 || rated()) {
    diver_->StartFrom(*tree_->latest_state());
  } else {
    diver_->StartRebuild(*tree_->latest_state());
  }
}

void Searcher::StepFiller() {
  if (!filler_->searching()) {
    filled_solution_ = tree_->solutions();
    filler_->Start(tree_->latest_solution());
  }
  const double cost = workspace_.incumbent.cost();
  filler_->Step();
  // After a success, the same LP solution is worth rounding again, to cheaper slots.
  if (workspace_.incumbent.cost() < cost) filled_solution_ = 0;
}

Hints Searcher::ExportHints() const {
  if (!tree_) return context_.hints;
  Hints hints = MakeHints(has_root() ? *tree_->root_state() : LpState(), workspace_);
  hints.pseudo_costs = tree_->pseudo_costs().Export(workspace_.problem.levels());
  return hints;
}

}  // namespace ringsmith::internal

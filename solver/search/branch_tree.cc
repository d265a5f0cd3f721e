#include "solver/search/branch_tree.h"

#include <algorithm>
#include <utility>

#include "solver/graph/tolerances.h"

namespace ringsmith::internal {
namespace {

// A split scores the product of its sides' gains. With this floor, one side still counts if the
// other gains nothing.
constexpr double kLeastGain = 1e-3;
constexpr std::size_t kSplitsConsidered = 30;
constexpr int kShallowDepth = 4;  // Nearer the root, several splits are tried; from there on, one.
constexpr std::size_t kShallowTrials = 4;
constexpr int kReliableTrials = 2;
constexpr int kRoundsPerTrial = 10;

using Outcome = Master::Outcome;

constexpr int kMaxFailures = 3;
constexpr std::size_t kMaxOpenEntries = 4'000'000;  // Rows and columns of all open nodes.

}  // namespace

BranchTree::BranchTree(Workspace& workspace, LpState root, double bound,
                       std::span<const PseudoCosts::LevelCost> pseudo_costs)
    : workspace_(workspace), master_(workspace) {
  pseudo_costs_.Import(workspace.problem.levels(), pseudo_costs, kReliableTrials);
  Push({.state = std::make_shared<const LpState>(std::move(root)), .bound = bound});
}

double BranchTree::lower_bound() const {
  double bound = std::min(closed_bound_, current_ ? current_->bound : kInfinity);
  for (const Node& node : open_) bound = std::min(bound, node.bound);
  return bound;
}

void BranchTree::Step() {
  if (branching_ && untried_.empty()) return Branch();
  if (branching_ && workspace_.problem.Closes(current_->bound, workspace_.incumbent.cost())) {
    CloseLeaf(current_->bound);
    branching_ = false;
    return current_.reset();
  }
  if (branching_) return TryNextSplit();
  if (current_) return Solve();
  std::pop_heap(open_.begin(), open_.end(), Later);
  Node node = std::move(open_.back());
  open_.pop_back();
  if (workspace_.problem.Closes(node.bound, workspace_.incumbent.cost()))
    return CloseLeaf(node.bound);
  Load(node);
  current_ = std::move(node);
}

void BranchTree::Load(const Node& node) {
  LpState state = *node.state;
  if (node.row) state.AddRow(node.row);
  master_.Start({.required = workspace_.problem.required()}, std::move(state), node.bound);
}

void BranchTree::Push(Node node) {
  if (workspace_.problem.Closes(node.bound, workspace_.incumbent.cost()))
    return CloseLeaf(node.bound);
  open_.push_back(std::move(node));
  std::push_heap(open_.begin(), open_.end(), Later);
}

void BranchTree::Solve() {
  Node& node = *current_;
  const Outcome outcome = master_.Step();
  node.bound = master_.bound();
  if (outcome == Outcome::kWorking || workspace_.deadline.Expired()) return;
  if (outcome != Outcome::kFailed) {
    const double value = std::min(master_.value(), workspace_.incumbent.cost());
    if (node.split) pseudo_costs_.Record(*node.split, node.up, value - node.estimate);
    node.estimate = value;
    if (outcome == Outcome::kSolved || node.depth == 0) {
      latest_state_ = node.state = std::make_shared<const LpState>(master_.Save());
      if (node.depth == 0) root_state_ = node.state;
    }
    if (outcome == Outcome::kSolved) StartBranching();
    if (branching_) return;
  }
  // The LP failed, or was too inexact to close a node with an integral solution. A node that keeps
  // failing is left with the bound that it has, and the design then stays unproven.
  if (outcome != Outcome::kClosed && ++node.failures < kMaxFailures) return Retry(node);
  CloseLeaf(node.bound);
  current_.reset();
}

void BranchTree::Publish() {
  latest_solution_ = master_.solution();
  ++solutions_;
}

// With fewer columns and no basis, the LP takes another path.
void BranchTree::Retry(Node& node) {
  LpState state = master_.Save();
  state.columns.resize(state.columns.size() / 2);
  state.column_basic.assign(state.columns.size(), LpState::kNo);
  node.state = std::make_shared<const LpState>(std::move(state));
  node.row = nullptr;
  Load(node);
}

// Splits with a record are judged by it. Of the others, the most promising few are tried.
void BranchTree::StartBranching() {
  const std::vector<Split> splits = workspace_.tuning.branch_on_counts
                                        ? FindSplits(workspace_.problem, master_.solution())
                                        : RingSplits(master_.solution());
  if (splits.empty()) return;
  Publish();
  if (splits.front().ring && workspace_.tuning.on_ring_branch) workspace_.tuning.on_ring_branch();
  branching_ = true;
  best_ = {};
  untried_.clear();
  const std::size_t tries = current_->depth < kShallowDepth ? kShallowTrials : 1;
  for (std::size_t i = 0; i < splits.size() && i < kSplitsConsidered; ++i) {
    if (splits[i].local() && !splits[0].local()) continue;
    if (pseudo_costs_.Trials(splits[i]) < kReliableTrials && untried_.size() < tries) {
      untried_.insert(untried_.begin(), splits[i]);
    } else if (Trial trial = Guess(splits[i]); trial.score > best_.score) {
      best_ = std::move(trial);
    }
  }
}

BranchTree::Trial BranchTree::Guess(const Split& split) const {
  Trial trial;
  for (bool up : {false, true}) {
    trial.sides[up] = {.state = current_->state,
                       .row = split.Side(workspace_.problem.graph(), up),
                       .bound = current_->bound,
                       .estimate = current_->estimate + pseudo_costs_.Gain(split, up),
                       .depth = current_->depth + 1,
                       .split = split,
                       .up = up};
  }
  Score(trial);
  for (Node& side : trial.sides) side.estimate = current_->estimate;
  return trial;
}

void BranchTree::Score(Trial& trial) const {
  const double gap = std::max(workspace_.incumbent.cost() - current_->estimate, kTinyDivisor);
  trial.score = 1;
  for (const Node& side : trial.sides) {
    trial.score *= kLeastGain + std::clamp((side.estimate - current_->estimate) / gap, 0.0, 1.0);
  }
}

void BranchTree::TryNextSplit() {
  Trial trial = Guess(untried_.back());
  untried_.pop_back();
  bool closed = false;
  for (Node& side : trial.sides) {
    Try(side);
    closed = closed || workspace_.problem.Closes(side.bound, workspace_.incumbent.cost());
  }
  // Each design lies on one side or the other, whichever split is taken in the end.
  current_->bound = std::max(current_->bound, std::min(trial.sides[0].bound, trial.sides[1].bound));
  Score(trial);
  for (Node& side : trial.sides) side.split.reset();
  if (closed) untried_.clear();
  if (closed || trial.score > best_.score) best_ = std::move(trial);
}

void BranchTree::Try(Node& side) {
  Load(side);
  Outcome outcome = Outcome::kWorking;
  for (int round = 0; round < kRoundsPerTrial && outcome == Outcome::kWorking; ++round) {
    outcome = master_.Step();
  }
  side.bound = master_.bound();
  if (outcome == Outcome::kFailed) return;
  side.state = std::make_shared<const LpState>(master_.Save());
  side.row = nullptr;
  side.estimate = std::min(master_.value(), workspace_.incumbent.cost());
  if (outcome == Outcome::kClosed) {
    side.estimate = workspace_.incumbent.cost();
  } else if (!side.up || side.estimate < estimate_tried_) {  // The lower of a split's two sides.
    Publish();
    estimate_tried_ = side.estimate;
  }
  if (side.split) pseudo_costs_.Record(*side.split, side.up, side.estimate - current_->estimate);
}

// Takes the best bound next; but goes depth first while the open nodes use too much memory.
void BranchTree::Branch() {
  const LpState& state = *current_->state;
  const bool crowded = open_.size() * (state.rows.size() + state.columns.size()) > kMaxOpenEntries;
  for (Node& side : best_.sides) {
    side.bound = std::max(side.bound, current_->bound);
    if (crowded) {
      side.estimate = -side.depth;
      side.split.reset();
    }
    Push(std::move(side));
  }
  workspace_.stats.branch_nodes += 2;
  branching_ = false;
  current_.reset();
}

}  // namespace ringsmith::internal

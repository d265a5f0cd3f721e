#include "solver/local/step.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "solver/graph/disjoint_sets.h"
#include "solver/graph/random.h"
#include "solver/pricing/pricer.h"

namespace ringsmith::internal {
namespace {

constexpr double kMostChoices = 300;  // With more, they are not all searched.
constexpr int kWholeRegion = 150;     // Nodes, for each of them.
constexpr std::int64_t kWorkPerRing = 100'000;
constexpr std::int64_t kWorkGrowth = 4;  // From one round to the next.
constexpr std::int64_t kMostWork = 10'000'000'000;
constexpr int kLargestDraw = 8;
constexpr int kDrawsPerRing = 8;
constexpr int kOddsIfOutdated = 4;     // For a ring that the target lacks, against one that it has.
constexpr double kShareOfRound = 0.6;  // Of the time that is left.

std::vector<int> PresentRings(const Draft& draft, bool live) {
  std::vector<int> rings;
  for (int r = 0; r < draft.size(); ++r) {
    if (draft.present(r) && draft.live(r) == live) rings.push_back(r);
  }
  return rings;
}

double Choices(int items, int chosen) {
  double count = 1;
  for (int i = 0; i < std::min(chosen, items - chosen) && count <= kMostChoices; ++i) {
    count = count * (items - i) / (i + 1);
  }
  return count;
}

// Each round gives more work to the choices that are still open.
void SearchAllChoices(Draft& draft, const CycleSet& target, int most_dropped) {
  const std::vector<int> live = PresentRings(draft, true);
  Mask chosen(live.size());
  std::fill_n(chosen.begin(), std::min<std::size_t>(most_dropped, live.size()), true);
  std::vector<std::pair<int, std::vector<int>>> open;  // With how many of them the target keeps.
  do {
    auto& [kept, freed] = open.emplace_back(0, PresentRings(draft, false));
    for (std::size_t i = 0; i < live.size(); ++i) {
      if (!chosen[i]) continue;
      freed.push_back(live[i]);
      kept += target.contains(draft.ring(live[i]));
    }
  } while (std::prev_permutation(chosen.begin(), chosen.end()));
  std::sort(open.begin(), open.end());
  Move best;
  for (std::int64_t work = kWorkPerRing; !open.empty() && work < kMostWork; work *= kWorkGrowth) {
    std::erase_if(open, [&](const auto& choice) {
      if (draft.deadline().Expired()) return true;
      const std::vector<int>& freed = choice.second;
      const Move move = draft.Rebuild(
          freed, {.least_nodes = kWholeRegion, .work = work * std::ssize(freed)}, best.gain);
      if (draft.Better(move, best)) best = move;
      return move.exhausted;
    });
  }
  draft.Apply(best);
}

// The difference between the draft and the target, split into moves that each keep a cover.
std::vector<Move> MovesToward(Draft& draft, std::vector<Cycle> target) {
  absl::flat_hash_map<Cycle, int> missing;
  for (const Cycle& ring : target) ++missing[ring];
  std::vector<int> leaving;
  for (int r = 0; r < draft.size(); ++r) {
    if (draft.present(r) && missing[draft.ring(r)]-- <= 0) leaving.push_back(r);
  }
  std::erase_if(target, [&](const Cycle& ring) { return missing[ring]-- <= 0; });
  const Mask open = EdgesOf({draft.LinksNeeding(leaving)}, draft.graph().num_edges());
  DisjointSets sets(open.size());
  const auto join = [&](const Cycle& ring) {  // Returns one of its open links, or -1.
    int first = -1;
    for (int e : ring) {
      if (!open[e]) continue;
      if (first < 0) first = e;
      sets.Join(e, first);
    }
    return first;
  };
  for (int r : leaving) join(draft.ring(r));
  for (const Cycle& ring : target) join(ring);
  std::map<int, Move> by_set;
  for (int r : leaving) {
    const int link = join(draft.ring(r));
    by_set[link < 0 ? -1 - r : sets.Find(link)].removed.push_back(r);
  }
  for (const Cycle& ring : target) {
    if (const int link = join(ring); link >= 0) by_set[sets.Find(link)].added.push_back(ring);
  }
  std::vector<Move> moves;
  moves.reserve(by_set.size());
  for (auto& [set, move] : by_set)
    moves.push_back(draft.Price(std::move(move.removed), std::move(move.added)));
  return moves;
}

// Grows a set of touching rings from `first`, of which at most `most_live` are live.
std::vector<int> DrawNeighbours(const Draft& draft, const CycleSet& target, int first,
                                int most_live, Random& random) {
  std::vector<int> drawn;
  std::vector<int> tickets = {first};
  while (!tickets.empty() && drawn.size() < kLargestDraw) {
    const int r = tickets[random.Below(tickets.size())];
    drawn.push_back(r);
    most_live -= draft.live(r);
    std::map<int, int> touches;
    for (int near : draft.RingsNear(draft.ring(r))) ++touches[near];
    for (const auto& [near, count] : touches) {
      tickets.insert(tickets.end(),
                     count * (target.contains(draft.ring(near)) ? 1 : kOddsIfOutdated), near);
    }
    std::erase_if(tickets, [&](int other) {
      return (most_live == 0 && draft.live(other)) ||
             std::count(drawn.begin(), drawn.end(), other) > 0;
    });
  }
  std::sort(drawn.begin(), drawn.end());
  return drawn;
}

void DrawMoves(Draft& draft, const CycleSet& target, int most_dropped, Random& random,
               std::vector<Move>& moves) {
  const Deadline round = draft.deadline().Share(kShareOfRound);
  std::vector<int> firsts;
  for (int r : PresentRings(draft, true)) {
    firsts.insert(firsts.end(), target.contains(draft.ring(r)) ? 1 : kOddsIfOutdated, r);
  }
  std::set<std::vector<int>> tried;
  for (std::size_t i = 0; i < kDrawsPerRing * firsts.size() && !round.Expired(); ++i) {
    const int size = std::min(most_dropped, 2 + random.Below(kLargestDraw - 1));
    const std::vector<int> freed =
        DrawNeighbours(draft, target, firsts[random.Below(firsts.size())], size, random);
    if (!tried.insert(freed).second) continue;
    moves.push_back(draft.Rebuild(freed, {.work = kWorkPerRing * std::ssize(freed)}, 0));
    if (!draft.Better(moves.back(), {})) moves.pop_back();
  }
}

// Takes moves by gain per dropped ring; but the largest gain first, where that seems to add up to
// more. Returns how many were applied.
int ApplyBest(Draft& draft, std::vector<Move> moves, int& most_dropped) {
  std::erase_if(moves, [&](const Move& move) {
    return move.dropped > most_dropped || !draft.Better(move, {});
  });
  const auto total = [&] {
    std::set<int> taken;
    int left = most_dropped;
    double gain = 0;
    for (const Move& move : moves) {
      const auto is_taken = [&](int r) { return taken.contains(r); };
      if (move.dropped > left || std::any_of(move.removed.begin(), move.removed.end(), is_taken))
        continue;
      taken.insert(move.removed.begin(), move.removed.end());
      left -= move.dropped;
      gain += move.gain;
    }
    return gain;
  };
  const auto by_gain = [](const Move& a, const Move& b) { return a.gain > b.gain; };
  const auto rate = [](const Move& move) {
    return move.dropped > 0 ? move.gain / move.dropped : kInfinity;
  };
  std::stable_sort(moves.begin(), moves.end(), by_gain);
  const double largest_first = total();
  std::stable_sort(moves.begin(), moves.end(),
                   [&](const Move& a, const Move& b) { return rate(a) > rate(b); });
  if (total() < largest_first) std::stable_sort(moves.begin(), moves.end(), by_gain);
  int applied = 0;
  for (const Move& move : moves) {
    if (move.dropped > most_dropped || !draft.Apply(move)) continue;
    most_dropped -= move.dropped;
    ++applied;
  }
  return applied;
}

}  // namespace

void TakeStep(Draft& draft, const std::vector<Cycle>& target, int most_dropped) {
  const CycleSet in_target(target.begin(), target.end());
  for (const Cycle& ring : target) draft.parts().AddColumn(ring);
  if (Choices(static_cast<int>(PresentRings(draft, true).size()), most_dropped) <= kMostChoices &&
      !draft.deadline().Expired()) {
    SearchAllChoices(draft, in_target, most_dropped);
  } else {
    Random random(1);
    for (int applied = 1; applied > 0 && most_dropped > 0;) {
      std::vector<Move> moves = MovesToward(draft, target);
      DrawMoves(draft, in_target, most_dropped, random, moves);
      applied = ApplyBest(draft, std::move(moves), most_dropped);
    }
  }
  draft.Prune(PresentRings(draft, false), 0);
}

}  // namespace ringsmith::internal

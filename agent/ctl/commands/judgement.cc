#include "agent/ctl/commands/judgement.h"

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/ctl/commands/file_planning.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/input_output.h"
#include "platform/report/reasons.h"
#include "solver/adopt.h"
#include "solver/base/design_diff.h"
#include "solver/base/status_macros.h"
#include "solver/repair.h"

namespace ringsmith::ctl {
namespace {

std::vector<std::string> FlaggedRings(const Design& design) {
  std::vector<std::string> ids;
  for (const Ring& ring : design.rings) {
    if (!ring.broken_rule.empty()) ids.push_back(ring.id);
  }
  return ids;
}

absl::Status RepairAndReplan(const Topology& topology, const PlanOptions& options,
                             Judgement& judgement) {
  PlanOptions add_only = options;
  add_only.max_replaced_rings = 0;
  add_only.excused_rings = FlaggedRings(judgement.given);
  const Proof none;
  RINGSMITH_ASSIGN_OR_RETURN(
      Repair repair,
      RepairRings(topology, add_only, {topology, options.rules, judgement.given, none}, nullptr));
  Design& repaired = judgement.repaired = std::move(repair.design);
  RINGSMITH_ASSIGN_OR_RETURN(judgement.best, PlanRings(topology, options, repaired));
  // The bound speaks of designs that obey the rules.
  if (!FlaggedRings(repaired).empty()) return absl::OkStatus();
  repaired.lower_bound =
      std::max(repaired.lower_bound, std::min(judgement.best.lower_bound, repaired.cost));
  repaired.optimal = repaired.lower_bound >= repaired.cost * (1 - kOptimalityTolerance);
  return absl::OkStatus();
}

void ListLinksLeftOut(const Topology& topology, Judgement& judgement) {
  Design& given = judgement.given;
  given.unprotected = judgement.repaired.unprotected;
  given.enough_limits = judgement.repaired.enough_limits;
  for (const Link& link : topology.links) {
    if (given.owners.contains(link.id) || !judgement.repaired.owners.contains(link.id)) continue;
    given.unprotected.push_back({link.id, UnprotectedReason::kUnknown});
  }
}

v1::Design GivenMessage(const Design& given, const RingRules& rules) {
  v1::Design message = DesignMessage(given, rules);
  for (int i = 0; i < message.unprotected_size(); ++i) {
    if (given.unprotected[i].reason != UnprotectedReason::kUnknown) continue;
    message.mutable_unprotected(i)->set_reason(kNoRingReason);
  }
  return message;
}

// The nodes whose ADMs would change, if `ring` stays and was `earlier`.
void AddTouchedNodes(const Ring& ring, const Ring& earlier, const Design& from, const Design& to,
                     std::set<std::string>& touched) {
  for (std::size_t i = 0; i < ring.links.size(); ++i) {
    const bool owned = from.owners.at(ring.links[i]) == ring.id;
    const bool owns = to.owners.at(ring.links[i]) == ring.id;
    if (owned == owns && ring.capacity == earlier.capacity) continue;
    touched.insert({ring.nodes[i], ring.nodes[(i + 1) % ring.nodes.size()]});
  }
}

v1::DesignDiff DiffMessage(const Design& from, const Design& to) {
  const DesignDiff diff = CompareDesigns(from, to, RingIdentity::kId);
  v1::DesignDiff message;
  message.set_from_cost(from.cost);
  message.set_to_cost(to.cost);
  std::set<std::string> touched;
  for (std::size_t i = 0; i < to.rings.size(); ++i) {
    const Ring& ring = to.rings[i];
    if (diff.earlier[i] == nullptr) {
      *message.add_added_rings() = ToProto(ring, to);
      touched.insert(ring.nodes.begin(), ring.nodes.end());
      continue;
    }
    AddTouchedNodes(ring, *diff.earlier[i], from, to, touched);
    if (ring.capacity == diff.earlier[i]->capacity) continue;
    v1::CapacityChange& change = *message.add_resized_rings();
    change.set_ring(ring.id);
    change.set_from_capacity(diff.earlier[i]->capacity);
    change.set_to_capacity(ring.capacity);
  }
  for (const Ring* ring : diff.removed) {
    *message.add_removed_rings() = ToProto(*ring, from);
    touched.insert(ring->nodes.begin(), ring->nodes.end());
  }
  message.mutable_touched_nodes()->Assign(touched.begin(), touched.end());
  for (const std::string& link : diff.newly_protected) message.add_newly_protected_links(link);
  for (const std::string& link : diff.newly_unprotected) message.add_newly_unprotected_links(link);
  return message;
}

bool ChangesRings(const v1::DesignDiff& diff) {
  return !diff.added_rings().empty() || !diff.removed_rings().empty();
}

std::string FlaggedText(const Design& given) {
  std::vector<std::string> rings;
  for (const Ring& ring : given.rings) {
    if (ring.broken_rule.empty()) continue;
    rings.push_back(absl::StrCat(ring.id, " (", ExplainBrokenRule(ring.broken_rule), ")"));
  }
  return rings.empty() ? "" : "Against a rule: " + Printable(ListText(rings)) + "\n";
}

}  // namespace

absl::StatusOr<Judgement> JudgeRings(const Topology& topology, const Arguments& arguments) {
  RINGSMITH_ASSIGN_OR_RETURN(const std::vector<GivenRing> rings, ReadGivenRings(arguments));
  Judgement judgement;
  RINGSMITH_ASSIGN_OR_RETURN(
      judgement.given,
      AdoptRings(topology, arguments.planning.options.plan.rules, rings, /*next_ring_number=*/1));
  absl::Status status;
  Supervise(arguments.planning.options, [&](const MethodOptions& options) {
    status = RepairAndReplan(topology, options.plan, judgement);
  });
  RINGSMITH_RETURN_IF_ERROR(status);
  ListLinksLeftOut(topology, judgement);
  const v1::Design best = DesignMessage(judgement.best, arguments.planning.options.plan.rules);
  NoteOversizedRings(best, best.rings());
  return judgement;
}

std::string VerdictText(const Judgement& judgement) {
  const auto& [given, repaired, best] = judgement;
  const v1::DesignDiff step = DiffMessage(repaired, best);
  const bool needs_repair = repaired.rings.size() > given.rings.size();
  if (!ChangesRings(step)) {
    return absl::StrCat(best.optimal ? "No design is" : "No design was found that is",
                        " cheaper than ", needs_repair ? "the repaired one." : "these rings.");
  }
  const int lost = step.newly_unprotected_links_size();
  return absl::StrCat(needs_repair ? absl::StrCat("Against the repaired design, which costs ",
                                                  Number(repaired.cost), ", the")
                                   : "The",
                      best.optimal ? " best design " : " best design found ",
                      SavingText(repaired.cost, best.cost, step.removed_rings_size()),
                      lost > 0 ? absl::StrCat(", but within the rules it cannot protect ",
                                              Count(lost, "link"), " that these rings pass")
                               : "",
                      ".");
}

std::string JudgementText(const Judgement& judgement, const RingRules& rules) {
  const v1::Design given = GivenMessage(judgement.given, rules);
  const std::string gaps = WeakRingsText(given) + UnprotectedText(given, kWholeList);
  std::string text =
      absl::StrCat("Given: ", Count(given.rings_size(), "ring"), ", cost ", Number(given.cost()),
                   "\n", RingsText(given.rings(), kWholeList), FlaggedText(judgement.given),
                   gaps.empty() ? "Unprotected links: none\n" : gaps);

  const v1::DesignDiff repair = DiffMessage(judgement.given, judgement.repaired);
  if (ChangesRings(repair)) {
    absl::StrAppend(&text, "\n", DiffText(repair, kWholeList, "The agent's repair"));
  }
  const Design& best = judgement.best;
  absl::StrAppend(&text, "\nBest: ", Count(best.rings.size(), "ring"), ", ",
                  CostText(best.cost, best.lower_bound, best.optimal), "\n");
  const v1::DesignDiff step = DiffMessage(judgement.repaired, best);
  if (ChangesRings(step)) text += DiffText(step, kWholeList, "To get there");
  return absl::StrCat(text, "\n", VerdictText(judgement), "\n");
}

std::string JudgementJson(const Judgement& judgement, const RingRules& rules) {
  const v1::Design given = GivenMessage(judgement.given, rules);
  const v1::Design best = DesignMessage(judgement.best, rules);
  const v1::DesignDiff repair = DiffMessage(judgement.given, judgement.repaired);
  const v1::DesignDiff step = DiffMessage(judgement.repaired, judgement.best);
  v1::Offer offer;
  offer.set_cost(best.cost());
  offer.set_rings_replaced(step.removed_rings_size());
  ExtraFields extras = {{"given", &given}, {"diff", &repair}, {"best", &best}};
  if (ChangesRings(step)) extras.emplace_back("offer", &offer);
  return ExtendedJson(DesignMessage(judgement.repaired, rules), extras);
}

}  // namespace ringsmith::ctl

#include "agent/ctl/commands/judgement.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/ctl/commands/file_planning.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/input_output.h"
#include "agent/options/replan_step.h"
#include "platform/adm/node_config.h"
#include "platform/report/reasons.h"
#include "solver/adopt.h"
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
  PlanOptions step = options;
  CountFlaggedRings(repaired, step);
  RINGSMITH_ASSIGN_OR_RETURN(judgement.best, PlanRings(topology, step, repaired));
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

v1::Design DesignMessage(const Design& design, const Judgement& judgement) {
  return ToProto(design, judgement.topology, judgement.rules);
}

v1::Design GivenMessage(const Judgement& judgement) {
  v1::Design message = DesignMessage(judgement.given, judgement);
  for (int i = 0; i < message.unprotected_size(); ++i) {
    if (judgement.given.unprotected[i].reason != UnprotectedReason::kUnknown) continue;
    message.mutable_unprotected(i)->set_reason(kNoRingReason);
  }
  return message;
}

v1::DesignDiff DiffMessage(const Design& from, const Design& to, const Topology& topology) {
  v1::DesignDiff diff = DiffToProto(from, topology, to, topology);
  for (const std::string& node : TouchedNodes(topology, from, topology, to))
    diff.add_touched_nodes(node);
  return diff;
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
  Judgement judgement{topology, arguments.planning.options.plan.rules};
  RINGSMITH_ASSIGN_OR_RETURN(judgement.given,
                             AdoptRings(topology, judgement.rules, rings, /*next_ring_number=*/1));
  absl::Status status;
  Supervise(arguments.planning.options, [&](const MethodOptions& options) {
    status = RepairAndReplan(topology, options.plan, judgement);
  });
  RINGSMITH_RETURN_IF_ERROR(status);
  ListLinksLeftOut(topology, judgement);
  const v1::Design best = DesignMessage(judgement.best, judgement);
  NoteOversizedRings(best, best.rings());
  return judgement;
}

std::string VerdictText(const Judgement& judgement) {
  const auto& [topology, rules, given, repaired, best] = judgement;
  const v1::DesignDiff step = DiffMessage(repaired, best, topology);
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

std::string JudgementText(const Judgement& judgement) {
  const v1::Design given = GivenMessage(judgement);
  const std::string gaps = WeakRingsText(given) + UnprotectedText(given, kWholeList);
  std::string text =
      absl::StrCat("Given: ", Count(given.rings_size(), "ring"), ", cost ", Number(given.cost()),
                   "\n", RingsText(given.rings(), kWholeList), FlaggedText(judgement.given),
                   gaps.empty() ? "Unprotected links: none\n" : gaps);

  const v1::DesignDiff repair =
      DiffMessage(judgement.given, judgement.repaired, judgement.topology);
  if (ChangesRings(repair)) {
    absl::StrAppend(&text, "\n", DiffText(repair, kWholeList, "The agent's repair"));
  }
  const Design& best = judgement.best;
  absl::StrAppend(&text, "\nBest: ", Count(best.rings.size(), "ring"), ", ",
                  CostText(best.cost, best.lower_bound, best.optimal), "\n");
  const v1::DesignDiff step = DiffMessage(judgement.repaired, best, judgement.topology);
  if (ChangesRings(step)) text += DiffText(step, kWholeList, "To get there");
  return absl::StrCat(text, "\n", VerdictText(judgement), "\n");
}

std::string JudgementJson(const Judgement& judgement) {
  const v1::Design given = GivenMessage(judgement);
  const v1::Design best = DesignMessage(judgement.best, judgement);
  const v1::DesignDiff repair =
      DiffMessage(judgement.given, judgement.repaired, judgement.topology);
  const v1::DesignDiff step = DiffMessage(judgement.repaired, judgement.best, judgement.topology);
  v1::Offer offer;
  offer.set_cost(best.cost());
  offer.set_rings_replaced(step.removed_rings_size());
  ExtraFields extras = {{"given", &given}, {"diff", &repair}, {"best", &best}};
  if (ChangesRings(step)) extras.emplace_back("offer", &offer);
  return ExtendedJson(DesignMessage(judgement.repaired, judgement), extras);
}

}  // namespace ringsmith::ctl

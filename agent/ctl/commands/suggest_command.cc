#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/api/convert.h"
#include "agent/ctl/agent_client.h"
#include "agent/ctl/commands/commands.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/input_output.h"
#include "agent/ctl/suggest.h"
#include "agent/ctl/terminal.h"

namespace ringsmith::ctl {
namespace {

// The network as it is, with its cheapest design.
struct Present {
  Topology topology{};
  Design design{};
};

// A dry run that asks for the cheapest design, whatever is deployed.
v1::PreviewRequest CheapestPreview() {
  v1::PreviewRequest request;
  request.set_change_cost_percent(0);
  return request;
}

absl::StatusOr<Present> AskPresent(AgentClient& agent) {
  const auto topology = agent.Call(v1::GetTopologyRequest());
  if (!topology.ok()) return topology.status();
  v1::PreviewRequest request = CheapestPreview();
  request.mutable_replan();
  const auto preview = agent.Call(request);
  if (!preview.ok()) return preview.status();
  return Present{FromProto(topology->topology()), FromProto(preview->design())};
}

absl::StatusOr<std::vector<Link>> CandidatesOfFile(const Arguments& arguments,
                                                   const Topology& topology) {
  absl::StatusOr<ReadResult> input = ReadInput(arguments);
  if (!input.ok()) return input.status();
  std::set<std::string> known;
  for (const Node& node : topology.nodes) known.insert(node.id);
  std::vector<std::string> faults;
  for (Link& link : input->topology.links) {
    link.weight = arguments.suggest.weight.value_or(input->stated.weights ? link.weight : 0);
    for (const std::string& end : {link.source, link.target}) {
      if (known.contains(end)) continue;
      faults.push_back(absl::StrCat("candidate '", link.id, "' ends at unknown node '", end,
                                    "'; correct it, or add the node first"));
    }
  }
  if (!faults.empty()) return absl::InvalidArgumentError(absl::StrJoin(faults, "\n"));
  return std::move(input->topology.links);
}

std::vector<Link> CandidatesNearby(const SuggestArguments& arguments, const Present& present) {
  std::vector<Link> links = NearbyCandidates(present.topology, present.design, arguments.nearest);
  if (std::cmp_greater(links.size(), arguments.max_candidates)) {
    Note(absl::StrCat("Trying ", arguments.max_candidates, " of ", links.size(),
                      " candidates; --max-candidates tries more."));
    links.resize(arguments.max_candidates);
  }
  for (Link& link : links) link.weight = arguments.weight.value_or(0);
  return links;
}

std::string UnusedLinkId(const Topology& topology) {
  std::set<std::string> used;
  for (const Link& link : topology.links) used.insert(link.id);
  std::string id = "candidate";
  for (int number = 2; used.contains(id); ++number) id = absl::StrCat("candidate-", number);
  return id;
}

// Asks for one dry run with each candidate, until Ctrl-C.
absl::StatusOr<std::vector<Suggestion>> TryEach(AgentClient& agent, const Present& present,
                                                const std::vector<Link>& candidates,
                                                double seconds_each) {
  const InterruptWatch interrupt;
  ProgressLine progress("");
  const std::string id = UnusedLinkId(present.topology);
  std::vector<Suggestion> suggestions;
  for (const Link& candidate : candidates) {
    if (interrupt.interrupted()) break;
    progress.Set(absl::StrCat("candidate ", suggestions.size() + 1, " of ", candidates.size(),
                              "; Ctrl-C ranks those tried"));
    v1::PreviewRequest request = CheapestPreview();
    request.set_time_limit_seconds(seconds_each);
    v1::Link& link =
        *request.mutable_apply_changes()->add_changes()->mutable_add_link()->mutable_link();
    link = ToProto(candidate);
    link.set_id(id);
    const auto preview = agent.Call(request);
    if (!preview.ok()) {
      return absl::Status(preview.status().code(),
                          absl::StrCat("with a fibre from '", candidate.source, "' to '",
                                       candidate.target, "': ", preview.status().message()));
    }
    suggestions.push_back(Assess(candidate, present.design, FromProto(preview->design())));
  }
  return suggestions;
}

}  // namespace

absl::Status RunSuggest(const Arguments& arguments) {
  AgentClient agent(arguments.connection);
  const auto before = agent.Call(v1::GetStatusRequest());
  if (!before.ok()) return before.status();
  const absl::StatusOr<Present> present = AskPresent(agent);
  if (!present.ok()) return present.status();
  const absl::StatusOr<std::vector<Link>> candidates =
      arguments.input_path.empty() ? CandidatesNearby(arguments.suggest, *present)
                                   : CandidatesOfFile(arguments, present->topology);
  if (!candidates.ok()) return candidates.status();
  auto suggestions = TryEach(agent, *present, *candidates, arguments.suggest.time_limit_seconds);
  if (!suggestions.ok()) return suggestions.status();

  const auto after = agent.Call(v1::GetStatusRequest());
  if (!after.ok() || after->status().topology_version() != before->status().topology_version()) {
    Warn("the topology may have changed meanwhile, which would blur the savings; run this again");
    for (Suggestion& suggestion : *suggestions) suggestion.proven = false;
  }
  const std::size_t tried = suggestions->size();
  Rank(*suggestions);
  suggestions->resize(std::min<std::size_t>(tried, arguments.suggest.top));
  const Design& design = present->design;
  std::vector<v1::Suggestion> messages;
  for (const auto& [link, newly_protected, cost, saving, proven] : *suggestions) {
    v1::Suggestion& message = messages.emplace_back();
    *message.mutable_link() = ToProto(link);
    message.mutable_newly_protected_links()->Assign(newly_protected.begin(), newly_protected.end());
    message.set_cost(cost);
    message.set_saving(saving);
    message.set_proven(proven);
  }
  if (arguments.json) return Print(SuggestionsJson(design.cost, tried, messages));
  return Print(absl::StrCat("Tried ", Count(tried, "candidate"),
                            " against the cheapest design: cost ", Number(design.cost), ", ",
                            Count(design.unprotected.size(), "unprotected link"), "\n",
                            SuggestionsText(messages)));
}

}  // namespace ringsmith::ctl

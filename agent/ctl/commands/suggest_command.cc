#include <algorithm>
#include <limits>
#include <optional>
#include <tuple>
#include <vector>

#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/ctl/agent_client.h"
#include "agent/ctl/commands/commands.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/input_output.h"
#include "agent/ctl/terminal.h"
#include "solver/base/status_macros.h"

namespace ringsmith::ctl {
namespace {

struct Trials {
  std::optional<v1::SuggestLinksResponse::Baseline> baseline{};
  std::vector<v1::Suggestion> suggestions{};
};

absl::StatusOr<v1::SuggestLinksRequest> RequestOf(const Arguments& arguments) {
  const SuggestArguments& given = arguments.suggest;
  v1::SuggestLinksRequest request;
  request.set_time_limit_seconds(given.time_limit_seconds);
  if (arguments.input_path.empty()) {
    request.set_nearest(given.nearest);
    request.set_max_candidates(given.max_candidates);
    request.set_weight(given.weight.value_or(0));
    return request;
  }
  RINGSMITH_ASSIGN_OR_RETURN(ReadResult input, ReadInput(arguments));
  for (Link& link : input.topology.links) {
    link.weight = given.weight.value_or(input.stated.weights ? link.weight : 0);
    *request.add_candidates() = ToProto(link);
  }
  return request;
}

// Collects the agent's answers, until Ctrl-C.
absl::StatusOr<Trials> Try(const Arguments& arguments, const v1::SuggestLinksRequest& request) {
  const InterruptWatch interrupt;
  ProgressLine progress("planning the network as it is");
  Trials trials;
  const auto take = [&](const v1::SuggestLinksResponse& response) {
    if (response.has_baseline()) trials.baseline = response.baseline();
    if (response.has_suggestion()) trials.suggestions.push_back(response.suggestion());
    if (!trials.baseline) return;
    progress.Set(absl::StrCat("tried ", trials.suggestions.size(), " of ",
                              trials.baseline->candidates(), "; Ctrl-C ranks those"));
  };
  RINGSMITH_RETURN_IF_ERROR(
      AgentClient(arguments.connection).Suggest(request, take, interrupt.token()));
  return trials;
}

// Most links protected first, then the largest saving, then the shortest fibre.
void Rank(std::vector<v1::Suggestion>& suggestions) {
  const auto merit = [](const v1::Suggestion& suggestion) {
    const v1::Link& link = suggestion.link();
    return std::tuple(
        suggestion.newly_protected_links_size(), suggestion.saving(),
        link.length_known() ? -link.length_km() : -std::numeric_limits<double>::infinity());
  };
  std::stable_sort(suggestions.begin(), suggestions.end(),
                   [&](const auto& a, const auto& b) { return merit(a) > merit(b); });
}

}  // namespace

absl::Status RunSuggest(const Arguments& arguments) {
  RINGSMITH_ASSIGN_OR_RETURN(const v1::SuggestLinksRequest request, RequestOf(arguments));
  RINGSMITH_ASSIGN_OR_RETURN(Trials trials, Try(arguments, request));
  if (!trials.baseline) return absl::CancelledError("interrupted before any fibre was tried");
  const auto& baseline = *trials.baseline;
  if (baseline.candidates_omitted() > 0) {
    Note(absl::StrCat("Left out ", Count(baseline.candidates_omitted(), "more candidate"),
                      "; --max-candidates tries more."));
  }
  std::vector<v1::Suggestion>& suggestions = trials.suggestions;
  const std::size_t tried = suggestions.size();
  Rank(suggestions);
  suggestions.resize(std::min<std::size_t>(tried, arguments.suggest.top));
  if (arguments.json) return Print(SuggestionsJson(baseline.cost(), tried, suggestions));
  return Print(absl::StrCat("Tried ", Count(tried, "candidate"),
                            " against the cheapest design: cost ", Number(baseline.cost()), ", ",
                            Count(baseline.unprotected_links(), "unprotected link"), "\n",
                            SuggestionsText(suggestions)));
}

}  // namespace ringsmith::ctl

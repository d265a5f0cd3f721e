// Sets rings that are in service against the best design, with no agent.
#ifndef RINGSMITH_AGENT_CTL_COMMANDS_JUDGEMENT_H_
#define RINGSMITH_AGENT_CTL_COMMANDS_JUDGEMENT_H_

#include <string>

#include "absl/status/statusor.h"
#include "agent/ctl/arguments.h"

namespace ringsmith::ctl {

struct Judgement {
  const Topology& topology;
  const RingRules& rules;
  // The given rings. Of the links on none of them, `unprotected` lists those that no ring could
  // protect, and the others with the reason kUnknown.
  Design given{};
  // What the agent would make of them: the same rings, and new ones for the links left out.
  Design repaired{};
  // What `replan` would then make.
  Design best{};
};

// Reads --rings. Ctrl-C ends the search early. The result refers to both arguments.
absl::StatusOr<Judgement> JudgeRings(const Topology& topology, const Arguments& arguments);

// "The best design saves 12% by replacing 5 rings", or that there is none better.
std::string VerdictText(const Judgement& judgement);
std::string JudgementText(const Judgement& judgement);
// The repaired design, with the fields "given", "diff", "best" and perhaps "offer".
std::string JudgementJson(const Judgement& judgement);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_COMMANDS_JUDGEMENT_H_

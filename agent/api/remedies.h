// Ends of the agent's refusals, to which ringctl adds how to do that on its command line.
#ifndef RINGSMITH_AGENT_API_REMEDIES_H_
#define RINGSMITH_AGENT_API_REMEDIES_H_

namespace ringsmith {

inline constexpr char kForceRemedy[] = "correct it, or confirm it with force";

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_API_REMEDIES_H_

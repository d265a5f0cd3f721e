// What makes ring rules sound, and what they ask of a link.
#ifndef RINGSMITH_SOLVER_RULES_H_
#define RINGSMITH_SOLVER_RULES_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

inline constexpr std::size_t kMaxRates = 16;
inline constexpr double kMaxPrice = 1e12;
// A link whose weight needs more rings than this, of the largest rate, is refused.
inline constexpr int kMaxRingsPerLink = 256;

// "max", "sum" or "equipment".
std::string_view ObjectiveName(Objective objective);
std::optional<Objective> ObjectiveNamed(std::string_view name);

// One sentence for each fault of the rates and the price per kilometre, with its remedy.
std::vector<std::string> PriceFaults(const RingRules& rules);

// Why no plan under `rules` can take `link`, as a sentence without its subject: "has no length,
// and ...; give its length_km". Empty if one can.
std::string FaultUnderRules(const Link& link, const RingRules& rules);

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_RULES_H_

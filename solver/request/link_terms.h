// The one definition of which fields of a link matter to a plan.
#ifndef RINGSMITH_SOLVER_REQUEST_LINK_TERMS_H_
#define RINGSMITH_SOLVER_REQUEST_LINK_TERMS_H_

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "solver/topology.h"

namespace ringsmith::internal {

// Points into the link. Whether the link is down is its state, and no part of its terms.
struct LinkTerms {
  std::pair<std::string_view, std::string_view> ends;  // In alphabetical order.
  double weight;
  std::optional<double> length_km;
  const std::vector<std::string>& srlgs;
};

// Whatever reuses a bound reads links through this, and unpacks the result by a structured binding
// too. So a new field of Link breaks the build here, and a new term breaks it at each such place.
inline LinkTerms TermsOf(const Link& link) {
  const auto& [id, source, target, weight, length_km, srlgs, source_port, target_port, down] = link;
  return {std::minmax<std::string_view>(source, target), weight, length_km, srlgs};
}

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_REQUEST_LINK_TERMS_H_

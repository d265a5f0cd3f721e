#include "solver/adopt.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "solver/base/quoting.h"
#include "solver/base/spelling.h"
#include "solver/base/status_macros.h"
#include "solver/request/describe.h"
#include "solver/request/given_route.h"

namespace ringsmith {
namespace {

using internal::Cycle;
using internal::IndexedTopology;

// Far more than any agent has issued, and low enough for JSON to count on exactly.
constexpr std::uint64_t kMaxRingNumber = 1'000'000'000'000'000;
constexpr double kMaxCapacity = kMaxWeight * kMaxLinks;  // The dearest ring under `sum`.

template <typename... Parts>
absl::Status Fault(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

// The number of a name of the form "R7". Above kMaxRingNumber if it has too many digits.
std::optional<std::uint64_t> RingNumber(std::string_view name) {
  if (name.size() < 2 || name[0] != 'R' || (name[1] == '0' && name.size() > 2) ||
      name.find_first_not_of("0123456789", 1) != std::string_view::npos) {
    return std::nullopt;
  }
  std::uint64_t number = kMaxRingNumber + 1;
  std::from_chars(name.data() + 1, name.data() + name.size(), number);
  return number;
}

absl::Status CheckText(const char* field, const std::string& text) {
  if (text.size() > kMaxNameBytes) {
    return Fault("has a ", field, " of ", text.size(), " bytes; shorten it to at most ",
                 kMaxNameBytes);
  }
  if (Printable(text) == text) return absl::OkStatus();
  return Fault("has a control character, or bytes that are not UTF-8, in its ", field,
               "; remove them");
}

std::string Named(const GivenRing& given, std::size_t index) {
  return given.name.empty() ? absl::StrCat("ring number ", index + 1) : "ring " + Quote(given.name);
}

// Takes rings one at a time. Each fault is the end of a sentence that starts with the ring.
class Adopter {
 public:
  Adopter(const IndexedTopology& network, const std::vector<GivenRing>& rings,
          std::uint64_t next_number)
      : network_(network), given_(rings) {
    design_.next_ring_number = next_number;
    for (const GivenRing& given : rings) {
      const std::optional<std::uint64_t> number = RingNumber(given.name);
      if (!number || *number > kMaxRingNumber) continue;
      design_.next_ring_number = std::max(design_.next_ring_number, *number + 1);
    }
  }

  absl::StatusOr<Design> Run() {
    std::vector<std::string> faults;
    for (std::size_t i = 0; i < given_.size() && faults.size() < internal::kMaxListed; ++i) {
      const absl::Status status = Take(i);
      if (status.ok()) continue;
      const std::string& place = given_[i].place;
      faults.push_back(absl::StrCat(Printable(place, kMaxNameBytes), place.empty() ? "" : ": ",
                                    Named(given_[i], i), " ", status.message()));
    }
    if (!faults.empty()) return internal::InvalidInput(std::move(faults));
    std::vector<std::string> ids;
    ids.reserve(design_.rings.size());
    for (const Ring& ring : design_.rings) ids.push_back(ring.id);
    if (rated()) ChooseRates();
    internal::Survivors survivors = FindSurvivors(network_, design_, ids);
    for (std::size_t i = 0; i < cycles_.size(); ++i) {
      internal::Survivor& survivor = survivors.rings[i];
      cycles_[i] = survivor.cycle;
      survivor.frozen = survivor.frozen && !given_[i].working.empty();
    }
    Design design = Describe(network_, cycles_, {}, 0, design_, survivors);
    design.optimal = false;
    return design;
  }

 private:
  bool rated() const { return network_.tariff().rated(); }

  // For the rings that were given no capacity, in their order.
  void ChooseRates() {
    const internal::Tariff& tariff = network_.tariff();
    std::vector<double> left;
    for (const Link& link : network_.topology().links)
      left.push_back(link.weight * (1 - internal::kLoadTolerance));
    for (const bool known : {true, false}) {
      for (std::size_t i = 0; i < cycles_.size(); ++i) {
        if (given_[i].capacity.has_value() != known) continue;
        Ring& ring = design_.rings[i];
        double most = 0;
        for (const int e : cycles_[i]) most = std::max(most, left[e]);
        if (!ring.working.empty())
          most = *std::max_element(ring.working.begin(), ring.working.end());
        if (!known) ring.capacity = tariff.capacity(tariff.RateFor(most));
        for (const int e : cycles_[i]) left[e] -= ring.capacity;
      }
    }
  }

  // A share belongs to the link that is named beside it, or else to the ring's link in its place.
  static absl::Status TakeShares(const GivenRing& given, Ring& ring) {
    if (given.working.empty()) return absl::OkStatus();
    if (given.working.size() != ring.links.size()) {
      return Fault("has ", Count(given.working.size(), "working share"), " for ",
                   Count(ring.links.size(), "link"), "; give one for each link, or none");
    }
    absl::flat_hash_map<std::string_view, std::size_t> places;
    for (const std::string& link : ring.links) places.try_emplace(link, places.size());
    ring.working.resize(ring.links.size());
    for (std::size_t i = 0; i < given.working.size(); ++i) {
      if (!std::isfinite(given.working[i]) || given.working[i] < 0)
        return Fault("has a working share of ", given.working[i],
                     "; use a finite number, 0 or more");
      const bool named = given.links.size() == ring.links.size() && !given.links[i].empty();
      ring.working[named ? places[given.links[i]] : i] = given.working[i];
    }
    return absl::OkStatus();
  }

  std::string Other(std::size_t index) const {
    const std::string& place = given_[index].place;
    return Named(given_[index], index) +
           (place.empty() ? "" : " at " + Printable(place, kMaxNameBytes));
  }

  absl::Status Take(std::size_t index) {
    const GivenRing& given = given_[index];
    Ring ring{.pinned = given.pinned};
    RINGSMITH_RETURN_IF_ERROR(TakeName(index, ring));
    RINGSMITH_ASSIGN_OR_RETURN(const std::vector<internal::Arc> walk,
                               FindGivenRoute(network_, given.nodes, given.links));
    network_.SetRoute(walk, ring);
    Cycle cycle;
    for (const internal::Arc& arc : walk) cycle.push_back(arc.edge);
    std::sort(cycle.begin(), cycle.end());
    if (const auto [first, added] = routes_.try_emplace(cycle, index); !added && !rated()) {
      return Fault("has the same route as ", Other(first->second), "; list each route once");
    }
    RINGSMITH_RETURN_IF_ERROR(TakeCapacity(given, rated() ? 0 : network_.Cost(cycle), ring));
    if (rated()) RINGSMITH_RETURN_IF_ERROR(TakeShares(given, ring));
    RINGSMITH_RETURN_IF_ERROR(TakeOwnedLinks(index, ring));
    design_.rings.push_back(std::move(ring));
    cycles_.push_back(std::move(cycle));
    return absl::OkStatus();
  }

  absl::Status TakeName(std::size_t index, Ring& ring) {
    const GivenRing& given = given_[index];
    RINGSMITH_RETURN_IF_ERROR(CheckText("name", given.name));
    RINGSMITH_RETURN_IF_ERROR(CheckText("label", given.label));
    if (const auto [first, added] = names_.try_emplace(given.name, index);
        !added && !given.name.empty()) {
      return Fault("has the same name as ", Other(first->second), "; give each ring its own");
    }
    const std::optional<std::uint64_t> number = RingNumber(given.name);
    if (number.value_or(0) > kMaxRingNumber) {
      return Fault("has too large a number for an id; use at most R", kMaxRingNumber,
                   ", or a name of another form");
    }
    ring.id = number ? given.name : absl::StrCat("R", design_.next_ring_number++);
    ring.label = number || !given.label.empty() ? given.label : given.name;
    return absl::OkStatus();
  }

  static absl::Status TakeCapacity(const GivenRing& given, double cost, Ring& ring) {
    ring.capacity = given.capacity.value_or(cost);
    if (!(ring.capacity >= 0 && ring.capacity <= kMaxCapacity)) {
      return Fault("has capacity ", ring.capacity, "; use a finite number from 0 to ", kMaxCapacity,
                   ", or none to take its cost");
    }
    ring.adopted_capacity = given.capacity.value_or(0);
    if (ring.capacity < cost) ring.broken_rule = internal::kCapacityRule;
    return absl::OkStatus();
  }

  absl::Status TakeOwnedLinks(std::size_t index, const Ring& ring) {
    const absl::flat_hash_set<std::string_view> passed(ring.links.begin(), ring.links.end());
    for (const std::string& link : given_[index].owned_links) {
      if (!passed.contains(link)) {
        return Fault("owns link ", Quote(link), ", which it does not pass; list only its own links",
                     DidYouMean(link, ring.links));
      }
      if (const auto [first, added] = claims_.try_emplace(link, index); first->second != index) {
        return Fault("owns link ", Quote(link), ", as does ", Other(first->second),
                     "; give each link one owner");
      }
      design_.owners[link] = ring.id;
    }
    return absl::OkStatus();
  }

  const IndexedTopology& network_;
  const std::vector<GivenRing>& given_;
  Design design_;
  std::vector<Cycle> cycles_;
  // The first given ring that has each.
  absl::flat_hash_map<std::string_view, std::size_t> names_;
  absl::flat_hash_map<std::string_view, std::size_t> claims_;
  absl::flat_hash_map<Cycle, std::size_t> routes_;
};

}  // namespace

absl::StatusOr<Design> AdoptRings(const Topology& topology, const RingRules& rules,
                                  const std::vector<GivenRing>& rings,
                                  std::uint64_t next_ring_number) {
  if (rings.size() > kMaxLinks) {
    return Fault(rings.size(), " rings were given, and the limit is ", kMaxLinks,
                 "; list each ring once");
  }
  RINGSMITH_ASSIGN_OR_RETURN(const IndexedTopology network,
                             IndexedTopology::Create(topology, rules));
  return Adopter(network, rings, next_ring_number).Run();
}

}  // namespace ringsmith

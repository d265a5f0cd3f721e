// A network and its design, indexed and laid out for drawing.
#ifndef RINGSMITH_PLATFORM_REPORT_SCENE_H_
#define RINGSMITH_PLATFORM_REPORT_SCENE_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "platform/report/layout.h"
#include "platform/report/report.h"
#include "solver/base/design_diff.h"

namespace ringsmith::report {

enum class LinkState {
  kProtected,
  kUnprotected,  // The design has no ring for it.
  kExposed,      // It has, or could have, a ring, but none protects it now.
  kDown,         // Its ring carries its traffic.
  kLost,
};

struct LinkCondition {
  LinkState state = LinkState::kProtected;
  std::string reason{};
  std::string ring{};
};

// Refers to the arguments of its constructor, which must outlive it.
struct Scene {
  Scene(const Topology& topology, const Design& design, const ReportOptions& options);

  // Indices into the topology.
  std::optional<int> FindNode(const std::string& id) const;
  // Only links that can be drawn, since the topology has both their ends.
  std::optional<int> FindLink(const std::string& id) const;

  std::size_t CountOf(LinkState state) const;
  // The links that are neither protected nor lost.
  std::size_t CountExposed() const;
  // Whether anything is amiss beyond links that no ring can protect.
  bool IsAlarming() const;

  // Such as "proven optimal" or "gap 2.1%".
  std::string Quality() const;

  const Topology& topology;
  const Design& design;
  const ReportOptions& options;
  absl::flat_hash_map<std::string, int> node_index;
  absl::flat_hash_map<std::string, int> link_index;
  Layout layout;
  std::optional<DesignDiff> changes;      // If there is a previous design.
  std::vector<LinkCondition> conditions;  // For each link of the topology.
  // The design's rings and then, in a map of the difference, the removed ones.
  std::vector<Ring> drawn_rings;
  std::vector<std::string> ring_colours;  // For each of those.
};

// "R7", or "R7 (West 3)" with a label.
std::string RingName(const Ring& ring);

}  // namespace ringsmith::report

#endif  // RINGSMITH_PLATFORM_REPORT_SCENE_H_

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

// Refers to the arguments of its constructor, which must outlive it.
struct Scene {
  Scene(const Topology& topology, const Design& design, const ReportOptions& options);

  // Indices into the topology.
  std::optional<int> FindNode(const std::string& id) const;
  // Only links that can be drawn, since the topology has both their ends.
  std::optional<int> FindLink(const std::string& id) const;

  // Such as "proven optimal" or "gap 2.1%".
  std::string Quality() const;

  const Topology& topology;
  const Design& design;
  const ReportOptions& options;
  absl::flat_hash_map<std::string, int> node_index;
  absl::flat_hash_map<std::string, int> link_index;
  Layout layout;
  std::vector<std::string> ring_colours;
  std::optional<DesignDiff> changes;  // If there is a previous design.
};

}  // namespace ringsmith::report

#endif  // RINGSMITH_PLATFORM_REPORT_SCENE_H_

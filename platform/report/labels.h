// Finds room for the names of the nodes.
#ifndef RINGSMITH_PLATFORM_REPORT_LABELS_H_
#define RINGSMITH_PLATFORM_REPORT_LABELS_H_

#include <string>
#include <vector>

#include "platform/report/geometry.h"
#include "platform/report/lanes.h"
#include "platform/report/scene.h"

namespace ringsmith::report {

inline constexpr double kLabelSize = 12;

struct NodeLabel {
  std::string text{};
  Box box{};
  int side = 0;          // -1 if left of its node, 1 if right, 0 if above or below.
  bool crowded = false;  // Wherever it goes, it covers a node or another label.
};

// One for each node. Labels that are not crowded never overlap, and keep off links where they can.
std::vector<NodeLabel> PlaceLabels(const Scene& scene, const Lanes& lanes);

}  // namespace ringsmith::report

#endif  // RINGSMITH_PLATFORM_REPORT_LABELS_H_

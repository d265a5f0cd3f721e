// Sets side by side everything that runs between the same two nodes: parallel links, and on each
// link, its rings.
#ifndef RINGSMITH_PLATFORM_REPORT_LANES_H_
#define RINGSMITH_PLATFORM_REPORT_LANES_H_

#include <vector>

#include "platform/report/geometry.h"
#include "platform/report/scene.h"

namespace ringsmith::report {

inline constexpr double kRingWidth = 3.2;

// A quadratic Bézier curve.
struct Curve {
  Point from{};
  Point control{};
  Point to{};

  Point At(double t) const {
    return from * ((1 - t) * (1 - t)) + control * (2 * t * (1 - t)) + to * (t * t);
  }
};

struct LinkLane {
  int link = 0;  // Index into the topology.
  Curve curve{};
  double width = 0;   // Of its rings together.
  bool bare = false;  // No ring is drawn on it.
};

struct Lanes {
  std::vector<LinkLane> links{};
  std::vector<std::vector<Curve>> rings{};  // For each drawn ring, a curve for each of its links.
  std::vector<double> node_radii{};         // Wide enough to cover the ends of the lanes.
};

Lanes RouteLanes(const Scene& scene);

}  // namespace ringsmith::report

#endif  // RINGSMITH_PLATFORM_REPORT_LANES_H_

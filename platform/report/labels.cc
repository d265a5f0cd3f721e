#include "platform/report/labels.h"

#include <limits>
#include <numbers>
#include <numeric>

#include "platform/report/markup.h"

namespace ringsmith::report {
namespace {

constexpr std::size_t kLongestLabel = 26;
// In the same terms as one sample of a link that a label would cover.
constexpr double kCostOfCrowding = 1000;

// What is on the map already.
class Obstacles {
 public:
  void Add(const Box& box, bool solid) {
    (solid ? solid_ : lines_).Insert(box, static_cast<int>(boxes_.size()));
    boxes_.push_back(box);
  }

  double CostOf(const Box& box) const {
    double cost = 0;
    solid_.ForEachNear(box, [&](int i) { cost += boxes_[i].Overlaps(box) ? kCostOfCrowding : 0; });
    double lines = 0;
    lines_.ForEachNear(box, [&](int i) { lines += boxes_[i].Overlaps(box) ? 1 : 0; });
    return cost + std::min(lines, kCostOfCrowding / 2);
  }

 private:
  std::vector<Box> boxes_;
  Grid solid_{32};
  Grid lines_{32};
};

void AddLinks(const Lanes& lanes, Obstacles& obstacles) {
  const double most_samples = 500'000.0 / (lanes.links.size() + 1);
  for (const LinkLane& lane : lanes.links) {
    const double length = (lane.curve.to - lane.curve.from).Length();
    const int samples = 2 + static_cast<int>(std::min(length / 6, most_samples));
    for (int i = 1; i < samples; ++i) {
      const Point at = lane.curve.At(static_cast<double>(i) / samples);
      obstacles.Add(BoxAt(at).Padded(lane.width / 2), /*solid=*/false);
    }
  }
}

NodeLabel Place(const std::string& name, Point node, double radius, const Obstacles& obstacles) {
  NodeLabel best{.text = Shorten(name, kLongestLabel)};
  const Point half = {TextWidth(best.text) * kLabelSize / 2, kLabelSize * 0.58};
  double best_cost = std::numeric_limits<double>::infinity();
  // In sixteenths of a turn from the right, the best looking first.
  for (const int turn : {0, 8, 12, 4, 14, 2, 10, 6, 15, 1, 9, 7, 13, 3, 11, 5}) {
    const Point way = Polar(1, turn * std::numbers::pi / 8);
    const Point lean = {std::clamp(2 * way.x, -1.0, 1.0), std::clamp(1.5 * way.y, -1.0, 1.0)};
    const Point centre = node + way * (radius + 3) + Point{lean.x * half.x, lean.y * half.y};
    const Box box = {centre - half, centre + half};
    const double cost = obstacles.CostOf(box);
    if (cost >= best_cost) continue;
    best_cost = cost;
    best.box = box;
    best.side = std::abs(lean.x) < 1 ? 0 : static_cast<int>(lean.x);
    if (cost == 0) break;
  }
  best.crowded = best_cost >= kCostOfCrowding;
  return best;
}

}  // namespace

std::vector<NodeLabel> PlaceLabels(const Scene& scene, const Lanes& lanes) {
  const std::vector<Point>& points = scene.layout.points;
  Obstacles obstacles;
  AddLinks(lanes, obstacles);
  Grid nodes(4 * kNodeSpacing);
  for (int i = 0; i < std::ssize(points); ++i) {
    obstacles.Add(BoxAt(points[i]).Padded(0.8 * lanes.node_radii[i]), /*solid=*/true);
    nodes.Insert(BoxAt(points[i]), i);
  }
  // Nodes with close neighbours have the least choice, so they choose first.
  std::vector<int> crowd(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    nodes.ForEachNear(BoxAt(points[i]).Padded(2 * kNodeSpacing), [&](int other) {
      crowd[i] += (points[other] - points[i]).Length() < 2 * kNodeSpacing ? 1 : 0;
    });
  }
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return crowd[a] > crowd[b]; });

  std::vector<NodeLabel> labels(points.size());
  for (const int i : order) {
    labels[i] = Place(scene.topology.nodes[i].id, points[i], lanes.node_radii[i], obstacles);
    if (!labels[i].crowded) obstacles.Add(labels[i].box, /*solid=*/true);
  }
  return labels;
}

}  // namespace ringsmith::report

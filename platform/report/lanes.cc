#include "platform/report/lanes.h"

#include <map>

namespace ringsmith::report {
namespace {

constexpr double kLanePitch = 4;
constexpr double kGapBetweenLinks = 0.75;  // In lanes.
constexpr double kWidestBundle = 22;
constexpr double kSmallestRadius = 5;

// One ring on one link.
struct Strand {
  int ring;
  // Its sign is the side of the link on which the ring's inside lies. Small rings pull hardest,
  // so that nested and adjacent rings do not cross.
  double pull;
};

// Positive if the ring, in its own order, has its inside to the side that Normal() points to.
double SignedArea(const Ring& ring, const Scene& scene) {
  std::vector<Point> corners;
  for (const std::string& id : ring.nodes) {
    if (const auto node = scene.FindNode(id)) corners.push_back(scene.layout.points[*node]);
  }
  double area = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Point a = corners[i] - corners[0];
    const Point b = corners[(i + 1) % corners.size()] - corners[0];
    area += (a.x * b.y - b.x * a.y) / 2;
  }
  return area;
}

Point Normal(Point from, Point to) {
  const Point along = to - from;
  return Point{-along.y, along.x} * (1 / std::max(along.Length(), 1e-9));
}

// The lower index first.
std::pair<int, int> Ends(const Link& link, const Scene& scene) {
  return std::minmax({scene.node_index.at(link.source), scene.node_index.at(link.target)});
}

std::vector<std::vector<Strand>> StrandsByLink(const Scene& scene) {
  std::vector<std::vector<Strand>> strands(scene.topology.links.size());
  for (int r = 0; r < std::ssize(scene.drawn_rings); ++r) {
    const Ring& ring = scene.drawn_rings[r];
    const double area = SignedArea(ring, scene);
    const double pull = std::copysign(1 / (1 + std::abs(area)), area);
    for (std::size_t i = 0; i < std::min(ring.links.size(), ring.nodes.size()); ++i) {
      const std::optional<int> link = scene.FindLink(ring.links[i]);
      if (!link) continue;
      const int first = Ends(scene.topology.links[*link], scene).first;
      strands[*link].push_back({r, scene.FindNode(ring.nodes[i]) == first ? pull : -pull});
    }
  }
  for (std::vector<Strand>& list : strands) {
    std::stable_sort(list.begin(), list.end(),
                     [](const Strand& a, const Strand& b) { return a.pull < b.pull; });
  }
  return strands;
}

// Bends links around the nodes that they would otherwise seem to end at.
class Detours {
 public:
  explicit Detours(const std::vector<Point>& points) : points_(points), grid_(2 * kClearance) {
    for (int i = 0; i < std::ssize(points); ++i) grid_.Insert(BoxAt(points[i]), i);
  }

  Curve Between(int a, int b) const {
    const Point from = points_[a];
    const Point to = points_[b];
    const double length = (to - from).Length();
    Curve best = {from, (from + to) * 0.5, to};
    if (length > kLongestChecked) return best;
    double best_room = 0;
    for (const double bend : {0, 1, -1, 2, -2, 3, -3}) {
      const double reach = bend * std::min(1.5 * kClearance, length / 6);
      const Curve curve = {from, (from + to) * 0.5 + Normal(from, to) * reach, to};
      const double room = Room(curve, length, a, b);
      if (room > best_room + 2) {
        best = curve;
        best_room = room;
      }
      if (best_room >= kClearance - 2) break;
    }
    return best;
  }

 private:
  static constexpr double kClearance = 16;
  static constexpr double kLongestChecked = 1500;

  double Room(const Curve& curve, double length, int a, int b) const {
    double room = kClearance;
    const int steps = 2 + static_cast<int>(length / 8);
    for (int step = 1; step < steps; ++step) {
      const Point at = curve.At(static_cast<double>(step) / steps);
      grid_.ForEachNear(BoxAt(at).Padded(kClearance), [&](int node) {
        if (node != a && node != b) room = std::min(room, (points_[node] - at).Length());
      });
    }
    return room;
  }

  const std::vector<Point>& points_;
  Grid grid_;
};

Curve Shifted(const Curve& curve, double offset) {
  return {curve.from + Normal(curve.from, curve.control) * offset,
          curve.control + Normal(curve.from, curve.to) * offset,
          curve.to + Normal(curve.control, curve.to) * offset};
}

// Returns the width of the bundle.
double AddBundle(const Curve& centre, const std::vector<int>& links,
                 const std::vector<std::vector<Strand>>& strands, Lanes& lanes) {
  const auto lanes_of = [&](int link) { return std::max(1.0, 1.0 * strands[link].size()); };
  double total = -kGapBetweenLinks;
  for (const int link : links) total += lanes_of(link) + kGapBetweenLinks;
  const double pitch = std::min(kLanePitch, kWidestBundle / total);
  double edge = -total / 2;
  for (const int link : links) {
    lanes.links.push_back({.link = link,
                           .curve = Shifted(centre, (edge + lanes_of(link) / 2) * pitch),
                           .width = lanes_of(link) * pitch,
                           .bare = strands[link].empty()});
    for (std::size_t i = 0; i < strands[link].size(); ++i) {
      lanes.rings[strands[link][i].ring].push_back(Shifted(centre, (edge + i + 0.5) * pitch));
    }
    edge += lanes_of(link) + kGapBetweenLinks;
  }
  return total * pitch;
}

}  // namespace

Lanes RouteLanes(const Scene& scene) {
  const std::vector<Point>& points = scene.layout.points;
  std::map<std::pair<int, int>, std::vector<int>> bundles;
  for (int i = 0; i < std::ssize(scene.topology.links); ++i) {
    const Link& link = scene.topology.links[i];
    if (scene.FindLink(link.id) == i) bundles[Ends(link, scene)].push_back(i);
  }
  const std::vector<std::vector<Strand>> strands = StrandsByLink(scene);
  const Detours detours(points);
  Lanes lanes;
  lanes.rings.resize(scene.drawn_rings.size());
  lanes.node_radii.assign(points.size(), kSmallestRadius);
  for (const auto& [ends, links] : bundles) {
    const auto [a, b] = ends;
    // A self-loop is a narrow arch over its node.
    const Curve centre =
        a == b ? Curve{points[a] - Point{5, 0}, points[a] - Point{0, 48}, points[a] + Point{5, 0}}
               : detours.Between(a, b);
    const double radius = AddBundle(centre, links, strands, lanes) / 2 + 1;
    for (const int node : {a, b}) lanes.node_radii[node] = std::max(lanes.node_radii[node], radius);
  }
  return lanes;
}

}  // namespace ringsmith::report

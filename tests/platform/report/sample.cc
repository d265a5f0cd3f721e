#include "tests/platform/report/sample.h"

#include <algorithm>
#include <set>

namespace ringsmith {
namespace {

std::string LinkId(const std::string& a, const std::string& b) {
  return std::min(a, b) + "-" + std::max(a, b);
}

Ring RingThrough(const std::string& id, double cost, const std::vector<std::string>& nodes) {
  Ring ring{.id = id, .cost = cost, .nodes = nodes, .capacity = cost};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    ring.links.push_back(LinkId(nodes[i], nodes[(i + 1) % nodes.size()]));
  }
  return ring;
}

// Adds the links that the rings use.
void AddLinks(Sample& sample) {
  std::set<std::string> ids;
  for (const Ring& ring : sample.design.rings) {
    for (std::size_t i = 0; i < ring.links.size(); ++i) {
      if (!ids.insert(ring.links[i]).second) continue;
      sample.topology.links.push_back(
          {ring.links[i], ring.nodes[i], ring.nodes[(i + 1) % ring.nodes.size()], 10, 100});
      sample.design.owners[ring.links[i]] = ring.id;
    }
  }
}

}  // namespace

Sample MakeSample(const std::string& suffix) {
  const std::string a = "a" + suffix;
  const std::string b = "b" + suffix;
  const std::string c = "c" + suffix;
  const std::string d = "d" + suffix;
  const std::string e = "e" + suffix;
  Sample sample;
  sample.topology.nodes = {{a, Location{10, 50}},
                           {b, Location{14, 50}},
                           {c, Location{14, 47}},
                           {d, Location{10, 47}},
                           {e}};
  sample.design = {.cost = 1220.5,
                   .lower_bound = 1200,
                   .rings = {RingThrough("R2" + suffix, 1210.5, {a, b, c}),
                             RingThrough("R3" + suffix, 10, {a, d, c})},
                   .unprotected = {{LinkId(d, e), UnprotectedReason::kBridge}}};
  AddLinks(sample);
  sample.topology.links.push_back({LinkId(d, e), d, e});
  sample.topology.links[0].down = sample.design.rings[0].degraded = true;
  sample.options = {.title = "Sample" + suffix,
                    .notes = {"Note" + suffix},
                    .previous = Design{.cost = 1300,
                                       .rings = {RingThrough("R1" + suffix, 1300, {a, b, c, d})},
                                       .unprotected = {{LinkId(a, c)}}},
                    .at_risk = {{LinkId(a, b), "LINK_DOWN", "R2" + suffix},
                                {LinkId(c, d), "NEW_REASON" + suffix, "R3" + suffix}},
                    .notices = {{Notice::Tone::kWarning, "Notice" + suffix}}};
  sample.design.rings[1].label = "West" + suffix;
  sample.design.rings[1].broken_rule = "NEW_RULE" + suffix;
  return sample;
}

Sample MakeGridSample(int side) {
  const auto name = [](int row, int column) {
    return "row " + std::to_string(row) + " col " + std::to_string(column);
  };
  Sample sample;
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) {
      sample.topology.nodes.push_back({name(row, column)});
      if (row == 0 || column == 0) continue;
      sample.design.rings.push_back(
          RingThrough("R" + std::to_string(sample.design.rings.size() + 1), 10,
                      {name(row - 1, column - 1), name(row - 1, column), name(row, column),
                       name(row, column - 1)}));
      sample.design.cost += 10;
    }
  }
  AddLinks(sample);
  return sample;
}

}  // namespace ringsmith

// Draws the map as SVG elements, styled by attributes alone so that any viewer shows them.
//
// The page's script finds parts by their ids: n0, n1, ... for nodes, l0, ... for links, r0, ... for
// rings and x0, ... for removed rings. These are indices; no name ever becomes an id or a class.
#ifndef RINGSMITH_PLATFORM_REPORT_MAP_H_
#define RINGSMITH_PLATFORM_REPORT_MAP_H_

#include <string>
#include <vector>

#include "platform/report/geometry.h"
#include "platform/report/scene.h"

namespace ringsmith::report {

inline constexpr char kFontFamily[] = "Helvetica, Arial, sans-serif";
inline constexpr char kInk[] = "#1c2733";

struct Map {
  Box bounds{};  // Its corner is the origin.
  std::string elements{};
};

Map DrawMap(const Scene& scene);

// Explains one kind of mark. The sample is SVG that fits a box of 28 by 14.
struct KeyEntry {
  std::string sample{};
  std::string meaning{};
};

// For the marks, other than rings, that this scene has.
std::vector<KeyEntry> MapKey(const Scene& scene);
// For one of the drawn rings.
std::string RingSample(const Scene& scene, std::size_t ring);

}  // namespace ringsmith::report

#endif  // RINGSMITH_PLATFORM_REPORT_MAP_H_

#include "platform/report/map.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "platform/report/labels.h"
#include "platform/report/lanes.h"
#include "platform/report/markup.h"

namespace ringsmith::report {
namespace {

constexpr double kMargin = 30;
constexpr char kRemovedDashes[] = R"( stroke-dasharray="7 5")";
constexpr char kLostHalo[] = "#ff9c9c";
constexpr char kExposedHalo[] = "#ffe9a3";
constexpr char kUnprotectedHalo[] = "#ffd400";
// A map that is larger than this is seen shrunk, so its warning marks grow in proportion.
constexpr double kScreenSize = 1100;
constexpr char kGuessedStyle[] = R"( fill="#d5dbe1" stroke="#7b8794")";

std::string DashedStyle(const char* colour, double width, double dash, double gap) {
  return absl::StrFormat(R"(stroke="%s" stroke-width="%.1f" stroke-dasharray="%g %g")", colour,
                         width, dash, gap);
}

std::string UnprotectedStyle(double scale) { return DashedStyle(kInk, 1.8 * scale, 5, 4); }
std::string DownStyle(double scale) { return DashedStyle("#d7191c", 3.2 * scale, 4, 4); }

// Null for a link that has none.
const char* HaloColour(LinkState state) {
  if (state == LinkState::kProtected) return nullptr;
  if (state == LinkState::kLost) return kLostHalo;
  return state == LinkState::kUnprotected ? kUnprotectedHalo : kExposedHalo;
}

const char* StateName(LinkState state) {
  switch (state) {
    case LinkState::kProtected:
      return "protected";
    case LinkState::kUnprotected:
      return "unprotected";
    case LinkState::kExposed:
      return "exposed";
    case LinkState::kDown:
      return "down";
    case LinkState::kLost:
      break;
  }
  return "down and lost";
}

// A white cross on a red disc.
std::string CutMark(Point at, double radius) {
  const double arm = radius * 0.42;
  return absl::StrFormat(
      R"(<g class="cut"><circle cx="%.1f" cy="%.1f" r="%.1f" fill="#d7191c" stroke="#fff"/>)"
      R"(<path d="M%.1f %.1fl%.1f %.1fm0 %.1fl%.1f %.1f" stroke="#fff" stroke-width="1.8"/></g>)",
      at.x, at.y, radius, at.x - arm, at.y - arm, 2 * arm, 2 * arm, -2 * arm, -2 * arm, 2 * arm);
}

std::string Degrees(double value, const char* positive, const char* negative) {
  if (std::abs(value) < 1e-9) return "0°";
  return absl::StrFormat("%g°%s", std::abs(value), value > 0 ? positive : negative);
}

// The round step, in degrees, that puts lines at least `units` apart.
double GraticuleStep(double units_per_degree, double units) {
  for (const double step : {0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 15.0}) {
    if (step * std::abs(units_per_degree) >= units) return step;
  }
  return 30;
}

class Painter {
 public:
  explicit Painter(const Scene& scene)
      : scene_(scene), lanes_(RouteLanes(scene)), labels_(PlaceLabels(scene, lanes_)) {
    extent_ = BoundsOf(scene.layout.points);
    for (const NodeLabel& label : labels_) extent_ = extent_.Joined(label.box);
    for (const LinkLane& lane : lanes_.links) extent_ = extent_.Joined(BoxAt(lane.curve.At(0.5)));
    extent_ = extent_.Padded(kMargin);
    mark_scale_ = std::max(1.0, std::max(extent_.width(), extent_.height()) / kScreenSize);
  }

  Map Paint() {
    if (const auto& scale = scene_.layout.units_per_degree) PaintGraticule(*scale);
    svg_ += "<g fill=\"none\" stroke-linejoin=\"round\">\n";
    PaintHalos();
    PaintRemovedRings();
    PaintRings();
    for (const LinkLane& lane : lanes_.links) PaintLink(lane);
    svg_ += "</g>\n";
    PaintNodes();
    return {{{}, extent_.high - extent_.low}, std::move(svg_)};
  }

 private:
  Point OnMap(Point point) const { return point - extent_.low; }

  std::string Coordinates(Point point) const {
    return absl::StrFormat("%.1f %.1f", OnMap(point).x, OnMap(point).y);
  }

  std::string PathData(const Curve& curve) const {
    return absl::StrCat("M", Coordinates(curve.from), "Q", Coordinates(curve.control), " ",
                        Coordinates(curve.to));
  }

  // The ids of the nodes' elements, for the script to light up with a ring or a link.
  std::string NodeIds(const std::vector<std::string>& names) const {
    std::string ids;
    for (const std::string& name : names) {
      if (const auto node = scene_.FindNode(name)) absl::StrAppend(&ids, " n", *node);
    }
    return ids.empty() ? ids : ids.substr(1);
  }

  void PaintGraticule(Point scale) {
    const double spacing = std::max(extent_.width(), extent_.height()) / 9;
    std::string lines;
    std::string texts;
    const auto text = [&texts](double x, double y, const std::string& words) {
      absl::StrAppendFormat(&texts, R"(<text x="%.1f" y="%.1f">%s</text>)", x, y, words);
    };
    const double across = GraticuleStep(scale.x, spacing);
    for (auto i = std::lround(std::ceil(extent_.low.x / scale.x / across));; ++i) {
      const double x = across * i * scale.x - extent_.low.x;
      if (x > extent_.width() - kMargin) break;
      absl::StrAppendFormat(&lines, "M%.1f 0V%.1f", x, extent_.height());
      text(x + 3, extent_.height() - 4, Degrees(std::remainder(across * i, 360), "E", "W"));
    }
    const double along = GraticuleStep(scale.y, spacing);
    for (auto i = std::lround(std::floor(extent_.low.y / scale.y / along));; --i) {
      const double y = along * i * scale.y - extent_.low.y;
      if (y > extent_.height() - kMargin / 2) break;
      if (std::abs(along * i) > 90 || y < kLabelSize) continue;
      absl::StrAppendFormat(&lines, "M0 %.1fH%.1f", y, extent_.width());
      text(3, y - 3, Degrees(along * i, "N", "S"));
    }
    absl::StrAppend(&svg_, R"(<g class="graticule" font-size="9" fill="#8793a0"><path d=")", lines,
                    R"(" fill="none" stroke="#e6ebf0"/>)", texts, "</g>\n");
  }

  void PaintHalos() {
    for (const LinkLane& lane : lanes_.links) {
      const char* colour = HaloColour(scene_.conditions[lane.link].state);
      if (colour == nullptr) continue;
      absl::StrAppendFormat(
          &svg_,
          R"(<path class="halo" d="%s" stroke="%s" stroke-width="%.1f" stroke-linecap="round" )"
          R"(style="--lanes:%.1fpx"/>)"
          "\n",
          PathData(lane.curve), colour, lane.width + 9 * mark_scale_, lane.width);
    }
  }

  void PaintRings() {
    const std::size_t staying = scene_.design.rings.size();
    for (std::size_t i = 0; i < lanes_.rings.size(); ++i) {
      const Ring& ring = scene_.drawn_rings[i];
      const bool goes = i >= staying;
      std::string data;
      for (const Curve& curve : lanes_.rings[i]) data += PathData(curve);
      absl::StrAppendFormat(
          &svg_,
          R"(<path id="%s" class="ring" data-name="%s" data-with="%s" d="%s" stroke="%s" )"
          R"(stroke-width="%g"%s><title>Ring %s, cost %s%s%s</title></path>)"
          "\n",
          goes ? absl::StrCat("x", i - staying) : absl::StrCat("r", i), Escape(RingName(ring)),
          NodeIds(ring.nodes), data, scene_.ring_colours[i], kRingWidth, goes ? kRemovedDashes : "",
          Escape(RingName(ring)), Amount(ring.cost), ring.degraded ? ", degraded" : "",
          goes ? ", would go" : "");
    }
  }

  // Hidden until asked for. They go by their nodes, since their links may be gone.
  void PaintRemovedRings() {
    if (!scene_.changes || scene_.options.draw_difference) return;
    for (std::size_t i = 0; i < scene_.changes->removed.size(); ++i) {
      const Ring& ring = *scene_.changes->removed[i];
      std::string data;
      for (std::size_t k = 0; k < ring.nodes.size(); ++k) {
        const auto a = scene_.FindNode(ring.nodes[k]);
        const auto b = scene_.FindNode(ring.nodes[(k + 1) % ring.nodes.size()]);
        if (!a || !b) continue;
        absl::StrAppend(&data, "M", Coordinates(scene_.layout.points[*a]), "L",
                        Coordinates(scene_.layout.points[*b]));
      }
      absl::StrAppendFormat(&svg_,
                            R"(<path id="x%d" class="removed" data-with="%s" d="%s" )"
                            R"(stroke="#52606d" stroke-dasharray="9 5" visibility="hidden"/>)"
                            "\n",
                            i, NodeIds(ring.nodes), data);
    }
  }

  void PaintLink(const LinkLane& lane) {
    const Link& link = scene_.topology.links[lane.link];
    const auto path = [&](const std::string& style) {
      return absl::StrFormat(R"(<path d="%s" %s/>)", PathData(lane.curve), style);
    };
    const LinkState state = scene_.conditions[lane.link].state;
    std::string marks = path(R"(stroke="none")");
    if (link.down) {
      marks = path(R"(stroke="#fff" stroke-width="3.2")") + path(DownStyle(mark_scale_)) +
              CutMark(OnMap(lane.curve.At(0.5)), 8);
    } else if (state == LinkState::kUnprotected) {
      marks = path(UnprotectedStyle(mark_scale_));
    } else if (lane.bare) {
      marks = path(UnprotectedStyle(1));
    }
    const std::string title = absl::StrCat(
        Escape(link.id), ": ", Escape(link.source), " – ", Escape(link.target), ", weight ",
        Amount(link.weight), link.length_km ? ", " + Amount(*link.length_km) + " km" : "", ", ",
        StateName(state));
    absl::StrAppendFormat(
        &svg_,
        R"(<g id="l%d" class="link %s" data-name="%s" data-with="%s"><title>%s</title>%s</g>)"
        "\n",
        lane.link, link.down ? "down" : StateName(state), Escape(link.id),
        NodeIds({link.source, link.target}), title, marks);
  }

  // The halo is a second copy of the text, since not every viewer knows paint-order.
  std::string LabelElement(const NodeLabel& label) const {
    const char* anchors[] = {"end", "middle", "start"};
    const Point at =
        OnMap(label.box.centre()) + Point{-label.side * label.box.width() / 2, kLabelSize * 0.35};
    const std::string place = absl::StrFormat(R"(<text x="%.1f" y="%.1f")", at.x, at.y);
    const std::string text = Escape(label.text);
    return absl::StrFormat(
        R"(<g class="label" text-anchor="%s"%s>%s fill="#fff" stroke="#fff" stroke-width="3" )"
        R"(aria-hidden="true">%s</text>%s fill="%s" stroke="none">%s</text></g>)",
        anchors[label.side + 1], label.crowded ? R"( visibility="hidden")" : "", place, text, place,
        kInk, text);
  }

  void PaintNodes() {
    absl::StrAppendFormat(
        &svg_,
        R"(<g fill="#fff" stroke="%s" stroke-width="1.5" stroke-linejoin="round" )"
        R"(font-size="%g">)"
        "\n",
        kInk, kLabelSize);
    for (std::size_t i = 0; i < labels_.size(); ++i) {
      const Point at = OnMap(scene_.layout.points[i]);
      absl::StrAppendFormat(&svg_,
                            R"(<g id="n%d" class="node"><title>%s</title>)"
                            R"(<circle cx="%.1f" cy="%.1f" r="%.1f"%s/>%s</g>)"
                            "\n",
                            i, Escape(scene_.topology.nodes[i].id), at.x, at.y,
                            lanes_.node_radii[i], scene_.layout.guessed[i] ? kGuessedStyle : "",
                            LabelElement(labels_[i]));
    }
    svg_ += "</g>\n";
  }

  const Scene& scene_;
  Lanes lanes_;
  std::vector<NodeLabel> labels_;
  Box extent_;
  double mark_scale_ = 1;
  std::string svg_;
};

std::string LineSample(const std::string& style) {
  return absl::StrCat(R"(<path d="M0 7H28" )", style, "/>");
}

std::string HaloSample(const char* colour) {
  return LineSample(absl::StrCat(R"(stroke=")", colour, R"(" stroke-width="12")"));
}

}  // namespace

Map DrawMap(const Scene& scene) { return Painter(scene).Paint(); }

std::vector<KeyEntry> MapKey(const Scene& scene) {
  const std::vector<bool>& guessed = scene.layout.guessed;
  const std::string cut = LineSample(DownStyle(1)) + CutMark({14, 7}, 6.5);
  std::vector<KeyEntry> key;
  const auto add = [&](LinkState state, const std::string& mark, const char* meaning) {
    if (scene.CountOf(state) > 0) key.push_back({HaloSample(HaloColour(state)) + mark, meaning});
  };
  add(LinkState::kLost, cut, "Traffic lost");
  add(LinkState::kDown, cut, "Down");
  add(LinkState::kExposed, "", "Exposed");
  add(LinkState::kUnprotected, LineSample(UnprotectedStyle(1)), "Unprotected");
  if (std::find(guessed.begin(), guessed.end(), true) != guessed.end()) {
    key.push_back(
        {absl::StrCat(R"(<circle cx="14" cy="7" r="5")", kGuessedStyle, "/>"), "No coordinates"});
  }
  return key;
}

std::string RingSample(const Scene& scene, std::size_t ring) {
  return LineSample(absl::StrCat(R"(stroke=")", scene.ring_colours[ring], R"(" stroke-width="5")",
                                 ring < scene.design.rings.size() ? "" : kRemovedDashes));
}

}  // namespace ringsmith::report

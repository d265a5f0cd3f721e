// The stand-alone picture: a caption, the map and a legend.
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "platform/formats/syntax/diagnostics.h"
#include "platform/report/map.h"
#include "platform/report/markup.h"
#include "platform/report/report.h"

namespace ringsmith {
namespace report {
namespace {

constexpr double kPadding = 20;
constexpr double kTitleSize = 18;
constexpr double kTextSize = 13;
constexpr double kLineHeight = 20;
constexpr double kSampleWidth = 36;
constexpr std::size_t kLongestCaption = 110;
constexpr std::size_t kLongestRingName = 28;

const char* ColourOf(Notice::Tone tone) {
  if (tone == Notice::Tone::kPlain) return "#52606d";
  return tone == Notice::Tone::kAlarm ? "#c01518" : "#8f5400";
}

// In lines of about kLongestCaption bytes, broken at spaces.
void AddWrapped(const Notice& notice, std::vector<Notice>& lines) {
  lines.push_back({notice.tone});
  for (const absl::string_view word : absl::StrSplit(notice.text, ' ')) {
    if (lines.back().text.size() + word.size() > kLongestCaption) lines.push_back({notice.tone});
    std::string& line = lines.back().text;
    absl::StrAppend(&line, line.empty() ? "" : " ", Shorten(std::string(word), kLongestCaption));
  }
}

std::vector<Notice> CaptionLines(const Scene& scene) {
  using enum Notice::Tone;
  const Design& design = scene.design;
  std::vector<Notice> lines;
  if (const std::size_t lost = scene.CountOf(LinkState::kLost); lost > 0) {
    lines.push_back({kAlarm, "Traffic lost on " + Count(lost, "link")});
  }
  if (scene.IsAlarming() && scene.CountExposed() > 0) {
    lines.push_back({kWarning, "Traffic exposed on " + Count(scene.CountExposed(), "link")});
  }
  for (const Notice& notice : scene.options.notices) AddWrapped(notice, lines);
  const bool with_unprotected = !design.unprotected.empty() || !scene.IsAlarming();
  lines.push_back(
      {kPlain,
       absl::StrCat(
           Count(design.rings.size(), "ring"), " · cost ", Amount(design.cost), " · lower bound ",
           Amount(design.lower_bound), " · ", scene.Quality(),
           with_unprotected ? " · " + Count(design.unprotected.size(), "unprotected link") : "")});
  if (scene.changes && scene.options.previous) {
    const std::vector<const Ring*>& earlier = scene.changes->earlier;
    lines.push_back(
        {kPlain, absl::StrCat(scene.options.draw_difference ? "Against the rings in service"
                                                            : "Since the previous design",
                              ", which cost ", Amount(scene.options.previous->cost), ": ",
                              Count(std::count(earlier.begin(), earlier.end(), nullptr), "ring"),
                              " added, ", scene.changes->removed.size(), " removed")});
  }
  AddWrapped({kPlain, absl::StrJoin(scene.options.notes, " · ")}, lines);
  return lines;
}

const char* FateOf(const Scene& scene, std::size_t ring) {
  if (!scene.changes) return "";
  if (ring >= scene.design.rings.size()) return ", goes";
  if (scene.changes->earlier[ring] == nullptr) return ", new";
  return scene.options.draw_difference ? ", stays" : "";
}

std::vector<KeyEntry> LegendEntries(const Scene& scene) {
  std::vector<KeyEntry> entries = MapKey(scene);
  for (std::size_t i = 0; i < scene.drawn_rings.size(); ++i) {
    const Ring& ring = scene.drawn_rings[i];
    entries.push_back(
        {RingSample(scene, i),
         absl::StrCat(Shorten(RingName(ring), kLongestRingName), ": cost ", Amount(ring.cost),
                      FateOf(scene, i), ring.degraded ? ", degraded" : "")});
  }
  return entries;
}

// Sets the entries in columns from `top` down, and returns where they end.
double AppendLegend(const std::vector<KeyEntry>& entries, double top, double width,
                    std::string& svg) {
  double column = 0;
  for (const KeyEntry& entry : entries) {
    column = std::max(column, kSampleWidth + TextWidth(entry.meaning) * kTextSize + 12);
  }
  const auto columns = static_cast<std::size_t>(std::max(1.0, width / std::max(column, 1.0)));
  double bottom = top;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (i % columns == 0) bottom += kLineHeight;
    absl::StrAppendFormat(
        &svg,
        R"svg(<g transform="translate(%.0f %.0f)">%s<text x="%g" y="11.5">%s</text></g>)svg"
        "\n",
        kPadding + column * (i % columns), bottom - kLineHeight, entries[i].sample, kSampleWidth,
        Escape(entries[i].meaning));
  }
  return bottom;
}

std::string Picture(const Scene& scene) {
  const Map map = DrawMap(scene);
  const std::string title = Shorten(scene.options.title, kLongestCaption);
  double width = std::max(map.bounds.width(), TextWidth(title) * kTitleSize * 1.1);
  double y = kPadding + kTitleSize;
  std::string body =
      absl::StrFormat(R"(<text x="%g" y="%g" font-size="%g" font-weight="bold">%s</text>)",
                      kPadding, y, kTitleSize, Escape(title));
  for (const auto& [tone, line] : CaptionLines(scene)) {
    y += kLineHeight;
    width = std::max(width, TextWidth(line) * kTextSize);
    absl::StrAppendFormat(&body, R"(<text x="%g" y="%g" fill="%s">%s</text>)", kPadding, y,
                          ColourOf(tone), Escape(line));
  }
  y += kPadding / 2;
  absl::StrAppendFormat(&body, "\n<g transform=\"translate(%.0f %.0f)\">\n%s</g>\n",
                        kPadding + (width - map.bounds.width()) / 2, y, map.elements);
  y = AppendLegend(LegendEntries(scene), y + map.bounds.height() + kPadding, width, body);

  const double full_width = width + 2 * kPadding;
  const double full_height = y + kPadding / 2;
  return absl::StrFormat(
      R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0f %.0f"
     font-family="%s" font-size="%g" fill="%s">
<title>%s</title>
<rect width="100%%" height="100%%" fill="#fff"/>
%s</svg>
)",
      full_width, full_height, full_width, full_height, kFontFamily, kTextSize, kInk, Escape(title),
      body);
}

}  // namespace
}  // namespace report

std::string RenderSvg(const Topology& topology, const Design& design,
                      const ReportOptions& options) {
  return report::Picture(report::Scene(topology, design, options));
}

}  // namespace ringsmith

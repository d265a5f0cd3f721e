// Draws a network and its rings. The same input always gives the same bytes.
#ifndef RINGSMITH_PLATFORM_REPORT_REPORT_H_
#define RINGSMITH_PLATFORM_REPORT_REPORT_H_

#include <optional>
#include <string>
#include <vector>

#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

// A link whose traffic is lost, or that one more cut can take down.
struct LinkAtRisk {
  std::string link{};
  std::string reason{};  // As the API names it.
  std::string ring{};    // The one that carries its traffic, or is meant to.
  bool lost = false;
};

// A sentence that the reader must not miss.
struct Notice {
  enum class Tone { kPlain, kWarning, kAlarm };

  Tone tone = Tone::kPlain;
  std::string text{};
};

struct ReportOptions {
  std::string title = "Protection rings";
  // Short lines under the title, such as "Design 7" or "Weights: column 'Load'".
  std::vector<std::string> notes{};
  RingRules rules{};
  // The design before this one, which may have been made for another topology. Rings are matched
  // by their links, not by their ids.
  std::optional<Design> previous{};
  // `previous` is in service, and the map is of the difference: it draws the rings that would go as
  // well, and those that stay in grey.
  bool draw_difference = false;
  // A link that is down counts as lost unless this names the ring that carries it.
  std::vector<LinkAtRisk> at_risk{};
  std::vector<Notice> notices{};
};

// One HTML page that needs no other file and no network. Parts of `design` that `topology` lacks
// are listed but not drawn.
std::string RenderHtml(const Topology& topology, const Design& design,
                       const ReportOptions& options = {});

// The map alone, with a caption and a legend, as an SVG file without script.
std::string RenderSvg(const Topology& topology, const Design& design,
                      const ReportOptions& options = {});

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_REPORT_REPORT_H_

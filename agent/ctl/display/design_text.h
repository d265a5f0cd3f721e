// Designs as text for people. Lines are broken to fit the terminal, and `most` limits each list.
#ifndef RINGSMITH_AGENT_CTL_DISPLAY_DESIGN_TEXT_H_
#define RINGSMITH_AGENT_CTL_DISPLAY_DESIGN_TEXT_H_

#include <cstddef>
#include <string>
#include <vector>

#include "ringsmith/v1/service.pb.h"
#include "solver/paper/methods.h"

namespace ringsmith::ctl {

using RingMessages = google::protobuf::RepeatedPtrField<v1::Ring>;

// "Design 4 for topology 3".
std::string DesignName(const v1::Design& design);
// The name, the cost and the bound, in one line. The design itself may come without its rings.
std::string DesignHeadline(const v1::Design& design, std::size_t ring_count);
std::string RingsText(const RingMessages& rings, std::size_t most);
// The links on no ring, by reason; "" if there are none.
std::string UnprotectedText(const v1::Design& design, std::size_t most);
// What the design alone tells of links that a ring passes but does not protect; may be "".
std::string WeakRingsText(const v1::Design& design);
std::string StatsText(const v1::SolveStats& stats);
// All of the above.
std::string DesignText(const v1::Design& design);

// "Against design 3: cost 10 -> 12, 1 ring added, 0 removed, 3 ADMs touched". A `heading` takes the
// place of the first three words.
std::string DiffHeadline(const v1::DesignDiff& diff, std::string heading = "");
// That, and the details.
std::string DiffText(const v1::DesignDiff& diff, std::size_t most, const std::string& heading = "");

// Says so if `design` has no limit on nodes, and one of `rings` is too large for common gear.
void NoteOversizedRings(const v1::Design& design, const RingMessages& rings);

std::string AdmText(const v1::AdmConfig& config);
std::string ComparisonText(const std::vector<ComparisonRow>& rows);
std::string SuggestionsText(const std::vector<v1::Suggestion>& suggestions);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_DISPLAY_DESIGN_TEXT_H_

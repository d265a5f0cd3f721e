// Turns chains of spans and amplifiers into links between the sites that have ADMs.
#ifndef RINGSMITH_PLATFORM_FORMATS_DRAFT_AMPLIFIERS_H_
#define RINGSMITH_PLATFORM_FORMATS_DRAFT_AMPLIFIERS_H_

#include <set>
#include <string>
#include <vector>

#include "platform/formats/draft/draft.h"

namespace ringsmith::formats {

// A chain becomes one link with the sum of its lengths, its largest weight and all its SRLGs, down
// if any span is. It has the id of its first span, counted from the end that sorts first.
//
// An amplifier is folded if it has two spans; with `one_way`, which is for use before directions
// are paired, only if one runs in and the other on. Those that are folded are added to `folded`.
void FoldAmplifiers(const std::set<std::string>& amplifiers, bool one_way,
                    std::vector<DraftLink>& links, std::set<std::string>& folded);

// Warns of the amplifiers that are left. A controller's line that stops at one has lost a span, and
// is left out with its amplifier.
void SettleUnfolded(const std::set<std::string>& amplifiers, Draft& draft,
                    std::set<std::string>& folded, Diagnostics& log);

// Drops each overlay that has a fibre between its ends. The fibre takes its values, as in
// AddValues.
void MergeOverlays(std::vector<DraftLink>& links);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_DRAFT_AMPLIFIERS_H_

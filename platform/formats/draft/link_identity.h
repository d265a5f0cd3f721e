// Decides which entries of a file are one link, and what each link is called. The outcome depends
// on the entries alone, never on their order.
#ifndef RINGSMITH_PLATFORM_FORMATS_DRAFT_LINK_IDENTITY_H_
#define RINGSMITH_PLATFORM_FORMATS_DRAFT_LINK_IDENTITY_H_

#include <vector>

#include "platform/formats/draft/draft.h"

namespace ringsmith::formats {

// Merges the two directions of each fibre. The merged link is the direction whose source sorts
// first, with the larger weight and length, the SRLGs of both, and down if either is.
void PairDirections(std::vector<DraftLink>& links);

// True if there are links, and pairing them as one-way links would leave none alone.
bool EveryLinkHasReverse(const std::vector<DraftLink>& links);

// Names each link that has no id after its ends: "A--B", or "A/1--B/7" with ports, with "#2" and so
// on for parallel links that nothing else tells apart.
void AssignLinkIds(std::vector<DraftLink>& links);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_DRAFT_LINK_IDENTITY_H_

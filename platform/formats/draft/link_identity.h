// Decides which entries of a file are one link, and what each link is called. The outcome depends
// on the entries alone, never on their order.
#ifndef RINGSMITH_PLATFORM_FORMATS_DRAFT_LINK_IDENTITY_H_
#define RINGSMITH_PLATFORM_FORMATS_DRAFT_LINK_IDENTITY_H_

#include <cstddef>
#include <string>
#include <vector>

#include "platform/formats/draft/draft.h"

namespace ringsmith::formats {

// The link's id or its ends, quoted, for a message.
std::string Mention(const DraftLink& link);

// Gives `link` the larger weight and length and the SRLGs of both, and makes it down if either is.
void AddValues(const DraftLink& other, DraftLink& link);

void EraseMarked(const std::vector<bool>& marked, std::vector<DraftLink>& links);

// Merges the two directions of each fibre by AddValues, into the one whose source sorts first.
// A direction that is alone is treated as its Direction says, with a warning.
void PairDirections(Draft& draft, Diagnostics& log);

// How many links would find a reverse if all were directed.
std::size_t CountReversed(const std::vector<DraftLink>& links);

// For each link, whether another joins the same two ports the other way round.
std::vector<bool> FindMirroredPorts(const std::vector<DraftLink>& links);

// Names each link that has no id after its ends: "A--B", or "A/1--B/7" with ports, with "#2" and so
// on for parallel links that nothing else tells apart.
void AssignLinkIds(std::vector<DraftLink>& links);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_DRAFT_LINK_IDENTITY_H_

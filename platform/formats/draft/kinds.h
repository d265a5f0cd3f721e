// What the words of a file say about its links and sites, and what follows from that.
#ifndef RINGSMITH_PLATFORM_FORMATS_DRAFT_KINDS_H_
#define RINGSMITH_PLATFORM_FORMATS_DRAFT_KINDS_H_

#include <string_view>

#include "platform/formats/draft/draft.h"

namespace ringsmith::formats {

// For a link type such as "LINKTYPE_VIRTUAL" or "cat6", the value of DraftLink::left_out; null for
// one that may be a fibre.
const char* NoFibreKind(std::string_view type);

// For a site's type, such as "ILA" or "OPTICAL_AMPLIFIER".
bool IsAmplifier(std::string_view type);

// Sets `down`, or for a word such as "planned" `left_out`. False if the word is not known.
bool ApplyStatus(std::string_view status, DraftLink& link);

// Removes the links that are marked `left_out` or have a management port, with a warning for each
// kind, and the nodes that have only such links.
void LeaveOutOtherKinds(Draft& draft, Diagnostics& log);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_DRAFT_KINDS_H_

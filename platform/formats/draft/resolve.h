// The rules that all formats share: node names, link identity, lengths and weights.
#ifndef RINGSMITH_PLATFORM_FORMATS_DRAFT_RESOLVE_H_
#define RINGSMITH_PLATFORM_FORMATS_DRAFT_RESOLVE_H_

#include "absl/status/statusor.h"
#include "platform/formats/draft/draft.h"

namespace ringsmith::formats {

// Fills all of the result but its format. Fails with every fault in the context's log, including
// those logged before the call.
absl::StatusOr<ReadResult> ResolveDraft(Draft draft, const Context& context);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_DRAFT_RESOLVE_H_

// Runs a template backward, as far as that can be done.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_INFER_RING_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_INFER_RING_H_

#include <string>

#include "platform/adm/netconf/model/ring_codec.h"
#include "platform/adm/node_config.h"

namespace ringsmith::netconf {

// Guesses the assignment that gave `entry` at `node`. It renders a ring of made-up values to learn
// where each of them lands, and reads the entry at those places. What the template leaves out stays
// empty, and nothing is marked as owned. Render the guess to learn whether it is right.
RingAssignment InferRing(const RingCodec& codec, const std::string& node, const std::string& id,
                         const RingEntry& entry);

// `ring` with the shares that `entry` has, or none where it has none.
RingAssignment WithSharesIn(const RingCodec& codec, RingAssignment ring, const RingEntry& entry);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_INFER_RING_H_

// Converts between the solver's types and the API's messages, for ringd and ringctl alike.
// Nothing is validated here.
#ifndef RINGSMITH_AGENT_API_CONVERT_H_
#define RINGSMITH_AGENT_API_CONVERT_H_

#include <cstdint>

#include "ringsmith/v1/design.pb.h"
#include "ringsmith/v1/topology.pb.h"
#include "solver/bill.h"
#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

// The largest message that ringd takes or sends.
inline constexpr int kMaxMessageBytes = 64 << 20;

v1::Node ToProto(const Node& node);
v1::Link ToProto(const Link& link);
v1::Topology ToProto(const Topology& topology, std::uint64_t version = 0);
v1::RingRules ToProto(const RingRules& rules);
// With no versions. Without its rings, it also lacks the parts of its bill that grow with them.
v1::Design ToProto(const Design& design, const Topology& topology, const RingRules& rules,
                   bool with_rings = true);
// All but the versions and `touched_nodes`.
v1::DesignDiff DiffToProto(const Design& from, const Topology& from_topology, const Design& to,
                           const Topology& to_topology);

Node FromProto(const v1::Node& node);
Link FromProto(const v1::Link& link);
Topology FromProto(const v1::Topology& topology);
RingRules FromProto(const v1::RingRules& rules);
Bill FromProto(const v1::Bill& bill);
// The message does not carry `next_ring_number`, so the result is for showing, not for planning.
Design FromProto(const v1::Design& design);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_API_CONVERT_H_

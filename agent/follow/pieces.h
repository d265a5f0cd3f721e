// Fetches an export that its server hands out in pieces: NetBox's pages, T-API's lists of links and
// of nodes, and ONOS's links and devices.
#ifndef RINGSMITH_AGENT_FOLLOW_PIECES_H_
#define RINGSMITH_AGENT_FOLLOW_PIECES_H_

#include "absl/status/statusor.h"
#include "platform/http/session.h"

namespace ringsmith::follow {

// All that the session's URL stands for, as one body that ReadTopology takes. Fails if a piece
// does.
absl::StatusOr<http::Response> FetchWhole(http::Session& session, http::Budget& budget);

}  // namespace ringsmith::follow

#endif  // RINGSMITH_AGENT_FOLLOW_PIECES_H_

// The answers to the calls that only read, as the API describes them.
#ifndef RINGSMITH_AGENT_DAEMON_REPLIES_QUERIES_H_
#define RINGSMITH_AGENT_DAEMON_REPLIES_QUERIES_H_

#include "absl/status/status.h"
#include "agent/daemon/agent.h"
#include "ringsmith/v1/service.pb.h"

namespace ringsmith {

absl::Status Answer(const Agent& agent, const v1::GetTopologyRequest& request,
                    v1::GetTopologyResponse& response);
absl::Status Answer(const Agent& agent, const v1::GetDesignRequest& request,
                    v1::GetDesignResponse& response);
absl::Status Answer(const Agent& agent, const v1::GetStatusRequest& request,
                    v1::GetStatusResponse& response);
absl::Status Answer(const Agent& agent, const v1::GetSourceRequest& request,
                    v1::GetSourceResponse& response);
absl::Status Answer(const Agent& agent, const v1::GetAdmConfigRequest& request,
                    v1::GetAdmConfigResponse& response);
absl::Status Answer(const Agent& agent, const v1::ListHistoryRequest& request,
                    v1::ListHistoryResponse& response);
absl::Status Answer(const Agent& agent, const v1::DiffDesignsRequest& request,
                    v1::DiffDesignsResponse& response);

// These block.
absl::Status Answer(const Agent& agent, const v1::PreviewRequest& request,
                    const Cancelled& cancelled, v1::PreviewResponse& response);
absl::Status Answer(const Agent& agent, const v1::WaitForPushRequest& request,
                    const Cancelled& cancelled, v1::WaitForPushResponse& response);
absl::Status Answer(Agent& agent, const v1::CheckDeviceRequest& request,
                    v1::CheckDeviceResponse& response);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_REPLIES_QUERIES_H_

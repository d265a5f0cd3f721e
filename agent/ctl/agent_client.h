// ringctl's connection to ringd.
#ifndef RINGSMITH_AGENT_CTL_AGENT_CLIENT_H_
#define RINGSMITH_AGENT_CTL_AGENT_CLIENT_H_

#include <functional>
#include <memory>
#include <stop_token>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "agent/ctl/arguments.h"
#include "ringsmith/v1/service.pb.h"

namespace ringsmith::ctl {

// Connects at the first call. Errors are worded for the user; those of the connection name the
// address. Calls that wait for the planner have no deadline unless the user gave one; the others
// have a minute. Not thread-safe.
class AgentClient {
 public:
  explicit AgentClient(ConnectionArguments arguments);
  ~AgentClient();

  const std::string& address() const;

  absl::StatusOr<v1::ApplyChangesResponse> Call(const v1::ApplyChangesRequest& request);
  absl::StatusOr<v1::ReplaceTopologyResponse> Call(const v1::ReplaceTopologyRequest& request);
  absl::StatusOr<v1::ReplanResponse> Call(const v1::ReplanRequest& request);
  absl::StatusOr<v1::RollbackDesignResponse> Call(const v1::RollbackDesignRequest& request);
  absl::StatusOr<v1::ApproveDesignResponse> Call(const v1::ApproveDesignRequest& request);
  absl::StatusOr<v1::RejectDesignResponse> Call(const v1::RejectDesignRequest& request);
  absl::StatusOr<v1::PinRingResponse> Call(const v1::PinRingRequest& request);
  absl::StatusOr<v1::PauseDevicesResponse> Call(const v1::PauseDevicesRequest& request);
  absl::StatusOr<v1::ResumeDevicesResponse> Call(const v1::ResumeDevicesRequest& request);
  absl::StatusOr<v1::ReportSourceResponse> Call(const v1::ReportSourceRequest& request);
  absl::StatusOr<v1::GetSourceResponse> Call(const v1::GetSourceRequest& request);
  absl::StatusOr<v1::CheckDeviceResponse> Call(const v1::CheckDeviceRequest& request);
  absl::StatusOr<v1::PreviewResponse> Call(const v1::PreviewRequest& request);
  absl::StatusOr<v1::WaitForPushResponse> Call(const v1::WaitForPushRequest& request);
  absl::StatusOr<v1::GetTopologyResponse> Call(const v1::GetTopologyRequest& request);
  absl::StatusOr<v1::GetDesignResponse> Call(const v1::GetDesignRequest& request);
  absl::StatusOr<v1::GetStatusResponse> Call(const v1::GetStatusRequest& request);
  absl::StatusOr<v1::GetAdmConfigResponse> Call(const v1::GetAdmConfigRequest& request);
  absl::StatusOr<v1::ListHistoryResponse> Call(const v1::ListHistoryRequest& request);
  absl::StatusOr<v1::DiffDesignsResponse> Call(const v1::DiffDesignsRequest& request);

  // Hands each design to `take` until that returns false or a stop is requested. Any other end of
  // the stream is an error.
  absl::Status Watch(const std::function<bool(const v1::WatchDesignsResponse&)>& take,
                     const std::stop_token& stop);

  // Hands each message to `take`, until the stream ends or a stop is requested.
  absl::Status Suggest(const v1::SuggestLinksRequest& request,
                       const std::function<void(const v1::SuggestLinksResponse&)>& take,
                       const std::stop_token& stop);

  // An agent ignores the fields of a request that it does not know. This fails, naming `option`,
  // for one that is too old for adoption, offers and the guard.
  absl::Status RequireSupportFor(const std::string& option);

  // The bytes of the state database.
  absl::StatusOr<std::string> Backup();

 private:
  class Connection;
  std::unique_ptr<Connection> connection_;
};

// Adds a line of advice to an error with that code. The agent's own words name no command.
absl::Status WithHint(const absl::Status& status, absl::StatusCode code, const std::string& hint);
// That, for a call that names a design.
absl::Status WithHistoryHint(const absl::Status& status);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_AGENT_CLIENT_H_

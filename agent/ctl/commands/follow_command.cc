// ringctl follow: gives a Follower the connection to the agent, and prints what it does.
#include <algorithm>
#include <csignal>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "agent/ctl/agent_client.h"
#include "agent/ctl/commands/change_sender.h"
#include "agent/ctl/commands/commands.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/display/topology_text.h"
#include "agent/ctl/terminal.h"
#include "agent/follow/follower.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::ctl {
namespace {

class ReconnectingAgent : public follow::AgentApi {
 public:
  explicit ReconnectingAgent(const ConnectionArguments& connection) : connection_(connection) {}

  absl::StatusOr<v1::GetStatusResponse> GetStatus() override {
    return Call(v1::GetStatusRequest());
  }
  absl::StatusOr<v1::GetTopologyResponse> GetTopology() override {
    return Call(v1::GetTopologyRequest());
  }
  absl::StatusOr<v1::GetSourceResponse> GetSource(const v1::GetSourceRequest& request) override {
    return Call(request);
  }
  absl::StatusOr<v1::ApplyChangesResponse> Apply(const v1::ApplyChangesRequest& batch) override {
    return Call(batch);
  }
  absl::StatusOr<v1::ReportSourceResponse> Report(const v1::ReportSourceRequest& report) override {
    return Call(report);
  }

 private:
  // A channel that has failed waits up to two minutes to try again, and keeps its old certificates.
  template <typename Request>
  auto Call(const Request& request) -> decltype(std::declval<AgentClient&>().Call(request)) {
    if (!client_) client_.emplace(connection_);
    auto response = client_->Call(request);
    if (absl::IsUnavailable(response.status()) || absl::IsDeadlineExceeded(response.status())) {
      client_.reset();
    }
    return response;
  }

  const ConnectionArguments& connection_;
  std::optional<AgentClient> client_;
};

class Printer : public follow::Listener {
 public:
  explicit Printer(bool json) : json_(json) {}

  void Updated(const v1::UpdateResult& result) override {
    // The network is followed whether or not anyone reads this.
    Print(json_ ? ToJsonLine(result) : UpdateText(result)).IgnoreError();
    for (const std::string& reason : result.losses().reasons()) Warn(reason);
    for (const std::string& line : result.warnings().lines()) Warn(line);
    if (result.held()) Note("The guard holds this back; 'ringctl status' names the proposal.");
  }
  void Warned(const std::string& warning) override { Warn(warning); }
  void Noted(const std::string& note) override { Note(note); }

 private:
  const bool json_;
};

absl::Status Forget(const Arguments& arguments) {
  const std::string& name = arguments.forgotten_source;
  AgentClient agent(arguments.connection);
  RINGSMITH_ASSIGN_OR_RETURN(const v1::GetStatusResponse reply, agent.Call(v1::GetStatusRequest()));
  std::vector<std::string> names;
  for (const v1::Source& source : reply.status().sources()) names.push_back(source.name());
  if (std::find(names.begin(), names.end(), name) == names.end()) {
    return absl::NotFoundError(absl::StrCat("the agent has no source ", Quote(name), "; it has ",
                                            names.empty() ? "none" : QuoteSome(names)));
  }
  v1::GetSourceRequest question;
  question.set_name(name);
  RINGSMITH_ASSIGN_OR_RETURN(const v1::GetSourceResponse source, agent.Call(question));
  const std::vector<std::string> cuts(source.marked_links().begin(), source.marked_links().end());
  if (!cuts.empty() && !arguments.force) {
    return absl::FailedPreconditionError(absl::StrCat(
        "source ", Quote(name), " marks ", QuoteSome(cuts), " as down, and that would ",
        "be forgotten too; keep what is still cut with 'link down', then add --force"));
  }
  v1::ReportSourceRequest report;
  report.set_name(name);
  report.set_forget(true);
  RINGSMITH_RETURN_IF_ERROR(agent.Call(report).status());
  return Print(arguments.json ? ToJson(source)
                              : absl::StrCat("Forgot ", Quote(name), "; its links stay\n"));
}

}  // namespace

absl::Status RunFollow(const Arguments& arguments) {
  if (!arguments.forgotten_source.empty()) return Forget(arguments);
  follow::Options options = arguments.follow;
  options.force = arguments.force;
  RINGSMITH_ASSIGN_OR_RETURN(http::Session session,
                             http::Session::Open(arguments.input_path, options.access));
  std::signal(SIGPIPE, SIG_IGN);  // OpenSSL raises it when a server has hung up.
  ReconnectingAgent agent(arguments.connection);
  Printer printer(arguments.json);
  follow::Follower follower(follow::Feed(std::move(session), arguments.read, options), options,
                            agent, printer);
  if (arguments.change.dry_run) {
    RINGSMITH_ASSIGN_OR_RETURN(v1::ApplyChangesRequest batch, follower.Preview({}));
    return SendChange(arguments, std::move(batch));
  }
  const InterruptWatch watch;
  return follower.Run(watch.token());
}

}  // namespace ringsmith::ctl

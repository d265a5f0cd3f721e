#include "agent/daemon/service.h"

#include <algorithm>
#include <atomic>
#include <thread>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/daemon/bounded_queue.h"
#include "agent/daemon/status.h"
#include "agent/daemon/views.h"
#include "ringsmith/v1/service.grpc.pb.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

using grpc::ServerContext;

// A stream is not read further while this many of its batches are unanswered.
constexpr std::size_t kStreamWindow = 64;
constexpr std::size_t kBackupPieceBytes = 1 << 20;
// Clients drop a status whose metadata passes 8 KiB, and would show a misleading one in its place.
constexpr std::size_t kMaxStatusWireBytes = 6500;

std::string FitStatusMessage(const std::string& message) {
  std::size_t wire_bytes = 0;
  std::size_t end = 0;
  for (; end < message.size() && wire_bytes < kMaxStatusWireBytes; ++end) {
    const unsigned char byte = message[end];
    wire_bytes += byte < ' ' || byte > '~' || byte == '%' ? 3 : 1;  // Percent-encoded.
  }
  if (end == message.size()) return message;
  if (const std::size_t line_end = message.rfind('\n', end); line_end != std::string::npos) {
    const auto lines = std::count(message.begin() + line_end, message.end(), '\n');
    return absl::StrCat(message.substr(0, line_end), "\nand ", lines, " more lines");
  }
  while ((message[end] & 0xC0) == 0x80) --end;  // Not within a character.
  return message.substr(0, end) + "...";
}

grpc::Status ToGrpc(const absl::Status& status) {
  return {static_cast<grpc::StatusCode>(status.code()),
          FitStatusMessage(ValidUtf8(std::string(status.message())))};
}

Cancelled CancelledOf(const ServerContext* context) {
  return [context] { return context->IsCancelled(); };
}

// Counts open calls of one kind, and refuses those past its limit.
class CallLimit {
 public:
  CallLimit(int most, const char* kind) : most_(most), kind_(kind) {}

  absl::Status Run(const std::function<absl::Status()>& call) {
    const absl::Cleanup leave = [&] { --open_; };
    if (++open_ <= most_) return call();
    return absl::ResourceExhaustedError(absl::StrCat("too many ", kind_, " are open (the limit is ",
                                                     most_, "); close some, or try later"));
  }

 private:
  const int most_;
  const char* const kind_;
  std::atomic<int> open_ = 0;
};

class Service final : public v1::RingService::Service {
 public:
  Service(Agent& agent, Roles roles) : agent_(agent), roles_(std::move(roles)) {}

  grpc::Status ApplyChanges(ServerContext* context, const v1::ApplyChangesRequest* request,
                            v1::ApplyChangesResponse* response) override {
    return Commit(context, *request, *response);
  }

  grpc::Status ReplaceTopology(ServerContext* context, const v1::ReplaceTopologyRequest* request,
                               v1::ReplaceTopologyResponse* response) override {
    return Commit(context, *request, *response);
  }

  // This thread reads and another answers, so that one stream can fill a group commit.
  grpc::Status StreamChanges(ServerContext* context,
                             grpc::ServerReaderWriter<v1::StreamChangesResponse,
                                                      v1::StreamChangesRequest>* stream) override {
    return Write(context, [&](const std::string& actor) {
      return long_calls_.Run([&] {
        BoundedQueue<std::pair<std::string, std::future<Ledger::Answer>>> owed(kStreamWindow);
        const std::jthread answerer([&] {
          while (auto next = owed.Pop()) stream->Write(Ack(next->first, next->second.get()));
        });
        for (v1::StreamChangesRequest request; stream->Read(&request);) {
          std::string id = request.batch().request_id();
          owed.Push(
              {std::move(id), agent_.ledger().Submit(std::move(*request.mutable_batch()), actor)});
        }
        owed.Close();
        return absl::OkStatus();
      });
    });
  }

  grpc::Status Replan(ServerContext* context, const v1::ReplanRequest* request,
                      v1::ReplanResponse* response) override {
    return Redesign(context, *response->mutable_design(), [&](const std::string& actor) {
      return agent_.Replan(request->cold(), actor);
    });
  }

  grpc::Status RollbackDesign(ServerContext* context, const v1::RollbackDesignRequest* request,
                              v1::RollbackDesignResponse* response) override {
    return Redesign(context, *response->mutable_design(), [&](const std::string& actor) {
      return agent_.Rollback(request->version(), actor);
    });
  }

  grpc::Status ApproveDesign(ServerContext* context, const v1::ApproveDesignRequest* request,
                             v1::ApproveDesignResponse* response) override {
    return Redesign(context, *response->mutable_design(), [&](const std::string& actor) {
      return agent_.Approve(request->version(), actor);
    });
  }

  grpc::Status Preview(ServerContext* context, const v1::PreviewRequest* request,
                       v1::PreviewResponse* response) override {
    return ReadUnder(heavy_calls_, context, [&] {
      const auto preview = InTurn([&] { return agent_.Preview(*request, CancelledOf(context)); });
      return Describe(preview, *response);
    });
  }

  grpc::Status WaitForPush(ServerContext* context, const v1::WaitForPushRequest* request,
                           v1::WaitForPushResponse* response) override {
    return ReadUnder(long_calls_, context, [&] {
      return Describe(agent_.WaitForPush(*request, CancelledOf(context)), *response);
    });
  }

  // Holds no queue: while Write blocks on a slow client, designs pass it by.
  grpc::Status WatchDesigns(ServerContext* context, const v1::WatchDesignsRequest*,
                            grpc::ServerWriter<v1::WatchDesignsResponse>* stream) override {
    return ReadUnder(long_calls_, context, [&] {
      Transition step;
      v1::WatchDesignsResponse response;
      do {
        RINGSMITH_ASSIGN_OR_RETURN(DesignPtr next,
                                   agent_.WaitForNext(step.to, CancelledOf(context)));
        if (step.to && step.to->header.version != next->header.version) step.from = step.to;
        step.to = std::move(next);
        RINGSMITH_RETURN_IF_ERROR(Describe(step, response));
      } while (stream->Write(response));
      return absl::OkStatus();
    });
  }

  grpc::Status GetTopology(ServerContext* context, const v1::GetTopologyRequest*,
                           v1::GetTopologyResponse* response) override {
    return Read(context, [&] {
      const std::shared_ptr<const NetworkView> network = agent_.ledger().Current();
      *response->mutable_topology() = ToProto(network->topology, network->version);
      return absl::OkStatus();
    });
  }

  grpc::Status GetDesign(ServerContext* context, const v1::GetDesignRequest* request,
                         v1::GetDesignResponse* response) override {
    return Read(context, [&] {
      RINGSMITH_ASSIGN_OR_RETURN(const DesignPtr record, NewestOr(request->version()));
      *response->mutable_design() = DesignMessage(*record);
      response->set_previous_version(record->header.previous_version);
      if (request->with_topology()) {
        *response->mutable_topology() = ToProto(record->topology, record->header.topology_version);
      }
      return absl::OkStatus();
    });
  }

  grpc::Status GetStatus(ServerContext* context, const v1::GetStatusRequest*,
                         v1::GetStatusResponse* response) override {
    return Read(context, [&] {
      *response->mutable_status() = StatusOf(agent_);
      return absl::OkStatus();
    });
  }

  grpc::Status GetAdmConfig(ServerContext* context, const v1::GetAdmConfigRequest* request,
                            v1::GetAdmConfigResponse* response) override {
    return Read(context, [&] {
      const DesignPtr active = agent_.state().active;
      const NetworkConfig configs = ConfigureNetwork(active->topology, active->design);
      const auto config = configs.find(request->node());
      if (config == configs.end()) {
        return absl::NotFoundError(absl::StrCat("the design in service has no node ",
                                                Quote(request->node()),
                                                "; 'ringctl status' lists its devices"));
      }
      *response->mutable_config() = AdmMessage(config->second);
      response->set_design_version(active->header.version);
      return absl::OkStatus();
    });
  }

  grpc::Status ListHistory(ServerContext* context, const v1::ListHistoryRequest* request,
                           v1::ListHistoryResponse* response) override {
    return Read(context, [&] {
      RINGSMITH_ASSIGN_OR_RETURN(std::vector<DesignHeader> headers, agent_.store().History());
      if (request->limit() > 0 && request->limit() < headers.size()) {
        headers.resize(request->limit());
      }
      for (v1::HistoryEntry& entry : HistoryMessages(headers)) {
        *response->add_entries() = std::move(entry);
      }
      return absl::OkStatus();
    });
  }

  grpc::Status DiffDesigns(ServerContext* context, const v1::DiffDesignsRequest* request,
                           v1::DiffDesignsResponse* response) override {
    return Read(context, [&] {
      RINGSMITH_ASSIGN_OR_RETURN(const DesignPtr to, NewestOr(request->to_version()));
      const std::uint64_t from_version =
          request->from_version() > 0 ? request->from_version() : to->header.previous_version;
      RINGSMITH_ASSIGN_OR_RETURN(const DesignPtr from, agent_.FindDesign(from_version));
      *response->mutable_diff() = DiffMessage(*from, *to);
      return absl::OkStatus();
    });
  }

  grpc::Status Backup(ServerContext* context, const v1::BackupRequest*,
                      grpc::ServerWriter<v1::BackupResponse>* stream) override {
    return ReadUnder(heavy_calls_, context, [&] {
      RINGSMITH_ASSIGN_OR_RETURN(const std::string bytes,
                                 InTurn([&] { return agent_.store().Backup(); }));
      v1::BackupResponse piece;
      for (std::size_t start = 0; start < bytes.size(); start += kBackupPieceBytes) {
        piece.set_data(bytes.substr(start, kBackupPieceBytes));
        if (!stream->Write(piece)) return absl::CancelledError("the caller has gone away");
      }
      return absl::OkStatus();
    });
  }

 private:
  using Call = std::function<absl::Status()>;

  grpc::Status Read(const ServerContext* context, const Call& call) const {
    const absl::Status allowed = Authorize(*context, roles_, Need::kRead).status();
    return ToGrpc(allowed.ok() ? call() : allowed);
  }

  grpc::Status ReadUnder(CallLimit& limit, const ServerContext* context, const Call& call) const {
    return Read(context, [&] { return limit.Run(call); });
  }

  grpc::Status Write(const ServerContext* context,
                     const std::function<absl::Status(const std::string& actor)>& call) const {
    const absl::StatusOr<std::string> actor = Authorize(*context, roles_, Need::kWrite);
    return ToGrpc(actor.ok() ? call(*actor) : actor.status());
  }

  template <typename Request, typename Response>
  grpc::Status Commit(const ServerContext* context, const Request& request, Response& response) {
    return Write(context, [&](const std::string& actor) {
      RINGSMITH_ASSIGN_OR_RETURN(*response.mutable_result(),
                                 agent_.ledger().Submit(request, actor).get());
      return absl::OkStatus();
    });
  }

  grpc::Status Redesign(const ServerContext* context, v1::Design& result,
                        const std::function<absl::StatusOr<DesignPtr>(const std::string&)>& make) {
    return Write(context, [&](const std::string& actor) {
      return long_calls_.Run([&] {
        RINGSMITH_ASSIGN_OR_RETURN(const DesignPtr record, make(actor));
        result = DesignMessage(*record);
        return absl::OkStatus();
      });
    });
  }

  template <typename Work>
  std::invoke_result_t<Work> InTurn(const Work& work) {
    turns_.Push(true);
    const absl::Cleanup release = [&] { turns_.Pop(); };
    return work();
  }

  template <typename Response>
  static absl::Status Describe(const absl::StatusOr<Transition>& step, Response& response) {
    if (!step.ok()) return step.status();
    *response.mutable_design() = DesignMessage(*step->to);
    if (step->from) *response.mutable_diff() = DiffMessage(*step->from, *step->to);
    return absl::OkStatus();
  }

  static v1::StreamChangesResponse Ack(const std::string& id, const Ledger::Answer& answer) {
    v1::StreamChangesResponse ack;
    ack.set_request_id(id);
    ack.set_code(static_cast<int>(answer.status().code()));
    ack.set_message(ValidUtf8(std::string(answer.status().message())));
    if (answer.ok()) *ack.mutable_result() = *answer;
    return ack;
  }

  absl::StatusOr<DesignPtr> NewestOr(std::uint64_t version) const {
    return version == 0 ? agent_.state().newest : agent_.FindDesign(version);
  }

  Agent& agent_;
  const Roles roles_;
  CallLimit long_calls_{kMaxLongCalls, "streams and waiting calls"};
  CallLimit heavy_calls_{kMaxHeavyCalls, "dry runs and backups"};
  BoundedQueue<bool> turns_{kHeavyCallsRunning};  // One item per heavy call that runs.
};

}  // namespace

std::unique_ptr<grpc::Service> MakeService(Agent& agent, Roles roles) {
  return std::make_unique<Service>(agent, std::move(roles));
}

}  // namespace ringsmith

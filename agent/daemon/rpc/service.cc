#include "agent/daemon/rpc/service.h"

#include <algorithm>
#include <atomic>
#include <thread>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "agent/daemon/replies/messages.h"
#include "agent/daemon/replies/queries.h"
#include "agent/daemon/rpc/bounded_queue.h"
#include "ringsmith/v1/service.grpc.pb.h"
#include "solver/base/quoting.h"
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

v1::StreamChangesResponse Ack(const std::string& id, const TopologyLog::Answer& answer) {
  v1::StreamChangesResponse ack;
  ack.set_request_id(id);
  ack.set_code(static_cast<int>(answer.status().code()));
  ack.set_message(ValidUtf8(std::string(answer.status().message())));
  if (answer.ok()) *ack.mutable_result() = ResultMessage(*answer);
  return ack;
}

// Checks each call's role and limit, and hands it to the part of the agent that answers it.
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
    return WriteUnder(update_streams_, context, [&](const std::string& actor) {
      BoundedQueue<std::pair<std::string, std::future<TopologyLog::Answer>>> owed(kStreamWindow);
      const std::jthread answerer([&] {
        while (auto next = owed.Pop()) stream->Write(Ack(next->first, next->second.get()));
      });
      for (v1::StreamChangesRequest request; stream->Read(&request);) {
        std::string id = request.batch().request_id();
        owed.Push(
            {std::move(id), agent_.Submit(std::move(*request.mutable_batch()), actor, nullptr)});
      }
      owed.Close();
      return absl::OkStatus();
    });
  }

  grpc::Status Replan(ServerContext* context, const v1::ReplanRequest* request,
                      v1::ReplanResponse* response) override {
    return Redesign(context, *response, [&](const std::string& actor) -> absl::StatusOr<DesignPtr> {
      RINGSMITH_ASSIGN_OR_RETURN(const ReplanChoices choices, ChoicesOf(*request));
      return agent_.planning().Replan(choices, actor);
    });
  }

  grpc::Status RollbackDesign(ServerContext* context, const v1::RollbackDesignRequest* request,
                              v1::RollbackDesignResponse* response) override {
    return Redesign(context, *response, [&](const std::string& actor) {
      return agent_.planning().Rollback(request->version(), actor);
    });
  }

  grpc::Status ApproveDesign(ServerContext* context, const v1::ApproveDesignRequest* request,
                             v1::ApproveDesignResponse* response) override {
    return Redesign(context, *response, [&](const std::string& actor) {
      return agent_.planning().Approve(request->version(), actor);
    });
  }

  grpc::Status RejectDesign(ServerContext* context, const v1::RejectDesignRequest* request,
                            v1::RejectDesignResponse* response) override {
    return Redesign(context, *response, [&](const std::string& actor) {
      return agent_.planning().Reject(request->version(), actor);
    });
  }

  grpc::Status PinRing(ServerContext* context, const v1::PinRingRequest* request,
                       v1::PinRingResponse* response) override {
    return Redesign(context, *response, [&](const std::string& actor) {
      return agent_.planning().Pin(request->ring(), request->pinned(), actor);
    });
  }

  grpc::Status PauseDevices(ServerContext* context, const v1::PauseDevicesRequest*,
                            v1::PauseDevicesResponse* response) override {
    return WriteUnder(waits_, context, [&](const std::string& actor) {
      RINGSMITH_ASSIGN_OR_RETURN(const Pause pause,
                                 agent_.devices().PauseWrites(actor, CancelledOf(context)));
      *response->mutable_pause() = PauseMessage(pause);
      return absl::OkStatus();
    });
  }

  grpc::Status ResumeDevices(ServerContext* context, const v1::ResumeDevicesRequest*,
                             v1::ResumeDevicesResponse* response) override {
    return Write(context, [&](const std::string& actor) {
      RINGSMITH_ASSIGN_OR_RETURN(const bool was_paused, agent_.devices().ResumeWrites(actor));
      response->set_was_paused(was_paused);
      return absl::OkStatus();
    });
  }

  grpc::Status ReportSource(ServerContext* context, const v1::ReportSourceRequest* request,
                            v1::ReportSourceResponse* response) override {
    return Write(context, [&](const std::string& actor) {
      RINGSMITH_RETURN_IF_ERROR(agent_.sources().Report(*request, actor));
      response->set_topology_version(agent_.topology().version());
      return absl::OkStatus();
    });
  }

  grpc::Status Preview(ServerContext* context, const v1::PreviewRequest* request,
                       v1::PreviewResponse* response) override {
    return ReadInTurn(context,
                      [&] { return Answer(agent_, *request, CancelledOf(context), *response); });
  }

  grpc::Status SuggestLinks(ServerContext* context, const v1::SuggestLinksRequest* request,
                            grpc::ServerWriter<v1::SuggestLinksResponse>* stream) override {
    // It gives up its turn while it writes, so that dry runs and backups get in between.
    const auto send = [&](const v1::SuggestLinksResponse& response) {
      turns_.Pop();
      const bool sent = stream->Write(response);
      turns_.Push(true);
      return sent;
    };
    return ReadInTurn(
        context, [&] { return agent_.previewer().Suggest(*request, send, CancelledOf(context)); });
  }

  grpc::Status CheckDevice(ServerContext* context, const v1::CheckDeviceRequest* request,
                           v1::CheckDeviceResponse* response) override {
    // It logs in to the device and may lock it for a moment, which is more than a reader may do.
    return WriteUnder(heavy_calls_, context,
                      [&](const std::string&) { return Answer(agent_, *request, *response); });
  }

  grpc::Status WaitForPush(ServerContext* context, const v1::WaitForPushRequest* request,
                           v1::WaitForPushResponse* response) override {
    return ReadUnder(waits_, context,
                     [&] { return Answer(agent_, *request, CancelledOf(context), *response); });
  }

  // Holds no queue: while Write blocks on a slow client, designs pass it by.
  grpc::Status WatchDesigns(ServerContext* context, const v1::WatchDesignsRequest*,
                            grpc::ServerWriter<v1::WatchDesignsResponse>* stream) override {
    return ReadUnder(watchers_, context, [&] {
      Transition step;
      v1::WatchDesignsResponse response;
      do {
        RINGSMITH_ASSIGN_OR_RETURN(DesignPtr next,
                                   agent_.waiter().WaitForNext(step.to, CancelledOf(context)));
        if (step.to && step.to->header.version != next->header.version) step.from = step.to;
        step.to = std::move(next);
        *response.mutable_design() = DesignMessage(*step.to);
        if (step.from) *response.mutable_diff() = DiffMessage(*step.from, *step.to);
      } while (stream->Write(response));
      return absl::OkStatus();
    });
  }

  grpc::Status GetTopology(ServerContext* context, const v1::GetTopologyRequest* request,
                           v1::GetTopologyResponse* response) override {
    return Query(context, *request, *response);
  }

  grpc::Status GetDesign(ServerContext* context, const v1::GetDesignRequest* request,
                         v1::GetDesignResponse* response) override {
    return Query(context, *request, *response);
  }

  grpc::Status GetStatus(ServerContext* context, const v1::GetStatusRequest* request,
                         v1::GetStatusResponse* response) override {
    return Query(context, *request, *response);
  }

  grpc::Status GetSource(ServerContext* context, const v1::GetSourceRequest* request,
                         v1::GetSourceResponse* response) override {
    return Query(context, *request, *response);
  }

  grpc::Status GetAdmConfig(ServerContext* context, const v1::GetAdmConfigRequest* request,
                            v1::GetAdmConfigResponse* response) override {
    return Query(context, *request, *response);
  }

  grpc::Status ListHistory(ServerContext* context, const v1::ListHistoryRequest* request,
                           v1::ListHistoryResponse* response) override {
    return Query(context, *request, *response);
  }

  grpc::Status DiffDesigns(ServerContext* context, const v1::DiffDesignsRequest* request,
                           v1::DiffDesignsResponse* response) override {
    return Query(context, *request, *response);
  }

  grpc::Status Backup(ServerContext* context, const v1::BackupRequest*,
                      grpc::ServerWriter<v1::BackupResponse>* stream) override {
    return ReadUnder(heavy_calls_, context, [&] {
      RINGSMITH_ASSIGN_OR_RETURN(const std::string bytes, InTurn([&] { return agent_.Backup(); }));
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
  using CallAs = std::function<absl::Status(const std::string& actor)>;

  grpc::Status Read(const ServerContext* context, const Call& call) const {
    const absl::Status allowed = Authorize(*context, roles_, Need::kRead).status();
    return ToGrpc(allowed.ok() ? call() : allowed);
  }

  grpc::Status ReadUnder(CallLimit& limit, const ServerContext* context, const Call& call) const {
    return Read(context, [&] { return limit.Run(call); });
  }

  grpc::Status ReadInTurn(const ServerContext* context, const Call& call) {
    return ReadUnder(heavy_calls_, context, [&] { return InTurn(call); });
  }

  template <typename Request, typename Response>
  grpc::Status Query(const ServerContext* context, const Request& request,
                     Response& response) const {
    return Read(context, [&] { return Answer(agent_, request, response); });
  }

  grpc::Status Write(const ServerContext* context, const CallAs& call) const {
    const absl::StatusOr<std::string> actor = Authorize(*context, roles_, Need::kWrite);
    return ToGrpc(actor.ok() ? call(*actor) : actor.status());
  }

  grpc::Status WriteUnder(CallLimit& limit, const ServerContext* context,
                          const CallAs& call) const {
    return Write(context,
                 [&](const std::string& actor) { return limit.Run([&] { return call(actor); }); });
  }

  template <typename Request, typename Response>
  grpc::Status Commit(const ServerContext* context, const Request& request, Response& response) {
    return Write(context, [&](const std::string& actor) {
      RINGSMITH_ASSIGN_OR_RETURN(const UpdateAnswer answer,
                                 agent_.Submit(request, actor, CancelledOf(context)).get());
      *response.mutable_result() = ResultMessage(answer);
      return absl::OkStatus();
    });
  }

  template <typename Response>
  grpc::Status Redesign(const ServerContext* context, Response& response,
                        const std::function<absl::StatusOr<DesignPtr>(const std::string&)>& make) {
    return WriteUnder(waits_, context, [&](const std::string& actor) {
      RINGSMITH_ASSIGN_OR_RETURN(const DesignPtr record, make(actor));
      *response.mutable_design() = DesignMessage(*record);
      return absl::OkStatus();
    });
  }

  template <typename Work>
  std::invoke_result_t<Work> InTurn(const Work& work) {
    turns_.Push(true);
    const absl::Cleanup release = [&] { turns_.Pop(); };
    return work();
  }

  Agent& agent_;
  const Roles roles_;
  CallLimit watchers_{kMaxLongCalls, "watchers"};
  CallLimit update_streams_{kMaxLongCalls, "streams of updates"};
  CallLimit waits_{kMaxLongCalls, "waiting calls"};
  CallLimit heavy_calls_{kMaxHeavyCalls, "dry runs, checks and backups"};
  BoundedQueue<bool> turns_{kHeavyCallsRunning};  // One item per heavy call that runs.
};

}  // namespace

std::unique_ptr<grpc::Service> MakeService(Agent& agent, Roles roles) {
  return std::make_unique<Service>(agent, std::move(roles));
}

}  // namespace ringsmith

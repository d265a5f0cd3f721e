#include "agent/daemon/agent.h"

#include <utility>

#include "agent/daemon/guard/update_guard.h"
#include "agent/daemon/planning/adoption.h"
#include "agent/daemon/topology/port_marks.h"
#include "platform/system/log.h"
#include "platform/system/posix.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

// In the database, so that a backup holds them.
class StoredDeviceNotes final : public DeviceNotes {
 public:
  explicit StoredDeviceNotes(Store& store) : store_(store) {}

  absl::StatusOr<std::string> Get(const std::string& node) override {
    return store_.GetNote(kPrefix + node);
  }
  absl::Status Put(const std::string& node, const std::string& text) override {
    return store_.PutNote(kPrefix + node, text);
  }

 private:
  static constexpr char kPrefix[] = "device/";

  Store& store_;
};

}  // namespace

struct Agent::Loaded {
  StoredState state;
  std::vector<SourceRecord> sources;
  std::unique_ptr<DeviceNotes> device_notes;
  std::unique_ptr<AdmFleet> fleet;
};

absl::StatusOr<std::unique_ptr<Agent>> Agent::Open(AgentOptions options, AgentWorld world) {
  Loaded loaded;
  RINGSMITH_ASSIGN_OR_RETURN(loaded.state, world.store->Load());
  RINGSMITH_ASSIGN_OR_RETURN(loaded.sources, SourceRegistry::Load(*world.store));
  loaded.device_notes = std::make_unique<StoredDeviceNotes>(*world.store);
  RINGSMITH_ASSIGN_OR_RETURN(loaded.fleet, world.make_fleet(*loaded.device_notes));
  std::unique_ptr<Agent> agent(new Agent(std::move(options), std::move(world), std::move(loaded)));
  RINGSMITH_RETURN_IF_ERROR(agent->devices_.Load());
  RINGSMITH_RETURN_IF_ERROR(
      agent->start_guard_.Judge(agent->designs_.current(), agent->netconf_nodes_, agent->options_));
  return agent;
}

Agent::Agent(AgentOptions options, AgentWorld world, Loaded loaded)
    : options_(std::move(options)),
      solver_(std::move(world.solver)),
      start_time_(world.clock->Now()),
      store_(std::move(world.store)),
      device_notes_(std::move(loaded.device_notes)),
      topology_(*store_, loaded.state, options_.plan.rules, *world.clock,
                {std::bind_front(&Agent::Review, this), [this] { OnTopologyChange(); }}),
      designs_(*store_, loaded.state, options_.plan.rules, [this] { OnDesignChange(); }),
      start_guard_(*store_),
      sources_(*store_, topology_, *world.clock, loaded.sources),
      pusher_(std::move(loaded.fleet), PushOptionsWithHooks(), [this] { announcer_.Announce(); }),
      netconf_nodes_(pusher_.NetconfNodes()),
      devices_({topology_, designs_, start_guard_, announcer_, *world.clock}, *store_, pusher_),
      search_(solver_.plan, [this] { announcer_.Announce(); }),
      loop_({options_, solver_, *world.clock, announcer_, topology_, designs_, search_,
             start_guard_, pusher_},
            {std::bind_front(&Store::ReplaceColumns, store_.get()), [this] { OnDesignChange(); }},
            std::move(loaded.state.columns)),
      previewer_({solver_, announcer_, topology_, designs_, loop_, pusher_}),
      waiter_({announcer_, topology_, designs_, loop_, devices_, pusher_}) {}

Agent::~Agent() {
  Stop();
  topology_.Close();
}

void Agent::Start() {
  if (!netconf_nodes_.empty() && options_.guard == GuardMode::kWarn) {
    Log(LogLevel::kWarning, "unguarded",
        {{"message", std::string("this agent drives NETCONF devices, and one mistake can take "
                                 "their rings away; set guard = hold")}});
  }
  started_ = true;
  devices_.Start();
  loop_.Start();
  ReleaseFreeMemory();
}

std::future<TopologyLog::Answer> Agent::Submit(Update update, std::string actor,
                                               const Cancelled& cancelled) {
  const Cancelled unwanted = [&] { return !announcer_.CheckWanted(cancelled).ok(); };
  absl::StatusOr<Submission> submission =
      PrepareSubmission(std::move(update), std::move(actor), pusher_, unwanted);
  if (submission.ok()) return topology_.Submit(*std::move(submission));
  std::promise<TopologyLog::Answer> refusal;
  refusal.set_value(submission.status());
  return refusal.get_future();
}

absl::Status Agent::Review(const Submission& submission, const TopologyTable& before,
                           UpdateRecord& record) const {
  const Designs designs = designs_.current();
  if (record.receipt.adopts) {
    RINGSMITH_RETURN_IF_ERROR(ResolveAdoption(submission, before, designs, options_.plan.rules,
                                              pusher_.Summary().highest_ring_number, record));
  }
  return GuardUpdate(submission.update, {before, *designs.active, netconf_nodes_}, options_,
                     record);
}

void Agent::OnTopologyChange() {
  devices_.Sync();
  loop_.NoteUpdate();
  announcer_.Announce();
}

void Agent::OnDesignChange() {
  devices_.Sync();
  announcer_.Announce();
}

PushOptions Agent::PushOptionsWithHooks() {
  PushOptions push = options_.push;
  push.on_ports = [this](const std::string& node, const std::map<std::string, bool>& up_by_port) {
    if (started_) MarkPorts(node, up_by_port, topology_);
  };
  return push;
}

}  // namespace ringsmith

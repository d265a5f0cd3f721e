#include "platform/adm/netconf/netconf_driver.h"

#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "platform/adm/netconf/datastores.h"
#include "platform/adm/netconf/model/device_model.h"
#include "platform/adm/netconf/sent_rings.h"
#include "platform/adm/node_file_name.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

class NetconfDriver final : public AdmDriver {
 public:
  NetconfDriver(DeviceSettings device, RingTemplate ring_template, DeviceNotes& notes,
                const std::filesystem::path& old_notes_dir, SessionWatch* watch)
      : device_(std::move(device)),
        template_(std::move(ring_template)),
        sent_(notes, device_.node, old_notes_dir / NodeFileName(device_.node)),
        session_notes_(notes, device_.node) {
    connection_->node = device_.node;
    if (watch != nullptr) watch->Add(connection_);
  }

  absl::StatusOr<Reading> Read(const NodeConfig& intended, absl::Duration timeout) override {
    RINGSMITH_RETURN_IF_ERROR(sent_.Load());
    RINGSMITH_RETURN_IF_ERROR(session_notes_.Load());
    const auto fetch = [&] {
      RINGSMITH_RETURN_IF_ERROR(datastores_->Settle());
      return Fetch(held_entries_).status();
    };
    // There may be no session, or one that has just ended with a restart of the device.
    absl::Status status = Step(timeout, fetch);
    if (absl::IsUnavailable(status)) {
      RINGSMITH_RETURN_IF_ERROR(Connect(timeout));
      status = Step(timeout, fetch);
    }
    RINGSMITH_RETURN_IF_ERROR(status);

    Reading reading = sent_.Recognise(model_->codec(), held_entries_, intended);
    held_ = reading.config;
    reading.needs_rewrite = datastores_->unsaved();
    if (reading.needs_rewrite && reading.remark.empty())
      reading.remark = "it is not saved to startup";
    return reading;
  }

  absl::Status Prepare(const NodeConfig& config, absl::Duration timeout) override {
    return Step(timeout, [&] {
      RINGSMITH_RETURN_IF_ERROR(datastores_->Lock());
      RINGSMITH_ASSIGN_OR_RETURN(std::string edit, PlanEdit(config));
      RINGSMITH_RETURN_IF_ERROR(sent_.Keep({&held_, &config}));
      return datastores_->Stage(std::move(edit));
    });
  }

  absl::Status Commit(absl::Duration timeout, absl::Duration delay) override {
    return Step(timeout, [&] {
      RINGSMITH_RETURN_IF_ERROR(datastores_->Commit(delay));
      return ReadBack();
    });
  }

  absl::Status Confirm(absl::Duration timeout) override {
    return Step(timeout, [&] {
      RINGSMITH_RETURN_IF_ERROR(datastores_->Confirm());
      if (datastores_->confirms_blindly()) RINGSMITH_RETURN_IF_ERROR(ReadBack());
      held_ = std::move(next_);
      held_entries_ = std::move(next_entries_);
      datastores_->LetGo();
      return sent_.Keep({&held_});
    });
  }

  absl::Status Abort(absl::Duration timeout) override {
    return Step(timeout, [&] {
      datastores_->LetGo();
      return absl::OkStatus();
    });
  }

  absl::Status Release() override {
    const absl::MutexLock lock(&connection_->mutex);
    Disconnect();
    return absl::OkStatus();
  }

  void Interrupt() override { connection_->line.Interrupt(); }

 private:
  // Runs `work` on the session that is open, and lets go of the device if it fails.
  absl::Status Step(absl::Duration timeout, const std::function<absl::Status()>& work) {
    const absl::MutexLock lock(&connection_->mutex);
    if (model_ == nullptr) return Locate(absl::UnavailableError("the session has ended"));
    connection_->session->set_timeout(timeout);
    const absl::Status status = work();
    if (status.ok()) return absl::OkStatus();
    datastores_->LetGo();
    if (connection_->line.IsCut()) Disconnect();
    return Locate(status);
  }

  absl::Status Connect(absl::Duration timeout) {
    const absl::MutexLock lock(&connection_->mutex);
    const auto open = [&] {
      std::unique_ptr<NetconfSession>& session = connection_->session;
      RINGSMITH_ASSIGN_OR_RETURN(session,
                                 NetconfSession::Open(connection_->line, device_, timeout));
      datastores_ = std::make_unique<Datastores>(*session, session_notes_, device_);
      RINGSMITH_ASSIGN_OR_RETURN(model_, DeviceModel::Load(*session, device_, template_));
      return absl::OkStatus();
    };
    Disconnect();
    const absl::Status status = open();
    if (!status.ok()) Disconnect();  // The next session may find a missing module installed.
    return Locate(status);
  }

  void Disconnect() {
    model_.reset();
    datastores_.reset();
    connection_->session.reset();
  }

  absl::Status Locate(const absl::Status& status) const {
    return {status.code(), absl::StrCat(device_.host, ":", device_.port, ": ", status.message())};
  }

  // Returns the configuration as XML too.
  absl::StatusOr<std::string> Fetch(RingEntries& entries) {
    RINGSMITH_ASSIGN_OR_RETURN(std::string xml, model_->FetchXml(*connection_->session));
    RINGSMITH_ASSIGN_OR_RETURN(entries, model_->codec().Decode(xml));
    return xml;
  }

  // Works out the edit that turns `held_` into `config`. It names only the rings that change.
  absl::StatusOr<std::string> PlanEdit(const NodeConfig& config) {
    next_ = config;
    const absl::StatusOr<std::string> xml = Fetch(next_entries_);
    if (!xml.ok()) return xml.status();
    if (next_entries_ != held_entries_) {
      return absl::AbortedError("its rings have changed since they were read");
    }
    std::set<std::string> doomed;
    for (const RingAssignment& ring : held_.rings) {
      if (config.Find(ring.id) != nullptr) continue;
      doomed.merge(next_entries_[ring.id].elements);
      next_entries_.erase(ring.id);
    }
    std::vector<RingAssignment> changed;
    for (const RingAssignment& ring : config.rings) {
      const RingAssignment* held = held_.Find(ring.id);
      if (held != nullptr && *held == ring) continue;
      if (held == nullptr && next_entries_.contains(ring.id)) {
        return absl::FailedPreconditionError(absl::StrCat(
            "ring ", ring.id, " would replace ", *next_entries_[ring.id].elements.begin(),
            ", which the agent did not write; remove that, or change the key in the template"));
      }
      absl::StatusOr<RingEntry> entry = model_->codec().Encode(ring);
      if (!entry.ok()) return entry.status();
      next_entries_[ring.id] = *std::move(entry);
      changed.push_back(ring);
    }
    return model_->codec().Edit(changed, *xml, doomed);
  }

  absl::Status ReadBack() {
    RingEntries found;
    RINGSMITH_RETURN_IF_ERROR(Fetch(found).status());
    if (found == next_entries_) return absl::OkStatus();
    for (const auto& [id, entry] : next_entries_) {
      const std::vector<std::string> differences = Differences(entry, found[id]);
      if (!differences.empty()) {
        return absl::DataLossError("the device did not keep what was written: " + differences[0]);
      }
    }
    return absl::DataLossError("the device still has a ring that was deleted");
  }

  const DeviceSettings device_;
  const RingTemplate template_;
  SentRings sent_;
  SessionNotes session_notes_;
  const std::shared_ptr<Connection> connection_ = std::make_shared<Connection>();
  // These two are there as long as the session is.
  std::unique_ptr<Datastores> datastores_;
  std::unique_ptr<DeviceModel> model_;

  // What the device holds, and will once the prepared edit is committed. The entries include any
  // that are not ours.
  NodeConfig held_;
  RingEntries held_entries_;
  NodeConfig next_;
  RingEntries next_entries_;
};

}  // namespace

std::unique_ptr<AdmDriver> MakeNetconfDriver(const DeviceSettings& device,
                                             const RingTemplate& ring_template, DeviceNotes& notes,
                                             const std::filesystem::path& old_notes_dir,
                                             SessionWatch* watch) {
  return std::make_unique<NetconfDriver>(device, ring_template, notes, old_notes_dir, watch);
}

}  // namespace ringsmith::netconf

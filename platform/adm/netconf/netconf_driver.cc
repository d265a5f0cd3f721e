#include "platform/adm/netconf/netconf_driver.h"

#include <algorithm>
#include <chrono>
#include <optional>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "platform/adm/netconf/ring_codec.h"
#include "platform/adm/netconf/sent_rings.h"
#include "platform/adm/netconf/session.h"
#include "platform/adm/node_file_name.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

class NetconfDriver final : public AdmDriver {
 public:
  NetconfDriver(const std::filesystem::path& dir, DeviceNotes& notes, DeviceSettings device,
                RingTemplate ring_template)
      : device_(std::move(device)),
        template_(std::move(ring_template)),
        module_cache_((dir / NodeFileName(device_.node)).replace_extension(".modules")),
        sent_(notes, device_.node, dir / NodeFileName(device_.node)) {}

  absl::StatusOr<Reading> Read(const NodeConfig& intended, absl::Duration timeout) override {
    RINGSMITH_RETURN_IF_ERROR(sent_.Load());
    const absl::Status status = Refresh(timeout);
    if (!status.ok()) return status;
    Reading reading = sent_.Recognise(*codec_, held_entries_, intended);
    held_ = reading.config;
    return reading;
  }

  absl::Status Prepare(const NodeConfig& config, absl::Duration timeout) override {
    return Step(timeout, [&] {
      RINGSMITH_RETURN_IF_ERROR(Lock());
      RINGSMITH_RETURN_IF_ERROR(PlanEdit(config));
      RINGSMITH_RETURN_IF_ERROR(sent_.Keep({&held_, &config}));
      return session_->has_candidate() ? Edit() : absl::OkStatus();
    });
  }

  absl::Status Commit(absl::Duration timeout, absl::Duration delay) override {
    return Step(timeout, [&] {
      unconfirmed_ = session_->has_confirmed_commit();
      const absl::Status status =
          unconfirmed_                ? session_->ConfirmedCommit(device_.confirm_timeout_seconds +
                                                                  static_cast<int>(absl::ToInt64Seconds(delay)))
          : session_->has_candidate() ? session_->Commit()
                                      : Edit();
      return status.ok() ? ReadBack() : status;
    });
  }

  absl::Status Confirm(absl::Duration timeout) override {
    return Step(timeout, [&] {
      absl::Status status = unconfirmed_ ? session_->ConfirmCommit() : absl::OkStatus();
      if (!status.ok()) return status;
      unconfirmed_ = false;
      held_ = std::move(next_);
      held_entries_ = std::move(next_entries_);
      LetGo();
      return sent_.Keep({&held_});
    });
  }

  absl::Status Abort(absl::Duration timeout) override {
    return Step(timeout, [&] {
      LetGo();
      return absl::OkStatus();
    });
  }

  absl::Status Release() override {
    Disconnect();
    return absl::OkStatus();
  }

  void Interrupt() override { line_.Interrupt(); }

 private:
  absl::Status Step(absl::Duration timeout, const std::function<absl::Status()>& work) {
    absl::Status status = line_.Within(timeout, [&] {
      absl::Status result = work();
      if (!result.ok()) LetGo();
      return result;
    });
    if (status.ok()) return status;
    if (line_.IsCut()) Disconnect();
    return Locate(status);
  }

  absl::Status Locate(const absl::Status& status) const {
    return {status.code(), absl::StrCat(device_.host, ":", device_.port, ": ", status.message())};
  }

  // Cancels and unlocks. If that fails, the session ends, and the next one clears up.
  void LetGo() {
    if (std::exchange(unconfirmed_, false) && !session_->CancelCommit().ok()) line_.Cut();
    if (std::exchange(locked_, false) && !session_->Unlock().ok()) line_.Cut();
  }

  void Disconnect() {
    unconfirmed_ = locked_ = settled_ = false;
    codec_.reset();
    session_.reset();
  }

  // Brings `held_entries_` up to date, over a new session if need be.
  absl::Status Refresh(absl::Duration timeout) {
    const auto start = std::chrono::steady_clock::now();
    const auto step = [&](absl::Duration limit, absl::Status (NetconfDriver::*work)()) {
      const absl::Duration spent = absl::FromChrono(std::chrono::steady_clock::now() - start);
      absl::Status status = Step(std::min(limit, timeout - spent), [&] { return (this->*work)(); });
      return absl::IsDeadlineExceeded(status) ? Locate(Line::Silence(timeout)) : status;
    };
    if (!line_.IsCut()) {
      // A session that has been idle may have ended with a restart of the device.
      absl::Status status = step(timeout, &NetconfDriver::Examine);
      if (!absl::IsUnavailable(status)) return status;
    }
    // On a busy machine, netconfd 2.13 now and then never answers the first request of a session.
    // So a connection that hangs is dropped early, twice, before one gets the rest of the time.
    absl::Status status;
    for (const absl::Duration limit : {absl::Seconds(1), absl::Seconds(2), timeout}) {
      if (limit != timeout && timeout < 4 * limit) continue;
      status = step(limit, &NetconfDriver::Connect);
      if (limit == timeout || !absl::IsDeadlineExceeded(status)) break;
    }
    return status.ok() ? step(timeout, &NetconfDriver::Examine) : status;
  }

  absl::Status Examine() {
    absl::Status status = codec_ ? absl::OkStatus() : Bind();
    if (status.ok() && !settled_) status = Settle();
    return status.ok() ? Fetch(held_entries_).status() : status;
  }

  absl::Status Connect() {
    Disconnect();
    absl::StatusOr<std::unique_ptr<NetconfSession>> session =
        NetconfSession::Open(line_, device_, module_cache_);
    if (!session.ok()) return session.status();
    session_ = *std::move(session);
    return absl::OkStatus();
  }

  absl::Status Bind() {
    absl::StatusOr<RingCodec> codec = RingCodec::Create(session_->context(), template_);
    if (!codec.ok()) {
      line_.Cut();  // The next session may find the module installed.
      return codec.status();
    }
    codec_ = *std::move(codec);
    return absl::OkStatus();
  }

  // Once we have had the lock, no earlier session of ours can write any more, and what it left
  // unconfirmed is cancelled. The device may need a moment to notice that such a session has ended.
  absl::Status Settle() {
    constexpr int kTries = 10;
    absl::Status status;
    for (int i = 0; i < kTries && !locked_ && !line_.IsCut(); ++i) {
      absl::SleepFor(i * absl::Milliseconds(10));
      status = Lock();
      // Usually refused, as there is nothing to cancel.
      if (session_->has_confirmed_commit()) session_->CancelCommit().IgnoreError();
    }
    settled_ = locked_;
    LetGo();
    return status;
  }

  absl::Status Lock() {
    if (line_.IsCut()) return absl::UnavailableError("the session has ended");
    absl::Status status = session_->Lock();
    locked_ = status.ok();
    if (!absl::IsFailedPrecondition(status)) return status;
    return absl::FailedPreconditionError(absl::StrCat(
        status.message(), "; somebody has to unlock the device, or commit or discard their edits"));
  }

  // Returns the configuration as XML too.
  absl::StatusOr<std::string> Fetch(RingEntries& entries) {
    absl::StatusOr<std::string> xml = session_->GetRunning(codec_->filter());
    if (!xml.ok()) return xml;
    absl::StatusOr<RingEntries> decoded = codec_->Decode(*xml);
    if (!decoded.ok()) return decoded.status();
    entries = *std::move(decoded);
    return xml;
  }

  // Works out the edit that turns `held_` into `config`. It names only the rings that change.
  absl::Status PlanEdit(const NodeConfig& config) {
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
      absl::StatusOr<RingEntry> entry = codec_->Encode(ring);
      if (!entry.ok()) return entry.status();
      next_entries_[ring.id] = *std::move(entry);
      changed.push_back(ring);
    }
    const absl::StatusOr<std::string> edit = codec_->Edit(changed, *xml, doomed);
    if (edit.ok()) edit_ = *edit;
    return edit.status();
  }

  absl::Status Edit() { return edit_.empty() ? absl::OkStatus() : session_->Edit(edit_); }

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
  const std::filesystem::path module_cache_;
  SentRings sent_;
  Line line_;
  std::unique_ptr<NetconfSession> session_;
  std::optional<RingCodec> codec_;  // Uses the session's modules.
  bool settled_ = false;
  bool locked_ = false;
  bool unconfirmed_ = false;

  // What the device holds, and will once the prepared edit is committed. The entries include any
  // that are not ours.
  NodeConfig held_;
  RingEntries held_entries_;
  NodeConfig next_;
  RingEntries next_entries_;
  std::string edit_;
};

}  // namespace

std::unique_ptr<AdmDriver> MakeNetconfDriver(const std::filesystem::path& dir, DeviceNotes& notes,
                                             const DeviceSettings& device,
                                             const RingTemplate& ring_template) {
  return std::make_unique<NetconfDriver>(dir, notes, device, ring_template);
}

}  // namespace ringsmith::netconf

#include "platform/adm/netconf/sent_rings.h"

#include <algorithm>
#include <optional>
#include <system_error>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "platform/adm/netconf/model/infer_ring.h"
#include "platform/system/whole_file.h"

namespace ringsmith::netconf {
namespace {

struct Match {
  RingAssignment ring{};
  std::vector<std::string> differences{};
};

// Of the candidates, with any ownership, the first that renders most like `entry`.
std::optional<Match> Closest(const RingCodec& codec, const RingEntry& entry,
                             const std::vector<RingAssignment>& candidates) {
  std::optional<Match> best;
  for (const RingAssignment& candidate : candidates) {
    for (int flips = 0; flips < 4; ++flips) {
      Match match{.ring = candidate};
      match.ring.east.owner ^= (flips & 1) != 0;
      match.ring.west.owner ^= (flips & 2) != 0;
      const absl::StatusOr<RingEntry> expected = codec.Encode(match.ring);
      if (!expected.ok()) continue;
      match.differences = Differences(*expected, entry);
      if (match.differences.empty()) return match;
      match.ring.altered = true;
      if (!best || match.differences.size() < best->differences.size()) best = std::move(match);
    }
  }
  return best;
}

bool BearsOurName(const RingEntry& entry) {
  return std::any_of(entry.elements.begin(), entry.elements.end(),
                     [](const std::string& path) { return absl::StrContains(path, "ringsmith"); });
}

bool Contains(const std::vector<RingAssignment>& rings, const RingAssignment& ring) {
  return std::find(rings.begin(), rings.end(), ring) != rings.end();
}

}  // namespace

SentRings::SentRings(DeviceNotes& notes, std::string node, std::filesystem::path old_file)
    : notes_(notes), old_file_(std::move(old_file)), sent_{.recent = {.node = std::move(node)}} {}

absl::Status SentRings::Load() {
  if (loaded_) return absl::OkStatus();
  absl::StatusOr<std::string> text = notes_.Get(sent_.recent.node);
  if (!text.ok()) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot read the agent's notes: ", text.status().message()));
  }
  loaded_ = true;
  const bool import = text->empty();
  absl::StatusOr<SentRecord> stored =
      SentRecordFromJson(import ? ReadWholeFile(old_file_).value_or("") : *text);
  if (!stored.ok()) return absl::OkStatus();
  sent_.recent.rings = std::move(stored->recent.rings);
  sent_.every = std::move(stored->every);
  unsaved_ = import;
  std::error_code ignored;  // The notes come first from now on.
  if (import && Save().ok()) std::filesystem::remove(old_file_, ignored);
  return absl::OkStatus();
}

Reading SentRings::Recognise(const RingCodec& codec, const RingEntries& entries,
                             const NodeConfig& intended) {
  Reading reading{.config = {.node = sent_.recent.node}};
  for (const auto& [id, entry] : entries)
    RecogniseOne(codec, id, entry, intended.Find(id), reading);
  if (unsaved_) Save().IgnoreError();  // A full disk must not stop the reading; Keep reports it.
  return reading;
}

void SentRings::RecogniseOne(const RingCodec& codec, const std::string& id, const RingEntry& entry,
                             const RingAssignment* wanted, Reading& reading) {
  std::vector<RingAssignment> candidates;
  if (wanted != nullptr) candidates.push_back(*wanted);
  for (const RingAssignment& ring : sent_.recent.rings) {
    if (ring.id == id) candidates.push_back(ring);
  }
  std::optional<Match> known = Closest(codec, entry, candidates);
  // The push must learn the shares that the device has, and not those that it should have.
  if (!candidates.empty() && (!known || known->ring.altered)) {
    for (RingAssignment& ring : candidates) ring = WithSharesIn(codec, ring, entry);
    if (std::optional<Match> closer = Closest(codec, entry, candidates)) known = std::move(closer);
  }
  const bool ours = sent_.every.contains(id) || BearsOurName(entry);
  if (known && (ours || !known->ring.altered)) {
    if (!known->ring.altered) unsaved_ |= Note(known->ring, sent_);
    if (known->ring.altered && reading.remark.empty()) reading.remark = known->differences.front();
    return reading.config.Put(known->ring);
  }

  const std::optional<Match> guess =
      Closest(codec, entry, {InferRing(codec, reading.config.node, id, entry)});
  const bool exact = guess && !guess->ring.altered;
  // An intended ring with other values, as after the restore of a backup that is a little old.
  const bool on_our_route = exact && wanted != nullptr && guess->ring.ring_map == wanted->ring_map;
  if (on_our_route) unsaved_ |= sent_.every.insert(id).second;
  if (on_our_route && known) return reading.config.Put(known->ring);
  reading.guessed = true;
  if (ours)
    return reading.config.Put(guess ? guess->ring : RingAssignment{.id = id, .altered = true});
  if (exact) reading.unclaimed.push_back(guess->ring);
}

// Returns whether that is news. A ring that is known only in part is noted by its id alone.
bool SentRings::Note(RingAssignment ring, SentRecord& record) const {
  const bool new_id = !sent_.every.contains(ring.id);
  record.every.insert(ring.id);
  if (ring.ring_map.nodes().empty() || ring.east.link.empty()) return new_id;
  ring.east.owner = ring.west.owner = ring.altered = false;
  const bool news = !Contains(sent_.recent.rings, ring);
  if (!Contains(record.recent.rings, ring)) record.recent.rings.push_back(std::move(ring));
  return news;
}

absl::Status SentRings::Keep(const std::vector<const NodeConfig*>& configs) {
  SentRecord kept{.recent = {.node = sent_.recent.node}, .every = sent_.every};
  bool has_news = false;
  for (const NodeConfig* config : configs) {
    for (const RingAssignment& ring : config->rings) has_news |= Note(ring, kept);
  }
  if (!has_news && !unsaved_ && kept.recent.rings.size() == sent_.recent.rings.size())
    return absl::OkStatus();
  // A ring that could not be noted is not sent, so it must not count as ours later.
  std::swap(sent_, kept);
  absl::Status status = Save();
  if (status.ok()) return status;
  std::swap(sent_, kept);
  return has_news || unsaved_ ? status : absl::OkStatus();
}

absl::Status SentRings::Save() {
  const absl::Status status = notes_.Put(sent_.recent.node, SentRecordToJson(sent_));
  if (!status.ok()) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot store the agent's notes: ", status.message()));
  }
  unsaved_ = false;
  return absl::OkStatus();
}

}  // namespace ringsmith::netconf

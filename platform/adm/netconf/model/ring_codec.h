// Compares ring assignments with a device's configuration, in the terms of its own YANG model.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_RING_CODEC_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_RING_CODEC_H_

#include <map>
#include <set>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "platform/adm/netconf/model/library.h"
#include "platform/adm/netconf/model/ring_template.h"
#include "platform/adm/node_config.h"

struct lysc_node;

namespace ringsmith::netconf {

// What the elements that a template marks hold for one ring.
struct RingEntry {
  // Canonical values by path, without those that equal the model's default.
  std::map<std::string, std::string> leaves{};
  std::set<std::string> elements{};  // The paths of the marked elements.

  bool operator==(const RingEntry&) const = default;
};
using RingEntries = std::map<std::string, RingEntry>;  // By ring id.

// The leaves in which they differ, a phrase for each.
std::vector<std::string> Differences(const RingEntry& expected, const RingEntry& found);

// Not thread-safe.
class RingCodec {
 public:
  // `context` holds the device's modules. Both arguments must outlive the codec. Fails unless the
  // template fits the modules, names its marked elements by the ring's id alone, and sets nothing
  // outside them.
  static absl::StatusOr<RingCodec> Create(const ly_ctx* context, const RingTemplate& ring_template);

  // A subtree filter for get-config that selects all marked elements.
  const std::string& filter() const { return filter_; }

  // Empty if the device can be told its share of a link's load. Otherwise, what to do about that.
  const std::string& why_no_shares() const { return why_no_shares_; }

  // What the device holds once `ring` is written. Fails if the model does not allow a value.
  absl::StatusOr<RingEntry> Encode(const RingAssignment& ring) const;
  // The same with no regard to the model's ranges and patterns.
  RingEntry EncodeLoosely(const RingAssignment& ring) const;
  // The elements of a configuration that bear a name that the template would give to some ring.
  absl::StatusOr<RingEntries> Decode(const std::string& xml) const;
  // The content of an edit-config that writes `rings` and deletes the elements `doomed`, which
  // are paths in the configuration `xml`.
  absl::StatusOr<std::string> Edit(const std::vector<RingAssignment>& rings, const std::string& xml,
                                   const std::set<std::string>& doomed) const;

 private:
  RingCodec(const ly_ctx* context, const RingTemplate& ring_template)
      : context_(context), template_(&ring_template) {}

  absl::StatusOr<YangTree> Parse(const std::string& xml, bool strict) const;
  absl::Status LearnKeys();
  std::string WhyNoShares() const;
  std::string RingAt(const std::string& path) const;

  const ly_ctx* context_;
  const RingTemplate* template_;
  std::set<const lysc_node*> marked_;
  std::string filter_;
  std::string why_no_shares_;
  // For each marked element, the pieces of its path between which a ring's number stands.
  std::vector<std::vector<std::string>> key_patterns_;
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_RING_CODEC_H_

// A network as one file states it, before the rules common to all formats make it a Topology.
#ifndef RINGSMITH_PLATFORM_FORMATS_DRAFT_DRAFT_H_
#define RINGSMITH_PLATFORM_FORMATS_DRAFT_DRAFT_H_

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "platform/formats/reader.h"
#include "platform/formats/syntax/diagnostics.h"
#include "solver/topology.h"

namespace ringsmith::formats {

// A file may list each link once in each direction.
inline constexpr std::size_t kMaxDraftLinks = 2 * kMaxLinks;
inline constexpr std::size_t kMaxDemands = 1'000'000;

struct DraftNode {
  std::string key{};    // What links and demands call it.
  std::string label{};  // A better id than the key, if not empty; need not be unique.
  std::optional<Location> location{};
  bool is_amplifier = false;  // So it has no ADM, and is folded into its link.
  int line = 0;
};

// What a file says of the way that an entry runs. All but kUndirected join their reverse.
enum class Direction {
  kUndirected,
  kTwoWay,    // A whole fibre pair, which may be listed again by the same ports.
  kDirected,  // Alone, it stands for a whole pair: many files list each fibre once.
  kReported,  // A controller lists each direction that works, so one that is alone is down.
  kOneWay,    // Alone, it is left out: a ring needs both directions.
};

// Its `source` and `target` are node keys, and its `id` may be empty.
struct DraftLink : Link {
  bool has_weight = false;
  bool state_unknown = false;  // The file says so outright.
  Direction direction = Direction::kUndirected;
  std::string opposite_id{};   // Of its other direction, where the file says.
  std::string parallel_key{};  // Tells it from parallel links, where it has no id.
  // If not null, why it is no fibre in service, such as "management" or "planned".
  const char* left_out = nullptr;
  // It may be another view of the fibres between its ends, and counts only if there are none.
  bool is_overlay = false;
  bool unpaired = false;  // Set by pairing; see ReadResult::unpaired_links.
  int line = 0;
};

struct Demand {
  std::string source{};
  std::string target{};
  double value = 0;
  int line = 0;
};

// Who wrote the file, which decides how far it is taken literally.
enum class Origin {
  kNative,      // Self-loops stay, and a repeated link id is a fault.
  kDataSet,     // Self-loops go, and a repeated link id is replaced.
  kController,  // As kDataSet, and sorted by id, since the order of an export means nothing.
};

struct Draft {
  Origin origin = Origin::kDataSet;
  std::vector<DraftNode> nodes{};
  std::vector<DraftLink> links{};
  std::vector<Demand> demands{};
  bool links_declare_nodes = false;  // Otherwise an end that is not among `nodes` is a fault.
  // We wrote it, or may have, so each entry is a link whatever its ports are called.
  bool verbatim = false;
  bool measure_missing_lengths = true;
  // Where the file has its weights and lengths, such as "column 'Load'".
  std::string weight_source{};
  std::string length_source{};
  // What the file states even if no link has a value. Other values that links have count too.
  StatedFields stated{};
};

// What every reader is given.
struct Context {
  const ReadOptions& options;
  Diagnostics& log;

  // If not, the file's weights are not read at all, so their faults do not matter.
  bool WantsFileWeights() const {
    return options.demands_path.empty() && (options.weights.empty() || options.weights == "file");
  }
};

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_DRAFT_DRAFT_H_

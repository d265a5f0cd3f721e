// The changes that bring the agent's topology in step with a source. No I/O.
#ifndef RINGSMITH_AGENT_FOLLOW_DIFFERENCE_H_
#define RINGSMITH_AGENT_FOLLOW_DIFFERENCE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "agent/follow/matching.h"
#include "agent/follow/options.h"
#include "platform/formats/reader.h"
#include "ringsmith/v1/topology.pb.h"

namespace ringsmith::follow {

// What is known of a source from earlier polls. The agent keeps the two sets, of its own ids.
struct Memory {
  Ids reported{};
  Ids marked{};  // As down.
  Aliases aliases{};
};

struct Policy {
  bool adds_links = false;
  Fields fields{};
  // A load's move is small if it is within this share of the stored load, or of the mean load where
  // that is more. A small fall is never sent, and a small rise only with `small_rises`.
  double load_tolerance = 0;
  bool small_rises = false;
  bool force = false;  // As in Options.
};

struct Difference {
  // Two batches, so that a value that the agent refuses holds up no cut.
  std::vector<v1::Change> marks{};
  std::vector<v1::Change> values{};  // With the new nodes and links.
  bool has_new_links = false;
  bool has_small_rise = false;
  // For the next poll's Memory.
  Ids reported{};
  Aliases aliases{};
  std::vector<std::string> warnings{};
  // Why some links cannot be followed. The changes to the others hold.
  std::vector<std::string> faults{};
};

// Never removes anything. Fails if the reading as a whole is not to be believed.
absl::StatusOr<Difference> FindDifference(const ReadResult& reading, const Topology& stored,
                                          const Memory& memory, const Policy& policy);

}  // namespace ringsmith::follow

#endif  // RINGSMITH_AGENT_FOLLOW_DIFFERENCE_H_

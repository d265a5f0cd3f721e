// Writes topologies and designs as CSV.
#ifndef RINGSMITH_PLATFORM_FORMATS_WRITER_H_
#define RINGSMITH_PLATFORM_FORMATS_WRITER_H_

#include <map>
#include <string>
#include <vector>

#include "solver/bill.h"
#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

// The native table: id, source, target, weight and length_km, then srlgs, source_port, target_port
// and down where some link needs them. ReadTopology gives back exactly the same links.
std::string TopologyToCsv(const Topology& topology);

// One sentence for each kind of thing that TopologyToCsv leaves out of this topology: nodes that
// have no link, and coordinates.
std::vector<std::string> TopologyCsvOmissions(const Topology& topology);

// One row for each link of each ring, then one for each unprotected link. No cell can be taken for
// a formula by a spreadsheet. The columns pinned and label, and then working, follow where some
// ring needs them.
// `reason_names` gives, by link id, the names of the reasons that are kUnknown.
std::string DesignToCsv(const Design& design,
                        const std::map<std::string, std::string>& reason_names = {});

// Rows whose `item` is "rate", "km", "site" or "link", in that order.
std::string BillToCsv(const Bill& bill);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_FORMATS_WRITER_H_

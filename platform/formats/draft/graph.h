// What GML, GraphML and node-link JSON share: nodes and edges with free attributes.
#ifndef RINGSMITH_PLATFORM_FORMATS_DRAFT_GRAPH_H_
#define RINGSMITH_PLATFORM_FORMATS_DRAFT_GRAPH_H_

#include "platform/formats/draft/draft.h"
#include "platform/formats/syntax/element.h"

namespace ringsmith::formats {

// `directed` holds for each edge that does not say otherwise.
Draft ReadGraph(const Items& all_nodes, const Items& edges, bool directed, const Context& context);

// The member "graph" of `holder`, with a warning if there are several.
const Element& FirstGraph(const Element& holder, Diagnostics& log);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_DRAFT_GRAPH_H_

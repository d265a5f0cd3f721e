// GML, as the Topology Zoo, NetworkX and yEd write it.
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/graph.h"
#include "platform/formats/readers/documents.h"

namespace ringsmith::formats {

bool IsGml(const Element& document) { return document["graph"].present(); }

Draft ReadGml(const Element& document, const Context& context) {
  const Element& graph = FirstGraph(document, context.log);
  const bool directed = ReadBool(graph["directed"], context.log).value_or(false);
  return ReadGraph(graph.Each("node"), graph.Each("edge"), directed, context);
}

}  // namespace ringsmith::formats

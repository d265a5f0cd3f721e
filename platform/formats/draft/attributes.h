// Reads the values that JSON, XML and GML formats attach to nodes and links.
#ifndef RINGSMITH_PLATFORM_FORMATS_DRAFT_ATTRIBUTES_H_
#define RINGSMITH_PLATFORM_FORMATS_DRAFT_ATTRIBUTES_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "platform/formats/draft/draft.h"
#include "platform/formats/syntax/element.h"

namespace ringsmith::formats {

// Each returns nothing if `value` is absent or empty, and if it is of the wrong kind, which is
// logged.
std::optional<double> ReadNumber(const Element& value, Diagnostics& log);
std::optional<bool> ReadBool(const Element& value, Diagnostics& log);

// `value` as a name (see CleanName), on one line. A list, as NetworkX writes a tuple, gives "1,2".
std::string ReadName(const Element& value);

// From the members "longitude" and "latitude", or their usual short forms.
std::optional<Location> ReadDegrees(const Element& holder, Diagnostics& log);
std::optional<Location> ReadPoint(const Element& x, const Element& y, bool geographic,
                                  Diagnostics& log);

// The haversine formula on the Earth's mean radius, to the metre.
double GreatCircleKm(const Location& a, const Location& b);

// An absent `unit` means km, and an unknown one is logged.
std::optional<double> ToKilometres(std::optional<double> length, const Element& unit,
                                   Diagnostics& log);

// Also drops empty names and repeats.
void SortNames(std::vector<std::string>& names);
// From the member "srlgs" or its like: a list, or names separated by '|'.
std::vector<std::string> ReadSrlgs(const Element& holder);

// One of the networks, topologies or layers of a file.
struct NetworkChoice {
  std::string id{};
  std::string name{};
  std::size_t merit = 0;  // 0 if it has no links.
};

// The one that --network names, or else the first of the highest merit, with a warning if others
// have links too. Nothing if there are none, or with a fault logged if the name is unknown.
std::optional<std::size_t> ChooseNetwork(const std::vector<NetworkChoice>& choices,
                                         const Context& context);

// Withdraws the claim to be geographic from all nodes if any lies off the globe, and drops
// locations that are placeholders: (0, 0) on the globe, or the same point for every node.
void VetLocations(std::vector<DraftNode>& nodes, Diagnostics& log);
// For points that a format does not say are degrees: they are taken so if they fit the globe,
// unless all are whole, as pixels are, or all within 1 of zero, as a computed layout is.
void GuessIfGeographic(std::vector<DraftNode>& nodes);

// The attributes in which a format usually has a link's values, the preferred one first.
struct UsualAttributes {
  std::vector<std::string_view> weight{};
  std::vector<std::string_view> length_km{};
};

// Sets the weights and lengths of `draft.links` from the attributes that the user named, or else
// from the usual ones. `items[i]` holds the attributes of `draft.links[i]`, at any depth.
void ReadLinkValues(const Items& items, const UsualAttributes& usual, const Context& context,
                    Draft& draft);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_DRAFT_ATTRIBUTES_H_

// The formats that are written in JSON, XML or GML, and SNDlib's native one.
// For each, Is... says whether a parsed document has its shape, and Read... then drafts it.
#ifndef RINGSMITH_PLATFORM_FORMATS_READERS_DOCUMENTS_H_
#define RINGSMITH_PLATFORM_FORMATS_READERS_DOCUMENTS_H_

#include <optional>
#include <string_view>

#include "platform/formats/draft/draft.h"
#include "platform/formats/syntax/element.h"

namespace ringsmith::formats {

// native_json.cc
bool IsNativeJson(const Element& document);
Draft ReadNativeJson(const Element& document, const Context& context);

// gml.cc
bool IsGml(const Element& document);
Draft ReadGml(const Element& document, const Context& context);

// graphml.cc
bool IsGraphMl(const Element& document);
Draft ReadGraphMl(const Element& document, const Context& context);

// node_link.cc
bool IsNodeLink(const Element& document);
Draft ReadNodeLink(const Element& document, const Context& context);

// sndlib.cc. The native syntax is parsed into the elements that the XML one gives.
bool LooksLikeSndlib(std::string_view text);
std::optional<Element> ParseSndlib(std::string_view text, Diagnostics& log);
bool IsSndlib(const Element& document);
Draft ReadSndlib(const Element& document, const Context& context);

// gnpy.cc
bool IsGnpy(const Element& document);
Draft ReadGnpy(const Element& document, const Context& context);

// rfc8345.cc
bool IsRfc8345(const Element& document);
Draft ReadRfc8345(const Element& document, const Context& context);
// The id, ends and ports of a link, which OpenDaylight's older model spells alike.
DraftLink ReadYangLink(const Element& item);

// opendaylight.cc
bool IsOpenDaylight(const Element& document);
Draft ReadOpenDaylight(const Element& document, const Context& context);

// tapi.cc
bool IsTapi(const Element& document);
Draft ReadTapi(const Element& document, const Context& context);

// netbox.cc
bool IsNetBox(const Element& document);
Draft ReadNetBox(const Element& document, const Context& context);

// ofds.cc
bool IsOfds(const Element& document);
Draft ReadOfds(const Element& document, const Context& context);

// net2plan.cc
bool IsNet2Plan(const Element& document);
Draft ReadNet2Plan(const Element& document, const Context& context);

// onos.cc
bool IsOnos(const Element& document);
Draft ReadOnos(const Element& document, const Context& context);

// teraflow.cc
bool IsTeraFlow(const Element& document);
Draft ReadTeraFlow(const Element& document, const Context& context);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_READERS_DOCUMENTS_H_

#include "platform/adm/netconf/model/ring_template.h"

#include <cmath>
#include <kainjow/mustache.hpp>
#include <pugixml.hpp>
#include <set>
#include <string_view>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "builtin_template.h"
#include "platform/adm/netconf/protocol/messages.h"
#include "platform/system/whole_file.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

namespace mustache = kainjow::mustache;

// Rounds up, so that protection is never short, but not over the error of a floating-point sum.
std::string RoundedUp(double value, int decimals) {
  const double scale = std::pow(10, decimals);
  const double scaled = value * scale;
  const double nearest = std::round(scaled);
  const bool exact = std::abs(scaled - nearest) <= 1e-12 * scaled;
  return absl::StrFormat("%.*f", decimals, (exact ? nearest : std::ceil(scaled)) / scale);
}

void SetPlace(mustache::data& data, const std::string& node, std::size_t position) {
  data.set("node", node);
  data.set("position", std::to_string(position));
  data.set("ordinal", std::to_string(position + 1));
}

mustache::data SideVariables(const RingSide& side, bool is_east) {
  mustache::data data;
  data.set("side", is_east ? "east" : "west");
  data.set("is_east", is_east);
  data.set("link", side.link);
  data.set("neighbor", side.neighbor);
  data.set("port", side.port.empty() ? mustache::data(false) : mustache::data(side.port));
  data.set("owner", side.owner);
  for (const auto& [name, decimals] : {std::pair{"working", 3}, {"working_whole", 0}}) {
    data.set(name, side.working ? mustache::data(RoundedUp(*side.working, decimals))
                                : mustache::data(false));
  }
  return data;
}

mustache::data Variables(const std::string& node, const RingAssignment& ring, int wait_to_restore) {
  mustache::data data;
  SetPlace(data, node, ring.position);
  data.set("id", ring.id);
  data.set("number", ring.id.substr(1));
  data.set("size", std::to_string(ring.ring_map.nodes().size()));
  data.set("capacity", RoundedUp(ring.capacity, 3));
  data.set("capacity_whole", RoundedUp(ring.capacity, 0));
  data.set("wait_to_restore", std::to_string(wait_to_restore));
  data.set("wait_to_restore_minutes", std::to_string((wait_to_restore + 59) / 60));
  const mustache::list sides = {SideVariables(ring.east, true), SideVariables(ring.west, false)};
  data.set("east", sides[0]);
  data.set("west", sides[1]);
  data.set("sides", sides);
  mustache::list map(ring.ring_map.nodes().size());
  for (std::size_t i = 0; i < map.size(); ++i) SetPlace(map[i], ring.ring_map.nodes()[i], i);
  data.set("ring_map", map);
  return data;
}

// Mustache renders a mistyped variable as nothing; this notices.
class StrictContext final : public mustache::context<std::string> {
 public:
  using context::context;

  const mustache::data* get(const std::string& name) const override {
    const mustache::data* value = context::get(name);
    if (value == nullptr) unknown = name;
    return value;
  }

  mutable std::string unknown;
};

// Whether a tag is one that could put unescaped text into the XML: {{{x}}}, {{&x}} or {{=< >=}}.
bool HasRawTag(const std::string& text) {
  for (std::size_t at = text.find("{{"); at != std::string::npos; at = text.find("{{", at + 1)) {
    const std::size_t sigil = text.find_first_not_of(" \t\r\n", at + 2);
    if (sigil != std::string::npos && absl::StrContains("{&=>", text[sigil])) return true;
  }
  return false;
}

absl::Status CheckXml(const std::string& xml) {
  pugi::xml_document document;
  if (const pugi::xml_parse_result parsed = document.load_string(xml.c_str()); !parsed) {
    return absl::InvalidArgumentError(
        absl::StrCat("does not give well-formed XML: ", parsed.description(), " near '",
                     xml.substr(parsed.offset, 40), "'"));
  }
  if (!document.select_node("//@*[local-name()='operation' and .='replace']") ||
      document.select_node("//@*[local-name()='operation' and .!='replace']")) {
    return absl::InvalidArgumentError(
        "must mark each of the ring's own elements with nc:operation=\"replace\", and use no other "
        "operation");
  }
  return absl::OkStatus();
}

}  // namespace

struct RingTemplate::Parsed {
  kainjow::mustache::mustache mustache;
};

absl::StatusOr<RingTemplate> RingTemplate::Load(const DeviceSettings& device) {
  if (device.template_file.empty()) return RingTemplate(kBuiltinTemplate, device);
  absl::StatusOr<std::string> text = ReadWholeFile(device.template_file);
  if (!text.ok()) return text.status();
  RingTemplate loaded(*std::move(text), device);
  if (const absl::Status status = loaded.Check(); !status.ok()) {
    return absl::InvalidArgumentError(
        absl::StrCat("template ", device.template_file.string(), " ", status.message()));
  }
  return loaded;
}

absl::Status RingTemplate::Check() const {
  if (HasRawTag(text_)) {
    return absl::InvalidArgumentError(
        "uses {{{, {{&, {{= or {{>; write {{name}}, which escapes its value for XML");
  }
  mustache::mustache parsed(text_);
  if (!parsed.is_valid()) {
    return absl::InvalidArgumentError(absl::StrCat("does not parse: ", parsed.error_message()));
  }
  for (const int variant : {0, 1, 2}) {
    const mustache::data data = Variables(node_, Sample("R1", variant), wait_to_restore_);
    StrictContext context(&data);
    const std::string xml = parsed.render(context);
    if (!context.unknown.empty()) {
      return absl::InvalidArgumentError(absl::StrCat("uses the unknown variable '", context.unknown,
                                                     "'; docs/devices.md lists the variables"));
    }
    RINGSMITH_RETURN_IF_ERROR(CheckXml(xml));
  }
  return absl::OkStatus();
}

std::string RingTemplate::Render(const RingAssignment& ring) const {
  if (parsed_ == nullptr) parsed_ = std::make_shared<Parsed>(Parsed{text_});
  return parsed_->mustache.render(Variables(node_, ring, wait_to_restore_));
}

std::vector<std::string> RingTemplate::Namespaces() const {
  std::set<std::string> found;
  for (const int variant : {0, 1, 2}) {
    pugi::xml_document document;
    document.load_string(Render(Sample("R1", variant)).c_str());
    for (const pugi::xpath_node& element : document.select_nodes("//*")) {
      for (const pugi::xml_attribute attribute : element.node().attributes()) {
        const std::string_view name = attribute.name();
        if (name == "xmlns" || name.starts_with("xmlns:")) found.insert(attribute.value());
      }
    }
  }
  found.erase(kNetconfNamespace);
  return {found.begin(), found.end()};
}

RingAssignment RingTemplate::Sample(const std::string& id, int variant) {
  if (variant == 0) {
    return {id, 0, 1, RingMap({"a", "b"}), {"p", "b", "", false}, {"q", "b", "", false}};
  }
  const std::optional<double> share = variant == 2 ? std::optional(1.0) : std::nullopt;
  return {id,
          1,
          2,
          RingMap({"c", "d", "e"}),
          {"r", "e", "1", true, share},
          {"s", "c", "2", true, share}};
}

}  // namespace ringsmith::netconf

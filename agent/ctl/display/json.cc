#include "agent/ctl/display/json.h"

#include <google/protobuf/util/json_util.h>

#include <nlohmann/json.hpp>

#include "agent/api/convert.h"

namespace ringsmith::ctl {
namespace {

using Json = nlohmann::ordered_json;

std::string Serialize(const google::protobuf::Message& message, bool indented) {
  google::protobuf::util::JsonPrintOptions options;
  options.add_whitespace = indented;
  options.always_print_primitive_fields = true;
  options.preserve_proto_field_names = true;
  std::string text;
  // Only a message that holds an Any or an impossible time can fail, and ours hold neither.
  static_cast<void>(google::protobuf::util::MessageToJsonString(message, &text, options));
  return text;
}

Json JsonOf(const google::protobuf::Message& message) {
  return Json::parse(Serialize(message, /*indented=*/false));
}

std::string Dump(const Json& json) {
  return json.dump(1, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace) + "\n";
}

Json OrNull(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

}  // namespace

std::string ToJson(const google::protobuf::Message& message) {
  return Serialize(message, /*indented=*/true);
}

std::string ToJsonLine(const google::protobuf::Message& message) {
  return Serialize(message, /*indented=*/false) + "\n";
}

std::string ExtendedJson(const v1::Design& design, const ExtraFields& extras) {
  Json json = JsonOf(design);
  for (const auto& [name, message] : extras) json[name] = JsonOf(*message);
  return Dump(json);
}

std::string ComparisonJson(const std::vector<ComparisonRow>& rows, const Topology& topology,
                           const RingRules& rules) {
  Json methods = Json::array();
  for (const ComparisonRow& row : rows) {
    const bool ran = row.result.ok();
    methods.push_back(
        {{"method", MethodName(row.method)},
         {"cost", ran ? Json(row.result->design.cost) : Json()},
         {"excess_percent", OrNull(row.excess_percent)},
         {"lp_value", ran ? OrNull(row.result->lp_value) : Json()},
         {"note", ran ? row.result->note : ""},
         {"error", std::string(row.result.status().message())},
         {"design", ran ? JsonOf(ToProto(row.result->design, topology, rules)) : Json()}});
  }
  return Dump({{"methods", methods}});
}

std::string SuggestionsJson(double cost, std::size_t tried,
                            const std::vector<v1::Suggestion>& suggestions) {
  Json list = Json::array();
  for (const v1::Suggestion& suggestion : suggestions) list.push_back(JsonOf(suggestion));
  return Dump({{"cost", cost}, {"candidates_tried", tried}, {"suggestions", list}});
}

std::string WrittenFileJson(const std::string& path, std::size_t bytes) {
  return Dump({{"file", path}, {"bytes", bytes}});
}

}  // namespace ringsmith::ctl

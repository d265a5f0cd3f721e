#include "platform/adm/config_json.h"

#include <nlohmann/json.hpp>
#include <stdexcept>
#include <utility>

namespace ringsmith {
namespace {

using Json = nlohmann::ordered_json;

Json SideToJson(const RingSide& side) {
  Json json;
  json["link"] = side.link;
  json["neighbor"] = side.neighbor;
  json["port"] = side.port;
  json["owner"] = side.owner;
  if (side.working) json["working"] = *side.working;
  return json;
}

RingSide SideFromJson(const nlohmann::json& json) {
  if (json.value("working", 0.0) < 0) throw std::out_of_range("a share is negative");
  return {.link = json.at("link"),
          .neighbor = json.at("neighbor"),
          .port = json.at("port"),
          .owner = json.at("owner"),
          .working = json.contains("working") ? std::optional(json.at("working").get<double>())
                                              : std::nullopt};
}

Json ToJson(const NodeConfig& config) {
  Json json;
  json["node"] = config.node;
  Json& rings = json["rings"] = Json::array();
  for (const RingAssignment& ring : config.rings) {
    Json& entry = rings.emplace_back();
    entry["id"] = ring.id;
    entry["position"] = ring.position;
    entry["capacity"] = ring.capacity;
    entry["ring_map"] = ring.ring_map.nodes();
    entry["east"] = SideToJson(ring.east);
    entry["west"] = SideToJson(ring.west);
  }
  return json;
}

}  // namespace

std::string ConfigToJson(const NodeConfig& config) {
  return ToJson(config).dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

absl::StatusOr<NodeConfig> ConfigFromJson(std::string_view text) {
  try {
    const nlohmann::json json = nlohmann::json::parse(text);
    NodeConfig config{.node = json.at("node")};
    for (const nlohmann::json& entry : json.at("rings")) {
      config.rings.push_back(
          {.id = entry.at("id"),
           .position = entry.at("position"),
           .capacity = entry.at("capacity"),
           .ring_map = RingMap(entry.at("ring_map").get<std::vector<std::string>>()),
           .east = SideFromJson(entry.at("east")),
           .west = SideFromJson(entry.at("west"))});
    }
    return config;
  } catch (const std::exception& error) {
    return absl::InvalidArgumentError(error.what());
  }
}

std::string SentRecordToJson(const SentRecord& record) {
  Json json = ToJson(record.recent);
  json["ever_sent"] = record.every;
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

absl::StatusOr<SentRecord> SentRecordFromJson(std::string_view text) {
  absl::StatusOr<NodeConfig> recent = ConfigFromJson(text);
  if (!recent.ok()) return recent.status();
  SentRecord record{.recent = *std::move(recent)};
  for (const RingAssignment& ring : record.recent.rings) record.every.insert(ring.id);
  for (const nlohmann::json& id :
       nlohmann::json::parse(text).value("ever_sent", nlohmann::json())) {
    if (id.is_string()) record.every.insert(id.get<std::string>());
  }
  return record;
}

}  // namespace ringsmith

#include "platform/store/codec.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <optional>
#include <stdexcept>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "solver/rules.h"

namespace ringsmith {
namespace {

using Json = nlohmann::json;

// Each record type lists its keys once, in a Fields overload that serves both directions.
class Writer;
class Reader;

template <typename T, typename Is>
concept Of = std::is_same_v<std::remove_const_t<T>, Is>;

void Fields(auto& field, Of<Location> auto& location) {
  field("x", location.x);
  field("y", location.y);
  field("geographic", location.geographic);
}

void Fields(auto& field, Of<Node> auto& node) {
  field("id", node.id);
  field.Optional("location", node.location);
}

void Fields(auto& field, Of<Link> auto& link) {
  field("id", link.id);
  field("source", link.source);
  field("target", link.target);
  field("weight", link.weight);
  field.Optional("length_km", link.length_km);
  field.Optional("srlgs", link.srlgs);
  field.Optional("source_port", link.source_port);
  field.Optional("target_port", link.target_port);
  field.Optional("down", link.down);
}

void Fields(auto& field, Of<StoredLink> auto& stored) {
  Fields(field, stored.link);
  field.Optional("down_since_us", stored.down_since);
  field.Optional("up_since_us", stored.up_since);
  field.Optional("marks", stored.marks);
}

void Fields(auto& field, Of<ItemChange> auto& change) {
  field("kind", change.kind);
  field("id", change.id);
  field("field", change.field);
  field.Optional("old", change.old_value);
  field.Optional("new", change.new_value);
}

void Fields(auto& field, Of<ItemChanges> auto& changes) {
  field.Optional("items", changes.items);
  field.Optional("omitted", changes.omitted);
}

void Fields(auto& field, Of<Losses> auto& losses) {
  field("reasons", losses.reasons);
  field("links", losses.links);
}

void Fields(auto& field, Of<ItemCounts> auto& counts) {
  field.Optional("added", counts.added);
  field.Optional("changed", counts.changed);
  field.Optional("removed", counts.removed);
}

void Fields(auto& field, Of<Receipt> auto& receipt) {
  field("topology_version", receipt.topology_version);
  field("fingerprint", receipt.fingerprint);
  field.Optional("nodes", receipt.nodes);
  field.Optional("links", receipt.links);
  field.Optional("adopts", receipt.adopts);
  field.Optional("losses", receipt.losses);
  field.Optional("held", receipt.held);
  field.Optional("warnings", receipt.warnings);
}

void Fields(auto& field, Of<Trigger> auto& trigger) {
  field("actor", trigger.actor);
  field("summary", trigger.summary);
  field("time_us", trigger.time);
  field.Optional("changes", trigger.changes);
}

void Fields(auto& field, Of<DesignHeader> auto& header) {
  field("topology_version", header.topology_version);
  field("previous_version", header.previous_version);
  field("time_us", header.time);
  field("cost", header.cost);
  field("lower_bound", header.lower_bound);
  field("optimal", header.optimal);
  field("ring_count", header.ring_count);
  field("triggers", header.triggers);
  field.Optional("guarded", header.guarded);
}

void Fields(auto& field, Of<Ring> auto& ring) {
  field("id", ring.id);
  field("cost", ring.cost);
  field("nodes", ring.nodes);
  field("links", ring.links);
  field("degraded", ring.degraded);
  field("capacity", ring.capacity);
  field.Optional("length_km", ring.length_km);
  field.Optional("pinned", ring.pinned);
  field.Optional("label", ring.label);
  field.Optional("broken_rule", ring.broken_rule);
  field.Optional("adopted_capacity", ring.adopted_capacity);
  field.Optional("working", ring.working);
}

void Fields(auto& field, Of<RingRate> auto& rate) {
  field("capacity", rate.capacity);
  field("price", rate.price);
}

void Fields(auto& field, Of<UnprotectedLink> auto& link) {
  field("link", link.link);
  field("reason", link.reason);
}

void Fields(auto& field, Of<SolveStats> auto& stats) {
  field("solve_seconds", stats.solve_seconds);
  field("columns_reused", stats.columns_reused);
  field("columns_generated", stats.columns_generated);
  field("lp_iterations", stats.lp_iterations);
  field("branch_nodes", stats.branch_nodes);
}

void Fields(auto& field, Of<EnoughLimits> auto& limits) {
  field.Optional("max_ring_nodes", limits.max_ring_nodes);
  field.Optional("max_ring_km", limits.max_ring_km);
}

void Fields(auto& field, Of<Topology> auto& topology) {
  field("nodes", topology.nodes);
  field("links", topology.links);
}

void Fields(auto& field, Of<DesignRecord> auto& record) {
  field("cost", record.design.cost);
  field("lower_bound", record.design.lower_bound);
  field("optimal", record.design.optimal);
  field("next_ring_number", record.design.next_ring_number);
  field("stats", record.design.stats);
  field("retired_links", record.expired_links);
  field("objective", record.rules.objective);
  field("max_ring_nodes", record.rules.max_ring_nodes);
  field("max_ring_km", record.rules.max_ring_km);
  field.Optional("rates", record.rules.rates);
  field.Optional("km_price", record.rules.km_price);
  field("proven_bound", record.proof.lower_bound);
  field("proven_while_down", record.proof.down_links);
  field.Optional("proven_while_kept", record.proof.kept_rings);
  field("rolled_back", record.rolled_back);
  field.Optional("losses", record.losses);
  field.Optional("held_rings", record.held_rings);
  field.Optional("held_since", record.held_since);
  field.Optional("rejected_through", record.rejected_through);
}

void Fields(auto& field, Of<Adoption> auto& adoption) {
  field("topology_version", adoption.topology_version);
  field("cost", adoption.design.cost);
  field("rings", adoption.design.rings);
  field("owners", adoption.design.owners);
  field("next_ring_number", adoption.design.next_ring_number);
}

void Fields(auto& field, Of<Confirmation> auto& confirmation) {
  field("topology_version", confirmation.topology_version);
  field("links", confirmation.links);
}

void Fields(auto& field, Of<Pause> auto& pause) {
  field("since_us", pause.since);
  field("actor", pause.actor);
}

void Fields(auto& field, Of<SourceRecord> auto& source) {
  field("name", source.name);
  field("interval_seconds", source.interval_seconds);
  field("adds_links", source.adds_links);
  field("last_report_us", source.last_report);
  field("last_answer_us", source.last_answer);
  field("last_error", source.last_error);
}

template <typename T>
concept Record = requires(Writer& writer, const T& value) {
  Fields(writer, value);
};

std::string_view NameOf(Objective objective) { return ObjectiveName(objective); }
std::string_view NameOf(UnprotectedReason reason) { return ReasonName(reason); }

class Writer {
 public:
  template <typename T>
  void operator()(const char* key, const T& value) {
    object_[key] = Write(value);
  }
  // Left out while it has its default value.
  template <typename T>
  void Optional(const char* key, const T& value) {
    if (value != T{}) (*this)(key, value);
  }

  template <typename T>
  static Json Write(const T& value) {
    if constexpr (Record<T>) {
      Writer writer;
      Fields(writer, value);
      return std::move(writer.object_);
    } else if constexpr (std::is_enum_v<T>) {
      return NameOf(value);
    } else {
      return value;
    }
  }
  template <typename T>
  static Json Write(const std::vector<T>& values) {
    Json list = Json::array();
    for (const T& value : values) list.push_back(Write(value));
    return list;
  }
  template <typename T>
  static Json Write(const std::optional<T>& value) {
    return Write(*value);
  }
  static Json Write(absl::Time time) { return absl::ToUnixMicros(time); }

 private:
  Json object_ = Json::object();
};

// Throws if the JSON is not what Writer writes.
class Reader {
 public:
  explicit Reader(const Json& object) : object_(object) {}

  template <typename T>
  void operator()(const char* key, T& value) {
    Read(object_.at(key), value);
  }
  template <typename T>
  void Optional(const char* key, T& value) {
    if (object_.contains(key)) (*this)(key, value);
  }

  template <typename T>
  static void Read(const Json& json, T& value) {
    if constexpr (Record<T>) {
      Reader reader(json);
      Fields(reader, value);
    } else {
      json.get_to(value);
    }
  }
  template <typename T>
  static void Read(const Json& json, std::vector<T>& values) {
    for (const Json& item : json.get_ref<const Json::array_t&>()) Read(item, values.emplace_back());
  }
  template <typename T>
  static void Read(const Json& json, std::optional<T>& value) {
    Read(json, value.emplace());
  }
  static void Read(const Json& json, absl::Time& time) {
    time = absl::FromUnixMicros(json.get<std::int64_t>());
  }
  static void Read(const Json& json, Objective& objective) {
    objective = OneOf(json, {Objective::kMax, Objective::kSum, Objective::kEquipment});
  }
  static void Read(const Json& json, UnprotectedReason& reason) {
    using enum UnprotectedReason;
    reason = OneOf(json, {kBridge, kSelfLoop, kRingLimits, kSharedRisk, kLinkDown});
  }

 private:
  template <typename Enum>
  static Enum OneOf(const Json& json, std::initializer_list<Enum> values) {
    for (const Enum value : values) {
      if (NameOf(value) == json.get_ref<const std::string&>()) return value;
    }
    throw std::out_of_range("unknown name");
  }

  const Json& object_;
};

// Each link id stands once, and a route is the places of its links in that list: "0 4 2".
struct PackedColumns {
  std::vector<std::string> links;
  std::vector<std::string> routes;
};

void Fields(auto& field, Of<PackedColumns> auto& columns) {
  field("links", columns.links);
  field("routes", columns.routes);
}

// Schema version 1 kept a design's lists with it, and no lengths of rings.
void ReadListsOfVersion1(const Json& json, DesignRecord& record) {
  if (!json.contains("rings")) return;
  Reader field(json);
  field("rings", record.design.rings);
  field("unprotected", record.design.unprotected);
  field("owners", record.design.owners);
  Topology topology;
  Reader::Read(json, topology);
  absl::flat_hash_map<std::string, double> lengths;
  for (const Link& link : topology.links) {
    if (link.length_km) lengths[link.id] = *link.length_km;
  }
  for (Ring& ring : record.design.rings) {
    const auto is_known = [&](const std::string& link) { return lengths.contains(link); };
    if (!std::all_of(ring.links.begin(), ring.links.end(), is_known)) continue;
    double km = 0;
    for (const std::string& link : ring.links) km += lengths[link];
    ring.length_km = km;
  }
  record.topology = std::make_shared<Topology>(std::move(topology));
}

}  // namespace

template <typename T>
std::string Encode(const T& record) {
  return Writer::Write(record).dump(-1, ' ', false, Json::error_handler_t::replace);
}

template <typename T>
bool Decode(std::string_view text, T& record) {
  try {
    const Json json = Json::parse(text);
    Reader::Read(json, record);
    if constexpr (std::is_same_v<T, DesignRecord>) ReadListsOfVersion1(json, record);
    return true;
  } catch (const std::exception&) {
    return false;
  }
}

std::string EncodeColumns(const std::vector<Route>& columns) {
  PackedColumns packed;
  absl::flat_hash_map<std::string_view, std::size_t> places;
  for (const Route& route : columns) {
    std::string& text = packed.routes.emplace_back();
    for (const std::string& link : route) {
      const auto [entry, added] = places.try_emplace(link, places.size());
      if (added) packed.links.push_back(link);
      absl::StrAppend(&text, text.empty() ? "" : " ", entry->second);
    }
  }
  return Encode(packed);
}

bool DecodeColumns(std::string_view text, std::vector<Route>& columns) {
  PackedColumns packed;
  if (!Decode(text, packed)) return false;
  for (const std::string& places : packed.routes) {
    Route& route = columns.emplace_back();
    for (const absl::string_view word : absl::StrSplit(places, ' ', absl::SkipEmpty())) {
      std::size_t place = 0;
      if (!absl::SimpleAtoi(word, &place) || place >= packed.links.size()) return false;
      route.push_back(packed.links[place]);
    }
  }
  return true;
}

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses.
#define RINGSMITH_STORED_TYPE(Type)         \
  template std::string Encode(const Type&); \
  template bool Decode(std::string_view, Type&)
// NOLINTEND(bugprone-macro-parentheses)

RINGSMITH_STORED_TYPE(Adoption);
RINGSMITH_STORED_TYPE(Confirmation);
RINGSMITH_STORED_TYPE(DesignHeader);
RINGSMITH_STORED_TYPE(DesignRecord);
RINGSMITH_STORED_TYPE(EnoughLimits);
RINGSMITH_STORED_TYPE(ItemChanges);
RINGSMITH_STORED_TYPE(Link);
RINGSMITH_STORED_TYPE(Node);
RINGSMITH_STORED_TYPE(Pause);
RINGSMITH_STORED_TYPE(Receipt);
RINGSMITH_STORED_TYPE(Ring);
RINGSMITH_STORED_TYPE(SourceRecord);
RINGSMITH_STORED_TYPE(StoredLink);
RINGSMITH_STORED_TYPE(UnprotectedLink);
RINGSMITH_STORED_TYPE(std::string);
RINGSMITH_STORED_TYPE(std::vector<std::string>);

}  // namespace ringsmith

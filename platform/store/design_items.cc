#include "platform/store/design_items.h"

#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "platform/store/codec.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

// Stored numbers.
enum Kind : std::int64_t { kNodes, kLinks, kRings, kOwners, kUnprotected, kEnoughLimits };

// New places are this far apart, which leaves room to insert items between them.
constexpr std::int64_t kPlaceStep = std::int64_t{1} << 20;
constexpr std::int64_t kNoPlace = 0;

template <typename Value>
using Items = std::vector<std::pair<std::string_view, const Value*>>;

template <typename Value>
Items<Value> ItemsOf(const std::vector<Value>& list, std::string Value::*id) {
  Items<Value> items;
  items.reserve(list.size());
  for (const Value& value : list) items.emplace_back(value.*id, &value);
  return items;
}

template <typename Value>
Items<Value> ItemsOf(const std::map<std::string, Value>& map) {
  Items<Value> items;
  items.reserve(map.size());
  for (const auto& [id, value] : map) items.emplace_back(id, &value);
  return items;
}

// For each item, its index in `before`, or -1. Only what lies between the common head and the
// common tail of the lists is hashed.
template <typename Value>
std::vector<int> MatchIds(const Items<Value>& before, const Items<Value>& items) {
  std::vector<int> match(items.size(), -1);
  int head = 0;
  int end = static_cast<int>(items.size());
  int before_end = static_cast<int>(before.size());
  for (; head < end && head < before_end && before[head].first == items[head].first; ++head) {
    match[head] = head;
  }
  while (head < end && head < before_end && before[before_end - 1].first == items[end - 1].first) {
    match[--end] = --before_end;
  }
  absl::flat_hash_map<std::string_view, int> index;
  for (int i = head; i < before_end; ++i) index[before[i].first] = i;
  for (int i = head; i < end; ++i) {
    if (const auto found = index.find(items[i].first); found != index.end())
      match[i] = found->second;
  }
  return match;
}

// Makes `places` rise, changing few. An item keeps its old place if there is room before it for the
// items that have none.
void FillPlaces(std::vector<std::int64_t>& places) {
  std::int64_t last = kNoPlace;
  std::size_t unplaced = 0;  // The first item that still lacks its final place.
  const auto spread = [&](std::size_t end, std::int64_t step) {
    for (; unplaced < end; ++unplaced) places[unplaced] = last += step;
  };
  for (std::size_t i = 0; i < places.size(); ++i) {
    const std::int64_t step = (places[i] - last) / static_cast<std::int64_t>(i - unplaced + 1);
    if (step < 1) continue;
    spread(i, step);
    last = places[unplaced++];
  }
  spread(places.size(), kPlaceStep);
}

class ItemWriter {
 public:
  ItemWriter(Sqlite& database, std::uint64_t version, const ItemPlaces& last_places)
      : database_(database), version_(version), last_places_(last_places) {}

  template <typename Value>
  absl::Status Write(Kind kind, const Items<Value>& before, const Items<Value>& items) {
    const std::vector<std::int64_t>& old_places = last_places_[kind];
    const std::vector<int> match = MatchIds(before, items);
    std::vector<std::int64_t>& places = written_.places[kind];
    for (const int old : match) places.push_back(old < 0 ? kNoPlace : old_places[old]);
    FillPlaces(places);

    std::vector<bool> stays(before.size());
    for (std::size_t i = 0; i < items.size(); ++i) {
      const int old = match[i];
      if (old >= 0 && old_places[old] == places[i] && *before[old].second == *items[i].second) {
        stays[old] = true;
      } else {
        RINGSMITH_RETURN_IF_ERROR(Open(kind, places[i], items[i].first, Encode(*items[i].second)));
      }
    }
    for (std::size_t old = 0; old < before.size(); ++old) {
      if (!stays[old]) RINGSMITH_RETURN_IF_ERROR(Close(kind, old_places[old]));
    }
    return absl::OkStatus();
  }

  WrittenItems Finish() { return std::move(written_); }

 private:
  absl::Status Open(Kind kind, std::int64_t place, std::string_view id, const std::string& data) {
    written_.bytes += static_cast<std::int64_t>(id.size() + data.size());
    return database_.Run("INSERT INTO design_items VALUES (?, ?, ?, NULL, ?, ?)",
                         {std::int64_t{kind}, place, version_, id, data});
  }

  absl::Status Close(Kind kind, std::int64_t place) {
    return database_.Run(
        "UPDATE design_items SET until = ?3 "
        "WHERE kind = ?1 AND place = ?2 AND since < ?3 AND until IS NULL",
        {std::int64_t{kind}, place, version_});
  }

  Sqlite& database_;
  const std::uint64_t version_;
  const ItemPlaces& last_places_;
  WrittenItems written_;
};

bool ReadItem(std::int64_t kind, std::string_view id, std::string_view data, Topology& topology,
              Design& design) {
  switch (kind) {
    case kNodes:
      return Decode(data, topology.nodes.emplace_back());
    case kLinks:
      return Decode(data, topology.links.emplace_back());
    case kRings:
      return Decode(data, design.rings.emplace_back());
    case kOwners:
      return Decode(data, design.owners[std::string(id)]);
    case kUnprotected:
      return Decode(data, design.unprotected.emplace_back());
    case kEnoughLimits:
      return Decode(data, design.enough_limits[std::string(id)]);
    default:
      return false;
  }
}

}  // namespace

absl::StatusOr<WrittenItems> WriteItems(Sqlite& database, const DesignRecord& record,
                                        const DesignRecord& last, const ItemPlaces& last_places) {
  ItemWriter writer(database, record.header.version, last_places);
  const auto write = [&](Kind kind, const auto& before, const auto& now, auto... id) {
    return writer.Write(kind, ItemsOf(before, id...), ItemsOf(now, id...));
  };
  const Design& before = last.design;
  const Design& now = record.design;
  RINGSMITH_RETURN_IF_ERROR(write(kNodes, last.topology->nodes, record.topology->nodes, &Node::id));
  RINGSMITH_RETURN_IF_ERROR(write(kLinks, last.topology->links, record.topology->links, &Link::id));
  RINGSMITH_RETURN_IF_ERROR(write(kRings, before.rings, now.rings, &Ring::id));
  RINGSMITH_RETURN_IF_ERROR(write(kOwners, before.owners, now.owners));
  RINGSMITH_RETURN_IF_ERROR(
      write(kUnprotected, before.unprotected, now.unprotected, &UnprotectedLink::link));
  RINGSMITH_RETURN_IF_ERROR(write(kEnoughLimits, before.enough_limits, now.enough_limits));
  return writer.Finish();
}

absl::StatusOr<ItemPlaces> ReadItems(Sqlite& database, DesignRecord& record) {
  ItemPlaces places;
  auto topology = std::make_shared<Topology>();
  RINGSMITH_RETURN_IF_ERROR(database.Run(
      "SELECT kind, place, id, data FROM design_items "
      "WHERE since <= ?1 AND (until IS NULL OR +until > ?1) ORDER BY kind, place",
      {record.header.version}, [&](const SqlRow& row) {
        if (!ReadItem(row.Integer(0), row.Text(2), row.Text(3), *topology, record.design)) {
          return database.Corrupt("a record cannot be read");
        }
        places[row.Integer(0)].push_back(row.Integer(1));
        return absl::OkStatus();
      }));
  topology->nodes.shrink_to_fit();
  topology->links.shrink_to_fit();
  record.topology = std::move(topology);
  return places;
}

absl::Status DropItems(Sqlite& database, std::uint64_t version) {
  return database.Run(
      "DELETE FROM design_items WHERE until > ?1 "
      "AND until <= (SELECT min(version) FROM designs WHERE version > ?1) "
      "AND since > coalesce((SELECT max(version) FROM designs WHERE version < ?1), 0)",
      {version});
}

}  // namespace ringsmith

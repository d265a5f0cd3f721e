#include "agent/daemon/topology/update.h"

#include <algorithm>
#include <type_traits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "agent/daemon/topology/item_changes.h"
#include "agent/daemon/topology/stager.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr int kMaxChangesNamed = 3;
constexpr std::size_t kMaxChangesInHistory = 20;

absl::Status CheckSize(const char* whole, const char* items, std::size_t count, std::size_t most) {
  if (count <= most) return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrCat(whole, " would have ", count, " ", items,
                                                   " and the limit is ", most, "; split it up"));
}

absl::Status CheckTopologySize(std::size_t nodes, std::size_t links) {
  RINGSMITH_RETURN_IF_ERROR(CheckSize("the topology", "nodes", nodes, kMaxNodes));
  return CheckSize("the topology", "links", links, kMaxLinks);
}

// As the command line would say it.
std::string Describe(const v1::Change& change) {
  switch (change.kind_case()) {
    case v1::Change::kAddNode:
      return "node add " + change.add_node().id();
    case v1::Change::kSetNode:
      return "node set " + change.set_node().id();
    case v1::Change::kRemoveNode:
      return "node remove " + change.remove_node().id();
    case v1::Change::kAddLink:
      return "link add " + change.add_link().link().id();
    case v1::Change::kSetLink:
      return "link set " + change.set_link().id();
    case v1::Change::kRemoveLink:
      return "link remove " + change.remove_link();
    case v1::Change::kLinkDown:
      return "link down " + change.link_down();
    case v1::Change::kLinkUp:
      return "link up " + change.link_up();
    case v1::Change::kSrlgDown:
      return "link down --srlg " + change.srlg_down();
    case v1::Change::kSrlgUp:
      return "link up --srlg " + change.srlg_up();
    case v1::Change::KIND_NOT_SET:
      break;
  }
  return "";
}

std::string Summary(const v1::ApplyChangesRequest& batch) {
  const int named = std::min(batch.changes_size(), kMaxChangesNamed);
  std::string summary;
  for (int i = 0; i < named; ++i) {
    absl::StrAppend(&summary, i == 0 ? "" : ", ", Describe(batch.changes(i)));
  }
  if (batch.changes_size() > named) {
    absl::StrAppend(&summary, " and ", batch.changes_size() - named, " more");
  }
  return batch.source().empty() ? summary : absl::StrCat(summary, ", from ", batch.source());
}

std::string Summary(const v1::ReplaceTopologyRequest& request) {
  return absl::StrCat("load of ", request.topology().nodes_size(), " nodes and ",
                      request.topology().links_size(), " links",
                      request.has_adoption() ? ", with their rings" : "",
                      request.force() ? ", forced" : "");
}

absl::Status CheckForm(const v1::ApplyChangesRequest& batch) {
  if (!batch.source().empty()) RINGSMITH_RETURN_IF_ERROR(CheckSourceName(batch.source()));
  return CheckSize("the batch", "changes", batch.changes_size(), kMaxChangesPerBatch);
}

absl::Status CheckForm(const v1::ReplaceTopologyRequest& request) {
  if (!request.has_topology()) {
    return absl::InvalidArgumentError(
        "the request has no topology; to remove everything, send an empty one");
  }
  return CheckTopologySize(request.topology().nodes_size(), request.topology().links_size());
}

template <typename Request>
absl::StatusOr<UpdateRecord> Stage(const TopologyTable& table, const Request& request,
                                   const RingRules& rules, absl::Time now) {
  if (request.request_id().size() > kMaxRequestIdBytes) {
    return absl::InvalidArgumentError(absl::StrCat("the request id has ",
                                                   request.request_id().size(),
                                                   " bytes; use at most ", kMaxRequestIdBytes));
  }
  if (request.has_expected_version() && request.expected_version() != table.version()) {
    return absl::AbortedError(absl::StrCat(
        "the update expects topology version ", request.expected_version(),
        ", but the topology is at version ", table.version(), "; read it again and retry"));
  }
  RINGSMITH_RETURN_IF_ERROR(CheckForm(request));
  Stager stager(table, rules, now);
  stager.Take(request);
  RINGSMITH_ASSIGN_OR_RETURN(UpdateRecord record, stager.Finish());
  Receipt& receipt = record.receipt;
  RINGSMITH_RETURN_IF_ERROR(
      CheckTopologySize(table.nodes().size() + receipt.nodes.added - receipt.nodes.removed,
                        table.links().size() + receipt.links.added - receipt.links.removed));
  if constexpr (std::is_same_v<Request, v1::ReplaceTopologyRequest>)
    receipt.adopts = request.has_adoption();
  receipt.topology_version = table.version() + (receipt.changed() ? 1 : 0);
  for (std::string& warning : SharedPortWarnings(table, record.delta)) {
    receipt.warnings.push_back(std::move(warning));
  }
  record.request_id = request.request_id();
  record.trigger = {.summary = Summary(request),
                    .time = now,
                    .changes = DescribeChanges(table, record.delta, kMaxChangesInHistory)};
  return record;
}

}  // namespace

absl::Status CheckSourceName(const std::string& name) {
  // A device's mark holds its node's id.
  const std::size_t most =
      name.starts_with(kDeviceMarkPrefix) ? 2 * kMaxNameBytes : kMaxSourceNameBytes;
  if (!name.empty() && name.size() <= most && Printable(name) == name) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(absl::StrCat(Quote(name), " cannot name a source; use 1 to ",
                                                 kMaxSourceNameBytes, " bytes of printable text"));
}

const std::string& RequestId(const Update& update) {
  return *std::visit([](const auto& request) { return &request.request_id(); }, update);
}

std::uint64_t Fingerprint(const Update& update) {
  const std::string bytes = std::visit(
      [](auto request) {
        request.clear_expected_version();
        if constexpr (std::is_same_v<decltype(request), v1::ReplaceTopologyRequest>)
          request.clear_stated();
        return request.SerializeAsString();
      },
      update);
  std::uint64_t hash = 0xcbf29ce484222325 + update.index();  // FNV-1a.
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

absl::StatusOr<UpdateRecord> StageUpdate(const TopologyTable& table, const Update& update,
                                         const RingRules& rules, absl::Time now) {
  return std::visit([&](const auto& request) { return Stage(table, request, rules, now); }, update);
}

}  // namespace ringsmith

#include "agent/follow/feed.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "agent/follow/pieces.h"
#include "solver/base/status_macros.h"

namespace ringsmith::follow {
namespace {

void RenameNodes(const std::map<std::string, std::string>& names, Topology& topology) {
  const auto rename = [&names](std::string& node) {
    if (const auto name = names.find(node); name != names.end()) node = name->second;
  };
  for (Node& node : topology.nodes) rename(node.id);
  for (Link& link : topology.links) {
    rename(link.source);
    rename(link.target);
  }
}

bool IsWebPage(const std::string& body) {
  const absl::string_view start = absl::StripLeadingAsciiWhitespace(body);
  return absl::StartsWithIgnoreCase(start, "<!doctype html") ||
         absl::StartsWithIgnoreCase(start, "<html");
}

}  // namespace

Feed::Feed(http::Session session, ReadOptions read, const Options& options)
    : session_(std::move(session)),
      read_(std::move(read)),
      timeout_(absl::Seconds(options.reply_timeout_seconds)),
      renamed_nodes_(options.renamed_nodes) {}

absl::StatusOr<bool> Feed::Refresh(const std::stop_token& stop) {
  http::Budget budget{timeout_, kMaxInputBytes, stop};
  RINGSMITH_ASSIGN_OR_RETURN(http::Response reply, FetchWhole(session_, budget));
  if (reply.body == body_) return false;
  RINGSMITH_ASSIGN_OR_RETURN(reading_, Read(reply));
  RenameNodes(renamed_nodes_, reading_.topology);
  body_ = std::move(reply.body);
  return true;
}

absl::StatusOr<ReadResult> Feed::Read(const http::Response& reply) const {
  if (IsWebPage(reply.body)) {
    return absl::DataLossError(
        "the reply is a web page, not an export; check the URL and the login");
  }
  absl::StatusOr<ReadResult> reading = ReadTopology(reply.body, "reply", read_);
  // The reader's messages quote what it has read.
  const bool reveals = session_.Reveals(reply.body);
  if (!reading.ok()) {
    return reveals ? absl::DataLossError(
                         "the reply is no topology, and repeats the login, so it is "
                         "not shown; check the URL")
                   : reading.status();
  }
  // Other syntaxes close what they open.
  if (reply.open_ended && reading->format == "csv" && !reply.body.ends_with('\n')) {
    return absl::DataLossError(
        "the table stops within a line, and may be cut short; have the server send Content-Length");
  }
  if (reveals) reading->warnings.clear();
  if (!reading->topology.links.empty()) return reading;
  const std::vector<std::string>& warnings = reading->warnings;
  return absl::DataLossError("the reply has no links; check the source" +
                             (warnings.size() > 1 ? " (" + warnings[0] + ")" : ""));
}

}  // namespace ringsmith::follow

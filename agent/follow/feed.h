// What a source says of the network at each poll.
#ifndef RINGSMITH_AGENT_FOLLOW_FEED_H_
#define RINGSMITH_AGENT_FOLLOW_FEED_H_

#include <optional>
#include <stop_token>
#include <string>

#include "absl/status/statusor.h"
#include "agent/follow/options.h"
#include "platform/formats/reader.h"
#include "platform/http/session.h"

namespace ringsmith::follow {

// Not thread-safe.
class Feed {
 public:
  Feed(http::Session session, ReadOptions read, const Options& options);

  const http::Url& url() const { return session_.url(); }

  // Asks the source again, and returns whether its reply differs from the last good one. A reply
  // that is partial, unreadable or without links is an error.
  absl::StatusOr<bool> Refresh(const std::stop_token& stop);

  // Of the last good reply, with the agent's names for its nodes.
  const ReadResult& reading() const { return reading_; }

 private:
  absl::StatusOr<ReadResult> Read(const http::Response& reply) const;

  http::Session session_;
  const ReadOptions read_;
  const absl::Duration timeout_;
  const std::map<std::string, std::string> renamed_nodes_;
  std::optional<std::string> body_;
  ReadResult reading_;
};

}  // namespace ringsmith::follow

#endif  // RINGSMITH_AGENT_FOLLOW_FEED_H_

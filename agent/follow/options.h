// What to follow, and how, as plain values.
#ifndef RINGSMITH_AGENT_FOLLOW_OPTIONS_H_
#define RINGSMITH_AGENT_FOLLOW_OPTIONS_H_

#include <map>
#include <optional>
#include <string>

#include "platform/http/access.h"

namespace ringsmith::follow {

// What a source may change.
struct Fields {
  bool state = false;
  bool weights = false;
  bool lengths = false;
  bool srlgs = false;
  bool ports = false;
  bool locations = false;
};

// Each field is the ringctl flag that messages name.
struct Options {
  std::string name{};  // Empty: the URL's host, port and path.
  http::Access access{};
  double interval_seconds = 10;
  double reply_timeout_seconds = 30;  // For all the requests of one poll.
  bool once = false;
  bool match_only = false;
  // By default all for the source that adds links, and the state for any other.
  std::optional<Fields> fields{};
  std::map<std::string, std::string> renamed_nodes{};  // From the source's name to the agent's.
  double load_tolerance_percent = 10;
  // Takes a reply that has lost most of its links, or a first one that matches none.
  bool force = false;
};

}  // namespace ringsmith::follow

#endif  // RINGSMITH_AGENT_FOLLOW_OPTIONS_H_

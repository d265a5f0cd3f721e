#include "agent/ctl/grammar/follow_syntax.h"

#include <map>
#include <utility>

#include "absl/strings/str_split.h"
#include "agent/ctl/grammar/parameters.h"
#include "platform/http/session.h"
#include "solver/base/utf8.h"

namespace ringsmith::ctl {
namespace {

using follow::Fields;
using http::LoginStyle;

constexpr double kShortestSeconds = 0.001;
constexpr double kSecondsOfDay = 86'400;

OptionValue FieldsValue(std::optional<Fields>& fields) {
  const auto accept = [&fields](const std::string& list) {
    const std::map<std::string, bool Fields::*> known = {
        {"state", &Fields::state},     {"weights", &Fields::weights},
        {"lengths", &Fields::lengths}, {"srlgs", &Fields::srlgs},
        {"ports", &Fields::ports},     {"locations", &Fields::locations}};
    fields.emplace();
    for (const absl::string_view name : absl::StrSplit(list, ',')) {
      const auto field = known.find(std::string(name));
      if (field == known.end()) return false;
      *fields.*field->second = true;
    }
    return true;
  };
  return {"some of state,weights,lengths,srlgs,ports,locations", accept};
}

OptionValue RenameValue(std::map<std::string, std::string>& names) {
  return {"THEIRS=OURS, once for each node", [&names](const std::string& text) {
            const std::pair<std::string, std::string> pair =
                absl::StrSplit(text, absl::MaxSplits('=', 1));
            return IsUtf8(text) && !pair.first.empty() && !pair.second.empty() &&
                   names.insert(pair).second;
          }};
}

Parameters LoginParameters(http::Access& access) {
  return {
      Parameter{"--token-file", "FILE", "Send this bearer token", TextValue(access.token_file)}
          .Excludes("--netrc-file"),
      {"--netrc-file", "FILE", "The user and password, for Basic or --login-url",
       TextValue(access.netrc_file)},
      Parameter{"--login-url", "URL", "Get tokens here; may be a path", TextValue(access.login_url)}
          .Needs("--netrc-file"),
      Parameter{"--login-style", "NAME",
                "How to ask there, by default as username. One of: username, user, oauth",
                ChoiceValue(access.login_style, {{"username", LoginStyle::kUsername},
                                                 {"user", LoginStyle::kUser},
                                                 {"oauth", LoginStyle::kOauth}})}
          .Needs("--login-url"),
      {"--ca-file", "FILE", "The CA of the source's certificate (default: the system's)",
       TextValue(access.ca_file)},
      Switch("--allow-http", "Allow plain HTTP beyond this machine", access.allow_http)};
}

std::string Fault(const Arguments& given) {
  if (!given.forgotten_source.empty()) return "";
  if (given.input_path.empty()) return "URL is required, or --forget";
  if (given.force && !given.follow.once && !given.change.dry_run) {
    return "--force confirms one reply, so it needs --once";
  }
  return std::string(http::CheckAddresses(given.input_path, given.follow.access).message());
}

}  // namespace

CommandSyntax FollowCommand(Arguments& given) {
  follow::Options& options = given.follow;
  return {
      "follow",
      RunFollow,
      "Keep the agent in step with a controller or an inventory",
      {"follow https://onos.example/onos/v1/links --netrc-file onos.netrc", "follow --forget onos"},
      Join({{{"URL", "", "Where the source serves its topology", TextValue(given.input_path)},
             {"--name", "NAME", "What the agent calls it (default: from URL)",
              NameValue(StoreIn(options.name))},
             {"--interval", "SECONDS", "From one poll to the next (default 10)",
              NumberValue(options.interval_seconds, kShortestSeconds, kSecondsOfDay)},
             {"--reply-timeout", "SECONDS", "For the source to answer a poll (default 30)",
              NumberValue(options.reply_timeout_seconds, kShortestSeconds, kSecondsOfDay)},
             Switch("--once", "Poll once, and exit with 1 if that fails", options.once),
             Switch("--dry-run", "Print what one poll would change", given.change.dry_run),
             Switch("--match-only", "Add no links; another source does", options.match_only),
             {"--fields", "LIST",
              "What it may change, of state, weights, lengths, srlgs, ports and locations "
              "(default: all if it adds links, else state)",
              FieldsValue(options.fields)},
             Parameter{"--rename", "THEIRS=OURS", "The agent's name for a node; repeatable",
                       RenameValue(options.renamed_nodes)}
                 .Repeatable(),
             {"--load-tolerance", "PERCENT", "Smaller moves of a load are jitter (default 10)",
              NumberValue(options.load_tolerance_percent, 0, 100)},
             Switch("--force", "Confirm a reply, or a --forget, that was refused", given.force),
             Parameter{"--forget", "NAME", "Drop a retired source; its links stay",
                       NameValue(StoreIn(given.forgotten_source))}
                 .Excludes("URL")
                 .Excludes("--dry-run")},
            LoginParameters(options.access),
            ReadingParameters(given.read)}),
      [&given] { return Fault(given); }};
}

}  // namespace ringsmith::ctl

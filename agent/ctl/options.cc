#include "agent/ctl/options.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <limits>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/ctl/text.h"
#include "agent/options/planning_options.h"

namespace ringsmith::ctl {
namespace {

constexpr char kOwnGroup[] = "Options";
constexpr std::uint64_t kMaxVersion = std::numeric_limits<std::uint64_t>::max();

// An option whose every value goes to `accept`; if that refuses it, the error says what is
// `expected`. CLI11's own conversions would take "" for 0 and "010" for 8.
CLI::Option* Add(CLI::App& app, const Label& label, const std::string& expected,
                 const std::function<bool(const std::string&)>& accept) {
  const auto accept_all = [=](const CLI::results_t& values) {
    for (const std::string& value : values) {
      if (accept(value)) continue;
      throw CLI::ValidationError(
          absl::StrCat(label.name, " takes ", expected, ", not '", Printable(value), "'"));
    }
    return true;
  };
  return app.add_option(label.name, CLI::callback_t(accept_all), label.help)
      ->option_text(label.value.empty() ? " " : label.value);
}

CLI::Option* AddRanged(CLI::App& app, const Label& label, double most, const Take<double>& take) {
  return Add(app, label, "a number from 0 to " + Number(most), [=](const std::string& text) {
    double number = 0;
    if (!absl::SimpleAtod(text, &number) || !(number >= 0 && number <= most)) return false;
    take(number);
    return true;
  });
}

CLI::Option* Repeatable(CLI::Option* option) {
  return option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

template <typename Value>
auto StoreIn(Value& variable) {
  return [&variable](const auto& value) { variable = value; };
}

// Has --help list the options that are added from now on under this heading; "" hides them.
void ListUnder(CLI::App& app, const char* heading) { app.option_defaults()->group(heading); }

}  // namespace

CLI::Option* AddText(CLI::App& app, const Label& label, std::string& text) {
  return Add(app, label, "a value", [&text](const std::string& value) {
    text = value;
    return !value.empty();
  });
}

CLI::Option* AddName(CLI::App& app, const Label& label, const Take<std::string>& take) {
  return Add(app, label, "UTF-8 text", [=](const std::string& value) {
    take(value);
    return IsUtf8(value);
  });
}

CLI::Option* AddName(CLI::App& app, const Label& label, std::string& name) {
  return AddName(app, label, StoreIn(name));
}

CLI::Option* AddNumber(CLI::App& app, const Label& label, std::optional<double>& number) {
  return Add(app, label, "a number such as 12 or 0.5", [&number](const std::string& text) {
    return absl::SimpleAtod(text, &number.emplace());
  });
}

CLI::Option* AddSeconds(CLI::App& app, const Label& label, const Take<double>& take) {
  return AddRanged(app, label, kMaxOptionSeconds, take);
}

CLI::Option* AddWhole(CLI::App& app, const Label& label, std::uint64_t least, std::uint64_t most,
                      const Take<std::uint64_t>& take) {
  const std::string expected = absl::StrCat(
      "a whole number from ", least, most == kMaxVersion ? " up" : absl::StrCat(" to ", most));
  return Add(app, label, expected, [=](const std::string& text) {
    std::uint64_t number = 0;
    if (!absl::SimpleAtoi(text, &number) || number < least || number > most) return false;
    take(number);
    return true;
  });
}

CLI::Option* AddCount(CLI::App& app, const Label& label, int least, int most, int& count) {
  return AddWhole(app, label, least, most, StoreIn(count));
}

CLI::Option* AddVersion(CLI::App& app, const Label& label, std::uint64_t& version) {
  return AddWhole(app, label, 1, kMaxVersion, StoreIn(version));
}

CLI::Option* AddChoice(CLI::App& app, const Label& label, const std::vector<std::string>& choices,
                       const Take<std::string>& take) {
  const Label listed{label.name, "{" + absl::StrJoin(choices, ",") + "}", label.help};
  return Add(app, listed, "one of " + absl::StrJoin(choices, ", "), [=](const std::string& text) {
    if (std::find(choices.begin(), choices.end(), text) == choices.end()) return false;
    take(text);
    return true;
  });
}

void AddCommonOptions(CLI::App& app, Arguments& arguments) {
  const bool is_program = app.get_parent() == nullptr;
  ListUnder(app, is_program ? kCommonGroup : "");
  ConnectionArguments& connection = arguments.connection;
  const auto add_setting = [&](const Label& label, const char* variable, std::string& value) {
    CLI::Option* option = AddText(app, label, value);
    if (is_program) option->envname(variable);
  };
  app.add_flag("--json", arguments.json, "Print JSON instead of text")
      ->group(is_program ? kCommonGroup : kOwnGroup);
  AddText(app, {"--server", "ADDRESS", "HOST:PORT or unix:PATH (default: the local agent)"},
          connection.server);
  AddSeconds(app, {"--timeout", "SECONDS", "Give up on a call to the agent after this long"},
             StoreIn(connection.timeout_seconds));
  add_setting({"--tls-ca", "FILE", "The CA that signed the agent's certificate"},
              "RINGSMITH_TLS_CA", connection.tls_ca);
  add_setting({"--tls-cert", "FILE", "This client's certificate"}, "RINGSMITH_TLS_CERT",
              connection.tls_cert);
  add_setting({"--tls-key", "FILE", "This client's private key"}, "RINGSMITH_TLS_KEY",
              connection.tls_key);
  AddText(app, {"--tls-server-name", "NAME", "The name in the agent's certificate, if not HOST"},
          connection.tls_server_name);
  ListUnder(app, kOwnGroup);
}

void AddReadingOptions(CLI::App& app, ReadOptions& options) {
  ListUnder(app, kReadingGroup);
  AddChoice(app, {"--format", "", "The format (default: by the content)"}, FormatNames(),
            StoreIn(options.format));
  AddText(app, {"--encoding", "NAME", "The character set, such as windows-1250"}, options.encoding);
  AddChoice(app, {"--decimal-mark", "", "For numbers that could be read either way"},
            {"point", "comma"}, StoreIn(options.decimal_mark));
  Repeatable(AddName(app,
                     {"--column", "FIELD=HEADING", "Name a column, as in source=Von; repeatable"},
                     [&](const std::string& column) { options.columns.push_back(column); }));
  AddChoice(app, {"--weights", "", "Their source (default: the first that FILE has)"},
            {"file", "demands", "unit"}, StoreIn(options.weights));
  AddText(app, {"--weight-attribute", "NAME", "The column or attribute with the weights"},
          options.weight_attribute);
  AddText(app, {"--length-attribute", "NAME", "The column or attribute with the lengths in km"},
          options.length_attribute);
  AddText(app, {"--demands", "FILE", "Route these demands to get the weights"},
          options.demands_path);
  AddText(app, {"--network", "ID", "Which network of an RFC 8345 file"}, options.network);
  app.add_flag("--pair-directions", options.pair_directions, "A row and its reverse are one link");
  ListUnder(app, kOwnGroup);
}

void AddPlanningOptions(CLI::App& app, MethodOptions& options) {
  ListUnder(app, kPlanningGroup);
  for (const Option& option : PlanningOptionTable(options.plan)) {
    Add(app, {"--" + option.name, option.placeholder, option.help}, option.value.expected,
        option.value.accept);
  }
  AddCount(app, {"--lookahead", "K", "Steps of acg's greedy pricing (default 3)"}, 1, kMaxLookahead,
           options.lookahead);
  AddCount(app, {"--model-rings", "K", "Rings in the two MIP models (default 0: enough)"}, 0,
           kMaxLinks, options.max_rings);
  ListUnder(app, kOwnGroup);
}

void AddMethodOption(CLI::App& app, Method& method) {
  std::vector<std::string> names;
  for (const Method each : AllMethods()) names.push_back(MethodName(each));
  AddChoice(app, {"--method", "", "Ours (exact, the default) or one of the paper's"}, names,
            [&method](const std::string& name) { method = *ParseMethod(name); })
      ->group(kPlanningGroup);
}

void AddChangeOptions(CLI::App& app, ChangeArguments& change) {
  app.add_flag("--wait", change.wait, "Return once the design is pushed, and print it");
  app.add_flag("--dry-run", change.dry_run, "Print the design that would result; change nothing");
}

void AddUpdateOptions(CLI::App& app, ChangeArguments& change) {
  AddChangeOptions(app, change);
  AddWhole(app, {"--expected-version", "N", "Refuse unless the topology has this version"}, 0,
           kMaxVersion, StoreIn(change.expected_version));
  AddName(app, {"--request-id", "ID", "A retry with the same id changes nothing"},
          change.request_id);
}

void AddLinkOptions(CLI::App& app, LinkArguments& link) {
  AddNumber(app, {"--weight", "W", "The working load, such as wavelengths"}, link.weight);
  AddNumber(app, {"--length-km", "KM", "The length"}, link.length_km);
  Repeatable(AddName(app, {"--srlg", "NAME", "A shared-risk group; repeat it to list them all"},
                     [&link](const std::string& name) {
                       (link.srlgs ? *link.srlgs : link.srlgs.emplace()).push_back(name);
                     }));
  AddName(app, {"--source-port", "PORT", "The port at its first node"}, StoreIn(link.source_port));
  AddName(app, {"--target-port", "PORT", "The port at its second node"}, StoreIn(link.target_port));
}

void AddLocationOptions(CLI::App& app, NodeArguments& node, bool required) {
  CLI::Option* east =
      AddNumber(app, {"--longitude", "DEGREES", "East of Greenwich"}, node.longitude);
  CLI::Option* north =
      AddNumber(app, {"--latitude", "DEGREES", "North of the equator"}, node.latitude);
  east->needs(north)->required(required);
  north->needs(east)->required(required);
}

}  // namespace ringsmith::ctl

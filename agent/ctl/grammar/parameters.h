// The kinds of value, and the groups of parameters, that several commands share.
// Each writes to the variable that it is given, which must outlive the parse.
#ifndef RINGSMITH_AGENT_CTL_GRAMMAR_PARAMETERS_H_
#define RINGSMITH_AGENT_CTL_GRAMMAR_PARAMETERS_H_

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "agent/ctl/arguments.h"
#include "agent/ctl/grammar/syntax.h"

namespace ringsmith::ctl {

template <typename Value>
using Take = std::function<void(const Value&)>;

template <typename Variable>
auto StoreIn(Variable& variable) {
  return [&variable](const auto& value) { variable = value; };
}

// An id or another name for the agent, which judges it; only bytes that are not UTF-8 fail here.
OptionValue NameValue(const Take<std::string>& take);
// Any number, negative or not finite too: the agent judges those.
OptionValue AnyNumberValue(std::optional<double>& number);
OptionValue CountValue(std::uint64_t least, std::uint64_t most, const Take<std::uint64_t>& take);
OptionValue VersionValue(std::uint64_t& version);

Parameter Switch(std::string name, std::string help, bool& target);
Parameter Choice(std::string name, std::string help, const std::vector<std::string>& choices,
                 const Take<std::string>& take);

Parameters Join(std::initializer_list<Parameters> groups);

// --json, --server and the rest.
Parameters CommonParameters(Arguments& arguments);
Parameters ReadingParameters(ReadOptions& options);
Parameters PlanningParameters(MethodOptions& options);
Parameter MethodParameter(Method& method);
// --wait and --dry-run.
Parameters ChangeParameters(ChangeArguments& change);
// Those, with --expected-version and --request-id.
Parameters UpdateParameters(ChangeArguments& change);
Parameters LinkParameters(LinkArguments& link);
Parameter SrlgParameter(std::string help, LinkArguments& link);
Parameters LocationParameters(NodeArguments& node, bool required);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_GRAMMAR_PARAMETERS_H_

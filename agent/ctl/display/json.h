// The output of --json. Each text ends with a line break.
#ifndef RINGSMITH_AGENT_CTL_DISPLAY_JSON_H_
#define RINGSMITH_AGENT_CTL_DISPLAY_JSON_H_

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "ringsmith/v1/service.pb.h"
#include "solver/paper/methods.h"

namespace ringsmith::ctl {

// The protobuf JSON form, with the fields' own names and with zero values.
std::string ToJson(const google::protobuf::Message& message);
std::string ToJsonLine(const google::protobuf::Message& message);

// A design with more fields, each of them a message.
using ExtraFields = std::vector<std::pair<const char*, const google::protobuf::Message*>>;
std::string ExtendedJson(const v1::Design& design, const ExtraFields& extras);

std::string ComparisonJson(const std::vector<ComparisonRow>& rows, const Topology& topology,
                           const RingRules& rules);
std::string SuggestionsJson(double cost, std::size_t tried,
                            const std::vector<v1::Suggestion>& suggestions);
std::string WrittenFileJson(const std::string& path, std::size_t bytes);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_DISPLAY_JSON_H_

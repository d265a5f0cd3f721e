#include "tests/platform/formats/reading.h"

#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "absl/strings/str_split.h"
#include "platform/formats/writer.h"

namespace ringsmith {

std::string FileBytes(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  EXPECT_TRUE(file) << "cannot open " << path;
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::string Fixture(const std::string& name) {
  return FileBytes(RINGSMITH_SOURCE_DIR "/tests/platform/formats/data/" + name);
}

std::string Case(const std::string& name) {
  return FileBytes(RINGSMITH_SOURCE_DIR "/tests/platform/formats/cases/" + name);
}

ReadResult Read(std::string_view bytes, const ReadOptions& options) {
  const absl::StatusOr<ReadResult> result = ReadTopology(bytes, "f", options);
  EXPECT_TRUE(result.ok()) << result.status();
  return result.value_or(ReadResult{});
}

Lines Faults(std::string_view bytes, const ReadOptions& options) {
  return absl::StrSplit(ReadTopology(bytes, "f", options).status().message(), '\n',
                        absl::SkipEmpty());
}

Lines Rows(const ReadResult& result) {
  const Lines lines = absl::StrSplit(TopologyToCsv(result.topology), '\n', absl::SkipEmpty());
  return {lines.begin() + 1, lines.end()};
}

Lines NodeIds(const ReadResult& result) {
  Lines ids;
  for (const Node& node : result.topology.nodes) ids.push_back(node.id);
  return ids;
}

}  // namespace ringsmith

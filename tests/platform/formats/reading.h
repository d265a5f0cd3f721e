// Shorthand for tests of the readers.
#ifndef RINGSMITH_TESTS_PLATFORM_FORMATS_READING_H_
#define RINGSMITH_TESTS_PLATFORM_FORMATS_READING_H_

#include <string>
#include <string_view>
#include <vector>

#include "platform/formats/reader.h"

namespace ringsmith {

using Lines = std::vector<std::string>;

std::string FileBytes(const std::string& path);
std::string Fixture(const std::string& name);
// One of the small files that show a kind of mistake.
std::string Case(const std::string& name);

// Reads `bytes` as a file named "f". Fails the test if they are refused.
ReadResult Read(std::string_view bytes, const ReadOptions& options = {});
// The lines of the refusal; none if there is no refusal.
Lines Faults(std::string_view bytes, const ReadOptions& options = {});

// The rows of the links in native CSV, without its header.
Lines Rows(const ReadResult& result);
Lines NodeIds(const ReadResult& result);

}  // namespace ringsmith

#endif  // RINGSMITH_TESTS_PLATFORM_FORMATS_READING_H_

// Puts text from outside into messages. Every function accepts any bytes and gives valid UTF-8.
#ifndef RINGSMITH_SOLVER_BASE_QUOTING_H_
#define RINGSMITH_SOLVER_BASE_QUOTING_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ringsmith {

// `text` cut to about `max_bytes`, with escapes such as \x1B in place of control characters (line
// breaks too), characters that turn the direction of writing, and bytes that are not UTF-8.
std::string Printable(std::string_view text, std::size_t max_bytes = std::string::npos);

// A name for a message: printable, short, and in single quotes.
std::string Quote(std::string_view text);
// The first few of `items`, quoted, and how many more there are.
std::string QuoteSome(const std::vector<std::string>& items);

// Escapes only the bytes that are not UTF-8, which no string of the API may hold.
std::string ValidUtf8(std::string_view text);

// A device's or a server's words as one short line, with '?' for what is not printable.
std::string OneLine(std::string_view text);

// "1 link", "2 links".
std::string Count(std::size_t count, std::string_view noun);

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_BASE_QUOTING_H_

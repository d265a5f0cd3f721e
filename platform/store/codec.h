// The JSON form in which records are stored. Released keys never change their meaning.
#ifndef RINGSMITH_PLATFORM_STORE_CODEC_H_
#define RINGSMITH_PLATFORM_STORE_CODEC_H_

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "platform/store/records.h"

namespace ringsmith {

// These two exist for the types that codec.cc lists at its end.
//
// A DesignHeader goes without the fields that have columns of their own. A DesignRecord goes
// without its header, and without the lists that design_items.h stores.
template <typename Record>
std::string Encode(const Record& record);
// Sets the fields that Encode wrote, or returns false if `text` is not of that form. A DesignRecord
// of schema version 1 comes with its lists.
template <typename Record>
bool Decode(std::string_view text, Record& record);

// Decode, for a note of the store, with an error that says what to do.
template <typename Record>
absl::Status DecodeNote(std::string_view text, Record& record) {
  if (Decode(text, record)) return absl::OkStatus();
  return absl::DataLossError(
      "the state's database is corrupt (a note cannot be read); restore a backup into an empty "
      "state folder");
}

std::string EncodeColumns(const std::vector<Route>& columns);
bool DecodeColumns(std::string_view text, std::vector<Route>& columns);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_STORE_CODEC_H_

// The libFuzzer target for all that parses what a device sends; run.sh builds and runs it.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "tests/platform/adm/fuzz/promises.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string broken =
      ringsmith::netconf::BrokenPromise({reinterpret_cast<const char*>(data), size});
  if (broken.empty()) return 0;
  std::fprintf(stderr, "broken promise: %s\n", broken.c_str());
  std::abort();
}

// What must hold for any bytes that a device sends.
#ifndef RINGSMITH_TESTS_PLATFORM_ADM_FUZZ_PROMISES_H_
#define RINGSMITH_TESTS_PLATFORM_ADM_FUZZ_PROMISES_H_

#include <string>

namespace ringsmith::netconf {

// Gives `bytes` to each parser. Returns "" if all is well.
std::string BrokenPromise(const std::string& bytes);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_TESTS_PLATFORM_ADM_FUZZ_PROMISES_H_

// Refusals of inputs that no reader takes. Each names the format if it can, and a remedy.
#ifndef RINGSMITH_PLATFORM_FORMATS_READERS_UNSUPPORTED_H_
#define RINGSMITH_PLATFORM_FORMATS_READERS_UNSUPPORTED_H_

#include <string_view>

#include "platform/formats/syntax/element.h"

namespace ringsmith::formats {

// For a text that was tried as a table, and has no header that names the ends of a link.
void RefuseUnknownText(std::string_view text, Diagnostics& log);

// False, with nothing logged, if there is no more to say than that no format fits.
bool RefuseKnownDocument(const Element& document, Diagnostics& log);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_READERS_UNSUPPORTED_H_

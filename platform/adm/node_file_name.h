// Names the file that belongs to a node.
#ifndef RINGSMITH_PLATFORM_ADM_NODE_FILE_NAME_H_
#define RINGSMITH_PLATFORM_ADM_NODE_FILE_NAME_H_

#include <string>

namespace ringsmith {

// A file name ending in ".json" that no other node id gets. Letters, digits, '_' and all but a
// leading '.' or '-' stand for themselves, and other bytes are written as %XX. A name that would be
// too long ends in '~' and the id's SHA-256.
std::string NodeFileName(const std::string& node);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_ADM_NODE_FILE_NAME_H_

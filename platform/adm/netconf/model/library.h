// The process-wide state of libyang.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_LIBRARY_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_LIBRARY_H_

#include <memory>
#include <string>

struct ly_ctx;
struct lyd_node;

namespace ringsmith::netconf {

// Call before using it. Keeps its messages off standard error.
void InitLibyang();

// The first error that it reported on this thread since the previous call.
std::string TakeLibraryError();

struct YangDeleter {
  void operator()(ly_ctx* context) const;
  void operator()(lyd_node* tree) const;
};
using YangContext = std::unique_ptr<ly_ctx, YangDeleter>;
using YangTree = std::unique_ptr<lyd_node, YangDeleter>;

// Frees text that libyang has allocated, and returns a copy. Null gives "".
std::string TakeText(char* text);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_LIBRARY_H_

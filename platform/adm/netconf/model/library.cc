#include "platform/adm/netconf/model/library.h"

#include <libyang/libyang.h>

#include <cstdlib>
#include <mutex>
#include <utility>

namespace ringsmith::netconf {
namespace {

thread_local std::string first_error;

void OnYangMessage(LY_LOG_LEVEL level, const char* message, const char* path) {
  if (level != LY_LLERR || !first_error.empty()) return;
  first_error = message;
  if (path != nullptr) first_error.append(" ").append(path);
}

}  // namespace

void InitLibyang() {
  static std::once_flag once;
  std::call_once(once, [] {
    ly_log_options(LY_LOLOG);  // And store none.
    ly_set_log_clb(OnYangMessage, /*path=*/1);
  });
}

std::string TakeLibraryError() { return std::exchange(first_error, ""); }

void YangDeleter::operator()(ly_ctx* context) const { ly_ctx_destroy(context); }
void YangDeleter::operator()(lyd_node* tree) const { lyd_free_all(tree); }

std::string TakeText(char* text) {
  std::string copy = text == nullptr ? "" : text;
  std::free(text);
  return copy;
}

}  // namespace ringsmith::netconf

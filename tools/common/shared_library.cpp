#include "common/shared_library.h"

#include <dlfcn.h>

#include "common/source.h"

namespace tools {

SharedLibrary::SharedLibrary(const char* file, const char* purpose)
    : handle_(dlopen(file, RTLD_LAZY | RTLD_LOCAL)),
      absence_(std::string(file) + ", which " + purpose + ", is not installed") {
  if (handle_ == nullptr) throw InputError(absence_);
}

SharedLibrary::Symbol SharedLibrary::find(const char* name) const {
  void* const address = dlsym(handle_, name);
  if (address == nullptr) throw InputError(absence_);
  return {address};
}

}  // namespace tools

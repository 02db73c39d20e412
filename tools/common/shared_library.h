// A library that is loaded on first need, because loading it takes longer than searching a small log.
#pragma once

#include <string>

namespace tools {

/// A struct that derives from it has a pointer for each function, initialized by `find`.
class SharedLibrary {
 protected:
  struct Symbol {
    void* address;

    template <class Function>
    operator Function*() const {  // NOLINT(google-explicit-constructor): the pointer gives the type.
      return reinterpret_cast<Function*>(address);
    }
  };

  /// `purpose` completes the message "FILE, which ..., is not installed". Throws `InputError`.
  SharedLibrary(const char* file, const char* purpose);

  /// Throws `InputError` if the library lacks it.
  [[nodiscard]] Symbol find(const char* name) const;

 private:
  void* handle_;
  std::string absence_;
};

}  // namespace tools

#include "open/libarchive.h"

#include <dlfcn.h>

#include <optional>

#include "common/source.h"

namespace rxgrep {
namespace {

std::optional<Libarchive> load_libarchive() {
  void* const library = dlopen("libarchive.so.13", RTLD_LAZY | RTLD_LOCAL);
  if (library == nullptr) return std::nullopt;
  Libarchive all{};
  bool is_complete = true;
  const auto bind = [&]<class Function>(Function& function, const char* name) {
    function = reinterpret_cast<Function>(dlsym(library, name));
    is_complete &= function != nullptr;
  };
  bind(all.read_new, "archive_read_new");
  bind(all.read_free, "archive_read_free");
  bind(all.read_set_format, "archive_read_set_format");
  bind(all.read_support_format_7zip, "archive_read_support_format_7zip");
  bind(all.read_support_format_zip, "archive_read_support_format_zip");
  bind(all.read_support_format_zip_streamable, "archive_read_support_format_zip_streamable");
  bind(all.read_set_options, "archive_read_set_options");
  bind(all.read_set_seek_callback, "archive_read_set_seek_callback");
  bind(all.read_open, "archive_read_open");
  bind(all.read_next_header, "archive_read_next_header");
  bind(all.read_data_block, "archive_read_data_block");
  bind(all.filter_bytes, "archive_filter_bytes");
  bind(all.error_string, "archive_error_string");
  bind(all.entry_pathname, "archive_entry_pathname");
  bind(all.entry_hardlink, "archive_entry_hardlink");
  bind(all.entry_filetype, "archive_entry_filetype");
  bind(all.entry_mtime, "archive_entry_mtime");
  bind(all.entry_is_data_encrypted, "archive_entry_is_data_encrypted");
  return is_complete ? std::optional(all) : std::nullopt;
}

}  // namespace

const Libarchive& libarchive() {
  static const std::optional<Libarchive> kLoaded = load_libarchive();
  if (kLoaded) return *kLoaded;
  throw tools::InputError("this is an archive, and libarchive.so.13, which reads them, is not installed");
}

}  // namespace rxgrep

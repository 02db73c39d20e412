// The functions of libarchive that rxgrep calls.
#pragma once

#include <archive.h>
#include <archive_entry.h>

#include "common/shared_library.h"

namespace rxgrep {

/// Its functions, without their prefix.
struct Libarchive : tools::SharedLibrary {
  Libarchive() : SharedLibrary("libarchive.so.13", "reads archives") {}

  decltype(&archive_read_new) read_new = find("archive_read_new");
  decltype(&archive_read_free) read_free = find("archive_read_free");
  decltype(&archive_read_set_format) read_set_format = find("archive_read_set_format");
  decltype(&archive_read_support_format_7zip) read_support_format_7zip =
      find("archive_read_support_format_7zip");
  decltype(&archive_read_support_format_cpio) read_support_format_cpio =
      find("archive_read_support_format_cpio");
  decltype(&archive_read_support_format_zip) read_support_format_zip =
      find("archive_read_support_format_zip");
  decltype(&archive_read_support_format_zip_streamable) read_support_format_zip_streamable =
      find("archive_read_support_format_zip_streamable");
  decltype(&archive_read_set_options) read_set_options = find("archive_read_set_options");
  decltype(&archive_read_set_seek_callback) read_set_seek_callback = find("archive_read_set_seek_callback");
  decltype(&archive_read_open) read_open = find("archive_read_open");
  decltype(&archive_read_next_header) read_next_header = find("archive_read_next_header");
  decltype(&archive_read_data_block) read_data_block = find("archive_read_data_block");
  decltype(&archive_filter_bytes) filter_bytes = find("archive_filter_bytes");
  decltype(&archive_error_string) error_string = find("archive_error_string");
  decltype(&archive_entry_pathname) entry_pathname = find("archive_entry_pathname");
  decltype(&archive_entry_hardlink) entry_hardlink = find("archive_entry_hardlink");
  decltype(&archive_entry_filetype) entry_filetype = find("archive_entry_filetype");
  decltype(&archive_entry_size) entry_size = find("archive_entry_size");
  decltype(&archive_entry_size_is_set) entry_size_is_set = find("archive_entry_size_is_set");
  decltype(&archive_entry_mtime) entry_mtime = find("archive_entry_mtime");
  decltype(&archive_entry_is_data_encrypted) entry_is_data_encrypted =
      find("archive_entry_is_data_encrypted");
};

/// Throws `InputError` if it is not installed.
[[nodiscard]] inline const Libarchive& libarchive() {
  static const Libarchive kLoaded;
  return kLoaded;
}

}  // namespace rxgrep

// libarchive, loaded on first need: it and the libraries that it brings take longer to load than a small log
// takes to search.
#pragma once

#include <archive.h>
#include <archive_entry.h>

namespace rxgrep {

/// Its functions, without their prefix.
struct Libarchive {
  decltype(&archive_read_new) read_new;
  decltype(&archive_read_free) read_free;
  decltype(&archive_read_set_format) read_set_format;
  decltype(&archive_read_support_format_7zip) read_support_format_7zip;
  decltype(&archive_read_support_format_zip) read_support_format_zip;
  decltype(&archive_read_support_format_zip_streamable) read_support_format_zip_streamable;
  decltype(&archive_read_set_options) read_set_options;
  decltype(&archive_read_set_seek_callback) read_set_seek_callback;
  decltype(&archive_read_open) read_open;
  decltype(&archive_read_next_header) read_next_header;
  decltype(&archive_read_data_block) read_data_block;
  decltype(&archive_filter_bytes) filter_bytes;
  decltype(&archive_error_string) error_string;
  decltype(&archive_entry_pathname) entry_pathname;
  decltype(&archive_entry_hardlink) entry_hardlink;
  decltype(&archive_entry_filetype) entry_filetype;
  decltype(&archive_entry_mtime) entry_mtime;
  decltype(&archive_entry_is_data_encrypted) entry_is_data_encrypted;
};

/// Throws `InputError` if it is not installed.
[[nodiscard]] const Libarchive& libarchive();

}  // namespace rxgrep

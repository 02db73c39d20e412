// Bytes from somewhere. Sources stack: a file, then a decompressor, then a transcoder.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace tools {

/// A problem with one input. The message does not name it.
class InputError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;

  [[nodiscard]] static InputError from_errno();
};

class Source {
 public:
  virtual ~Source() = default;

  /// Waits for at least one byte, and gives 0 at the end. `into` has room for at least `kMinRead`.
  /// Throws `InputError`, but only once all that came before the problem has been read.
  virtual std::size_t read(std::span<char> into) = 0;

  static constexpr std::size_t kMinRead = 16;
};

/// An open file, or standard input.
class File final : public Source {
 public:
  /// "-" is standard input. Throws `InputError`.
  explicit File(const std::string& path);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() override;

  std::size_t read(std::span<char> into) override;
  /// Fills `into`, unless the file ends first. Safe from any thread.
  [[nodiscard]] std::size_t read_at(std::span<char> into, std::uint64_t offset) const;

  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  int descriptor_;
  bool is_owned_;
};

/// If `descriptor` is a pipe, makes it larger than the default, so that its two ends seldom wait for each
/// other.
void widen_pipe(int descriptor);

/// Lets the start of a source be looked at before it is read.
class PeekableSource final : public Source {
 public:
  explicit PeekableSource(std::shared_ptr<Source> source) : source_(std::move(source)) {}

  /// What is waiting to be read.
  [[nodiscard]] std::string_view head() const { return std::string_view(buffer_).substr(consumed_); }
  /// Adds up to `size` bytes to the head, with one read. False at the end.
  bool extend(std::size_t size);
  void skip(std::size_t size) { consumed_ += size; }

  std::size_t read(std::span<char> into) override;

 private:
  std::shared_ptr<Source> source_;
  std::string buffer_;
  std::size_t consumed_ = 0;
};

}  // namespace tools

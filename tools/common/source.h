// Bytes from somewhere. Sources stack: a file, then a decompressor, then a transcoder.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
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
  struct State {
    /// The last read gave 0 only because nothing more has come yet.
    bool is_paused = false;
    /// A sign that some of what was read is not what its writer meant.
    std::string_view caution;
  };

  virtual ~Source() = default;

  /// Waits for at least one byte, and gives 0 at the end or at a pause. `into` has room for at least
  /// `kMinRead`. Throws `InputError`, but only once all that came before the problem has been read.
  virtual std::size_t read(std::span<char> into) = 0;
  [[nodiscard]] virtual State state() const { return {}; }

  static constexpr std::size_t kMinRead = 16;
};

/// Enlarges a pipe that much passes through quickly, so that its two ends seldom wait for each other. Others
/// are left, as all of a user's pipes share one quota.
class PipeWidener {
 public:
  /// `descriptor` need not be a pipe.
  void count(int descriptor, std::size_t bytes);

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::size_t bytes_ = 0;
  bool is_done_ = false;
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
  [[nodiscard]] State state() const override { return {is_paused_}; }
  /// Fills `into`, unless the file ends first. Safe from any thread.
  [[nodiscard]] std::size_t read_at(std::span<char> into, std::uint64_t offset) const;

  /// For a regular file that others may have read a part of. Offsets count from where it stands now, which is
  /// returned, and reads leave that position alone.
  std::uint64_t start_from_here();
  /// For a pipe: a read that has waited so long is a pause.
  void set_patience(std::chrono::milliseconds patience) { patience_ = static_cast<int>(patience.count()); }

  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  int descriptor_;
  bool is_owned_;
  std::uint64_t origin_ = 0;
  std::optional<std::uint64_t> position_;  // After `start_from_here`.
  int patience_ = -1;
  bool is_paused_ = false;
  PipeWidener widener_;
};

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
  [[nodiscard]] State state() const override { return source_->state(); }

 private:
  std::shared_ptr<Source> source_;
  std::string buffer_;
  std::size_t consumed_ = 0;
};

}  // namespace tools

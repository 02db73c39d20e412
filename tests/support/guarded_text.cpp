#include "support/guarded_text.h"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace rxjit::testing {
namespace {

constexpr std::size_t kPage = 64 << 10;  // The largest in use.

}  // namespace

GuardedText::GuardedText(std::string_view text, Edge edge)
    : size_(((text.size() / kPage) + 3) * kPage),
      mapping_(static_cast<char*>(mmap(nullptr, size_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0))) {
  if (mapping_ == MAP_FAILED ||
      mprotect(mapping_ + kPage, size_ - (2 * kPage), PROT_READ | PROT_WRITE) != 0) {
    throw std::bad_alloc();
  }
  char* const start = edge == Edge::Start ? mapping_ + kPage : mapping_ + size_ - kPage - text.size();
  std::ranges::copy(text, start);
  view_ = {start, text.size()};
}

GuardedText::~GuardedText() { munmap(mapping_, size_); }

}  // namespace rxjit::testing

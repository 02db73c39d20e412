// PCRE2's JIT by its fast path, over bytes and with Unicode.

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <memory>

#include "contender.h"

namespace rxjit::bench {
namespace {

std::vector<Job> modes(Task task, const std::string& pattern) {
  std::vector<Job> jobs;
  if (task >= Task::Rules) return jobs;
  for (const std::uint32_t flags : {0U, PCRE2_UTF | PCRE2_UCP}) {
    int error = 0;
    std::size_t offset = 0;
    const std::shared_ptr<pcre2_code> code(
        pcre2_compile(reinterpret_cast<PCRE2_SPTR>(pattern.data()), pattern.size(),
                      flags | (task >= Task::IsMatch ? 0 : PCRE2_MULTILINE), &error, &offset, nullptr),
        pcre2_code_free);
    if (code == nullptr || pcre2_jit_compile(code.get(), PCRE2_JIT_COMPLETE) != 0) continue;
    const std::shared_ptr<pcre2_match_data> data(pcre2_match_data_create_from_pattern(code.get(), nullptr),
                                                 pcre2_match_data_free);
    const std::size_t* const offsets = pcre2_get_ovector_pointer(data.get());
    const auto search = [code, data](std::string_view text, std::size_t from = 0) {
      return pcre2_jit_match(code.get(), reinterpret_cast<PCRE2_SPTR>(text.data()), text.size(), from, 0,
                             data.get(), nullptr) > 0;
    };
    if (task == Task::Captures) {
      jobs.emplace_back([search, offsets, count = pcre2_get_ovector_count(data.get())](const Input& input) {
        std::size_t sum = 0;
        for (const std::string_view line : input.lines) {
          if (!search(line)) continue;
          for (std::size_t i = 0; i < count; ++i) sum += offsets[(2 * i) + 1] - offsets[2 * i];
        }
        return sum;
      });
      continue;
    }
    const auto find = [search, offsets](std::string_view text, std::size_t from) {
      return search(text, from) ? Found{offsets[0], offsets[1]} : Found();
    };
    for (Job& job : modes_by_search(task, find, search)) jobs.push_back(std::move(job));
  }
  return jobs;
}

const Entry kEntry({"pcre2", modes});

}  // namespace
}  // namespace rxjit::bench

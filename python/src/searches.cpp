// The methods of `Pattern`: the searches of `re`.

#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <array>

#include "engine/nfa_simulation.h"
#include "pattern.h"
#include "rxjit/ranges.h"
#include "support/interrupts.h"

namespace rxjit::python {
namespace {

using namespace nb::literals;
using detail::Call;
using detail::kNoOffset;
using detail::Program;

/// Two offsets for each group, which for most patterns need no allocation.
class Slots {
 public:
  explicit Slots(std::size_t size) : size_(size), many_(size > kFew ? size : 0) {}

  [[nodiscard]] std::span<std::size_t> all() { return {size_ > kFew ? many_.data() : few_.data(), size_}; }

 private:
  static constexpr std::size_t kFew = 64;

  std::size_t size_;
  std::array<std::size_t, kFew> few_;
  std::vector<std::size_t> many_;
};

/// The successive matches in a range. It finds them in batches, so that it seldom has to get the GIL back.
class Iteration {
 public:
  Iteration(nb::handle self, nb::handle string, Py_ssize_t pos, Py_ssize_t endpos)
      : self_(nb::borrow(self)),
        subject_(string, Pattern::of(self).is_text),
        range_(subject_.range(pos, endpos)),
        program_(Program::of(Pattern::of(self).regex_for(subject_, range_.text.size()))),
        width_(program_.slot_count()),
        cursor_(range_.text, range_.from),
        last_{kNoOffset, range_.from} {}

  [[nodiscard]] nb::object pattern() const { return self_; }
  [[nodiscard]] const Subject& subject() const { return subject_; }

  static int traverse(PyObject* self, visitproc visit, void* argument) {
    if (!nb::inst_ready(self)) return 0;
    const Iteration& own = *nb::inst_ptr<Iteration>(self);
    const int status =
        visit_all({reinterpret_cast<PyObject*>(Py_TYPE(self)), own.self_.ptr()}, visit, argument);
    return status != 0 ? status : own.subject_.traverse(visit, argument);
  }

  /// Empty at the end.
  std::span<const std::size_t> next() {
    check_idle();
    if (next_ == count_ && !cursor_.is_done()) refill();
    if (next_ == count_) return {};
    return std::span(batch_).subspan(width_ * next_++, width_);
  }

  // These two are the methods of what `Pattern.scanner` gives. Once one has found nothing, both do.
  nb::object search() { return deliver(next()); }
  /// The match that starts just where the last one ended.
  nb::object match() {
    check_idle();
    const auto [start, end] = last_;
    batch_.resize(std::max(batch_.size(), width_));
    const std::span slots = std::span(batch_).first(width_);
    next_ = count_ = 0;
    cursor_ = detail::Cursor(range_.text, end);
    cursor_.last_end = start == end ? end : kNoOffset;
    if (cursor_.is_done() ||
        !run([&] { return program_.match_at(range_.text, end, end + (start == end ? 1 : 0), slots); }))
      return deliver({});
    cursor_.at = cursor_.origin = slots[1];
    cursor_.last_end = slots[0] == slots[1] ? slots[1] : kNoOffset;
    return deliver(slots);
  }

  [[nodiscard]] nb::object match_of(std::span<const std::size_t> slots) const {
    return make_match(self_, subject_, range_, slots);
  }
  /// `unset` if it took no part.
  [[nodiscard]] nb::object group(std::span<const std::size_t> slots, std::size_t number,
                                 nb::handle unset) const {
    return slots[2 * number] != kNoOffset ? subject_.slice(slots[2 * number], slots[(2 * number) + 1])
                                          : nb::borrow(unset);
  }

 private:
  // Batches double, and end after so many bytes, so that a loop that ends early has searched little in vain.
  static constexpr std::size_t kMaxBatchMatches = 4096;
  static constexpr std::size_t kMaxBatchBytes = 1 << 20;

  void check_idle() const {
    if (is_searching_) throw nb::value_error("regular expression scanner already executing");
  }

  auto run(const auto& search) -> decltype(search()) {
    const auto end_search = [](bool* is_searching) { *is_searching = false; };
    const std::unique_ptr<bool, decltype(end_search)> searching(&(is_searching_ = true));
    return subject_.unlocked(cursor_.size - cursor_.at, search);
  }

  void refill() {
    const std::size_t capacity =
        std::clamp<std::size_t>(2 * count_, 1, program_.is_linear() ? kMaxBatchMatches : 1);
    if (capacity == kMaxBatchMatches) detail::poll_interrupts();
    batch_.resize(std::max(batch_.size(), width_ * capacity));
    next_ = count_ = 0;
    try {
      run([&] {
        const std::size_t stop = cursor_.at + kMaxBatchBytes;
        while (!cursor_.is_done() && count_ < capacity && (count_ == 0 || cursor_.at < stop))
          count_ += program_.fill(cursor_, &batch_[width_ * count_], width_ > 2 ? 1 : capacity - count_,
                                  width_ > 2 ? Call::Groups : Call::Find);
      });
    } catch (...) {
      // A signal's handler may have raised. If the iteration is taken up again, no match is lost.
      count_ = 0;
      cursor_ = detail::Cursor(range_.text, last_.second);
      cursor_.last_end = last_.first == last_.second ? last_.second : kNoOffset;
      throw;
    }
  }

  nb::object deliver(std::span<const std::size_t> slots) {
    if (!slots.empty()) {
      last_ = {slots[0], slots[1]};
      return match_of(slots);
    }
    last_.second = cursor_.at = cursor_.size + 1;
    subject_.release_buffer();  // A `bytearray` may now change its size again.
    return nb::none();
  }

  nb::object self_;
  Subject subject_;
  Range range_;
  const Program& program_;
  std::size_t width_;
  detail::Cursor cursor_;
  /// The bounds of the last match that Python has seen.
  std::pair<std::size_t, std::size_t> last_;
  std::vector<std::size_t> batch_;
  std::size_t next_ = 0;
  std::size_t count_ = 0;
  bool is_searching_ = false;
};

Py_ssize_t index_or(PyObject* number, Py_ssize_t otherwise) {
  if (number == nullptr) return otherwise;
  const Py_ssize_t index =
      PyLong_CheckExact(number) ? PyLong_AsSsize_t(number) : PyNumber_AsSsize_t(number, PyExc_OverflowError);
  if (index == -1 && PyErr_Occurred() != nullptr) nb::raise_python_error();
  return index;
}

enum class Place : std::uint8_t { Anywhere, AtStart, Whole };

template <Place kPlace>
nb::object search(PyObject* self, Arguments arguments) {
  static constexpr std::array kNames{"string", "pos", "endpos"};
  const auto [string, pos, endpos] = arguments.named(kNames, 1);
  if (!nb::inst_ready(self)) throw nb::type_error("the pattern has not been compiled");
  const Pattern& pattern = Pattern::of(self);
  const Subject subject(string, pattern.is_text);
  const Range range = subject.range(index_or(pos, 0), index_or(endpos, PY_SSIZE_T_MAX));
  if (range.from > range.text.size()) return nb::none();
  const Program& program = Program::of(pattern.regex_for(subject, range.text.size()));
  Slots slots(program.slot_count());
  const std::span all = slots.all();
  const bool is_found = subject.unlocked(range.text.size() - range.from, [&] {
    if (kPlace == Place::Anywhere)
      return program.first(range.text, range.from, all.data(), all.size() > 2 ? Call::Groups : Call::Find);
    return program.match_at(range.text, range.from, kPlace == Place::Whole ? range.text.size() : range.from,
                            all);
  });
  return is_found ? make_match(self, subject, range, all) : nb::none();
}

nb::list find_all(nb::pointer_and_handle<Pattern> self, nb::handle string, Py_ssize_t pos,
                  Py_ssize_t endpos) {
  Iteration matches(self.h, string, pos, endpos);
  const nb::object empty = matches.subject().object_of("");
  const std::size_t groups = self.p->group_count();
  nb::list found;
  for (std::span<const std::size_t> slots; !(slots = matches.next()).empty();) {
    nb::object item = groups <= 1 ? matches.group(slots, groups, empty)
                                  : checked(PyTuple_New(static_cast<Py_ssize_t>(groups)));
    for (std::size_t group = 0; groups > 1 && group < groups; ++group)
      PyTuple_SET_ITEM(item.ptr(), static_cast<Py_ssize_t>(group),
                       matches.group(slots, group + 1, empty).release().ptr());
    found.append(item);
  }
  return found;
}

/// Calls `visit` with the start of the text before each of the first `limit` matches, and its slots. Returns
/// where the rest starts. A limit of zero is none.
std::size_t for_each_cut(Iteration& matches, Py_ssize_t limit, const auto& visit) {
  std::size_t rest = 0;
  std::span<const std::size_t> slots;
  for (Py_ssize_t count = 0; (limit == 0 || count < limit) && !(slots = matches.next()).empty(); ++count)
    visit(std::exchange(rest, slots[1]), slots);
  return rest;
}

nb::list split(nb::pointer_and_handle<Pattern> self, nb::handle string, Py_ssize_t limit) {
  Iteration matches(self.h, string, 0, PY_SSIZE_T_MAX);
  nb::list pieces;
  const std::size_t rest =
      for_each_cut(matches, limit, [&](std::size_t start, std::span<const std::size_t> slots) {
        pieces.append(matches.subject().slice(start, slots[0]));
        for (std::size_t group = 1; group <= self.p->group_count(); ++group)
          pieces.append(matches.group(slots, group, nb::none()));
      });
  pieces.append(matches.subject().slice(rest, matches.subject().bytes().size()));
  return pieces;
}

std::pair<nb::object, std::size_t> substitute(nb::pointer_and_handle<Pattern> self, nb::handle replacement,
                                              nb::handle string, Py_ssize_t limit) {
  const bool is_function = PyCallable_Check(replacement.ptr()) != 0;
  const Pieces pieces = is_function ? Pieces() : parse_template(self.h, replacement);
  Iteration matches(self.h, string, 0, PY_SSIZE_T_MAX);
  const std::string_view text = matches.subject().bytes();
  std::string result;
  std::size_t count = 0;
  const std::size_t rest =
      for_each_cut(matches, limit, [&](std::size_t start, std::span<const std::size_t> slots) {
        ++count;
        result += text.substr(start, slots[0] - start);
        if (const nb::object made = is_function ? replacement(matches.match_of(slots)) : nb::none();
            !made.is_none())
          result += Subject(made, self.p->is_text).bytes();
        for (const auto& [literal, groups] : pieces) {
          result += literal;
          const auto set =
              std::ranges::find_if(groups, [&](std::size_t group) { return slots[2 * group] != kNoOffset; });
          if (set != groups.end())
            result += text.substr(slots[2 * *set], slots[(2 * *set) + 1] - slots[2 * *set]);
        }
      });
  return {count == 0 ? matches.subject().slice(0, text.size())
                     : matches.subject().object_of(result += text.substr(rest)),
          count};
}

std::size_t count_lines(const Pattern& self, nb::handle buffer) {
  const Subject subject(buffer, self.is_text && nb::isinstance<nb::str>(buffer));
  const Regex& regex = self.regex_for(subject, subject.bytes().size());
  return subject.unlocked(subject.bytes().size(), [&] { return regex.count_lines(subject.bytes()); });
}

nb::list matching_lines(const Pattern& self, nb::handle buffer) {
  const Subject subject(buffer, self.is_text && nb::isinstance<nb::str>(buffer));
  const Regex& regex = self.regex_for(subject, subject.bytes().size());
  std::vector<Match> lines;
  subject.unlocked(subject.bytes().size(), [&] {
    std::ranges::copy(regex.matching_lines(subject.bytes()), std::back_inserter(lines));
  });
  nb::list found;
  for (const Match line : lines) found.append(subject.slice(line.start(), line.end()));
  return found;
}

int traverse_pattern(PyObject* self, visitproc visit, void* argument) {
  if (!nb::inst_ready(self)) return 0;
  return visit_all({reinterpret_cast<PyObject*>(Py_TYPE(self)), Pattern::of(self).source.ptr()}, visit,
                   argument);
}

nb::object class_of_pattern(PyObject* /*self*/) { return class_in_re("Pattern"); }

}  // namespace

void bind_pattern(nb::module_& module) {
  const std::array<PyType_Slot, 2> iteration_slots{
      {{Py_tp_traverse, reinterpret_cast<void*>(Iteration::traverse)}, {}}};
  nb::class_<Iteration>(module, "MatchIterator", nb::type_slots(iteration_slots.data()))
      .def("search", &Iteration::search)
      .def("match", &Iteration::match)
      .def_prop_ro("pattern", &Iteration::pattern)
      .def("__iter__", [](nb::handle self) { return nb::borrow(self); })
      .def("__next__", [](Iteration& self) {
        nb::object match = self.search();
        if (match.is_none()) throw nb::stop_iteration();
        return match;
      });

  static std::array attributes{attribute<class_of_pattern>("__class__"), PyGetSetDef{}};
  const std::array<PyType_Slot, 3> slots{
      {{Py_tp_getset, attributes.data()}, {Py_tp_traverse, reinterpret_cast<void*>(traverse_pattern)}, {}}};
  nb::class_<Pattern> type(module, "Pattern", nb::is_generic(), nb::is_weak_referenceable(),
                           nb::type_slots(slots.data()));
  static std::array methods{method<search<Place::Anywhere>>("search"),
                            method<search<Place::AtStart>>("match"),
                            method<search<Place::Whole>>("fullmatch")};
  for (PyMethodDef& each : methods)
    type.attr(each.ml_name) = checked(PyDescr_NewMethod(reinterpret_cast<PyTypeObject*>(type.ptr()), &each));
  const auto def_search = [&](const char* name, auto function) {
    type.def(name, function, "string"_a.none(), "pos"_a = 0, "endpos"_a = PY_SSIZE_T_MAX);
  };
  const auto iterate = [](nb::pointer_and_handle<Pattern> self, nb::handle string, Py_ssize_t pos,
                          Py_ssize_t endpos) { return new Iteration(self.h, string, pos, endpos); };
  def_search("findall", find_all);
  def_search("finditer", iterate);
  def_search("scanner", iterate);
  const auto sub = [](nb::pointer_and_handle<Pattern> self, nb::handle replacement, nb::handle string,
                      Py_ssize_t limit) { return substitute(self, replacement, string, limit).first; };
  type.def(nb::init<nb::object, const std::vector<nb::bytes>&, int, nb::object, std::vector<std::size_t>>(),
           "text"_a, "encoded"_a, "flags"_a, "fields"_a.none(), "marks"_a)
      .def("split", split, "string"_a.none(), "maxsplit"_a = 0)
      .def("sub", sub, "repl"_a.none(), "string"_a.none(), "count"_a = 0)
      .def("subn", substitute, "repl"_a.none(), "string"_a.none(), "count"_a = 0)
      .def("count_lines", count_lines, "buffer"_a.none())
      .def("matching_lines", matching_lines, "buffer"_a.none())
      .def("explain", [](const Pattern& self) { return self.regex.explain(); })
      .def_ro("pattern", &Pattern::source)
      .def_ro("flags", &Pattern::flags)
      .def_ro("_grok_fields", &Pattern::grok_fields)
      .def_ro("_groups_by_name", &Pattern::groups_by_name)
      .def_prop_ro("groups", &Pattern::group_count)
      .def_prop_ro("engine",
                   [](const Pattern& self) { return std::string(to_string(self.regex.stats().engine)); });
}

}  // namespace rxjit::python

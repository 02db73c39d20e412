// `Match`: the groups of one match, at Python's offsets. It is one allocation, with its offsets at the end.

#include <algorithm>
#include <array>
#include <tuple>

#include "engine/nfa_simulation.h"
#include "pattern.h"

namespace rxjit::python {
namespace {

using detail::kNoOffset;

constexpr Py_ssize_t kUnset = -1;

struct Bounds {
  Py_ssize_t start = kUnset;
  Py_ssize_t end = kUnset;
};

struct MatchObject {
  [[nodiscard]] static MatchObject& of(PyObject* self) { return *reinterpret_cast<MatchObject*>(self); }

  [[nodiscard]] const Pattern& pattern() const { return Pattern::of(re); }
  /// From group 0.
  [[nodiscard]] std::span<Bounds> groups() {
    return {reinterpret_cast<Bounds*>(this + 1), static_cast<std::size_t>(head.ob_size)};
  }

  /// Of the groups that share a name, the first that is set.
  [[nodiscard]] Bounds group(nb::handle key) {
    if (PyIndex_Check(key.ptr()) != 0) {
      const Py_ssize_t number = PyNumber_AsSsize_t(key.ptr(), nullptr);
      if (number >= 0 && number < head.ob_size) return groups()[static_cast<std::size_t>(number)];
    } else if (PyObject* const numbers = PyDict_GetItemWithError(pattern().groups_by_name.ptr(), key.ptr())) {
      Bounds found;
      for (Py_ssize_t i = 0; i < PyList_GET_SIZE(numbers) && found.start == kUnset; ++i)
        found = groups()[PyLong_AsSize_t(PyList_GET_ITEM(numbers, i))];
      return found;
    }
    if (PyErr_Occurred() != nullptr) nb::raise_python_error();
    throw nb::index_error("no such group");
  }

  [[nodiscard]] nb::object text(Bounds bounds, PyObject* unset = nullptr) const {
    if (bounds.start == kUnset) return unset != nullptr ? nb::borrow(unset) : nb::none();
    if (pattern().is_text) return checked(PyUnicode_Substring(string, bounds.start, bounds.end));
    const Subject bytes(string, false);
    const Range range = bytes.range(bounds.start, bounds.end);  // It may have shrunk since.
    return bytes.slice(range.first, range.last);
  }

  /// The group that closed last, or 0. No engine records that, so within a loop it goes by the groups' ends.
  [[nodiscard]] std::size_t last_group() {
    if (phrase != 0) return phrase;
    const std::span<const Pattern::Closing> closings = pattern().closings();
    const auto time = [&](std::size_t each) {
      return std::tuple(closings[each].loop, groups()[each].end, closings[each].own);
    };
    std::size_t last = 0;
    for (std::size_t each = 1; each < groups().size(); ++each) {
      if (groups()[each].start != kUnset && (last == 0 || time(each) > time(last))) last = each;
    }
    return last;
  }

  PyVarObject head;
  PyObject* re;
  PyObject* string;
  std::size_t pos;
  std::size_t endpos;
  /// For a `Scanner`, the phrase that matched, from 1.
  std::size_t phrase;
};

PyTypeObject* match_type = nullptr;

nb::object tuple_of(std::size_t size, const auto& item) {
  nb::object tuple = checked(PyTuple_New(static_cast<Py_ssize_t>(size)));
  for (std::size_t i = 0; i < size; ++i)
    PyTuple_SET_ITEM(tuple.ptr(), static_cast<Py_ssize_t>(i), item(i).release().ptr());
  return tuple;
}

nb::object pair_of(Bounds bounds) {
  return tuple_of(
      2, [&](std::size_t i) { return checked(PyLong_FromSsize_t(i == 0 ? bounds.start : bounds.end)); });
}

// Methods.

Bounds only_group(PyObject* self, Arguments arguments) {
  const auto [key] = arguments.named(std::array{"group"}, 0);
  return key != nullptr ? MatchObject::of(self).group(key) : MatchObject::of(self).groups()[0];
}

nb::object start(PyObject* self, Arguments arguments) {
  return checked(PyLong_FromSsize_t(only_group(self, arguments).start));
}
nb::object end(PyObject* self, Arguments arguments) {
  return checked(PyLong_FromSsize_t(only_group(self, arguments).end));
}
nb::object span(PyObject* self, Arguments arguments) { return pair_of(only_group(self, arguments)); }

nb::object group(PyObject* self, Arguments arguments) {
  MatchObject& match = MatchObject::of(self);
  if (arguments.positional <= 1 || arguments.keywords != nullptr)
    return match.text(only_group(self, arguments));
  return tuple_of(static_cast<std::size_t>(arguments.positional),
                  [&](std::size_t i) { return match.text(match.group(arguments.values[i])); });
}

nb::object groups(PyObject* self, Arguments arguments) {
  PyObject* const unset = arguments.named(std::array{"default"}, 0)[0];
  MatchObject& match = MatchObject::of(self);
  return tuple_of(match.groups().size() - 1,
                  [&](std::size_t i) { return match.text(match.groups()[i + 1], unset); });
}

nb::object group_dict(PyObject* self, Arguments arguments) {
  PyObject* const unset = arguments.named(std::array{"default"}, 0)[0];
  MatchObject& match = MatchObject::of(self);
  nb::dict texts;
  for (const auto [name, numbers] : match.pattern().groups_by_name)
    texts[name] = match.text(match.group(name), unset);
  return texts;
}

nb::object expand(PyObject* self, Arguments arguments) {
  MatchObject& match = MatchObject::of(self);
  const bool is_text = match.pattern().is_text;
  const auto is_set = [&](std::size_t each) {
    return each < match.groups().size() && match.groups()[each].start != kUnset;
  };
  std::string result;
  for (const auto& [literal, numbers] :
       parse_template(match.re, arguments.named(std::array{"template"}, 1)[0])) {
    result += literal;
    const auto set = std::ranges::find_if(numbers, is_set);
    if (set != numbers.end()) result += Subject(match.text(match.groups()[*set]), is_text).bytes();
  }
  return is_text ? decoded(result) : nb::bytes(result.data(), result.size());
}

nb::object itself(PyObject* self, Arguments /*arguments*/) { return nb::borrow(self); }

// Attributes.

nb::object re_of(PyObject* self) { return nb::borrow(MatchObject::of(self).re); }
nb::object string_of(PyObject* self) { return nb::borrow(MatchObject::of(self).string); }
nb::object pos_of(PyObject* self) { return nb::int_(MatchObject::of(self).pos); }
nb::object endpos_of(PyObject* self) { return nb::int_(MatchObject::of(self).endpos); }
nb::object class_of_match(PyObject* /*self*/) { return class_in_re("Match"); }

nb::object last_index(PyObject* self) {
  const std::size_t last = MatchObject::of(self).last_group();
  return last != 0 ? nb::object(nb::int_(last)) : nb::none();
}

nb::object last_name(PyObject* self) {
  return MatchObject::of(self).pattern().names[MatchObject::of(self).last_group()];
}

nb::object all_spans(PyObject* self) {
  const std::span<const Bounds> all = MatchObject::of(self).groups();
  return tuple_of(all.size(), [&](std::size_t i) { return pair_of(all[i]); });
}

// Slots.

PyObject* subscript(PyObject* self, PyObject* key) {
  return guarded([&] { return MatchObject::of(self).text(MatchObject::of(self).group(key)); });
}

PyObject* represent(PyObject* self) {
  return guarded([&] {
    const Bounds whole = MatchObject::of(self).groups()[0];
    return checked(PyUnicode_FromFormat("<re.Match object; span=(%zd, %zd), match=%.50R>", whole.start,
                                        whole.end, MatchObject::of(self).text(whole).ptr()));
  });
}

/// A match never changes, so as with a tuple, any cycle through it is broken elsewhere.
int traverse(PyObject* self, visitproc visit, void* argument) {
  return visit_all(
      {reinterpret_cast<PyObject*>(match_type), MatchObject::of(self).re, MatchObject::of(self).string},
      visit, argument);
}

void deallocate(PyObject* self) {
  PyObject_GC_UnTrack(self);
  Py_DECREF(MatchObject::of(self).re);
  Py_DECREF(MatchObject::of(self).string);
  PyObject_GC_Del(self);
  Py_DECREF(match_type);
}

nb::object new_match(nb::handle pattern, const Subject& subject, const Range& range, std::size_t groups) {
  MatchObject* const match = PyObject_GC_NewVar(MatchObject, match_type, static_cast<Py_ssize_t>(groups));
  nb::object object = checked(reinterpret_cast<PyObject*>(match));
  *match = {
      match->head, pattern.inc_ref().ptr(), subject.object().inc_ref().ptr(), range.first, range.last, 0};
  PyObject_GC_Track(match);
  return object;
}

}  // namespace

nb::object make_match(nb::handle pattern, const Subject& subject, const Range& range,
                      std::span<const std::size_t> slots) {
  const auto bounds_of = [&](std::size_t group) {
    if (slots[2 * group] == kNoOffset) return Bounds();
    return Bounds{static_cast<Py_ssize_t>(subject.to_index(slots[2 * group])),
                  static_cast<Py_ssize_t>(subject.to_index(slots[(2 * group) + 1]))};
  };
  const std::span<const std::size_t> marks = Pattern::of(pattern).phrase_marks;
  if (marks.empty()) {
    nb::object object = new_match(pattern, subject, range, Pattern::of(pattern).group_count() + 1);
    for (std::size_t group = 0; Bounds & bounds : MatchObject::of(object.ptr()).groups())
      bounds = bounds_of(group++);
    return object;
  }
  // In a `Scanner` of `re`'s, each phrase numbers its groups from 1, and phrase n is also group n as a whole.
  const auto mark =
      std::ranges::find_if(marks, [&](std::size_t each) { return slots[2 * each] != kNoOffset; });
  const std::size_t before = mark == marks.begin() ? 0 : mark[-1];
  nb::object object = new_match(pattern, subject, range, std::max(marks.size() + 1, *mark - before));
  MatchObject& match = MatchObject::of(object.ptr());
  for (std::size_t group = 0; Bounds & bounds : match.groups()) {
    bounds = group == 0 ? bounds_of(0) : before + group < *mark ? bounds_of(before + group) : Bounds();
    ++group;
  }
  match.phrase = static_cast<std::size_t>(mark - marks.begin()) + 1;
  Bounds& own = match.groups()[match.phrase];
  own = {own.start != kUnset ? own.start : match.groups()[0].start, match.groups()[0].end};
  return object;
}

void bind_match(nb::module_& module) {
  static std::array methods{method<group>("group"),
                            method<groups>("groups"),
                            method<group_dict>("groupdict"),
                            method<start>("start"),
                            method<end>("end"),
                            method<span>("span"),
                            method<expand>("expand"),
                            method<itself>("__copy__"),
                            method<itself>("__deepcopy__"),
                            PyMethodDef{"__class_getitem__", Py_GenericAlias, METH_O | METH_CLASS},
                            PyMethodDef{}};
  static std::array attributes{attribute<re_of>("re"),
                               attribute<string_of>("string"),
                               attribute<pos_of>("pos"),
                               attribute<endpos_of>("endpos"),
                               attribute<last_index>("lastindex"),
                               attribute<last_name>("lastgroup"),
                               attribute<all_spans>("regs"),
                               attribute<class_of_match>("__class__"),
                               PyGetSetDef{}};
  std::array<PyType_Slot, 7> slots{{{Py_tp_methods, methods.data()},
                                    {Py_tp_getset, attributes.data()},
                                    {Py_mp_subscript, reinterpret_cast<void*>(subscript)},
                                    {Py_tp_repr, reinterpret_cast<void*>(represent)},
                                    {Py_tp_traverse, reinterpret_cast<void*>(traverse)},
                                    {Py_tp_dealloc, reinterpret_cast<void*>(deallocate)},
                                    {}}};
  PyType_Spec specification{
      "re.Match", sizeof(MatchObject), sizeof(Bounds),
      Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_DISALLOW_INSTANTIATION,
      slots.data()};
  const nb::object type = checked(PyType_FromSpec(&specification));
  match_type = reinterpret_cast<PyTypeObject*>(type.inc_ref().ptr());
  module.attr("Match") = type;
}

}  // namespace rxjit::python

// Arrays are laid out by hand here. tests/python/arrow_test.py takes every type from Arrow's own libraries.

#include "rxjit/columns.h"

#include <cstring>
#include <functional>

#include <gmock/gmock.h>

#include "rxjit/rxjit_c.h"
#include "support/random.h"
#include "support/variants.h"

namespace rxjit::testing {
namespace {

using Rows = std::vector<std::optional<std::string>>;

void keep_schema(ArrowSchema* /*schema*/) {}
void keep_array(ArrowArray* /*array*/) {}

/// Its data has no byte to spare, so that a sanitizer sees any read past it.
struct BinaryColumn {
  explicit BinaryColumn(const Rows& rows) : validity((rows.size() / 8) + 1) {
    std::string all;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      all += rows[row].value_or(row % 2 == 0 ? "" : "ab");  // A null may have bytes.
      offsets.push_back(static_cast<std::int32_t>(all.size()));
      if (rows[row]) validity[row / 8] |= static_cast<std::uint8_t>(1U << (row % 8));
    }
    data.assign(all.begin(), all.end());
    buffers = {validity.data(), offsets.data(), data.data()};
    array = {.length = std::ssize(rows),
             .null_count = -1,
             .n_buffers = 3,
             .buffers = buffers.data(),
             .release = keep_array};
  }
  BinaryColumn(const BinaryColumn&) = delete;

  [[nodiscard]] columns::Input input() const { return {schema, array}; }

  std::vector<std::uint8_t> validity;
  std::vector<std::int32_t> offsets{0};
  std::vector<char> data;
  std::array<const void*, 4> buffers{};
  ArrowSchema schema{.format = "z", .release = keep_schema};
  ArrowArray array{};
};

bool bit_at(const void* bits, std::size_t at) {
  return ((static_cast<const std::uint8_t*>(bits)[at / 8] >> (at % 8)) & 1) != 0;
}

/// Each value as text.
Rows rows_of(const ArrowSchema& schema, const ArrowArray& array) {
  Rows rows(static_cast<std::size_t>(array.length));
  const auto* const ints = static_cast<const std::int32_t*>(array.buffers[1]);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (!bit_at(array.buffers[0], row)) continue;
    switch (schema.format[0]) {
      case 'b': rows[row] = std::to_string(bit_at(array.buffers[1], row)); break;
      case 'i': rows[row] = std::to_string(ints[row]); break;
      case 'l': rows[row] = std::to_string(static_cast<const std::int64_t*>(array.buffers[1])[row]); break;
      default:
        rows[row].emplace(static_cast<const char*>(array.buffers[2]) + ints[row], ints[row + 1] - ints[row]);
    }
  }
  EXPECT_EQ(std::ranges::count(rows, std::optional<std::string>()), array.null_count);
  return rows;
}

/// Of a struct, its first field, which is moved out and read after the struct's release.
Rows taken(ArrowSchema schema, ArrowArray array) {
  if (schema.format == std::string_view("+s")) {
    const ArrowSchema child_schema = std::exchange(*schema.children[0], {});
    const ArrowArray child = std::exchange(*array.children[0], {});
    schema.release(&schema);
    array.release(&array);
    return taken(child_schema, child);
  }
  const Rows rows = rows_of(schema, array);
  schema.release(&schema);
  array.release(&array);
  EXPECT_TRUE(schema.release == nullptr && array.release == nullptr);
  return rows;
}

Rows taken(const columns::Output& output) { return taken(output.export_schema(), output.export_array()); }

Rows by_row(const Rows& rows, const std::function<std::optional<std::string>(const std::string&)>& answer) {
  Rows answers;
  for (const std::optional<std::string>& row : rows) answers.push_back(row ? answer(*row) : std::nullopt);
  return answers;
}

TEST(Columns, GiveWhatSimulationDoesOnEachRow) {
  for (unsigned seed = 0; seed < rounds(400) && !HasFailure(); ++seed) {
    Random random(seed);
    // A rare literal keeps the scan in place from giving way.
    const std::string pattern =
        '(' + random.pattern(Dialect::Full, 2) + ')' + random.pick({"", "@", "@+0", "[^é]@"});
    Options options = random.options();
    options.line_end = random.pick<LineEnd>({LineEnd::LfOrCrlf, LineEnd::Lf, LineEnd::Nul});
    const Result<Regex> regex = Regex::compile(pattern, options);
    if (!regex) continue;
    options.engine = Engine::Nfa;
    const Regex reference(pattern, options);
    SCOPED_TRACE(pattern);
    const bool cuts_characters = random.one_in(3);
    Rows rows(random.one_in(10) ? 1300 : random.below(80));
    std::string carried;
    for (std::optional<std::string>& row : rows) {
      if (random.one_in(40)) continue;
      row = std::exchange(carried, {}) + random.text(random.one_in(200) ? 2500 : random.below(6),
                                                     cuts_characters ? Dialect::Full : Dialect::Common);
      if (random.one_in(8)) *row += random.pick({"@", "@0", "a@", std::string(1, '\0')});
      if (random.one_in(8)) carried = random.pick({"@", "0"});
      if (cuts_characters && random.one_in(20)) std::tie(*row, carried) = std::pair(*row + "\xC3", "\xA9@");
    }
    const BinaryColumn column(rows);
    EXPECT_EQ(taken(columns::contains(column.input(), *regex)),
              by_row(rows, [&](const auto& row) { return std::to_string(reference.is_match(row)); }));
    EXPECT_EQ(taken(columns::count(column.input(), *regex)), by_row(rows, [&](const auto& row) {
                return std::to_string(spans_of(reference.find_all(row)).size());
              }));
    EXPECT_EQ(taken(columns::replace_all(column.input(), *regex, "<$1>")),
              by_row(rows, [&](const auto& row) { return reference.replace_all(row, "<$1>"); }));
    EXPECT_EQ(taken(columns::extract(column.input(), *regex)),
              by_row(rows, [&](const auto& row) -> std::optional<std::string> {
                const std::optional<Match> group = reference.captures(row).value_or(Captures())[1];
                return group ? std::optional<std::string>(group->str()) : std::nullopt;
              }));
    EXPECT_EQ(taken(columns::first_match(column.input(), RegexSet({"never", pattern}, regex->options()))),
              by_row(rows, [&](const auto& row) {
                return reference.is_match(row) ? std::optional<std::string>("1") : std::nullopt;
              }));
  }
}

void expect_refused(const BinaryColumn& column, const std::string& cause) {
  EXPECT_THAT([&] { return columns::contains(column.input(), Regex("a")); },
              ::testing::ThrowsMessage<std::invalid_argument>(::testing::HasSubstr(cause)));
}

TEST(Columns, RefuseAMalformedArray) {
  for (const auto& [spoil, cause] : std::vector<std::pair<std::function<void(BinaryColumn&)>, std::string>>{
           {[](auto& c) { c.array.release = nullptr; }, "released"},
           {[](auto& c) { c.schema.release = nullptr; }, "released"},
           {[](auto& c) { c.schema.format = "g"; }, "strings or binaries"},
           {[](auto& c) { c.array.length = -1; }, "out of range"},
           {[](auto& c) { c.array.offset = INT64_MAX; }, "out of range"},
           {[](auto& c) { c.array.null_count = 9; }, "nulls"},
           {[](auto& c) { c.array.n_buffers = 2; }, "number of buffers"},
           {[](auto& c) { c.array.n_children = 1; }, "children"},
           {[](auto& c) { c.array.null_count = 1, c.buffers[0] = nullptr; }, "bitmap"},
           {[](auto& c) { c.buffers[1] = nullptr; }, "missing"},
           {[](auto& c) { c.buffers[2] = nullptr; }, "missing"},
           {[](auto& c) { c.offsets[0] = -1; }, "ascend"},
           {[](auto& c) { c.offsets[1] = 99; }, "ascend"},
           {[](auto& c) { c.array.dictionary = &c.array; }, "dictionary"},
           {[](auto& c) { c.schema.dictionary = &c.schema; }, "not integers"}}) {
    BinaryColumn column({"a", "bc"});
    spoil(column);
    expect_refused(column, cause);
  }
}

TEST(Columns, RefuseAViewOrAnIndexThatPointsOutside) {
  BinaryColumn views({std::string(20, 'a')});
  const std::int64_t size = 20;
  views.schema.format = "vz";
  views.array.n_buffers = 4;
  views.buffers[3] = &size;
  for (const std::array<std::int32_t, 4>& view :
       {std::array{-1, 0, 0, 0}, {13, 0, 1, 0}, {13, 0, -1, 0}, {13, 0, 0, 8}, {13, 0, 0, -1}}) {
    views.buffers[1] = view.data();
    expect_refused(views, "view");
  }

  BinaryColumn values({"a", "b"});
  BinaryColumn indices({"x"});
  indices.schema = {.format = "i", .dictionary = &values.schema, .release = keep_schema};
  indices.array.n_buffers = 2;
  indices.array.dictionary = &values.array;
  EXPECT_EQ(taken(columns::contains(indices.input(), Regex("a"))), Rows{"1"});
  for (const std::int32_t index : {-1, 2}) {
    indices.offsets[0] = index;
    expect_refused(indices, "outside its dictionary");
  }
}

TEST(Columns, NeverCutACharacterOfAString) {
  BinaryColumn column({"é"});
  column.schema.format = "u";
  EXPECT_THROW(static_cast<void>(columns::extract(column.input(), Regex(R"((\C))"))), Error);
  EXPECT_THROW(static_cast<void>(columns::replace_all(column.input(), Regex(R"(^\C)"), "")), Error);
  EXPECT_EQ(taken(columns::extract(column.input(), Regex("(.)", {.unicode = false}))), Rows{"\xC3"});
}

TEST(Columns, AreInTheCApi) {
  const BinaryColumn strings({"a1", std::nullopt, "22"});
  const rxjit_column column{&strings.schema, &strings.array, 1};
  rxjit_regex* regex = nullptr;
  rxjit_set* set = nullptr;
  const std::array patterns{"2", "a"};
  ASSERT_EQ(rxjit_compile(R"((\d))", 4, nullptr, &regex), RXJIT_OK);
  ASSERT_EQ(rxjit_set_compile(patterns.data(), nullptr, 2, nullptr, &set), RXJIT_OK);
  ArrowSchema schema{};
  ArrowArray array{};
  const auto result = [&](rxjit_status status) { return status == RXJIT_OK ? taken(schema, array) : Rows(); };
  EXPECT_EQ(result(rxjit_column_contains(regex, column, &schema, &array)), (Rows{"1", std::nullopt, "1"}));
  EXPECT_EQ(result(rxjit_column_count(regex, column, &schema, &array)), (Rows{"1", std::nullopt, "2"}));
  EXPECT_EQ(result(rxjit_column_extract(regex, column, &schema, &array)), (Rows{"1", std::nullopt, "2"}));
  EXPECT_EQ(result(rxjit_column_replace_all(regex, column, "#", 1, &schema, &array)),
            (Rows{"a#", std::nullopt, "##"}));
  EXPECT_EQ(result(rxjit_column_first_match(set, column, &schema, &array)), (Rows{"1", std::nullopt, "0"}));
  const auto items = [&](rxjit_status status) {
    const Rows rows = status == RXJIT_OK ? rows_of(*schema.children[0], *array.children[0]) : Rows();
    schema.release(&schema);
    array.release(&array);
    return rows;
  };
  EXPECT_EQ(items(rxjit_column_extract_all(regex, column, &schema, &array)), (Rows{"1", "2", "2"}));
  EXPECT_EQ(items(rxjit_column_split(regex, column, &schema, &array)), (Rows{"a", "", "", "", ""}));
  EXPECT_EQ(items(rxjit_column_matches(set, column, &schema, &array)), (Rows{"1", "0"}));
  EXPECT_EQ(rxjit_column_count(regex, {&strings.schema, nullptr, 1}, &schema, &array), RXJIT_ERROR_ARGUMENT);
  rxjit_free(regex);
  rxjit_set_free(set);
}

}  // namespace
}  // namespace rxjit::testing

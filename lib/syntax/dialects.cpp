#include "syntax/dialects.h"

namespace rxjit::detail {
namespace {

using D = Dialect;
using IfEmpty = Rounds::IfEmpty;

constexpr Dialect kPerl{
    .escapes = "aAbBcCdDeEfgGhHkKnNopPQrRsStuUvVwWxXzZ<>",
    .flags = "iimmssxxUUuuRRJJ",
    .groups = "=!<'P>|(#&R+-0123456789",
    .counts_from_nothing = true,
    .counts_have_blanks = true,
    .plus = D::Plus::Possessive,
    .bracket = D::Bracket::NestedUnlessAlone,
    .class_operators = "&-~",
    .verbose_classes = true,
    .behind = D::Behind::ForwardsIfFixed,
};

constexpr Dialect kPcre{
    .escapes = "aAbBcCdDeEfgGhHkKnNopPQrRsStvVwWxXzZ",
    .least_hex_digits = 0,
    .flags = "iimmssxxUUJJnn^^",
    .groups = "=!<'P>|(#&R+-0123456789C",
    .counts_from_nothing = true,
    .counts_have_blanks = true,
    .skips_to_modifier = true,
    .plus = D::Plus::Possessive,
    .rounds = {IfEmpty::Leave},
    .classes = D::Classes::Pcre,
    .reads_bytes = true,
    .lines = D::Lines::Perl,
    .behind = D::Behind::Forwards,
    .empty_matches = EmptyMatches::Retry,
};

constexpr Dialect kOniguruma{
    .escapes = "aAbBcdDefgGhHkKnNoOpPrRsStuvwWxXzZ",
    .escapes_any_letter = true,
    .escapes_any_letter_in_bytes = true,
    .least_hex_digits = 0,
    .escapes_utf8 = true,
    .digits = D::Digits::AllGroups,
    .flags = "iimsxx",
    .flags_open_group = true,
    .groups = "=!<'>(#",
    .shares_names = true,
    .captures_only_names = true,
    .counts_from_nothing = true,
    .exact_count_is_never_lazy = true,
    .plus = D::Plus::PossessiveUnlessCounted,
    .rounds = {IfEmpty::Leave},
    .classes = D::Classes::Oniguruma,
    .bracket = D::Bracket::Nested,
    .class_operators = "&",
    .folds_whole_class = true,
    .reads_bytes = true,
    .lines = D::Lines::Ruby,
    .behind = D::Behind::Forwards,
    .open_group_is_unset = true,
    .tries_each_name = true,
    .calls_keep_groups = true,
    .empty_matches = EmptyMatches::StepOn,
};

constexpr Dialect kEcmaScript{
    .escapes = "bBcdDfknpPrsStuvwWx",
    .escapes_any_letter_in_bytes = true,
    .digits = D::Digits::KnownGroups,
    .flags = "iimmss",
    .groups = "=!<",
    .shares_names = true,
    .rounds = {IfEmpty::Fail, true},
    .classes = D::Classes::EcmaScript,
    .has_ecmascript_classes = true,
    .has_posix_classes = false,
    .reads_bytes = true,
    .lines = D::Lines::EcmaScript,
    .behind = D::Behind::Backwards,
    .unset_group_is_empty = true,
    .empty_matches = EmptyMatches::StepOn,
};

constexpr Dialect kRe2{
    .escapes = "aAbBCdDEfnpPQrsStvwWxz",
    .digits = D::Digits::Octal,
    .flags = "iimmssUU",
    .groups = "<P",
    .shares_names = true,
    .classes = D::Classes::Re2,
    .reads_bytes = true,
};

// Python lacks `\p`, `(?<name>` and the flag `J`, which grok needs.
constexpr Dialect kPython{
    .escapes = "aAbBdDfnNpPrsStuUvwWxzZ",
    .has_python_escapes = true,
    .has_surrogates = true,
    .digits = D::Digits::UpToTwo,
    .flags = "aaiimmssuAxxJJ",
    .has_python_flags = true,
    .groups = "=!<P>(#",
    .has_python_references = true,
    .counts_from_nothing = true,
    .counts_need_no_digit = true,
    .repeats_only_atoms = true,
    .plus = D::Plus::Possessive,
    .rounds = {IfEmpty::Leave},
    .classes = D::Classes::Python,
    .refuses_range_from_class = true,
    .has_posix_classes = false,
    .reads_bytes = true,
    .lines = D::Lines::Python,
    .behind = D::Behind::Forwards,
    .empty_matches = EmptyMatches::Retry,
};

}  // namespace

const Dialect& dialect_of(Syntax syntax) {
  switch (syntax) {
    case Syntax::Pcre: return kPcre;
    case Syntax::Oniguruma: return kOniguruma;
    case Syntax::EcmaScript: return kEcmaScript;
    case Syntax::Re2: return kRe2;
    case Syntax::Python: return kPython;
    default: return kPerl;
  }
}

}  // namespace rxjit::detail

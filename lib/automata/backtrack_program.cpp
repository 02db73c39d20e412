#include "automata/backtrack_program.h"

#include <algorithm>
#include <bit>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <utility>

namespace rxjit::detail {
namespace {

using Op = Instruction::Op;
using IfEmpty = Rounds::IfEmpty;

/// Builds back to front, as Thompson's construction does: each function takes the instruction that follows
/// its piece and returns the piece's first.
class ProgramBuilder {
 public:
  ProgramBuilder(const Pattern& pattern, ProgramForm form) : pattern_(pattern), form_(form) {
    program_.encoding = pattern.encoding;
    program_.finds_groups = form.finds_groups;
    program_.slot_count = static_cast<std::uint32_t>(pattern.slot_count());
    program_.restored_slots = static_cast<std::uint32_t>(2 * pattern.group_names.size());
    program_.register_count = program_.slot_count + 2;
    if (!pattern.exact) return;
    for_each_node(*pattern.exact, [&](const Expr& node) {
      if (node.kind == Expr::Kind::Subroutine) subroutines_[node.group] = &node.child();
      if (node.kind == Expr::Kind::Backreference) read_groups_.insert(node.group);
      if (node.kind == Expr::Kind::IfGroup) tested_groups_.insert(node.group);
    });
    for (const std::uint32_t group : tested_groups_) program_.tested_registers.push_back((2 * group) + 1);
  }

  BacktrackProgram build() && {
    constexpr std::size_t kUsualInstructions = 32;
    program_.instructions.reserve(kUsualInstructions);
    program_.classes.reserve(kUsualInstructions / 4);
    fail_ = add({Op::Fail});
    place_.is_certain = subroutines_.empty() && !form_.is_memoized;
    program_.start = emit(pattern_.exact_expr(), add({Op::Accept}));
    std::map<std::uint32_t, InstructionId> entries;
    for (const auto& [group, body] : subroutines_) {
      place_ = {.subroutine = group};
      entries[group] = emit(*body, add({Op::Return}));
    }
    for (Instruction& each : program_.instructions) {
      if (each.op == Op::Call) each.other = entries.at(each.operand);
    }
    find_next_bytes(program_);
    program_.steps = make_steps(program_, !pattern_.is_linear);
    program_.skips_first_run = pattern_.is_linear && program_.steps[program_.start].starts_with_open_run();
    return std::move(program_);
  }

 private:
  /// Where in the pattern the piece is.
  struct Place {
    bool reads_backwards = false;
    /// Every match passes it once.
    bool is_certain = false;
    /// The `Commit` of the innermost scope.
    InstructionId scope_end = kNoInstruction;
    /// The registers of the loops around it in that scope that check for empty rounds, from the outermost.
    std::vector<std::uint32_t> loops;
    std::uint32_t subroutine = 0;
  };

  InstructionId add(Instruction instruction) {
    instruction.reads_backwards = place_.reads_backwards;
    program_.instructions.push_back(instruction);
    return InstructionId(program_.instructions.size() - 1);
  }

  std::uint32_t new_registers(std::uint32_t count) {
    return std::exchange(program_.register_count, program_.register_count + count);
  }

  InstructionId add_memo(InstructionId choice) {
    if (!form_.is_memoized) return choice;
    const auto loops = static_cast<std::uint32_t>(place_.loops.size());
    const auto first_loop = static_cast<std::uint32_t>(program_.loop_registers.size());
    program_.loop_registers.insert(program_.loop_registers.end(), place_.loops.rbegin(), place_.loops.rend());
    return add({.op = Op::Memo,
                .next = choice,
                .other = place_.scope_end,
                .operand = std::exchange(program_.memo_points, program_.memo_points + loops + 1),
                .count = loops,
                .first_loop = first_loop});
  }

  InstructionId add_split(InstructionId first, InstructionId second) {
    return add({.op = Op::Split, .next = first, .other = second});
  }

  std::uint32_t class_of(const CharSet& chars) {
    if (program_.classes.empty() || program_.classes.back().chars != chars) {
      const bool is_wide = program_.encoding == Encoding::Utf8 && !chars.is_ascii();
      const ByteSet single = chars.single_bytes();
      program_.classes.push_back({chars, is_wide ? chars.ascii() : single, is_wide, single != chars.ascii()});
    }
    return static_cast<std::uint32_t>(program_.classes.size() - 1);
  }

  InstructionId emit(const Expr& expr, InstructionId next) {
    return descend(expr.height, [&] { return emit_node(expr, next); });
  }

  InstructionId emit_uncertain(const Expr& expr, InstructionId next) {
    const bool was_certain = std::exchange(place_.is_certain, false);
    next = emit(expr, next);
    place_.is_certain = was_certain;
    return next;
  }

  InstructionId emit_node(const Expr& expr, InstructionId next) {
    using enum Expr::Kind;
    switch (expr.kind) {
      case Class:
      case Concat: return emit_sequence(expr.parts(), next);
      case Look:
        return add({.op = Op::Look, .look = expr.look, .next = next, .operand = class_of(expr.chars)});
      case Alternate: return emit_alternate(expr.children, next);
      case Repeat: return emit_repeat(expr, next);
      case Capture: return emit_capture(expr, next);
      case Around:
      case Atomic: return emit_scope(expr, next);
      case IfGroup:
        return add({.op = Op::IfGroup, .flag = expr.negated, .next = next, .operand = (2 * expr.group) + 1});
      case Origin: program_.has_origin = true; return add({.op = Op::Origin, .next = next});
      case Backreference:
        return add(
            {.op = Op::Backreference, .folding = expr.folding, .next = next, .operand = 2 * expr.group});
      case Call: return add({.op = Op::Call, .flag = expr.negated, .next = next, .operand = expr.group});
      case IfCall:
        return (place_.subroutine != 0 && (expr.group == 0 || expr.group == place_.subroutine)) !=
                       expr.negated
                   ? next
                   : fail_;
      case Skip: return add({Op::Skip});
      default: return next;
    }
  }

  /// Its value and mask, if `expr` is one byte, or two that differ in one bit.
  [[nodiscard]] std::optional<std::pair<char, char>> as_masked_byte(const Expr& expr) const {
    if (expr.kind != Expr::Kind::Class || !expr.chars.is_ascii() || place_.reads_backwards)
      return std::nullopt;
    const unsigned first = expr.chars.ascii().front();
    if (first > 0xFF) return std::nullopt;
    const ByteSet others = expr.chars.ascii() - ByteSet::of(first);
    if (others.empty()) return std::pair(static_cast<char>(first), '\0');
    const unsigned second = others.front();
    if (others != ByteSet::of(second) || !std::has_single_bit(first ^ second)) return std::nullopt;
    return std::pair(static_cast<char>(second), static_cast<char>(first ^ second));
  }

  InstructionId emit_sequence(std::span<const Expr> parts, InstructionId next) {
    std::uint32_t literal_size = 0;
    const auto end_literal = [&] {
      if (literal_size == 0) return;
      std::reverse(program_.values.end() - literal_size, program_.values.end());
      std::reverse(program_.masks.end() - literal_size, program_.masks.end());
      const auto first = static_cast<std::uint32_t>(program_.values.size() - literal_size);
      next =
          add({.op = Op::Literal, .next = next, .operand = first, .count = std::exchange(literal_size, 0)});
    };
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Expr& part = parts[place_.reads_backwards ? i : parts.size() - 1 - i];
      if (const auto byte = as_masked_byte(part)) {
        program_.values += byte->first;
        program_.masks += byte->second;
        ++literal_size;
        continue;
      }
      end_literal();
      next = part.kind == Expr::Kind::Class
                 ? add({.op = Op::Chars, .next = next, .operand = class_of(part.chars), .count = 1})
                 : emit(part, next);
    }
    end_literal();
    return next;
  }

  InstructionId emit_alternate(std::span<const Expr> choices, InstructionId next) {
    InstructionId rest = emit_uncertain(choices.back(), next);
    for (std::size_t i = choices.size() - 1; i-- > 0;)
      rest = add_split(emit_uncertain(choices[i], next), rest);
    return add_memo(rest);
  }

  InstructionId emit_capture(const Expr& expr, InstructionId next) {
    const bool is_read = read_groups_.contains(expr.group);
    const bool is_referred_to = is_read || tested_groups_.contains(expr.group);
    if (!form_.finds_groups && !is_referred_to) return emit(expr.child(), next);
    const auto save = [&](std::uint32_t slot, InstructionId then) {
      return add(
          {.op = Op::Save, .flag = place_.is_certain && !is_referred_to, .next = then, .operand = slot});
    };
    const std::uint32_t first = (2 * expr.group) + (place_.reads_backwards ? 1 : 0);
    next = save(first ^ 1, next);
    // Until it closes, a reference from inside it may see its last match, and a call may set it.
    const bool sets_start_last = is_read || subroutines_.contains(expr.group);
    const std::uint32_t opened = sets_start_last ? new_registers(1) : first;
    if (sets_start_last) next = add({.op = Op::Copy, .next = next, .operand = first, .count = opened});
    next = save(opened, emit(expr.child(), next));
    const auto refers = [&](const Expr& node) {
      const bool is_reference = node.kind == Expr::Kind::Backreference || node.kind == Expr::Kind::IfGroup;
      return node.kind == Expr::Kind::Call || (is_reference && node.group == expr.group);
    };
    if (!expr.negated || !is_referred_to || !any_node(expr, refers)) return next;
    return add({.op = Op::Forget, .next = next, .operand = 2 * expr.group, .count = 2});
  }

  InstructionId emit_scope(const Expr& expr, InstructionId next) {
    const bool is_around = expr.kind == Expr::Kind::Around;
    const bool is_negative = is_around && !expr.look.wants_member();
    const std::uint32_t mark = new_registers(2);
    const InstructionId after = is_negative ? fail_
                                : is_around ? add({.op = Op::Rewind, .next = next, .operand = mark})
                                            : next;
    const InstructionId commit = add({.op = Op::Commit, .next = after, .operand = mark});
    const bool looks_behind = is_around && !expr.look.looks_ahead();
    program_.looks_behind |= looks_behind;
    Place inner{is_around ? looks_behind : place_.reads_backwards,
                place_.is_certain && !is_negative,
                commit,
                {},
                place_.subroutine};
    std::swap(place_, inner);
    InstructionId body = emit(expr.child(), commit);
    if (is_negative) body = add_split(body, next);
    std::swap(place_, inner);
    return add({.op = Op::Enter, .flag = is_around, .next = body, .other = next, .operand = mark});
  }

  /// Whether the rounds of `expr` beyond the least are one instruction.
  [[nodiscard]] bool is_run(const Expr& expr) const {
    return expr.child().kind == Expr::Kind::Class && expr.count.max != expr.count.min &&
           !place_.reads_backwards && (!form_.is_memoized || expr.count.max != kUnbounded);
  }

  InstructionId emit_repeat(const Expr& expr, InstructionId next) {
    const auto [min, max] = expr.count;
    const bool is_class = expr.child().kind == Expr::Kind::Class;
    const auto choice = [&](InstructionId again) {
      return expr.greedy ? add_split(again, next) : add_split(next, again);
    };
    std::uint32_t copies = min;
    InstructionId first = next;
    if (is_run(expr)) {
      first = add_memo(add({.op = expr.greedy ? Op::Greedy : Op::Lazy,
                            .next = next,
                            .operand = class_of(expr.child().chars),
                            .count = max == kUnbounded ? max : max - min}));
    } else if (max == kUnbounded) {
      const InstructionId split = choice(next);
      const InstructionId loop = add_memo(split);
      const InstructionId round = emit_round(expr, loop, next, true);
      (expr.greedy ? program_.instructions[split].next : program_.instructions[split].other) = round;
      // As in the NFA, x+ shares its first round with the loop, and where x can be empty, x* is (x+)?.
      const bool shares_round = expr.rounds.if_empty != IfEmpty::Fail || !expr.child().is_nullable();
      first = !shares_round                ? loop
              : copies > 0                 ? round
              : expr.child().is_nullable() ? add_memo(choice(round))
                                           : loop;
      copies -= shares_round && copies > 0 ? 1 : 0;
    } else {
      for (std::uint32_t i = copies; i < max; ++i)
        first = add_memo(choice(emit_round(expr, first, next, expr.rounds.if_empty == IfEmpty::Fail)));
    }
    if (is_class && copies > 0)
      return add({.op = Op::Chars, .next = first, .operand = class_of(expr.child().chars), .count = copies});
    for (; copies > 0; --copies) first = emit_round(expr, first, next, false);
    return first;
  }

  /// Where a round of `expr` that has read nothing goes. None if it goes on as any other.
  InstructionId after_empty_round(const Expr& expr, InstructionId exit) {
    if (!expr.child().is_nullable()) return kNoInstruction;
    if (expr.rounds.if_empty == IfEmpty::Fail) return fail_;
    // The NFA's rule needs a record of the states entered, and is kept only where an NFA could see it.
    if (expr.rounds.if_empty == IfEmpty::Leave || place_.scope_end != kNoInstruction || !pattern_.is_linear)
      return exit;
    return form_.is_memoized ? kNoInstruction : add({Op::GiveUp});
  }

  InstructionId emit_round(const Expr& expr, InstructionId next, InstructionId exit, bool checks) {
    const InstructionId if_empty = checks ? after_empty_round(expr, exit) : kNoInstruction;
    if (if_empty == kNoInstruction) return emit_forgetting(expr, emit_uncertain(expr.child(), next));
    const std::uint32_t start = place_.loops.emplace_back(new_registers(1));
    next = emit_uncertain(expr.child(),
                          add({.op = Op::IfMoved, .next = next, .other = if_empty, .operand = start}));
    place_.loops.pop_back();
    return add({.op = Op::Save, .next = emit_forgetting(expr, next), .operand = start});
  }

  InstructionId emit_forgetting(const Expr& expr, InstructionId next) {
    if (!expr.rounds.forget_groups) return next;
    Bounds groups{kUnbounded, 0};
    for_each_node(expr, [&](const Expr& node) {
      if (node.kind == Expr::Kind::Capture) groups = groups | Bounds{node.group, node.group};
    });
    if (groups.min > groups.max) return next;
    return add({.op = Op::Forget,
                .next = next,
                .operand = 2 * groups.min,
                .count = 2 * (groups.max - groups.min + 1)});
  }

  const Pattern& pattern_;
  ProgramForm form_;
  BacktrackProgram program_;
  Place place_;
  InstructionId fail_ = kNoInstruction;
  std::map<std::uint32_t, const Expr*> subroutines_;
  std::set<std::uint32_t> read_groups_;
  std::set<std::uint32_t> tested_groups_;
};

}  // namespace

BacktrackProgram backtrack_program(const Pattern& pattern, ProgramForm form) {
  return ProgramBuilder(pattern, form).build();
}

}  // namespace rxjit::detail

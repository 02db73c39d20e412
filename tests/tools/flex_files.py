"""Seeded flex files."""

import re


def random_pattern(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "c", "A", "0", '" "', '"ab"', '"a*"', ".", "[ab]", "[^a\\n]", "[[:digit:]-]",
                           "\\n", "{WORD}", "{PAIR}", "\\x62", "\\141", "[a-c]{-}[b]", "(?i:a)", "(?s:.)",
                           "(?x: a b )", "é"])
    parts = [random_pattern(rng, rng.randrange(depth)) for _ in range(rng.randint(1, 3))]
    count = rng.choice(["", "*", "+", "?", "{2}", "{1,3}"])
    return "".join(parts) if rng.random() < .4 else f"({'|'.join(parts)}){count}"


def random_specification(rng):
    text = "%option noyywrap stack 8bit\n%s SOME\n%x OTHER\nWORD [a-c]+\nPAIR a|{WORD}0\n"
    text += "%option case-insensitive\n" * (rng.random() < .3) + "%{\nenum { T0 = 258, T1, T2, T3 };\n%}\n%%\n"
    for _ in range(rng.randint(2, 8)):
        pattern = rng.choice(["", "", "", "^"]) + random_pattern(rng, 2) + rng.choice("abc0")
        pattern += rng.choice(["", "", "", "", "$", "/-", '/" "+-', "/-[^\\n]*0"]) if "." not in pattern else ""
        pattern = re.sub(r"\[\^a\\n\]|\[\[:digit:\]-\]", "b", pattern) if "/" in pattern else pattern
        change = rng.choice(["", "", "BEGIN(SOME);", "BEGIN OTHER;", "BEGIN(INITIAL);", "yy_push_state(OTHER);"])
        action = "|" if rng.random() < .15 and not re.search("[/$]", pattern) else \
            f"{{ {change} {rng.choice(['', 'return T1;', 'return T2;', 'return T3;'])} }}"
        text += f"{rng.choice(['', '', '<*>', '<OTHER>', '<INITIAL,OTHER>'])}{pattern} {action}\n"
        text += "z return T0;\n" * (action == "|")
    return text + "<*>.|\\n return T0;\n"

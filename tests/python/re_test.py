import contextlib
import copy
import gc
import itertools
import mmap
import pickle
import re
import sys
import threading
import time
import tracemalloc
import unicodedata
import warnings
import weakref

import pytest
from conftest import Random, seeds

import rxjit


def facts(match):
    return match and (match.regs, match.group(), match.groups("-"), match.groupdict(), match.lastindex,
                      match.lastgroup, match.pos, match.endpos, match.start(), match.end(0), match[0])


def answers(regex, text, pos, endpos):
    template = r"<\g<0>\n\\\101%s>" % (r"\1" * bool(regex.groups))
    template = template if isinstance(regex.pattern, str) else template.encode()
    return {
        "about": (regex.groups, dict(regex.groupindex), regex.flags),
        **{name: (facts(getattr(regex, name)(text)), facts(getattr(regex, name)(text, pos, endpos)))
           for name in ("search", "match", "fullmatch")},
        "finditer": [facts(each) for each in regex.finditer(text, pos=pos, endpos=endpos)],
        "findall": regex.findall(text),
        "split": (regex.split(text), regex.split(text, maxsplit=2)),
        "sub": (regex.subn(template, text), regex.sub(lambda match: match.expand(template) * 2, text, count=2)),
    }


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_random_patterns_give_what_re_does():
    for seed in seeds(6000):
        rng = Random(seed)
        is_text = seed % 4 != 0
        pattern = rng.pattern(2, is_text)
        flags = sum(flag for flag in (re.I, re.M, re.S, re.A) if rng.random() < .15)
        if r"(?a:" in pattern:
            pattern = f"(?:){pattern}|(?!)"  # re's search for a first character overlooks a group's flags.
        pattern = pattern if is_text else pattern.encode()
        try:
            theirs = re.compile(pattern, flags)
        except re.error:
            continue
        ours = rxjit.compile(pattern, flags)
        for _ in range(4):
            text = rng.text(10, rng.random() < .5)
            text = text if is_text else rng.choice([bytes, bytearray, memoryview])(text.encode())
            pos, endpos = sorted([rng.randrange(-1, 12), rng.randrange(-1, 25)])
            assert answers(ours, text, pos, endpos) == answers(theirs, text, pos, endpos), (seed, pattern, flags, text)


def test_long_texts_give_what_re_does_as_a_pattern_warms():
    text = Random(1).text(400_000)
    for pattern in [r"\w+", r"(a+)(b)?", r"(?m)^\s*\d", r"é|\b", r"(?i)k(?=\W)"]:
        for _ in range(3):
            assert rxjit.findall(pattern, text) == re.findall(pattern, text)
        assert [each.regs for each in rxjit.finditer(pattern, text)] == [e.regs for e in re.finditer(pattern, text)]


@pytest.mark.parametrize("pattern", [r"\w", r"\d", r"\s", r"(?a)\s", r"\b.", "(?i)[a-zа-яα-ωΐΰﬆ]", "(?i)[^iß]"])
def test_classes_hold_the_characters_of_re(pattern):
    # Both know the characters of this version.
    text = " ".join(each for each in map(chr, range(0x20000)) if unicodedata.ucd_3_2_0.category(each)[0] != "C"
                    or each < "\xff")
    assert rxjit.findall(pattern, text) == re.findall(pattern, text)


@pytest.mark.parametrize("pattern, text", [
    (r"(?x) a [ ] \  b  # c", "a  b"), (r"(a)(?P<b>b)\12\1", "ab\na"), (r"(?P<n>a)(?P=n)", "aa"), (r"(?>a*)a|b", "ab"),
    (r"(a*)*b", "aab"), (r"(a|)+", "aab"), (r"a$", "a\n"), (r"a\Z", "a\n"), (r"(?m)^", "a\n"), (r"a(?#b)+", "aa"),
    (r"[^a]+.", "a\udc80\ud83d\ude00\udcc3\udca9b"), (r"(?:(a)|(b))+", "ba"), (r"(?=(ab))(a)", "ab"), ("", ""),
    (r"\B", ""), (r"(?u)\w(?a:\w(?u:\w))", "éaé"), (r"\\N{2}", "\\NN")])
def test_corners_of_the_syntax(pattern, text):
    try:
        theirs = re.compile(pattern)
    except re.error:
        with pytest.raises(rxjit.error):
            rxjit.compile(pattern)
    else:
        assert answers(rxjit.compile(pattern), text, 1, 9) == answers(theirs, text, 1, 9)


def test_a_tokenizer_may_go_back_and_forth_in_wide_texts():
    texts = [Random(seed).text(50_000) + "\udc80" * (seed == 3) for seed in (2, 3, 4)]
    ours, theirs = rxjit.compile(r"(?s)\w+|."), re.compile(r"(?s)\w+|.")
    for pos in [*range(0, 50_000, 7), *Random(3).choices(range(50_000), k=1000)]:
        for text in texts:
            assert facts(ours.match(text, pos, pos + 90)) == facts(theirs.match(text, pos, pos + 90))


def test_each_text_of_a_tokenizer_keeps_its_place_until_it_is_dropped():
    """The package holds a reference to a text for as long as it keeps its offsets."""
    texts, regex = ["é" * 10_000 + str(number) for number in range(20)], rxjit.compile(".")
    before = list(map(sys.getrefcount, texts))
    assert all(regex.match(text, 5) for text in texts)
    assert list(map(sys.getrefcount, texts)) == [count + 1 for count in before]
    tracemalloc.start()
    for number in range(500):
        regex.match("é" * 10_000 + str(number), 5)
    assert tracemalloc.get_traced_memory()[0] < 200_000
    tracemalloc.stop()


@pytest.mark.parametrize("call", [
    lambda m: m.search("a", b"a"), lambda m: m.search(b"a", "a"), lambda m: m.search("a", None),
    lambda m: m.compile(1), lambda m: m.compile(m.compile("a"), m.I), lambda m: m.compile(b"a", m.U),
    lambda m: m.match("(a)", "a").group(2), lambda m: m.match("(a)", "a").group(-1), lambda m: m.match("a", "a")["b"],
    lambda m: m.sub("a", r"\2", "b"), lambda m: m.sub("a", r"\q", "b"), lambda m: m.sub("a", "\\", "b"),
    lambda m: m.sub("a", r"\g<b>", "b"), lambda m: m.sub("a", r"\g<", "b"), lambda m: m.sub("a", lambda _: 1, "a"),
    lambda m: m.compile("(?P<a>a)(?P<a>b)"), lambda m: m.compile(r"\q"), lambda m: m.compile(r"\N{NO SUCH}"),
    lambda m: m.compile("[b-a]"), lambda m: m.compile("*"), lambda m: m.compile(r"(a)\2"),
    lambda m: m.compile("a{%d}" % 2**40), lambda m: m.compile("a").match(), lambda m: m.compile("a").match("a", at=1),
    lambda m: m.compile("a").match("a", "1"), lambda m: m.compile("a").match("a", 0, pos=0),
    lambda m: m.match("a", "a").span(0, 0), lambda m: m.compile("(?u)a", m.A)])
def test_mistakes_raise_what_they_do_in_re(call):
    with warnings.catch_warnings(), pytest.raises(Exception) as theirs:
        warnings.simplefilter("ignore")
        call(re)
    with pytest.raises(theirs.type):
        call(rxjit)


@pytest.mark.parametrize("pattern", [
    "x**", "x{2}{3}", "x*?+", "x+(?#c)*", "(?x)x* *", "^*", r"\b?", r"[\w-b]", r"(abc\1)", r"\1(a)", "(?P<a>(?P=a))",
    r"(?<=(.)\1)", "(?<=(?(1)a|b))(c)", r"\567", r"[\567]", r"[\9]", r"\x{41}", r"\N", rb"\u0041", rb"\N{BULLET}",
    "a(?i)", "(?:(?i)a)", "(?-i)a", "(?i-i:a)", "(?-a:a)", "(?au:a)", b"(?u)a", "(?L)a", "(?P<1>a)", "(?P<a.b>a)",
    "(a)(?P=1)", "(a)(?(-1)b)", "(?(?=a)a|b)", "(?(DEFINE)a)", "(?P<a>a)(?P>a)"])
def test_patterns_that_re_refuses(pattern):
    for module in re, rxjit:
        with pytest.raises(module.error):
            module.compile(pattern)


@pytest.mark.parametrize("pattern", ["[[a]", "[a&&b]", r"[\d--]", "[+--]", "[a||b~~c]", "[&&]", r"\[[a]--", "(?x)#[[a]",
                                     "[^[a]", "[]--a]"])
def test_it_warns_of_future_set_operators_where_re_does(pattern):
    def warned(module):
        module.purge()
        with warnings.catch_warnings(record=True) as caught, contextlib.suppress(re.error):
            warnings.simplefilter("always")
            module.compile(pattern)
            return [(each.category, str(each.message), each.filename) for each in caught]

    assert warned(rxjit) == warned(re)


def test_a_surrogate_is_a_character_like_any_other():
    assert rxjit.search(r"[\x80-\ud7ff\ue000-\uffff]", "\udc80") is None
    assert rxjit.findall(r"[\ud800-\udfff]", "a\udc80\uffff\ud800") == ["\udc80", "\ud800"]
    assert rxjit.RegexSet([r"\udc80", r"\uffff", r"^.$"]).matches("\udc80") == [0, 2]
    assert rxjit.compile("^[^a]$").matching_lines("\udc80\n\udcc3\udca9\né") == ["\udc80", "é"]
    atoms = [r"\udc80", "\udca9", r"\ud83d\ude00", r"[\ud800-\udbff]", r"[\udc80-\uffff]", "[^\udc80]", r"\uffff"]
    for seed in seeds(1500):
        rng = Random(seed)
        rng.WIDE_ATOMS = Random.WIDE_ATOMS[:4] + atoms * 2
        pattern, flags = rng.pattern(2), rng.choice([0, 0, re.I, re.S])
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                theirs, ours = re.compile(pattern, flags), rxjit.compile(pattern, flags)
        except re.error:
            continue
        for size in [3, 8, 8, 300 * (seed % 20 == 0 and "(" not in pattern)]:
            text = "".join(rng.choices("ab1 é\udc80\udc80\udca9\udcc3\udced\ud83d\ude00\uffff😀", k=size))
            assert answers(ours, text, 1, 7) == answers(theirs, text, 1, 7), (seed, ascii(pattern), ascii(text))


def test_a_scanner_of_a_pattern_matches_and_searches_as_in_re():
    for seed in seeds(500):
        rng = Random(seed)
        pattern, text = rng.choice([r"\w*", r"a|\b", r"(\w)\s?", "|a", "[^a]+?"]), rng.text(12)
        ours, theirs = rxjit.compile(pattern).scanner(text, 1), re.compile(pattern).scanner(text, 1)
        for name in rng.choices(["match", "search", "search"], k=10):
            assert facts(getattr(ours, name)()) == facts(getattr(theirs, name)()), seed


def test_a_scanner_of_a_lexicon_gives_what_that_of_re_does():
    lexicon = [(r"(['\"]).*?\1", lambda scanner, token: scanner.match.regs), (r"(\d)(\d)x", lambda _, token: token),
               (r"\w+", "word"), (r"\s+", None), ("-*", "dashes")]
    for flags, text in itertools.product([0, re.I | re.U], ["a 'b' \"c' d\" 12X 34x é -- + 5", ""]):
        ours, theirs = rxjit.Scanner(lexicon, flags), re.Scanner(lexicon, flags)
        assert ours.scan(text) == theirs.scan(text)
        assert ([(each.lastindex, each.regs) for each in iter(ours.scanner.scanner(text).search, None)] ==
                [(each.lastindex, each.regs) for each in iter(theirs.scanner.scanner(text).search, None)])


@pytest.mark.parametrize("make", [rxjit.match, rxjit.finditer])
def test_a_cycle_through_a_match_or_an_iteration_is_collected(make):
    class Text(str):
        pass

    for content in "a", "aé" * 1000:
        text = Text(content)
        text.found = make("a", text), rxjit.compile("é").match(text, 1)
        reference = weakref.ref(text)
        del text
        gc.collect()
        assert reference() is None


def test_an_error_has_carets_and_a_hint_and_can_be_pickled():
    with pytest.raises(rxjit.error) as raised:
        rxjit.compile("é (a", rxjit.VERBOSE)
    for error in raised.value, pickle.loads(pickle.dumps(raised.value)):
        assert (error.pattern, error.pos, error.colno, error.msg) == ("é (a", 2, 3, "this group is never closed")
        assert "\n  é (a\n    ^\n" in str(error) and error.hint in str(error) and "close it" in error.hint


def test_backtracking_without_end_is_an_error_not_a_miss():
    assert rxjit.search(r"(a+)+b", "a" * 10_000) is None
    with pytest.raises(rxjit.error, match="backtracked past"):
        rxjit.search(r"^(a+)+\1(?!a*b)", "a" * 100 + "b")


def test_patterns_are_values():
    regex = rxjit.compile("(?P<a>x)", rxjit.I)
    rxjit.purge()
    assert pickle.loads(pickle.dumps(regex)) == regex != rxjit.compile("(?P<a>x)")
    assert len({regex, rxjit.compile(re.compile("(?P<a>x)", re.I))}) == 1 and copy.deepcopy(regex) is regex
    assert repr(regex) == "re.compile('(?P<a>x)', re.IGNORECASE)"
    assert repr(regex.search("aX")) == "<re.Match object; span=(1, 2), match='X'>"
    assert pickle.loads(pickle.dumps(regex.findall))("xX") == re.findall(regex, "xX") == ["x", "X"]
    assert isinstance(regex, rxjit.Pattern) and rxjit.Pattern[str] and rxjit.Match[bytes]


def test_a_hot_pattern_is_compiled():
    regex = rxjit.compile(r"\d+\.\d+ ms")
    text = "took 1.5 ms\n2.5\n" * 20_000
    # The wider the processor's vectors, the less the interpreter loses: with AVX-512, this takes a thousand rounds.
    for _ in range(50_000):
        assert regex.count_lines(text) == 20_000
        if regex.engine == "jit":
            break
    assert regex.engine == "jit"
    assert regex.count_lines(text) == 20_000


def test_a_long_search_lets_other_threads_run():
    ticks, done = [], threading.Event()

    def tick():
        while not done.is_set():
            ticks.append(time.sleep(0))

    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)  # So the thread runs only where the lock is given up.
    thread = threading.Thread(target=tick)
    thread.start()
    try:
        regex, text = rxjit.compile(r"(?:a|b)*a[ab]{20}c\d"), "ab" * 20_000_000
        for search in regex.search, regex.findall, regex.count_lines:
            before = len(ticks)
            assert any(not search(text) and len(ticks) > before for _ in range(200))
    finally:
        done.set()
        thread.join()
        sys.setswitchinterval(interval)


def test_lines_of_a_buffer(tmp_path):
    (tmp_path / "log").write_bytes(b"caf\xc3\xa9 1\r\nnone\n\xff 2")
    regex = rxjit.compile(r"^.+ \d$")
    with open(tmp_path / "log", "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as log:
        assert regex.count_lines(log) == 2
        assert regex.matching_lines(log) == [b"caf\xc3\xa9 1", b"\xff 2"]
    assert regex.matching_lines("é 1\nx") == ["é 1"]


def test_an_iteration_that_has_ended_lets_go_of_its_buffer():
    buffer = bytearray(b"a a")
    matches = rxjit.finditer(b"a", buffer)
    assert len(list(matches)) == 2
    del buffer[:2]
    assert list(matches) == []


def test_a_set():
    rules = pickle.loads(pickle.dumps(rxjit.RegexSet({"disk": "DISK", "share": r"\d+%"}, rxjit.I)))
    assert (len(rules), rules.names) == (2, ("disk", "share"))
    assert (rules.matches("disk 9%"), rules.first_match(b"9%"), rules.is_match("é")) == ([0, 1], 1, False)
    assert (rules.count_lines("x\n5%\n"), rules.matches_by_line("x\né 5%\n")) == (1, [("é 5%", [1])])
    with pytest.raises(rxjit.error) as raised:
        rxjit.RegexSet(["a", "b("])
    assert (raised.value.pattern_index, raised.value.pattern, raised.value.pos) == (1, "b(", 1)


def test_grok(tmp_path):
    (tmp_path / "names").write_text("HEX \\h+\n")
    grok = rxjit.Grok()
    grok.load(tmp_path)
    grok.define("END", r"!\Z")
    regex = grok.compile("(?:%{IPV4:who}|%{WORD:who}) %{HEX:id}%{END}")
    assert regex.search("bob 7f!").groupdict() == {"who": "bob", "id": "7f"} and not regex.search("bob 7f!\n")
    assert regex.sub(r"\g<who>", "bob 7f!") == "bob"
    assert grok.compile("^ %{SYSLOGTIMESTAMP} $", rxjit.VERBOSE).match("Dec 25 00:54:11")
    with pytest.raises(rxjit.error, match="unknown grok name NOPE"):
        grok.compile("%{NOPE}")

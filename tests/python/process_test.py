"""How searches behave when the process exits, or gets a signal."""

import subprocess
import sys

import pytest


def run(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("call", [
    "regex.search(text + 'x', 0)", "regex.findall(text)", "regex.sub('-', text)", "regex.count_lines(text)",
    "regex.sub(lambda match: time.sleep(0) or '-', text)", "list(regex.finditer(text))", "rules.matches(text)"])
def test_the_process_may_exit_while_daemon_threads_search(call):
    done = run(f"""if True:
        import threading, time, rxjit
        regex, rules, text = rxjit.compile(r"\\d+ms"), rxjit.RegexSet(["a b", "x"]), "some text " * 6000 + "12ms"
        def loop():
            while True:
                {call}
        for _ in range(3):
            threading.Thread(target=loop, daemon=True).start()
        time.sleep(.2)""")
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("pattern", ["[ab]*a[ab]{3000}-", "(?:a|b)*a[ab]{3000}(?=-)", "(a|b)*a(a|b){3000}-"])
def test_ctrl_c_stops_a_long_search_and_the_pattern_stays_usable(pattern):
    """Left alone, each would search for many minutes, and so pass the limit in `run`."""
    done = run(f"""if True:
        import os, random, signal, threading, rxjit
        regex, text = rxjit.compile({pattern!r}), "".join(random.choices("ab", k=1_000_000)) * 100 + "-"
        threading.Timer(.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            regex.search(text)
        except KeyboardInterrupt:
            print("stopped", regex.search("a" * 4000 + "-").end() >= 4000)""")
    assert (done.stdout, done.stderr) == ("stopped True\n", "")

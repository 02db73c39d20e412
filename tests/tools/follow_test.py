"""Lines that arrive over time."""

import gzip
import os
import select
import shutil
import signal
import subprocess
import threading
import unittest

from harness import ENVIRONMENT, RXGREP, ToolTest


class Follow(ToolTest):
    def start(self, *arguments):
        self.process = subprocess.Popen([RXGREP, *arguments], cwd=self.folder, env=ENVIRONMENT, bufsize=0,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        # A lost line must fail the test, not hang it.
        watchdog = threading.Timer(60, self.process.kill)
        watchdog.start()
        for cleanup in [self.process.communicate, self.process.kill, watchdog.cancel]:
            self.addCleanup(cleanup)
        self.written = self.seen = 0

    def append(self, log, count):
        for self.written in range(self.written + 1, self.written + count + 1):
            log.write(b"line ")  # In two parts, so that half a line is often there to be read.
            log.write(b"%d\n" % self.written)

    def catch_up(self):
        for self.seen in range(self.seen + 1, self.written + 1):
            self.assertEqual(self.process.stdout.readline(), b"line %d\n" % self.seen)

    def open(self, name="log", mode="ab"):
        log = open(self.folder / name, mode, buffering=0)
        self.addCleanup(log.close)
        return log

    def test_through_renames(self):
        log = self.open()
        self.start("--follow", "line", "log")
        for _ in range(8):
            self.append(log, 1)
            self.catch_up()
            self.append(log, 200)
            os.replace(self.folder / "log", self.folder / "log.1")
            self.append(log, 50)
            log = self.open()
        self.append(log, 1)
        self.catch_up()

    def test_compressed_lines_wait_for_nothing(self):
        packed = gzip.compress(b"line 1\n", mtime=0)
        self.assertNotIn(b"\n", packed)
        for arguments in [[], ["--follow", self.write("log", packed)]]:
            self.start("line", *arguments)
            self.process.stdin.write(packed)
            self.assertEqual(self.process.stdout.readline(), b"line 1\n")

    def test_a_writer_that_keeps_the_old_file(self):
        old = self.open()
        self.start("--follow", "line", "log")
        for step in range(4):
            if step == 1:
                os.replace(self.folder / "log", self.folder / "log.1")
            self.append(self.open() if step % 2 else old, 3)
            self.catch_up()

    def test_through_truncation(self):
        for mode in ["ab", "wb"]:  # A writer that does not append leaves a hole.
            log = self.open(mode, mode)
            self.start("--follow", "^line", mode)
            for count in [100, 5, 300, 300]:
                self.append(log, count)
                self.catch_up()
                os.truncate(self.folder / mode, 0)

    def test_several_files_of_which_one_comes_late(self):
        self.write("a", "hit 1\nhit half")
        self.start("--follow", "-m1", "-n", "hit", "a", "b")
        self.assertEqual(self.process.stdout.readline(), b"a:1:hit 1\n")
        self.write("b", "\ufeffmiss\nhit 2\n".encode("utf-16-le"))
        self.assertEqual(self.process.stdout.read(), b"b:2:hit 2\n")
        self.assertEqual(self.process.wait(), 0)

    def test_a_pipe_is_answered_line_by_line(self):
        self.start("-m3", "line")
        for _ in range(3):
            self.append(self.process.stdin, 1)
            self.catch_up()
        self.assertEqual(self.process.wait(), 0)

    def expect_lines(self, *lines):
        self.assertEqual([self.process.stdout.readline().decode() for _ in lines], [line + "\n" for line in lines])

    def test_room_that_the_writer_set_aside(self):
        for encoding, room in [("utf-8", 1 << 20), ("utf-8", 30), ("utf-16-le", 1 << 20)]:
            name = f"{encoding}-{room}"
            log = self.open(name, "wb")
            log.truncate(room)
            log.write("line 0\n".encode(encoding))
            self.start("--follow", "-n", "^line", name)
            for number in range(6):
                self.expect_lines(f"{number + 1}:line {number}")
                log.write(f"line {number + 1}\n".encode(encoding))
            self.expect_lines("7:line 6")
            self.open(name).write("line 7\n".encode(encoding))
            self.expect_lines("8:line 7")

    def test_files_that_appear_in_a_folder(self):
        (self.folder / "top").mkdir()
        self.start("--follow", "-r", "--include=*.log*", "hit", "top")
        self.write("top/a.log", "hit 1\n")
        self.expect_lines("top/a.log:hit 1")
        os.rename(self.folder / "top/a.log", self.folder / "top/a.log.1")
        self.write("top/a.log.2.gz", gzip.compress(b"hit 1\n"))
        self.write("top/b.txt", "hit\n")
        self.write("top/new/c.log", "hit 2\n")
        self.expect_lines("top/new/c.log:hit 2")

    def test_tail(self):
        text = "".join(f"line {number}\n" for number in range(1, 500_001))
        for name, content in [("plain", text.encode()), ("wide", text[-1200:].encode("utf-16"))]:
            self.start("--follow", "--tail=2", "line", self.write(name, content))
            self.expect_lines("line 499999", "line 500000")
        self.start("--follow", "--tail=1", "-nh", "line", "plain", "late")
        self.expect_lines("500000:line 500000")
        self.write("late", "line a\nline b\n")
        self.expect_lines("1:line a", "2:line b")

    def test_a_last_record_is_shown_before_the_next_begins(self):
        log = self.open()
        log.write(b"2024-03-14 06:30:00 fine\n2024-03-14 06:30:01 ERROR\n  at a\n")
        for operands in [["--tail=1", "log"], []]:
            self.start("--follow", "--records", "-n", "ERROR", *operands)
            if not operands:
                log = self.process.stdin
                log.write(b"2024-03-14 06:30:00 fine\n2024-03-14 06:30:01 ERROR\n  at a\n")
            self.expect_lines("2:2024-03-14 06:30:01 ERROR", "3:  at a")
            log.write(b"  at b\n2024-03-14 06:30:02 late\n")
            self.expect_lines("4:  at b")
            log.write(b"  ERROR\n")
            self.expect_lines("5:2024-03-14 06:30:02 late", "6:  ERROR")

    def test_an_unfinished_message_does_not_hold_the_other_stream_back(self):
        self.write("log", "2024-03-14T06:00:00Z stderr P a\n2024-03-14T06:00:00Z stdout F b\n")
        self.start("--follow", "--unwrap", "", "log")
        self.expect_lines("a", "b")

    def test_the_copy_that_rotation_makes_gives_only_the_lines_that_were_missed(self):
        (self.folder / "top").mkdir()
        log = self.open("top/log")
        self.start("--follow", "-rh", "line", "top")
        for _ in range(3):
            self.append(log, 300)
            self.catch_up()
            self.process.send_signal(signal.SIGSTOP)
            self.append(log, 2)
            shutil.copy(self.folder / "top/log", self.folder / "top/log.1")
            log.truncate(0)
            self.process.send_signal(signal.SIGCONT)
            self.catch_up()
        self.write("top/other", "line last\n")
        self.expect_lines("line last")

    def test_the_late_lines_of_a_record_are_replaced_and_redacted(self):
        for flag in ["--replace=X", "--redact=X"]:
            self.start("--records", flag, r"(?s)(?<=ERROR.*)pw=\w+|ERROR")
            self.process.stdin.write(b"2024-03-14 06:30:00 ERROR\n")
            self.expect_lines("2024-03-14 06:30:00 X")
            self.process.stdin.write(b"  pw=a\n")
            self.expect_lines("  X")

    def test_a_record_waits_for_the_end_of_what_is_to_be_redacted(self):
        self.start("--follow", "--records", "--redact=X", r"BEGIN[\s\S]*?END")
        self.process.stdin.write(b"2024-03-14 06:30:00 BEGIN\nsecret\n")
        self.assertEqual(select.select([self.process.stdout], [], [], 1.5)[0], [])
        self.process.stdin.write(b"END\n")
        self.expect_lines("2024-03-14 06:30:00 X")

    def test_a_sorted_merge_prints_before_its_inputs_end(self):
        self.start("--merge", "--sorted", "-h", "", "-", self.write("log", "1700000001 b\n1700000009 d\n"))
        self.process.stdin.write(b"1700000000 a\n1700000002 c\n")
        self.expect_lines("1700000000 a", "1700000001 b")

    def test_a_pipe_is_dated_from_what_has_come(self):
        self.start("--since=2024-01-01", "x")
        self.process.stdin.write(b"2023-03-14 06:30:00 x\n2024-03-14 06:30:00 x\n")
        self.expect_lines("2024-03-14 06:30:00 x")


if __name__ == "__main__":
    unittest.main()

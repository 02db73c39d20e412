"""Logs as they really are: each form gives the lines of the clean file, or a message."""

import bz2
import gzip
import lzma
import os
import unittest
import zlib

from harness import ToolTest

CLEAN = "".join(f"{number} café {'ERROR' if number % 7 == 0 else 'fine'}\n" for number in range(3000))
PATTERN = r"^\d+ café ERROR$"
EXPECTED = "".join(f"{index + 1}:{line}\n" for index, line in enumerate(CLEAN.splitlines()) if "ERROR" in line)


class Inputs(ToolTest):
    def expect_clean(self, content, *flags, expected=EXPECTED):
        self.write("log", content)
        for chunk in ["64", "256K"]:
            arguments = ["-n", "-j3", f"--chunk-bytes={chunk}", *flags, PATTERN]
            self.expect(self.rxgrep(*arguments, "log"), expected)
            self.expect(self.rxgrep(*arguments, stdin=content), expected)

    def compressors(self):
        yield from [("gzip", gzip.compress), ("xz", lzma.compress), ("bzip2", bz2.compress)]
        yield "lzma", lambda data: lzma.compress(data, lzma.FORMAT_ALONE)
        for name in ["zstd", "lz4"]:
            yield name, lambda data: self.run_command(name, "-c", stdin=data, check=True).stdout

    def test_encodings(self):
        for encoding in ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]:
            for mark in ["\ufeff", ""]:
                with self.subTest(encoding=encoding, mark=mark):
                    self.expect_clean((mark + CLEAN).encode(encoding))
        self.expect_clean(CLEAN.encode("cp1252"), "--encoding=cp1252")
        self.expect_clean(gzip.compress(CLEAN.encode("utf-16")))

    def test_files_that_were_joined_with_their_marks(self):
        joined = "\ufeff" + CLEAN.replace("\n7 ", "\n\ufeff7 ").replace("\n700 ", "\n\ufeff\ufeff700 ")
        self.expect_clean(joined.encode())
        self.expect_clean(joined.encode("utf-16-le"))
        self.expect(self.rxgrep("-b", "^b", stdin="\ufeffa\n\ufeffb\n\0\ufeffb\ufeff\n".encode()), "8:b\n14:b\ufeff\n")
        self.expect(self.rxgrep("b", stdin="a\n\ufeffb\n".encode()), "\ufeffb\n")

    def test_a_converter_gives_up_its_last_letter_and_keeps_records_whole(self):
        self.expect(self.rxgrep("--encoding=CP1258", "error", stdin=b"error"), "error\n")
        self.expect(self.rxgrep("--encoding=ISO-8859-8", "a", stdin=b"a\xa1b\n"), "a\ufffdb\n")
        self.expect(self.rxgrep("-z", "--encoding=CP1252", "a", stdin=b"a\rb\0"), "a\rb\0")

    def test_text_that_cannot_be_seen_is_pointed_out(self):
        for start in [b"plain\n" * 12_000, bytes(70_000)]:
            self.expect(self.rxgrep("ERROR", stdin=start + CLEAN.encode("utf-16-le")), "", 1, "part of this is UTF-16")
        for magic in [b"Rar!\x1A\7", b"\2\x21\x4C\x18"]:
            self.write("top/packed", magic + b"packed")
            self.expect(self.rxgrep("-r", "ERROR", "top"), "", 2, "unpack it")
        self.expect(self.rxgrep(r"caf\xe9", stdin=b"caf\xe9\n"), "", 1, "--encoding")
        self.expect(self.rxgrep("--not=a", self.write("log", "b\n")), "", 1, "need a main pattern")

    def test_utf16_in_another_script_needs_no_mark(self):
        self.write("log", "ошибка сети\nвсё хорошо\n".encode("utf-16-le"))
        self.expect(self.rxgrep("ошибка", "log"), "ошибка сети\n")

    def test_line_ends(self):
        self.expect_clean(CLEAN.replace("\n", "\r\n").encode(), expected=EXPECTED.replace("\n", "\r\n"))
        self.expect_clean(CLEAN.replace("\n", "\r").encode())
        self.expect_clean(CLEAN.replace("\n", "\r").encode("utf-16"))
        self.expect_clean(CLEAN[:CLEAN.rindex("ERROR") + 5].encode())
        self.expect(self.rxgrep("-U", "-c", "a$", stdin=b"a\r\n"), "0\n", 1)

    def test_a_line_longer_than_any_buffer(self):
        line = "x" * 3_000_000 + "needle" + "y" * 3_000_000 + "\n"
        self.write("log", "a\n" + line + "needle\n")
        self.expect(self.rxgrep("-n", "needle", "log"), "2:" + line + "3:needle\n")
        self.expect(self.rxgrep("--max-line-bytes=1M", "a", "log"), "a\n", 2, "--max-line-bytes")

    def test_holes_of_nul_bytes(self):
        hole = "\0" * 70_001
        self.expect_clean((hole + CLEAN.replace("\n14 ", "\n\0" + "14 ").replace("ERROR\n", "ERROR" + hole + "\n", 1)
                           + hole).encode())
        self.expect(self.rxgrep("-b", "b", stdin=b"\0\0\0a\nb\0c\n"), "5:b\0c\n")

    def test_a_gigabyte_of_nul_bytes_is_not_held_in_memory(self):
        with open(self.folder / "log", "wb") as log:
            log.seek(1 << 30)
            log.write(b"start\n")
        for command in ["rxgrep -b ^start log", "cat log | rxgrep -b ^start"]:
            self.expect(self.shell(command.replace("rxgrep", "rxgrep --max-line-bytes=1M")), f"{1 << 30}:start\n")

    def test_a_stray_byte_is_crossed_and_reported_where_it_matters(self):
        self.write("log", b'a "caf\xe9" b\n')
        self.expect(self.rxgrep("-c", 'a.*b', "--and", '"[^"]*"', "log"), "1\n")
        self.expect(self.rxgrep("café", "log"), "", 1, "--encoding")

    def test_compressed(self):
        data = CLEAN.encode()
        for name, compress in self.compressors():
            with self.subTest(name):
                self.expect_clean(compress(data))
                self.expect_clean(compress(data[:1001]) + compress(b"") + compress(data[1001:]))

    def test_formats_with_no_magic(self):
        data = CLEAN.encode()
        for level in [0, 1, 2, 6, 9]:
            self.expect_clean(zlib.compress(data, level))
        for quality in ["0", "5", "11"]:
            self.expect_clean(self.run_command("brotli", "-cq", quality, stdin=data, check=True).stdout)
        self.expect(self.shell("echo hit | brotli -c | rxgrep hit"), "hit\n")
        self.expect(self.shell("seq 99999 | brotli -c | head -c9 >cut.br; rxgrep hit cut.br"), "", 2, "is truncated")
        for text in ["x^2 hit\n", "HK hit\n", "; hit\n"]:
            self.expect(self.rxgrep("hit", self.write("plain.br", text)), text)

    def test_a_line_past_the_limit_on_backtracking_is_named_and_the_others_are_searched(self):
        self.write("log", "ccb\nb\n" * 50 + "a" * 40 + "cdb\n" + "ccb\n")
        for flags, expected in [(["-c"], "51\n"), (["-c", "--chunk-bytes=16"], "51\n"), (["-v"], "b\n" * 50),
                                (["--count-by=$0"], "51\tccb\n")]:
            self.expect(self.rxgrep("--max-backtrack-steps=10000", *flags, r"^(a|aa?)*(.)\2b", "log"), expected,
                        2, "log:101: the search backtracked")

    def test_damage_gives_the_matches_before_it_and_a_message(self):
        for name, compress in self.compressors():
            whole = compress(CLEAN.encode())
            middle = len(whole) // 2
            for damage in [whole[:middle], whole[:middle] + b"\xff" * 64 + whole[middle + 64:], b"garbage"]:
                with self.subTest(name):
                    self.write("log", whole + damage)
                    done = self.rxgrep("-n", PATTERN, "log")
                    self.assertTrue(done.stdout.startswith(EXPECTED.encode()))
                    self.assertEqual(done.returncode, 2)
                    self.assertRegex(done.stderr.decode(), f"log: the {name} data is .*(truncated|corrupt)")

    def test_pattern_files_as_people_save_them(self):
        self.write("log", "one\ntwo\nthree\n")
        for content in [b"\xef\xbb\xbfone\r\ntwo\r\n", "one\r\ntwo".encode("utf-16"), b"one\rtwo\r"]:
            self.write("patterns", content)
            self.expect(self.rxgrep("-f", "patterns", "log"), "one\ntwo\n")
        self.write("patterns", "one\n(two\n")
        self.expect(self.rxgrep("-f", "patterns", "log"), "", 2, "patterns:2: this group is never closed")

    def test_byte_ranges_cover_each_line_once(self):
        self.write("log", CLEAN)
        cuts = [0, 1, 14, 15, 16, 5000, 5001, 30_000, 10**9]
        parts = [self.rxgrep("-n", f"--byte-range={a}:{b}", PATTERN, "log").stdout for a, b in zip(cuts, cuts[1:])]
        self.assertEqual(b"".join(parts).decode(), EXPECTED)
        self.write("log", gzip.compress(b"a\n"))
        self.expect(self.rxgrep("--byte-range=0:9", "a", "log"), "", 2, "not compressed")

    def test_folders_with_loops_and_fifos(self):
        for name in "cab":
            self.write(f"top/{name}", "x\n")
        os.mkfifo(self.folder / "top/fifo")
        (self.folder / "top/loop").symlink_to(".")
        self.expect(self.rxgrep("-r", "x", "top"), "top/a:x\ntop/b:x\ntop/c:x\n")
        self.expect(self.rxgrep("-Rl", "x", "top"), "top/a\ntop/b\ntop/c\n", 0, "recursive directory loop")

    def test_offsets_are_right_past_four_gigabytes(self):
        with open(self.folder / "log", "wb") as log:
            log.write(b"first\n")
            log.seek(2**32 + 9)
            log.write(b"\nlast\n")
        self.expect(self.rxgrep("-nb", "last", "log"), f"3:{2**32 + 10}:last\n")

    def test_a_file_that_shrinks_ends_early(self):
        self.write("log", "line\n" * 20_000_000)
        done = self.shell("rxgrep line log | { head -c1 >/dev/null; : >log; cat >/dev/null; }; echo ${PIPESTATUS[0]}")
        self.expect(done, "0\n")

    def test_a_hole_ends_its_line(self):
        for size in [8, 100, 70_001]:
            hole = "\0" * size
            content = f"INFO cut{hole}ERROR boot\nstatus=5{hole}03\nlast\n".encode()
            self.expect_clean(content, "-v", expected="1:INFO cut\n1:ERROR boot\n2:status=5\n2:03\n3:last\n")
            self.expect(self.rxgrep("-wb", "ERROR|503", stdin=content), f"{8 + size}:ERROR boot\n")
            self.expect(self.rxgrep("-nC1", "--chunk-bytes=16", "=", "log"), "1-ERROR boot\n2:status=5\n2-03\n")

    def test_the_edges_of_holes_are_not_taken_for_utf16(self):
        self.expect(self.rxgrep("-c", "at", stdin=(b"at x" + bytes(9) + b"\n") * 4), "4\n")

    def test_a_wide_encoding_by_any_name(self):
        for name in ["UTF-16", "utf16", "UCS-2"]:
            for encoding in ["utf-16-le", "utf-16-be"]:
                self.expect_clean(CLEAN.encode(encoding), f"--encoding={name}")
        for name in ["UTF-16LE", "UTF16LE", "UCS-2LE"]:
            self.expect_clean(CLEAN.encode("utf-16-le").replace(b"f\0i", b"\0\xd8i", 1), f"--encoding={name}")

    def test_what_cannot_be_read_in_a_wide_encoding_is_pointed_out(self):
        for encoding in ["utf-16-le", "utf-16-be"]:
            wide = "\ufeff一上正在上传文件，上海\nあいうえおかきくけこさしすせそたちつ\nok\n".encode(encoding)
            self.expect(self.rxgrep("-c", "", stdin=wide), "3\n")
            for added in [b"ERROR x\n", b"ERROR", "ошибка\n".encode(), CLEAN.encode(), b"ERROR x\n" + wide[2:]]:
                self.expect(self.rxgrep("ERROR|ошибка", stdin=wide + added), "", 1, "part of this is UTF-8")
            self.expect(self.rxgrep("ERROR", stdin=wide + b"x" + "ERROR\n\n".encode(encoding)), "", 1, "out of step")
        self.expect(self.rxgrep("--encoding=UTF-16LE", "a", stdin="a\n".encode("utf-16-be")), "", 1, "byte order")

    def test_lzma_with_any_settings(self):
        for settings in [{"lc": 0, "lp": 0, "pb": 0}, {"lc": 1, "lp": 3, "pb": 4}, {"dict_size": 5000}]:
            packed = lzma.compress(CLEAN.encode(), lzma.FORMAT_ALONE, filters=[{"id": lzma.FILTER_LZMA1, **settings}])
            self.expect_clean(packed)
            self.expect_clean(packed[:5] + len(CLEAN.encode()).to_bytes(8, "little") + packed[13:])
        self.expect(self.rxgrep("a", stdin=b"\x08" + packed[1:]), "", 2, "does not support")

    def test_a_bad_header_does_not_take_the_block_before_it(self):
        lz4 = b"\x04\x22\x4d\x18\x60\x40\x82" + b"\x05\0\0\0\x40hit\n" + b"\xff\xff\xff\x7f" + bytes(9)
        zstd = b"\x28\xb5\x2f\xfd\0\0" + b"\x20\0\0hit\n" + b"\x06\0\0" + bytes(9)
        for content in [lz4, zstd]:
            self.expect(self.rxgrep("hit", stdin=content), "hit\n", 2, "is corrupt")
        self.expect(self.rxgrep("hit", stdin=b"\x28\xb5\x2f\xfd\x01\0\x07\x21\0\0hit\n"), "", 2, "needs the dictionary")


if __name__ == "__main__":
    unittest.main()

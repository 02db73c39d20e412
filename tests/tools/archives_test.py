"""The members of tar, cpio, zip and 7z."""

import gzip
import io
import lzma
import os
import shutil
import tarfile
import unittest
import zipfile

from harness import ToolTest


def tar(members, form=tarfile.GNU_FORMAT):
    with io.BytesIO() as data:
        with tarfile.open(fileobj=data, mode="w", format=form) as archive:
            for name, content in members.items():
                info = tarfile.TarInfo(name)
                info.size, info.mtime = len(content), 1_600_000_000
                archive.addfile(info, io.BytesIO(content))
        return data.getvalue()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with io.BytesIO() as data:
        with zipfile.ZipFile(data, "w", method) as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        return data.getvalue()


LONG = b"".join(b"line %d\n" % number for number in range(20_000))
MEMBERS = {"a.log": b"x\nhit 1", "empty": b"", "d/café.log.gz": gzip.compress(LONG + b"hit 2\n"),
           "d/wide.txt": "hit 3\r\n".encode("utf-16")}
HITS = "%s{a.log}:2:hit 1\n%s{d/café.log.gz}:20001:hit 2\n%s{d/wide.txt}:1:hit 3\r\n"


class Archives(ToolTest):
    def need(self, program):
        if not shutil.which(program):
            self.skipTest(f"there is no {program}")

    def expect_members(self, content, name="b"):
        self.write("b", content)
        for cuts in [["-j1"], ["-j4", "--chunk-bytes=999"]]:
            self.expect(self.rxgrep(*cuts, "-n", "hit", "b", env={"LC_ALL": "C"}), HITS.replace("%s", name))
        self.expect(self.rxgrep("-n", "--label=b", "hit", stdin=content), HITS.replace("%s", name))

    def test_each_member_is_read_as_any_file(self):
        for content in [tar(MEMBERS), tar(MEMBERS, tarfile.PAX_FORMAT), gzip.compress(tar(MEMBERS)), zipped(MEMBERS),
                        lzma.compress(zipped(MEMBERS, zipfile.ZIP_STORED)),
                        b"".join(tar({name: content}) for name, content in MEMBERS.items())]:
            self.expect_members(content)
        self.expect_members(tar({"z.zip": zipped({"t.tgz": gzip.compress(tar(MEMBERS))})}), "b{z.zip}{t.tgz}")

    def test_7z(self):
        self.need("7z")
        for name, content in MEMBERS.items():
            self.write(name, content)
        self.shell("7z a in.7z a.log d; 7z a -psecret locked.7z a.log; 7z a -psecret -mhe=on hidden.7z a.log")
        content = (self.folder / "in.7z").read_bytes()
        self.expect_members(content)
        self.expect_members(tar({"in.7z": content}), "b{in.7z}")
        for name in ["locked.7z", "hidden.7z"]:
            self.expect(self.rxgrep("hit", name, "a.log"), "a.log:hit 1\n", 2, "is encrypted")

    def test_cpio(self):
        for name, content in MEMBERS.items():
            self.write(name, content)
        for form in ["newc", "odc", "crc", "bin"]:
            self.expect_members(self.run_command("cpio", "-oH", form, stdin="\n".join(MEMBERS).encode()).stdout)
        self.expect(self.shell("echo hit >x; ln x y; ls x y | cpio --quiet -oH newc | rxgrep -h hit"), "hit\n")

    def test_members_that_are_odd_but_sound(self):
        self.expect(self.shell("echo hit | 7z a -si piped.7z >/dev/null; rxgrep -h hit piped.7z"), "hit\n")
        self.expect_members(zipped(MEMBERS, zipfile.ZIP_LZMA))

    def test_each_member_is_an_input_of_its_own(self):
        self.write("top/b.zip", zipped({"1": LONG, "2": b"none", "3": LONG}))
        self.write("top/c", "line\n")
        for flags, expected in [("-c", "top/b.zip{1}:20000 top/b.zip{2}:0 top/b.zip{3}:20000 top/c:1"),
                                ("-L", "top/b.zip{2}"),
                                ("-l", "top/b.zip{1} top/b.zip{3} top/c"), ("-hom1", "line line line")]:
            self.expect(self.rxgrep("-r", "-j3", "--chunk-bytes=500", flags, "line", "top"), expected.replace(" ", "\n")
                        + "\n")
        self.write("many.tar", tar({str(number): b"%d\n" % number for number in range(2000)}))
        self.expect(self.rxgrep("-h", "-j4", "", "many.tar", "many.tar"),
                    "".join(f"{number}\n" for number in range(2000)) * 2)

    def test_a_member_has_its_own_time(self):
        self.write("b", tar({"1": b"Mar 14 06:31:00 a\n", "2": b"Mar 14 06:30:00 b\n"}))
        self.expect(self.rxgrep("--merge", "--since=2020-03-13", "--until=2020-03-15", "-o", ".$", "b"),
                    "b{2}:b\nb{1}:a\n")
        self.expect(self.rxgrep("--byte-range=0:9", "a", "b"), "", 2, "an archive")
        self.expect(self.rxgrep("--follow", "a", "b"), "", 2, "an archive")

    def test_globs_apply_to_members(self):
        self.write("top/b.tar.gz", gzip.compress(tar({**MEMBERS, "z": zipped({"z.log": b"hit 4"})})))
        self.write("top/other", "hit 5\n")
        for glob, expected in [("--include=*.log", "14"), ("--include=caf?.log.gz", "2"), ("--exclude=*.log", "235"),
                               ("--exclude-dir=d", "145"), ("--include=*.tar.gz", "1234"), ("--exclude=b.*", "5")]:
            for operands in [["-r", "top"], ["top/b.tar.gz", "top/other"]]:
                self.expect(self.rxgrep("-ho", glob, r"hit \K\d", *operands), "\n".join(expected) + "\n")
        self.expect(self.rxgrep("--include=b*", "hit", "top/b.tar.gz"), "", 1, "lets none of these through")

    def test_an_encrypted_member_is_named(self):
        self.need("zip")
        self.shell("echo hit >a; echo hit >b; zip -P secret z.zip a; zip z.zip b")
        self.expect(self.rxgrep("hit", "z.zip"), "z.zip{b}:hit\n", 2, "z.zip{a}: this member is encrypted")

    def test_the_rest_is_searched_after_damage(self):
        members = {"1": b"hit 1\n", "second": LONG, "3": b"hit 3\n"}

        def damaged(content, after, skip):
            at = content.index(after) + skip
            return content[:at] + b"\xff" * 4 + content[at + 4:]

        for content, cause in [(damaged(zipped(members), b"second", 6), "b{second}: this member is damaged"),
                               (damaged(zipped(members, zipfile.ZIP_STORED), b"line 99", 0), "CRC"),
                               (damaged(zipped(members), b"second", -30), "b: the archive is damaged"),
                               (damaged(tar(members), b"second", 0), "b: the archive is damaged"),
                               (tar({**members, "second": gzip.compress(LONG)[:999]}),
                                "b{second}: the gzip data is truncated")]:
            with self.subTest(cause):
                self.expect(self.rxgrep("hit", self.write("b", content)), "b{1}:hit 1\nb{3}:hit 3\n", 2, cause)
        for content in [gzip.compress(tar(members))[:9000], tar(members)[:9000], zipped(members)[:9000]]:
            self.expect(self.rxgrep("hit", self.write("b", content)), "b{1}:hit 1\n", 2,
                        "b{second}: this member is damaged")

    def test_a_zip_whose_index_cannot_be_trusted(self):
        first, second = zipped({"1": b"hit 1\n", "2": b"hit 2\n"}), zipped({"3": b"hit 3\n"})
        self.expect(self.rxgrep("-h", "hit", self.write("b", first + second)), "hit 1\nhit 2\nhit 3\n")
        entry = first.rindex(b"PK\1\2")
        self.expect(self.rxgrep("-h", "hit", self.write("b", first[:entry] + b"XX" + first[entry + 2:])),
                    "hit 1\nhit 2\n")
        outer = zipped({"1": b"hit 1\n", "z": second, "last": LONG}, zipfile.ZIP_STORED)
        self.expect(self.rxgrep("hit", self.write("b", outer[:999])), "b{1}:hit 1\nb{z}{3}:hit 3\n", 2, "damaged")
        self.expect(self.rxgrep("hit", self.write("b", b"#!/bin/sh\n" + first)), "", 1, "part of this is a zip")

    def test_a_tar_as_programs_make_it(self):
        self.shell("echo 'Mar 14 06:30:00 hit' >current; ln current a.log; tar cf b --mtime=@0 current a.log")
        self.expect(self.rxgrep("-c", "--since=2020-01-01", "hit", "b"), "b{current}:1\n", 0,
                    "b{a.log}: this member is a hard link to current, and was searched under that name")
        self.expect(self.rxgrep("--include=*.log", "hit", "b"), "", 2,
                    "b{a.log}: this member is a hard link to current")
        self.expect(self.rxgrep("hit", self.write("b", b"X" + tar({"1": b"x", "2": b"hit\n"})[1:])), "b{2}:hit\n", 2,
                    "damaged")
        self.expect(self.rxgrep("-h", "--exclude-dir=*.git", "hit",
                                self.write("b", tar({"a/" * 100_000 + "b": b"hit\n"}))), "hit\n")

    def test_a_sparse_member(self):
        with open(self.folder / "log", "wb") as log:
            log.write(b"hit 1")
            log.seek(1 << 22)
            log.write(b"hit 2\n")
        self.expect(self.shell("tar cSf b log; rxgrep -b ^hit b"), f"b{{log}}:0:hit 1\nb{{log}}:{1 << 22}:hit 2\n")

    def test_limits(self):
        content = b"hit\n"
        for _ in range(100):
            content = zipped({"z": content})
        self.expect(self.rxgrep("hit", self.write("b", content)), "", 2, "--max-archive-depth")
        self.expect(self.rxgrep("-h", "--max-archive-depth=100", "hit", "b"), "hit\n")
        content = zipped({"text": b"\n" * 1_000_000})
        for _ in range(8):
            content = zipped({str(number): content for number in range(9)})
        self.expect(self.rxgrep("--max-archive-bytes=20M", "hit", self.write("b", content)), "", 2,
                    "--max-archive-bytes")
        self.assertEqual(os.listdir(self.folder), ["b"])


if __name__ == "__main__":
    unittest.main()

"""Writes rxgrep's manual page from its help, so that the two cannot differ.

Usage: write_manual.py RXGREP OUTPUT
"""

import re
import subprocess
import sys
from pathlib import Path

OPENING = r""".TH RXGREP 1
.SH NAME
rxgrep \- search logs for lines that match a pattern
.SH SYNOPSIS
.B rxgrep
[\fIFLAG\fR]... \fIPATTERN\fR [\fIFILE\fR]...
.SH DESCRIPTION
.B rxgrep
takes the flags of GNU grep, and prints the lines of each \fIFILE\fR, or of standard input, that match.
Patterns have Perl's syntax. A search takes time linear in the text, unless it has backreferences or recursion.
.PP
Files compressed with gzip, zstd, xz, bzip2, lz4, zlib or Brotli are known by their content.
So are UTF-16, byte-order marks, and CRLF or CR line ends.
The members of tar, cpio, zip and 7z archives are searched, and named \fIARCHIVE\fR{\fIMEMBER\fR}.
A run of NUL bytes that rotation or a crash left behind ends its line.
A line matches if it does with its colour codes or without.
.SH OPTIONS
"""

EXAMPLES = [
    ("Failed logins, apart from those of one network, in a log and its rotations:",
     "rxgrep -n 'Failed password' --not 10.0.0. auth.log*"),
    ("The ten addresses that failed most often:",
     r"rxgrep 'Failed password .* from (\S+)' --count-by='$1' --top=10 auth.log"),
    ("Whole stack traces of the last hour:", "rxgrep --records --since=1h OutOfMemoryError app.log"),
    ("The lines of two machines in time order, where one keeps Tokyo's time:",
     "rxgrep --merge --show-time --zone='db*=Asia/Tokyo' ERROR web.log db.log"),
    ("Errors in each five minutes since midnight:", "rxgrep --histogram=5m --since=today ERROR app.log"),
    ("A log to share, in which each user stays recognisable but unnamed:",
     r"rxgrep --redact='user-${hash}' '(?<=user=)\S+' app.log"),
]

CLOSING = r""".SH EXIT STATUS
0 if a line was selected, 1 if none was, and 2 after an error.
.SH ENVIRONMENT
.TP
.B GREP_COLORS
The colours, as for grep.
.TP
.B NO_COLOR
If not empty, turns off the colour that a terminal gets by default.
.TP
.B TZ
The zone of times that have none, unless \-\-zone gives another, and of the times that are printed.
.TP
.B TMPDIR
Where \-\-merge sorts output that is too large for memory.
.TP
.B POSIXLY_CORRECT
If set, all that follows the first operand is an operand.
.SH SEE ALSO
.BR grep (1),
and \fIrxgrep.md\fR, \fIincidents.md\fR and \fIsyntax.md\fR in the documentation of rxjit.
"""


def roff(text: str) -> str:
    return text.replace("\\", r"\e").replace("-", r"\-")


def options(help_text: str) -> str:
    page = ""
    for line in help_text.splitlines():
        if flag := re.fullmatch(r" +((?:-\w, )?-\S+) +(.*)", line):
            page += f".TP\n.B {roff(flag[1])}\n\\&{roff(flag[2])}\n"
        elif line.endswith(":"):
            page += f".SS {line[:-1]}\n"
    return page


def examples() -> str:
    return ".SH EXAMPLES\n" + "".join(
        f".PP\n{text}\n.IP\n.nf\n" + roff(command).replace("'", r"\(aq") + "\n.fi\n" for text, command in EXAMPLES)


def main() -> None:
    help_text = subprocess.run([sys.argv[1], "--help"], capture_output=True, text=True, check=True).stdout
    Path(sys.argv[2]).write_text(OPENING + options(help_text) + examples() + CLOSING, encoding="utf-8")


if __name__ == "__main__":
    main()

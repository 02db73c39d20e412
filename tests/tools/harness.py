"""What the tests of the command-line tools share. RXJIT_BIN is the folder of the programs."""

import os
import pty
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("RXJIT_BIN", ROOT / "build/bin"))
SHARED = Path(os.environ.get("RXJIT_SHARED_DATA", ROOT / "../shared"))
RXGREP = str(BIN / "rxgrep")
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items() if not name.startswith(("GREP_", "NO_COLOR"))},
    "LC_ALL": "C.UTF-8", "TERM": "xterm", "PATH": f"{BIN}:{os.environ['PATH']}",
}


def rounds(usual):
    return max(1, int(usual * float(os.environ.get("RXJIT_TEST_EFFORT", 1))))


class ToolTest(unittest.TestCase):
    """Each test runs in a folder of its own."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def run_command(self, *command, stdin=b"", env=None, **options):
        options.setdefault("stdout", subprocess.PIPE)
        return subprocess.run(command, input=stdin, stderr=subprocess.PIPE, cwd=self.folder, timeout=120,
                              env={**ENVIRONMENT, **(env or {})}, **options)

    def rxgrep(self, *arguments, **options):
        return self.run_command(RXGREP, *arguments, **options)

    def shell(self, script, **options):
        return self.run_command("bash", "-c", script, **options)

    def expect(self, done, stdout, code=0, stderr=None):
        """With no `stderr`, there must be none. Otherwise it must hold that."""
        self.assertEqual(done.stdout, stdout.encode() if isinstance(stdout, str) else stdout, done.stderr)
        self.assertEqual(done.returncode, code, done.stderr)
        if stderr is None:
            self.assertEqual(done.stderr, b"")
        else:
            self.assertIn(stderr, done.stderr.decode())

    def at_terminal(self, *arguments, env=None):
        """All that rxgrep writes to a terminal."""
        master, terminal = pty.openpty()
        process = subprocess.Popen([RXGREP, *arguments], stdout=terminal, stderr=terminal, cwd=self.folder,
                                   env={**ENVIRONMENT, **(env or {})})
        os.close(terminal)
        output = b""
        try:
            while more := os.read(master, 65536):
                output += more
        except OSError:
            pass  # Linux reports the end as an error.
        os.close(master)
        process.wait()
        return output.replace(b"\r\n", b"\n")

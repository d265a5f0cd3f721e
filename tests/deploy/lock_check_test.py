"""The project's clang-tidy settings must refuse a guarded member that is used without its lock."""
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SETTINGS = Path(__file__).resolve().parents[2] / ".clang-tidy"
COUNTER = """#include "absl/synchronization/mutex.h"
struct Counter {
  void Add() { %s ++count; }
  absl::Mutex mutex;
  int count ABSL_GUARDED_BY(mutex) = 0;
};
"""


@unittest.skipUnless(shutil.which("clang-tidy"), "needs clang-tidy")
class LockCheckTest(unittest.TestCase):
    def tidy(self, lock):
        source = Path(self.enterContext(tempfile.TemporaryDirectory())) / "counter.cc"
        source.write_text(COUNTER % lock)
        return subprocess.run(["clang-tidy", "--quiet", f"--config-file={SETTINGS}", "--extra-arg=-Wno-error", source,
                               "--", "-std=c++20"], capture_output=True, text=True, timeout=300)

    def test_a_write_without_the_lock_is_an_error(self):
        done = self.tidy("")
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("error: writing variable 'count' requires holding mutex 'mutex'", done.stdout)

    def test_a_write_with_the_lock_passes(self):
        done = self.tidy("const absl::MutexLock lock(&mutex);")
        self.assertEqual(done.returncode, 0, done.stdout)


if __name__ == "__main__":
    unittest.main()

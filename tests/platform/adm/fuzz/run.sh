#!/bin/bash
# Fuzzes the parsers of what devices send, under ASan and UBSan. Needs clang and libclang-rt-dev.
# usage: tests/platform/adm/fuzz/run.sh [SECONDS [LIBFUZZER_FLAG...]]
# An input that fails lands in build/fuzz/. Once it is fixed, keep it in seeds/.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
root=$(cd "$here/../../../.." && pwd)
build=$root/build/fuzz

cmake -S "$root" -B "$build" -G Ninja -DRINGSMITH_FUZZ=ON -DCMAKE_CXX_COMPILER=clang++ \
  -DCMAKE_CXX_FLAGS="-gline-tables-only -D_GLIBCXX_ASSERTIONS -fno-sanitize-recover=all \
    -fsanitize=fuzzer-no-link,address,undefined" >/dev/null
cmake --build "$build" --target device_fuzzer
mkdir -p "$build/device-corpus"
exec "$build/bin/device_fuzzer" -max_total_time="${1:-60}" -max_len=4096 -timeout=10 \
  -artifact_prefix="$build/" "${@:2}" "$build/device-corpus" "$here/seeds"

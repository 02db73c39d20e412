#!/usr/bin/env bash
# Uses the build in build/ as another project would: installed and then moved, or fetched from git.
# Each example fails unless the JIT really ran.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$root/build" --prefix "$scratch/first" >/dev/null
mv first moved
prefix=$scratch/moved
libdir=$(dirname "$(find "$prefix" -name librxjit.so)")
cp -r "$root/examples" .

build_examples() {
  local folder=$1
  shift
  cmake -G Ninja -S examples -B "$folder" --log-level=WARNING "$@" >/dev/null
  cmake --build "$folder" >"$folder.log" || { cat "$folder.log" && false; }
  "$folder/addresses" examples/sample.log
}

echo "The installed tools"
"$prefix/bin/rxgrep" --engine=jit -c Failed examples/sample.log
# Where zsh looks under /usr/local, and under Debian's /usr.
for folder in site-functions vendor-completions; do
  zsh -fc "fpath=($prefix/share/zsh/$folder \$fpath); autoload compinit; compinit -u -D; [[ \$_comps[rxgrep] == _rxgrep ]]"
done

echo "Exports"
nm -DC --defined-only "$libdir/librxjit.so" >exports
[[ -s exports ]]
if grep -vP '^\S+ . (\w+ (name )?for )?rxjit(_|::(?!detail))' exports; then exit 1; fi

echo "find_package"
build_examples found -DCMAKE_PREFIX_PATH="$prefix"

echo "Compiled ahead of time, with no library"
[[ $(echo '{"name": "tool 1.22", "size": 3.5, "tag": "v1"}' | found/strings) == '"tool 1.22"' ]]
[[ $(echo 'if iffy' | found/keywords) == 'keyword name(iffy) ' ]]
if ldd found/strings | grep -E 'rxjit|LLVM|stdc'; then exit 1; fi

echo "pkg-config, as C"
read -ra flags < <(PKG_CONFIG_PATH=$libdir/pkgconfig pkg-config --cflags --libs rxjit)
cc -std=c99 -Wall -Wextra -pedantic -Werror examples/fields.c "${flags[@]}" -Wl,-rpath,"$libdir" -o fields
./fields

echo "The static library, with the JIT"
cc -std=c99 -I"$prefix/include" examples/fields.c "$libdir/librxjit.a" -lstdc++ -lm -o "$prefix/bin/static_fields"
"$prefix/bin/static_fields"

echo "With -static, which leaves the interpreters"
cat >hot.c <<'EOF'
#include <rxjit/rxjit_c.h>

int main(void) {
  const rxjit_options jit = {.engine = RXJIT_ENGINE_JIT};
  rxjit_regex* regex;
  if (rxjit_compile("a", 1, &jit, &regex) != RXJIT_ERROR_JIT_UNAVAILABLE) return 1;
  rxjit_compile("[a-z]+1", 7, 0, &regex);
  for (int round = 0; round < 3000000; ++round) {
    if (rxjit_is_match(regex, "some text1", 10) != RXJIT_MATCH) return 2;
  }
  return 0;
}
EOF
for kind in -static -static-pie; do
  # The linker warns that dlopen is in the program.
  cc "$kind" -I"$prefix/include" hot.c "$libdir/librxjit.a" -lstdc++ -lm -o "$prefix/bin/hot" 2>/dev/null
  "$prefix/bin/hot"
done

echo "The drop-in, in a C++17 project"
mkdir old
cp "$root/tests/compat/transcript.cpp" old
cat >old/CMakeLists.txt <<'EOF'
cmake_minimum_required(VERSION 3.22)
project(old CXX)
set(CMAKE_CXX_STANDARD 17)
find_package(rxjit 1 REQUIRED)
add_executable(transcript transcript.cpp)
target_link_libraries(transcript PRIVATE rxjit::compat)
EOF
cmake -G Ninja -S old -B old/build -DCMAKE_PREFIX_PATH="$prefix" --log-level=WARNING >/dev/null
cmake --build old/build --verbose >old.log
if grep -F '++20' old.log; then exit 1; fi
old/build/transcript >/dev/null

echo "Closed while it compiles in the background"
cat >unload.c <<'EOF'
#include <dlfcn.h>
#include <sys/stat.h>
#include <unistd.h>

#include <rxjit/rxjit_c.h>

#define CALL(name) ((__typeof__(&name))dlsym(library, #name))

int main(int argc, char** argv) {
  void* const library = dlopen(argv[argc - 1], RTLD_NOW);
  const rxjit_options options = {.flags = RXJIT_COMPILE_IN_BACKGROUND};
  rxjit_regex* regex;
  CALL(rxjit_compile)("[a-z]+1", 7, &options, &regex);
  /* The folder has a link for each thread, and two more. */
  for (struct stat threads; stat("/proc/self/task", &threads) == 0 && threads.st_nlink == 3;) {
    for (int round = 0; round < 1000; ++round) CALL(rxjit_is_match)(regex, "some text1", 10);
  }
  dlclose(library);
  return usleep(300000);
}
EOF
cc -I"$prefix/include" unload.c -o unload
timeout 60 ./unload "$libdir/librxjit.so"

if [[ $(uname -m) == x86_64 ]] && command -v qemu-x86_64 >/dev/null; then
  echo "On processors that lack a feature, or whose system has not enabled it"
  for cpu in qemu64 max,-xsave max,-movbe max,-abm; do
    qemu-x86_64 -cpu "$cpu" "$prefix/bin/rxgrep" --explain a | grep -F '16-byte vectors' >/dev/null
    [[ $(qemu-x86_64 -cpu "$cpu" "$prefix/bin/rxgrep" --engine=jit -c 'Failed \w+' examples/sample.log) == 4 ]]
  done
fi

echo "Beside each shared LLVM that is installed"
for llvm in /usr/lib/llvm-*/lib/libLLVM.so; do
  if [[ -e $llvm ]]; then LD_PRELOAD=$llvm ./fields; else echo "Skipped: there is none"; fi
done

echo "FetchContent"
git init --quiet --initial-branch=main origin
cp -r "$root"/{CMakeLists.txt,cmake,lib,jit,tools,tests,bench} origin
git -C origin add .
git -C origin -c user.name=test -c user.email=test@localhost commit --quiet --message "A copy"
build_examples fetched -DRXJIT_GIT_URL="file://$scratch/origin" -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG=-O0
[[ -z $(find fetched -name 'rxjit_tests*') ]]

echo "Without the JIT"
cmake -B fetched -S examples -DRXJIT_JIT=OFF --no-warn-unused-cli -DCMAKE_DISABLE_FIND_PACKAGE_LLVM=ON --log-level=WARNING >/dev/null
cmake --build fetched >/dev/null
{ fetched/addresses examples/sample.log 2>&1 || true; } | grep 'has no JIT'

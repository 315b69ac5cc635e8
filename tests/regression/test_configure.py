"""The choice of compiler options, in a project that has only those and one function to try."""

import shutil
import subprocess

import pytest

from harness import ROOT

PROJECT = f"""cmake_minimum_required(VERSION 3.18)
project(trial C)
include("{ROOT}/cmake/processor.cmake")
include("{ROOT}/cmake/floating_point.cmake")
add_executable(trial trial.c)
target_include_directories(trial PRIVATE "{ROOT}/include")
target_link_libraries(trial m)
"""
# Without the x86 intrinsics, whose header takes a second to compile.
TRIAL = """#include <math.h>
#undef __SSE2__
#include "burble/base/pack_math.h"
volatile double x = 0.3, zero = 0, least = 0x1p-1022;
int main(void)
{
    if (fabs(pack_exp_minus(pack_of(x))[0] - 0.74081822068171788) > 1e-13) return 1;
    if (!isnan(zero / zero)) return 2;
    return least / 2 > 0 ? 0 : 3;
}
"""
ARM = ["-DCMAKE_SYSTEM_NAME=Linux", "-DCMAKE_C_COMPILER_TARGET=aarch64-linux-gnu",
       "-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY"]


@pytest.fixture
def configure(shell, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(PROJECT)
    (tmp_path / "trial.c").write_text(TRIAL)

    def run(compiler, *options, appended="", status=0):
        """`appended` comes after CMake's options, as from a site's wrapper."""
        if not shutil.which(compiler):
            pytest.skip(f"{compiler} is not installed")
        wrapper = tmp_path / "cc"
        wrapper.write_text(f'#!/bin/sh\nexec {compiler} "$@" {appended}\n')
        wrapper.chmod(0o755)
        result = shell.run("cmake", "-S", tmp_path, "-B", tmp_path / "build", "-DBURBLE_ARCH=",
                           "-DHAVE_VECTOR_WIDTH_FLAG=", "-DCMAKE_BUILD_TYPE=Own",
                           "-DCMAKE_C_FLAGS_OWN=-O2", *options, CC=wrapper, status=status)
        return " ".join(result.output.split())
    return run


@pytest.mark.parametrize("compiler, flags", [
    ("gcc", "-ffast-math -funsafe-math-optimizations -ffinite-math-only"),
    ("clang", "-ffp-model=fast -Werror")])
def test_unsafe_flags_are_undone(configure, tmp_path, compiler, flags):
    configure(compiler, f"-DCMAKE_C_FLAGS={flags}")
    subprocess.run(["cmake", "--build", tmp_path / "build"], check=True)
    subprocess.run([tmp_path / "build" / "trial"], check=True)


@pytest.mark.parametrize("compiler, options, appended, lost", [
    ("gcc", [], "-funsafe-math-optimizations", "the order of sums"),
    ("clang", ARM, "-ffast-math", "NaN, infinity, the order of sums")])
def test_flags_that_cannot_be_undone_are_refused(configure, compiler, options, appended, lost):
    assert f"does not keep {lost}, so" in configure(compiler, *options, appended=appended, status=1)


def test_an_arm_processor_gets_its_option(configure):
    for name, option in [("neoverse-n1", "-mcpu"), ("armv8.2-a", "-march")]:
        assert f"for {option}={name}" in configure("clang", *ARM, f"-DBURBLE_ARCH={name}")
    assert "set BURBLE_ARCH" in configure("clang", *ARM, "-DBURBLE_ARCH=znver3", status=1)

cmake_minimum_required(VERSION 3.18)
project(stackroute LANGUAGES CXX)

option(STACKROUTE_WERROR "Treat compiler warnings as errors" OFF)
set(STACKROUTE_SANITIZE "" CACHE STRING "The argument of -fsanitize=, such as address,undefined")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE KERNEL_SOURCES CONFIGURE_DEPENDS cpp/*.cpp)
# NOMINSIZE: nanobind would otherwise optimise the kernels for size.
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${KERNEL_SOURCES})
target_include_directories(_core PRIVATE cpp)
target_link_libraries(_core PRIVATE Threads::Threads)

# Much of a build is spent parsing the same headers. A direct CMake build goes without this, since it defeats ccache.
if(SKBUILD)
  target_precompile_headers(_core PRIVATE
    <algorithm> <array> <atomic> <chrono> <cmath> <functional> <map> <memory> <mutex> <numeric> <optional>
    <random> <span> <string> <unordered_map> <vector>)
  if(TARGET nanobind-static)
    set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endif()

if(MSVC)
  target_compile_options(_core PRIVATE /W3 $<$<BOOL:${STACKROUTE_WERROR}>:/WX>)
else()
  target_compile_options(_core PRIVATE -Wall -Wextra -Wpedantic $<$<BOOL:${STACKROUTE_WERROR}>:-Werror>)
  # Elsewhere, compilers fuse a * b + c, and would round otherwise than where the kernels are tested.
  if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
    target_compile_options(_core PRIVATE -ffp-contract=off)
  endif()
endif()

if(STACKROUTE_SANITIZE)
  target_compile_options(_core PRIVATE
    -fsanitize=${STACKROUTE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -Og -g1 -UNDEBUG)
  target_compile_definitions(_core PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(_core PRIVATE -fsanitize=${STACKROUTE_SANITIZE})
  if(STACKROUTE_SANITIZE MATCHES "thread")
    # The code that picks a clone runs while the module is loaded, when it cannot call ThreadSanitizer yet.
    target_compile_options(_core PRIVATE "-Dtarget_clones(...)=")
  endif()
endif()

install(TARGETS _core LIBRARY DESTINATION stackroute)

# A campaign records the commit of each run, which an installed wheel cannot ask git for.
if(EXISTS "${PROJECT_SOURCE_DIR}/.git")
  execute_process(
    COMMAND git describe --always --dirty --abbrev=40 --exclude=*
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    OUTPUT_FILE "${PROJECT_BINARY_DIR}/commit.txt"
    ERROR_QUIET)
  install(FILES "${PROJECT_BINARY_DIR}/commit.txt" DESTINATION stackroute OPTIONAL)
endif()

cmake_minimum_required(VERSION 3.18)
project(stackroute LANGUAGES CXX)

option(STACKROUTE_WERROR "Treat compiler warnings as errors" OFF)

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

if(MSVC)
  target_compile_options(_core PRIVATE /W3 $<$<BOOL:${STACKROUTE_WERROR}>:/WX>)
else()
  target_compile_options(_core PRIVATE -Wall -Wextra -Wpedantic $<$<BOOL:${STACKROUTE_WERROR}>:-Werror>)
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

cmake_minimum_required(VERSION 3.18...4.0)
project(contourx VERSION 0.1.0 LANGUAGES CXX)

option(CONTOURX_TESTS "Build the C++ tests" OFF)
option(CONTOURX_SHARED "Build the shared library too" ON)
option(CONTOURX_WERROR "Treat compiler warnings as errors" OFF)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR AND NOT CMAKE_BUILD_TYPE
   AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

function(contourx_configure target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_EXTENSIONS OFF)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W3 /utf-8 $<$<BOOL:${CONTOURX_WERROR}>:/WX>)
  else()
    # A host's -ffast-math would hide NaN, which marks gaps. Unoptimised, its copy of std::isnan
    # could still be linked in place of ours.
    target_compile_options(${target} PRIVATE -fno-fast-math $<$<CONFIG:>:-O2>)
    # Without contraction, double precision rounds alike on every instruction set.
    target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno -fno-trapping-math -Wall -Wextra
                           -Wshadow -Wconversion $<$<BOOL:${CONTOURX_WERROR}>:-Werror>)
  endif()
endfunction()

include(GNUInstallDirs)
add_subdirectory(cpp/src)
if(SKBUILD)
  add_subdirectory(cpp/bindings)
endif()
if(CONTOURX_TESTS)
  enable_testing()
  add_subdirectory(cpp/tests)
endif()

# A host whose flags would hide NaN.
cmake_minimum_required(VERSION 3.18)
project(fast_math_host LANGUAGES C CXX)
set(CMAKE_CXX_FLAGS -ffast-math)
add_subdirectory(${CONTOURX_SOURCE}/cpp/examples examples)
add_executable(fast_math fast_math.cpp)
target_link_libraries(fast_math PRIVATE contourx::contourx)

# A project of its own, as a user's would be.
cmake_minimum_required(VERSION 3.18)
project(contourx_examples LANGUAGES CXX)

if(CONTOURX_SOURCE)
  add_subdirectory(${CONTOURX_SOURCE} contourx)
else()
  find_package(contourx 0.1 REQUIRED)
endif()

foreach(example return_values simulation_loop)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE contourx::contourx)
endforeach()
